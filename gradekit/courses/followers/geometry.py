"""One face for the three kinds of follower. Lengths are in mm and angles in degrees."""

import math
from dataclasses import replace

import numpy as np

from gradekit.courses.followers.variants import Variant
from gradekit.mechanics import curves, flat_face, rocker, translating
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.motion import Motion
from gradekit.mechanics.roller import RollerPath
from gradekit.records import record


@record
class Sizes:
    prime_radius: float
    centre_distance: float = 0.0
    offset: float = 0.0


def rocker_of(variant: Variant, sizes: Sizes) -> rocker.Rocker:
    return rocker.Rocker(variant.arm, sizes.centre_distance, sizes.prime_radius)


def is_buildable(variant: Variant, sizes: Sizes) -> bool:
    if variant.follower == "rocker":
        return min(sizes.centre_distance, sizes.prime_radius) > 0 and not math.isnan(
            rocker_of(variant, sizes).start_angle
        )
    return sizes.prime_radius > abs(sizes.offset)


def smallest(variant: Variant, motion: Motion) -> Sizes | None:
    """The least cam for this motion, unrounded; None if no cam keeps the limit."""
    if variant.follower == "flat":
        return Sizes(flat_face.least_prime_radius(motion, variant.least_curvature_radius))
    if variant.follower == "rocker":
        least = rocker.smallest_rocker(motion, variant.arm, variant.allowed_angle)
        return Sizes(least.prime_radius, least.centre_distance) if least else None
    offset = variant.offset
    if offset is None:
        offset = round(translating.balanced_offset(motion, variant.allowed_angle), 2)
    return Sizes(
        translating.least_prime_radius(motion, offset, variant.allowed_angle), offset=offset
    )


def pressure_angle(variant: Variant, sizes: Sizes, motion: Motion) -> Array:
    if variant.follower == "rocker":
        return rocker_of(variant, sizes).pressure_angle(motion)
    if variant.follower == "flat":
        return np.zeros_like(motion.angle)
    return translating.pressure_angle(
        motion.displacement, motion.velocity, sizes.prime_radius, sizes.offset
    )


def path(variant: Variant, sizes: Sizes, motion: Motion) -> RollerPath:
    """Of the roller's centre, or of the middle of a flat face."""
    if variant.follower == "rocker":
        return rocker_of(variant, sizes).path(motion)
    return translating.path(motion, sizes.prime_radius, sizes.offset)


def curvature_radius(variant: Variant, sizes: Sizes, motion: Motion) -> Array:
    if variant.follower == "flat":
        return flat_face.curvature_radius(motion, sizes.prime_radius)
    return path(variant, sizes, motion).curvature_radius


def least_radius(variant: Variant, radii: Array) -> float:
    """ρmin: of the convex parts, or of all parts for a groove. A flat face's may be negative."""
    if variant.follower == "flat":
        return float(radii.min())
    return curves.least_convex_radius(np.abs(radii) if variant.has_groove else radii)


def turning_against(motion: Motion, side: int) -> Motion:
    """With side −1, the motion as the follower meets it when the cam turns the other way."""
    return replace(motion, velocity=side * motion.velocity)
