"""What is accepted in a motion table, and the slips that students make in it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from gradekit.core.workings import Workings
from gradekit.grading.rules import (
    PLAIN,
    REVERSED,
    Change,
    Givens,
    Guess,
    Reading,
    Rule,
    guess,
    radians_for_degrees,
    rows_shifted,
    turn_distance,
)
from gradekit.mechanics import laws, motion
from gradekit.mechanics.arrays import Array

SCHOOL_PI = 3.14


def degrees_for_radians(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("degrees_for_radians", lambda w: w.given(phase=w["phase"] * 180 / w["pi"]))


def phase_not_squared(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("phase_not_squared", lambda w: w.given(**{key: w[key] * w["phase"]}))


def return_uses_rise_angle(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def change(w: Workings) -> Workings:
        phases = replace(w["phases"], fall=w["phases"].rise)
        if key == "phi":
            return w.given(phases=phases)
        return w.given(phase=motion.stroke_angle(phases, w["direction"], w["pi"]))

    yield guess("return_uses_rise_angle", change)


def return_sign_lost(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    velocity = "dS" if key == "theta" else key
    yield guess("return_sign_lost", lambda w: w.given(**{velocity: np.abs(w[velocity])}))


def other_law(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def using(law: int) -> Change:
        return lambda w: w.given(law=law)

    for law in laws.LAW_NUMBERS:
        if law != w["law"]:
            yield guess("other_law", using(law), law=law)


def _own_phases(before: Workings, after: Workings) -> Givens:
    top, turn, bottom = after["phi"][[after["steps"], after["steps"] + 1, -2]]
    return {"phases": motion.Phases(top, turn - top, bottom - turn)}


def _own_stroke(before: Workings, after: Workings) -> Givens:
    return {"stroke": after["S"][after["steps"]] / after["K_S"][after["steps"]]}


EITHER_PI: tuple[Givens, ...] = ({}, {"pi": SCHOOL_PI})
AT_JUMPS = (
    *EITHER_PI,
    *({**pi, "at_jumps": "other side"} for pi in EITHER_PI),
    {"at_jumps": "zero"},
)
RADIANS = Reading(np.pi / 180, only_without_unit=True)
# An angle that was turned into radians with π = 3.14 comes back short.
TURN = (PLAIN, REVERSED, Reading(SCHOOL_PI / np.pi), RADIANS)
PHASE_SLIPS = (degrees_for_radians, return_uses_rise_angle)

MOTION_RULES: Mapping[str, Rule] = {
    "phi": Rule(
        TURN,
        slips=(return_uses_rise_angle, radians_for_degrees, rows_shifted),
        distance=turn_distance,
        implies=_own_phases,
    ),
    "S": Rule(alternatives=EITHER_PI, slips=(other_law, rows_shifted), implies=_own_stroke),
    "dS": Rule(
        (PLAIN, REVERSED), EITHER_PI, (*PHASE_SLIPS, return_sign_lost, other_law, rows_shifted)
    ),
    "d2S": Rule(
        alternatives=AT_JUMPS, slips=(*PHASE_SLIPS, phase_not_squared, other_law, rows_shifted)
    ),
}
