"""The motion table of any follower. Keys are those of the answer format."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from gradekit.core.messages import InputError, Message
from gradekit.core.track import Raster
from gradekit.core.workings import Formula, Workings
from gradekit.courses.motion.track import END, RETURN, even_raster
from gradekit.mechanics import curves, laws, motion
from gradekit.mechanics.arrays import Array, Mask, among

Rows = NDArray[np.intp]
LawName = int | str
"""A number of table А.1, or the ratio a1/a2 of two constant levels as text."""


def named_law(name: LawName) -> laws.Law:
    return laws.standard_law(name) if isinstance(name, int) else laws.two_levels(Fraction(name))


def joints(law: LawName) -> tuple[float, ...]:
    return tuple(float(piece.end) for piece in named_law(law).pieces[:-1])


@lru_cache(maxsize=256)
def turn_of(raster: Raster) -> motion.Positions:
    """c and the direction at each station, whose own number stands for the angle."""
    stations = np.array(raster)
    direction = np.select([stations < RETURN[0], stations < END], [1.0, -1.0], 0.0)
    c = np.select([direction > 0, direction < 0], [stations, RETURN[1] - stations], 0.0)
    return motion.Positions(stations, c.round(10), direction)


def unit_turn(steps: int) -> motion.Positions:
    return turn_of(even_raster(steps))


@lru_cache(maxsize=256)
def table_angles(phases: motion.Phases, raster: Raster) -> Array:
    return np.interp(raster, range(len(phases.bounds)), phases.bounds).round(7)


@lru_cache(maxsize=256)
def jumps(law: LawName, raster: Raster) -> Mask:
    """Rows where K_A may have two values: mid-stroke jumps and the ends of the strokes."""
    c = turn_of(raster).c
    left, right = (
        named_law(law).coefficient(laws.ACCELERATION, c, side=side) for side in ("left", "right")
    )
    rows: Mask = (np.abs(left - right) > 1e-6) | (c == 0) | (c == 1)
    return rows


@lru_cache(maxsize=2048)
def _coefficients(
    law: LawName, order: laws.Order, raster: Raster, pi: float, at_jumps: str = "reference"
) -> Array:
    """The last row is at rest."""
    turn = turn_of(raster)
    if at_jumps == "other side":
        return named_law(law).coefficient(order, turn.c, pi, side="right")
    values = named_law(law).coefficient(order, turn.c, pi) * np.abs(turn.direction)
    return np.where(jumps(law, raster), 0.0, values) if at_jumps == "zero" else values


@lru_cache(maxsize=256)
def _neighbours(phases: motion.Phases, raster: Raster, own: Raster) -> tuple[Rows, Rows]:
    """For each station, the points before and after it in a table that has only its `own`."""
    rows = np.searchsorted(raster, own)
    before, after = curves.distinct_neighbours(table_angles(phases, own))
    nearest = np.searchsorted(own, raster).clip(0, len(own) - 1)
    return rows[before[nearest]], rows[after[nearest]]


MOTION: Mapping[str, Formula] = {
    "phases": lambda w: motion.Phases(w["rise"], w["upper_dwell"], w["fall"]),
    "profile_raster": lambda w: w["raster"],
    "neighbours": lambda w: _neighbours(w["task_phases"], w["raster"], w["profile_raster"]),
    "c": lambda w: turn_of(w["raster"]).c,
    "direction": lambda w: turn_of(w["raster"]).direction,
    "return_sign": lambda w: np.where(w["direction"] < 0, -1.0, 1.0),
    "K_A": lambda w: _coefficients(
        w["law"], laws.ACCELERATION, w["raster"], w["pi"], w["at_jumps"]
    ),
    "K_V": lambda w: _coefficients(w["law"], laws.VELOCITY, w["raster"], w["pi"]),
    "K_S": lambda w: _coefficients(w["law"], laws.DISPLACEMENT, w["raster"], w["pi"]),
    "phi": lambda w: table_angles(w["phases"], w["raster"]),
    "phase": lambda w: motion.stroke_angle(w["phases"], w["direction"], w["pi"]),
    "S": lambda w: w["K_S"] * w["stroke"],
    "dS": lambda w: motion.velocity_analogue(w["K_V"], w["stroke"], w["phase"], w["direction"]),
    "d2S": lambda w: motion.acceleration_analogue(w["K_A"], w["stroke"], w["phase"]),
}


def motion_givens(
    law: LawName, phases: motion.Phases, stroke: float, raster: Raster
) -> dict[str, object]:
    return {
        **vars(phases),
        "task_phases": phases,
        "law": law,
        "stroke": stroke,
        "raster": raster,
        "pi": math.pi,
        "at_jumps": "reference",
    }


def circle_radii(w: Workings, points: curves.Points) -> Array:
    """ρ through each point and its neighbours in the table of `profile_raster`."""
    before, after = w["neighbours"]
    radii = curves.three_point_radius(points[before], points, points[after])
    return (
        radii
        if w["profile_raster"] is w["raster"]
        else np.where(among(w["raster"], w["profile_raster"]), radii, curves.STRAIGHT)
    )


def check_turn(variant: str, phases: float) -> None:
    if phases > 360:
        raise InputError(Message("course.phases_too_long", variant=variant, total=phases))
