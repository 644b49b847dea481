"""The decisions of the synthesis, made as the reference makes them: e, R0 and the roller."""

import math

from gradekit.core.messages import InputError, Message
from gradekit.core.workings import Workings
from gradekit.courses.cam.variants import Variant
from gradekit.mechanics import laws, translating
from gradekit.mechanics.preferred import r40_floor
from gradekit.records import record

WINDOW = 0.03
"""Condition (14): max|Θ| lies at most this many degrees under the allowed angle."""
ROLLER_BAND = (0.2, 0.35)
"""The recommended roller, as shares of R0."""
ROLLER_TO_RADIUS = 0.4
ROLLER_TO_CURVATURE = 0.7
_MOST_TRIALS = 40


@record
class FirstSizing:
    """The sizing by drawing, in mm."""

    rise_peak: float
    return_peak: float
    peak_displacement: float
    exact_offset: float
    base_height: float

    @property
    def exact_radius(self) -> float:
        return math.hypot(self.base_height, self.exact_offset)

    @property
    def offset(self) -> float:
        return math.copysign(_round_up(abs(self.exact_offset)), self.exact_offset)

    @property
    def prime_radius(self) -> float:
        return _round_up(self.exact_radius)


@record
class Trial:
    prime_radius: float
    greatest_angle: float


def _round_up(length: float) -> float:
    return float(math.ceil(round(length, 6)))


def first_sizing(variant: Variant, law: int) -> FirstSizing:
    _, k_v, k_s = laws.velocity_peak(laws.standard_law(law))
    rise, fall = (k_v * variant.stroke / math.radians(a) for a in (variant.rise, variant.fall))
    level = k_s * variant.stroke
    offset, height = translating.limiting_lines_crossing(rise, fall, level, variant.allowed_angle)
    return FirstSizing(rise, fall, level, offset, height)


def meets_condition(greatest_angle: float, allowed_angle: float) -> bool:
    """Condition (14)."""
    return allowed_angle - WINDOW <= greatest_angle <= allowed_angle


def refine_radius(
    variant: Variant, workings: Workings, offset: float, first_radius: float
) -> tuple[Trial, ...]:
    """Step R0 by a half, a quarter… of its first value until condition (14) holds."""
    radius = step = first_radius
    trials = []
    for _ in range(_MOST_TRIALS):
        # A circle no larger than the offset never meets the follower's axis.
        reaches = radius > abs(offset)
        angle = workings.given(e=offset, R0=radius)["theta_max"] if reaches else 90.0
        trials.append(Trial(radius, angle))
        if meets_condition(angle, variant.allowed_angle):
            return tuple(trials)
        # Steps that sum to less than the distance left would stall, so they stop at 0.01 mm.
        step = max(step / 2, 0.01)
        radius = round(radius + (step if angle > variant.allowed_angle else -step), 2)
    raise InputError(Message("cam.unsolvable", variant=variant.name, law=workings["law"]))


def largest_roller(prime_radius: float, least_curvature_radius: float) -> float:
    """The largest R40 size allowed. A sharp profile may force it under the recommended band."""
    return r40_floor(
        min(ROLLER_BAND[1] * prime_radius, ROLLER_TO_CURVATURE * least_curvature_radius)
    )
