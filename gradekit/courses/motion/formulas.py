"""The motion table of any follower. Keys are those of the answer format."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

import numpy as np

from gradekit.core.workings import Formula
from gradekit.mechanics import laws, motion
from gradekit.mechanics.arrays import Array, Mask

LawName = int | str
"""A number of table А.1, or the ratio a1/a2 of two constant levels as text."""


def named_law(name: LawName) -> laws.Law:
    return laws.standard_law(name) if isinstance(name, int) else laws.two_levels(Fraction(name))


@lru_cache
def unit_turn(steps: int) -> motion.Positions:
    """c and the direction at each row of a table with so many steps a stroke."""
    return motion.table_positions(motion.Phases(1, 1, 1), steps)


@lru_cache(maxsize=256)
def table_angles(phases: motion.Phases, steps: int) -> Array:
    return motion.table_positions(phases, steps).angle


@lru_cache(maxsize=256)
def jumps(law: LawName, steps: int) -> Mask:
    """Rows where K_A may have two values: mid-stroke jumps and the ends of the strokes."""
    c = unit_turn(steps).c
    left, right = (
        named_law(law).coefficient(laws.ACCELERATION, c, side=side) for side in ("left", "right")
    )
    rows: Mask = (np.abs(left - right) > 1e-6) | (c == 0) | (c == 1)
    return rows


@lru_cache(maxsize=1024)
def _coefficients(
    law: LawName, order: laws.Order, steps: int, pi: float, at_jumps: str = "reference"
) -> Array:
    """The last row is at rest."""
    turn = unit_turn(steps)
    if at_jumps == "other side":
        return named_law(law).coefficient(order, turn.c, pi, side="right")
    values = named_law(law).coefficient(order, turn.c, pi) * np.abs(turn.direction)
    return np.where(jumps(law, steps), 0.0, values) if at_jumps == "zero" else values


MOTION: Mapping[str, Formula] = {
    "direction": lambda w: unit_turn(w["steps"]).direction,
    "K_A": lambda w: _coefficients(w["law"], laws.ACCELERATION, w["steps"], w["pi"], w["at_jumps"]),
    "K_V": lambda w: _coefficients(w["law"], laws.VELOCITY, w["steps"], w["pi"]),
    "K_S": lambda w: _coefficients(w["law"], laws.DISPLACEMENT, w["steps"], w["pi"]),
    "phi": lambda w: table_angles(w["phases"], w["steps"]),
    "phase": lambda w: motion.stroke_angle(w["phases"], w["direction"], w["pi"]),
    "S": lambda w: w["K_S"] * w["stroke"],
    "dS": lambda w: motion.velocity_analogue(w["K_V"], w["stroke"], w["phase"], w["direction"]),
    "d2S": lambda w: motion.acceleration_analogue(w["K_A"], w["stroke"], w["phase"]),
}


def motion_givens(
    law: LawName, phases: motion.Phases, stroke: float, steps: int
) -> dict[str, object]:
    return {
        "law": law,
        "phases": phases,
        "stroke": stroke,
        "steps": steps,
        "pi": math.pi,
        "at_jumps": "reference",
    }
