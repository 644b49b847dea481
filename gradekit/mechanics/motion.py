"""A follower's turn: rise, upper dwell, return, lower dwell. The return mirrors the rise."""

import math
from dataclasses import astuple

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.curves import Points
from gradekit.mechanics.laws import ACCELERATION, DISPLACEMENT, VELOCITY, Law
from gradekit.records import entity, record

_FINE_STEPS = 720
_PAST_A_JOINT = 1e-8


@record
class Phases:
    """Phase angles in degrees."""

    rise: float
    upper_dwell: float
    fall: float

    @property
    def bounds(self) -> tuple[float, float, float, float, float]:
        """The cam angles at which the four phases begin, and 360."""
        top = self.rise + self.upper_dwell
        return 0.0, self.rise, top, top + self.fall, 360.0


@entity
class Positions:
    """Points of a turn: cam angle in degrees, c, and +1 on the rise, −1 on the return, else 0."""

    angle: Array
    c: Array
    direction: Array


@entity
class Motion:
    """S in mm, S′ in mm/rad and S″ in mm/rad² against the cam angle in degrees."""

    angle: Array
    displacement: Array
    velocity: Array
    acceleration: Array

    def thinned(self) -> "Motion":
        """Every third point of a fine motion, and both sides of each joint."""
        steps = np.diff(self.angle, prepend=0, append=360)
        kept = (np.minimum(steps[:-1], steps[1:]) < 1e-4) | (np.arange(len(self.angle)) % 3 == 0)
        return Motion(*(column[kept] for column in astuple(self)))

    def outline(self, points: Points) -> Points:
        """A closed curve with a point for each of this motion's, less those that stand twice."""
        return points[np.diff(self.angle, append=360.0) > 1e-4]


def _fine_positions(phases: Phases, share: Array) -> Positions:
    """Every phase that the turn has, dwells too, with both its ends."""
    even, rest = np.linspace(0, 1, _FINE_STEPS + 1), np.zeros(_FINE_STEPS + 1)
    shapes = (
        (share, share, 1.0),
        (even, rest + 1, 0.0),
        (1 - share[::-1], share[::-1], -1.0),
        (even, rest, 0.0),
    )
    parts = [
        (start + along * (end - start), c, np.full_like(c, direction))
        for start, end, (along, c, direction) in zip(
            phases.bounds, phases.bounds[1:], shapes, strict=False
        )
        if end > start
    ]
    return Positions(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def stroke_angle(phases: Phases, direction: Array, pi: float = math.pi) -> Array:
    """Φ in radians of the stroke that each point lies on; a dwell's value is never felt."""
    return np.where(direction < 0, phases.fall, phases.rise) * pi / 180


def velocity_analogue(k_v: Array, stroke: float, phase: Array, direction: Array) -> Array:
    """S′ = ±K_V·H/Φ in mm/rad, for a stroke H in mm and a phase angle Φ in radians."""
    return direction * k_v * stroke / phase


def acceleration_analogue(k_a: Array, stroke: float, phase: Array) -> Array:
    """S″ = K_A·H/Φ² in mm/rad², for a stroke H in mm and a phase angle Φ in radians."""
    return k_a * stroke / phase**2


def follower_motion(law: Law, phases: Phases, stroke: float, at: Positions) -> Motion:
    """The motion over a stroke in mm, at the given positions."""
    phase = stroke_angle(phases, at.direction)
    k_a = law.coefficient(ACCELERATION, at.c) * np.abs(at.direction)
    return Motion(
        at.angle,
        law.coefficient(DISPLACEMENT, at.c) * stroke,
        velocity_analogue(law.coefficient(VELOCITY, at.c), stroke, phase, at.direction),
        acceleration_analogue(k_a, stroke, phase),
    )


def fine_motion(law: Law, phases: Phases, stroke: float) -> Motion:
    """On a grid fine enough for extremes and profiles, with a point on each side of every joint."""
    joints = [float(piece.end) + side for piece in law.pieces[:-1] for side in (0, _PAST_A_JOINT)]
    share = np.sort(np.append(np.linspace(0, 1, _FINE_STEPS + 1), joints))
    return follower_motion(law, phases, stroke, _fine_positions(phases, share))
