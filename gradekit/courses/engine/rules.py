"""What is accepted for each computed quantity, and which slips are looked for in it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gradekit.core.workings import Workings
from gradekit.courses.engine.formulas import ANGLES
from gradekit.grading.rules import PLAIN, REVERSED, Guess, Reading, Rule, guess, rows_shifted
from gradekit.mechanics.arrays import Array, Mask

_THOUSANDS = Reading(1000.0, only_without_unit=True)
_NEWTONS_REVERSED = Reading(-1000.0, only_without_unit=True)


def crankcase_ignored(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("crankcase_ignored", lambda w: w.given(P_g=1000 * w["p"] * w["area"]))


def rpm_for_omega(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("rpm_for_omega", lambda w: w.given(omega=w["speed_rpm"]))


def stroke_for_radius(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("stroke_for_radius", lambda w: w.given(R=2 * w["R"]))


def inertia_sign_lost(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("inertia_sign_lost", lambda w: w.given(P_j=-w["P_j"]))


def _rows(chosen: Mask) -> tuple[int, ...]:
    return tuple(np.flatnonzero(chosen).tolist())


def rules_for(data: Mapping[str, Any]) -> Mapping[str, Rule]:
    """A column that repeats need be given for one period only."""
    cylinders, exact_area = len(data["firing_order"]), math.pi / 4 * (data["bore_mm"] / 1000) ** 2
    # The manual itself rounds λ and the piston's area, each in two ways.
    roundings = tuple(
        {**ratio, **area}
        for ratio in ({}, {"lambda": data["lambda_cycle"]})
        for area in ({}, {"area": exact_area})
    )
    force = Rule((PLAIN, _THOUSANDS), roundings, slips=(rows_shifted,), optional_rows=(-1,))
    motion = replace(
        force,
        slips=(stroke_for_radius, rpm_for_omega, rows_shifted),
        optional_rows=_rows(ANGLES >= 360),
    )
    value = Rule((PLAIN, _THOUSANDS))
    return {
        **dict.fromkeys(
            ("T_k", "p_a", "gamma_r", "T_a", "p_i", "g_i", "N_e", "J0", "flywheel_mass"), Rule()
        ),
        "eta_i": Rule((PLAIN, Reading(100.0, only_without_unit=True))),
        "p": Rule(slips=(rows_shifted,), optional_rows=_rows((ANGLES <= 180) | (ANGLES >= 540))),
        **dict.fromkeys(("s", "v", "j"), motion),
        "P_g": replace(force, slips=(crankcase_ignored, rows_shifted)),
        "P_j": replace(motion, slips=(inertia_sign_lost, *motion.slips)),
        # Textbooks differ on the side that N is counted to.
        "N": replace(force, readings=(*force.readings, REVERSED, _NEWTONS_REVERSED)),
        **dict.fromkeys(("P_sum", "P_rod", "Z", "T", "Q"), force),
        "T_sum": replace(force, optional_rows=_rows(10 * math.floor(72 / cylinders) <= ANGLES)),
        **dict.fromkeys(("T_mean", "torque_mean", "Q_mean", "excess_work"), value),
    }
