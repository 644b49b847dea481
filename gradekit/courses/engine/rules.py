"""What is accepted for each computed quantity, and which slips are looked for in it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from operator import methodcaller

import numpy as np

from gradekit.core.rules import (
    PLAIN,
    REVERSED,
    Givens,
    Guess,
    Reading,
    Rule,
    guess,
    rows_shifted,
    wrong_datum,
)
from gradekit.core.workings import Workings
from gradekit.courses.engine.formulas import ANGLES
from gradekit.mechanics.arrays import Array, Mask
from gradekit.mechanics.crankshaft import RAYS, lags


def crankcase_ignored(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("crankcase_ignored", lambda w: w.given(P_g=1000 * w["p"] * w["area"]))


def rpm_for_omega(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("rpm_for_omega", lambda w: w.given(omega=w["speed_rpm"]))


def stroke_for_radius(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("stroke_for_radius", lambda w: w.given(R=2 * w["R"]))


def inertia_sign_lost(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("inertia_sign_lost", lambda w: w.given(P_j=-w["P_j"]))


def degrees_in_trig(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    for name in ("turn", "beta", "lean"):
        if name in w.sources(key):
            slipped = w.given(**{name: np.degrees(w[name])})
            changes = {"turn": slipped["turn"]} if name == "turn" else {key: slipped[key]}
            yield guess("degrees_in_trig", methodcaller("given", **changes))


def _repeated(key: str) -> Callable[[Workings, Workings], Givens]:
    """A column that is given for one turn stands for the second too."""

    def implies(before: Workings, after: Workings) -> Givens:
        turn = len(ANGLES) // 2
        if not np.array_equal(before[key][turn + 1 :], after[key][turn + 1 :]):
            return {}
        return {key: np.resize(after[key][:turn], len(ANGLES))}

    return implies


def _rows(chosen: Mask) -> tuple[int, ...]:
    return tuple(np.flatnonzero(chosen).tolist())


def rules_for(data: Workings) -> Mapping[str, Rule]:
    """A column that repeats need be given for one period only.

    A mean may be taken over every `own_stride`-th row, where the student's tables have no others.
    """
    cylinders, exact_area = len(data["firing_order"]), math.pi / 4 * (data["bore_mm"] / 1000) ** 2
    # The manual itself rounds λ and the piston's area, each in two ways.
    roundings = tuple(
        {**ratio, **area}
        for ratio in ({}, {"lambda": data["lambda_cycle"]})
        for area in ({}, {"area": exact_area})
    )
    force = Rule(alternatives=roundings, slips=(degrees_in_trig, rows_shifted), optional_rows=(-1,))
    wrong_size = wrong_datum("stroke_mm", "speed_rpm")
    motion = replace(
        force,
        slips=(stroke_for_radius, rpm_for_omega, wrong_size, *force.slips),
        optional_rows=_rows(ANGLES >= 360),
    )
    period = 10 * math.floor(72 / cylinders)
    steps = tuple({"stride": each} for each in dict.fromkeys((1, data["own_stride"])))
    inner = range(2, cylinders) or range(1, cylinders + 1)
    first, second = (
        Rule((PLAIN, REVERSED, Reading(givens={f"one_cylinder_{order}": True})), roundings)
        for order in (1, 2)
    )
    return {
        **dict.fromkeys(("T_k", "p_a", "gamma_r", "T_a", "p_i", "eta_i", "g_i"), Rule()),
        "N_e": Rule(reveals=("p_m",)),
        "p": Rule(
            alternatives=({}, {"exhausts_late": True}),
            slips=(rows_shifted,),
            optional_rows=_rows((ANGLES <= 180) | (ANGLES >= 540)),
        ),
        **dict.fromkeys(("s", "v"), motion),
        "j": replace(motion, reveals=("lambda",), implies=_repeated("j")),
        "P_g": replace(force, slips=(crankcase_ignored, rows_shifted)),
        "P_j": replace(
            motion,
            slips=(inertia_sign_lost, *motion.slips),
            reveals=("m_j",),
            implies=_repeated("P_j"),
        ),
        # Textbooks differ on the side that these are counted to.
        **dict.fromkeys(("N", "P_rod", "Z"), replace(force, readings=(PLAIN, REVERSED))),
        **dict.fromkeys(("P_sum", "T"), force),
        "T_sum": replace(force, optional_rows=_rows(period <= ANGLES)),
        "Q": replace(force, reveals=("m2",)),
        "running_torque": replace(
            force,
            readings=tuple(
                Reading(givens={"journal": journal, "from_end": end})
                for end in (1, -1)
                for journal in inner
            ),
        ),
        "bearing_load": replace(
            force,
            readings=tuple(
                Reading(givens={"journal": journal, "lead": round(lag / 10)})
                for journal in range(cylinders + 1)
                for lag in {0, *lags(data["firing_order"])[max(journal - 1, 0) : journal + 1]}
            ),
            reveals=("m_throw",),
        ),
        "wear": Rule(
            tuple(
                Reading(givens={"first_ray": ray, "ray_order": order})
                for order in (1, -1)
                for ray in range(RAYS)
            ),
            tuple({"stride": each} for each in (1, 2, 3)),
        ),
        **{
            key: Rule(alternatives=steps, truer=f"true_{key}")
            for key in ("T_mean", "torque_mean", "Q_mean")
        },
        **dict.fromkeys(("first_order_force", "centrifugal_force"), first),
        "second_order_force": second,
        "excess_work": Rule(alternatives=tuple({"surplus_span": s} for s in (720, 360, period))),
        "J0": Rule(slips=(rpm_for_omega,), reveals=("delta",)),
        "flywheel_mass": Rule(reveals=("flywheel_diameter",)),
    }
