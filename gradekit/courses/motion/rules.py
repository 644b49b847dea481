"""What is accepted in a motion table, and the slips that students make in it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from operator import methodcaller

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.rules import (
    PLAIN,
    REVERSED,
    Change,
    Givens,
    Guess,
    Reading,
    Rule,
    Slip,
    guess,
    radians_for_degrees,
    rows_shifted,
    turn_distance,
    wrong_datum,
)
from gradekit.core.workings import Workings
from gradekit.courses.motion.track import RETURN, RISE
from gradekit.mechanics import laws, motion
from gradekit.mechanics.arrays import Array, Mask

SCHOOL_PI = 3.14


def _strokes(w: Workings) -> list[Mask]:
    """Each stroke has formulas of its own, so a slip may be in both or in one."""
    return [w["direction"] < 2, w["direction"] < 0, w["direction"] > 0]


def degrees_for_radians(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def on(rows: Mask) -> Change:
        return lambda w: w.given(phase=w["phase"] * np.where(rows, 180 / w["pi"], 1))

    return (guess("degrees_for_radians", on(rows)) for rows in _strokes(w))


def phase_not_squared(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def on(rows: Mask) -> Change:
        return lambda w: w.given(**{key: w[key] * np.where(rows, w["phase"], 1)})

    return (guess("phase_not_squared", on(rows)) for rows in _strokes(w))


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

    # Two levels of acceleration may have their ratio upside down.
    if isinstance(w["law"], str):
        ratio = Fraction(w["law"])
        facts = {"name": "a1/a2", "value": float(1 / ratio), "right": float(ratio)}
        change = methodcaller("given", law=str(1 / ratio))
        yield Guess("wrong_datum", Message("slip.wrong_datum", **facts), change)
    for law in laws.LAW_NUMBERS:
        if law != w["law"]:
            yield guess("other_law", using(law), law=law)


def over_one_stroke(summary: Callable[[Array], float], of: str) -> Slip:
    """The greatest or least value was sought on the rise or on the return alone."""

    def slip(w: Workings, key: str, given: Array) -> Iterable[Guess]:
        for direction, name in ((1, "rise_alone"), (-1, "return_alone")):
            change = methodcaller("given", **{key: summary(w[of][w["direction"] == direction])})
            yield Guess("range_too_short", Message(f"slip.{name}"), change)

    return slip


def signings(angles: Array, w: Workings, key: str) -> list[Array]:
    """The ways to sign a column of pressure angles, which may be reversed or have no signs."""
    if (angles < 0).any():
        return [angles, -angles] if np.nansum(angles * w[key]) > 0 else [-angles, angles]
    return [np.copysign(angles, w.given(side=side)[key]) for side in (1, -1)]


def ending_with_the_return(rules: Mapping[str, Rule]) -> dict[str, Rule]:
    """A table may do without the row of 360°, which repeats the first."""
    return {key: replace(rule, optional_rows=(-1,)) for key, rule in rules.items()}


def greatest_size(column: Array) -> float:
    return float(np.abs(column).max())


def _own_phases(before: Workings, after: Workings) -> Givens:
    top, turn, bottom = after["phi"][np.searchsorted(after["raster"], [RISE[1], *RETURN])]
    return {"phases": motion.Phases(top, turn - top, bottom - turn)}


def _own_stroke(before: Workings, after: Workings) -> Givens:
    top = after["raster"].index(RISE[1])
    return {"stroke": after["S"][top] / after["K_S"][top]}


EITHER_PI: tuple[Givens, ...] = ({}, {"pi": SCHOOL_PI})
AT_JUMPS = (
    *EITHER_PI,
    *({**pi, "at_jumps": "other side"} for pi in EITHER_PI),
    {"at_jumps": "zero"},
)
# An angle that was turned into radians with π = 3.14 comes back short.
TURN = (PLAIN, REVERSED, Reading(SCHOOL_PI / np.pi))
PHASE_SLIPS = (degrees_for_radians, return_uses_rise_angle)
_WRONG_PHASE = wrong_datum("rise", "upper_dwell", "fall")
_WRONG_SIZE = wrong_datum("stroke", "swing", "rise", "fall")

MOTION_RULES: Mapping[str, Rule] = {
    "phi": Rule(
        TURN,
        slips=(return_uses_rise_angle, radians_for_degrees, _WRONG_PHASE, rows_shifted),
        distance=turn_distance,
        implies=_own_phases,
    ),
    "S": Rule(
        alternatives=EITHER_PI, slips=(other_law, _WRONG_SIZE, rows_shifted), implies=_own_stroke
    ),
    "dS": Rule(
        (PLAIN, REVERSED),
        EITHER_PI,
        (*PHASE_SLIPS, return_sign_lost, other_law, _WRONG_SIZE, rows_shifted),
    ),
    "d2S": Rule(
        alternatives=AT_JUMPS,
        slips=(*PHASE_SLIPS, phase_not_squared, other_law, _WRONG_SIZE, rows_shifted),
    ),
}
