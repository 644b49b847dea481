"""Decisions are judged by their conditions, never by equality with the reference."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.workings import Workings
from gradekit.courses.cam import sizing
from gradekit.courses.cam.solution import Cam, Solution, target_miss
from gradekit.grading.checks import Item
from gradekit.grading.results import Check
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.preferred import r40_floor
from gradekit.records import record

_OFFSET_SLACK = 1.005
"""1 mm, and the rounding of an offset to two decimals."""
_OVER, _UNDER = 0.01, 5.0
TARGET_SLACK = 0.1
_ROUNDING = 0.005
FAST_CAM = 50
"""Above this ω in rad/s, shocks count against a law."""


def judge_offset(item: Item, offset: float, cam: Cam, own: Iterable[Workings]) -> Check:
    first = cam.first_sizing

    def near(*offsets: float) -> bool:
        return any(abs(abs(offset) - abs(other)) <= _OFFSET_SLACK for other in offsets)

    if near(first.exact_offset, first.offset):
        return item.right()
    for workings in own:
        speed, direction = np.abs(workings["dS"]), workings["direction"]
        exact = abs(float(speed[direction > 0].max() - speed[direction < 0].max())) / 2
        if near(exact, np.ceil(exact)):
            return item.follows()
    why = Message(
        "cam.offset_wrong",
        value=offset,
        exact=round(abs(first.exact_offset), 2),
        rounded=abs(first.offset),
    )
    return item.check("wrong", 0.0, why, Message("mark.formula", formula=item.quantity.formula))


def is_admissible(angle: float, allowed: float, *, strict: bool) -> bool:
    under = sizing.WINDOW + _OVER if strict else _UNDER
    return allowed - under - 1e-9 <= angle <= allowed + _OVER + 1e-9


def judge_radius(
    item: Item,
    radius: float,
    cam: Cam,
    true: Iterable[float],
    own: Iterable[float],
    *,
    strict: bool,
) -> Check:
    """`true` and `own` are the greatest pressure angles that each line gives for this radius."""
    allowed = cam.variant.allowed_angle
    angles = []
    for angle in true:
        if is_admissible(angle, allowed, strict=True):
            return item.right()
        angles.append(angle)
    facts = {"value": radius, "angle": round(angles[0], 2), "allowed": allowed}
    if any(is_admissible(angle, allowed, strict=strict) for angle in angles):
        return item.check("correct", 1.0, Message("cam.radius_loose", **facts))
    if any(is_admissible(angle, allowed, strict=strict) for angle in own):
        check = item.follows()
        return replace(check, messages=(*check.messages, Message("cam.radius_true", **facts)))
    key = "cam.radius_small" if angles[0] > allowed else "cam.radius_large"
    hint = Message("cam.radius_hint", radius=cam.prime_radius, offset=abs(cam.offset))
    return item.check("wrong", 0.0, Message(key, **facts), hint)


@record
class OwnCam:
    """What later decisions take from a student's work on one law."""

    prime_radius: float
    least_curvature_radii: Sequence[float]
    """Every ρmin that the student may rightly have used; of the chosen law only."""
    displacement: Array
    is_sensible: bool


def judge_law(item: Item, number: float, solution: Solution, own: Mapping[int, OwnCam]) -> Check:
    variant, best = solution.variant, solution.chosen
    if number not in variant.laws:
        return item.check(
            "wrong", 0.0, Message("cam.law_not_assigned", value=number, laws=variant.laws)
        )
    cam = solution.cams[int(number)]
    facts = {
        "law": cam.law,
        "miss": round(cam.target_miss, 2),
        "best": best.law,
        "least": round(best.target_miss, 2),
    }
    right = item.right()
    if variant.any_law:
        return right if cam is best else replace(right, doubts=(Message("cam.law_open", **facts),))
    if cam.target_miss <= best.target_miss + TARGET_SLACK + 1e-9:
        return right
    misses = {law: target_miss(variant, work.displacement) for law, work in own.items()}
    if misses[cam.law] <= min(misses.values()) + TARGET_SLACK:
        return item.follows()
    why = Message("cam.law_misses", **facts)
    is_smallest = cam.prime_radius == min(each.prime_radius for each in solution.cams.values())
    is_smallest |= cam.law == min(own, key=lambda law: own[law].prime_radius)
    if is_smallest or (variant.omega > FAST_CAM and not cam.has_shocks):
        merit = Message("cam.law_smallest" if is_smallest else "cam.law_smooth", law=cam.law)
        return replace(item.check("partial", 0.5, why, merit), doubts=(merit,))
    return item.check("wrong", 0.0, why)


def roller_limits(radius: float, prime_radius: float, least_radius: float) -> list[Message]:
    """The binding conditions that a roller breaks."""
    size_limit = sizing.ROLLER_TO_RADIUS * prime_radius
    sharp_limit = sizing.ROLLER_TO_CURVATURE * least_radius
    broken = [Message("mark.not_positive")] if radius <= 0 else []
    if radius >= size_limit - 1e-9:
        broken.append(Message("cam.roller_over_radius", value=radius, limit=round(size_limit, 2)))
    if radius > sharp_limit + _ROUNDING:
        broken.append(
            Message("cam.roller_over_curvature", value=radius, limit=round(sharp_limit, 2))
        )
    return broken


def roller_advice(radius: float, prime_radius: float, least_radius: float) -> list[Message]:
    """The recommendations that a roller misses."""
    low, high = (share * prime_radius for share in sizing.ROLLER_BAND)
    missed = []
    if abs(r40_floor(radius + _ROUNDING) - radius) > _ROUNDING:
        missed.append(Message("cam.roller_not_preferred", value=radius, nearest=r40_floor(radius)))
    # A sharp profile may leave no standard size within the band.
    band_is_open = sizing.largest_roller(prime_radius, least_radius) >= low
    if band_is_open and not low - _ROUNDING <= radius <= high + _ROUNDING:
        missed.append(
            Message("cam.roller_off_band", value=radius, low=round(low, 2), high=round(high, 2))
        )
    return missed


def judge_roller(item: Item, radius: float, cam: OwnCam) -> Check:
    if not (cam.is_sensible and cam.least_curvature_radii):
        return item.check("wrong", 0.0, Message("mark.no_cam"))
    if broken := roller_limits(radius, cam.prime_radius, max(cam.least_curvature_radii)):
        return item.check("wrong", 0.0, *broken)
    if missed := roller_advice(radius, cam.prime_radius, min(cam.least_curvature_radii)):
        return item.check("partial", 1 - len(missed) / 4, *missed)
    return item.right()
