"""The reference synthesis."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from gradekit.core.messages import InputError, Message
from gradekit.core.workings import Workings
from gradekit.courses.followers import geometry
from gradekit.courses.followers.formulas import ANGLE_KEYS, PATH_KEYS, fine_motion, workings_of
from gradekit.courses.followers.geometry import Sizes
from gradekit.courses.followers.variants import Variant
from gradekit.mechanics import flat_face, rocker
from gradekit.mechanics.curves import Points
from gradekit.mechanics.preferred import r40_floor
from gradekit.records import record

ROLLER_TO_CURVATURE, ROLLER_TO_RADIUS = 0.8, 0.4
_MODEST_ROLLER = 0.25
"""Of R0. These cams are large, and a roller of 0.4·R0 would be heavy for nothing."""
_WHOLE_FROM = 25
"""From this R0 up, rounding to a whole millimetre adds under 4%."""


@record
class Solution:
    variant: Variant
    least: Sizes
    sizes: Sizes
    tip: float
    """The roller's radius, or the width of a flat face."""

    @cached_property
    def workings(self) -> Workings:
        return workings_of(self.variant).given(sizes=self.sizes)

    @property
    def values(self) -> dict[str, float]:
        """The single answers that this kind of follower has."""
        variant, sizes, w = self.variant, self.sizes, self.workings
        if variant.follower == "flat":
            return {"R0": sizes.prime_radius, "rho_min": w["rho_min"], "face_width": self.tip}
        second = (
            {"center_distance": sizes.centre_distance}
            if variant.follower == "rocker"
            else {"e": sizes.offset}
        )
        return {
            "R0": sizes.prime_radius,
            **second,
            "theta_max": w["theta_max"],
            "rho_min": w["rho_min"],
            "roller_radius": self.tip,
        }

    @property
    def bounds(self) -> dict[str, float]:
        """The unrounded minimum. A flat face's is where convexity is lost, so it has a second."""
        least = self.least.prime_radius
        if self.variant.follower != "flat":
            return {"R0_least": least}
        return {"R0_least": least - self.variant.least_curvature_radius, "R0_required": least}

    @property
    def column_keys(self) -> tuple[str, ...]:
        extra = {"rocker": (*ANGLE_KEYS, "theta"), "roller": ("theta",), "flat": ()}
        return ("phi", *PATH_KEYS, *extra[self.variant.follower])

    @property
    def reach(self) -> float:
        """The greatest radius of the cam's own profiles."""
        return max(
            float(np.abs(points).max())
            for layer, points in self.outlines.items()
            if layer != "PITCH_CURVE"
        )

    @cached_property
    def outlines(self) -> Mapping[str, Points]:
        """By the name of the DXF layer."""
        fine = fine_motion(self.variant)
        if self.variant.follower == "flat":
            return {
                "WORKING_PROFILE": fine.outline(flat_face.profile(fine, self.sizes.prime_radius))
            }
        rollers = {"PITCH_CURVE": 0.0, "WORKING_PROFILE": self.tip}
        if self.variant.has_groove:
            rollers["OUTER_PROFILE"] = -self.tip
        path = geometry.path(self.variant, self.sizes, fine)
        return {layer: fine.outline(path.envelope(roller)) for layer, roller in rollers.items()}


def with_easiest_distance(variant: Variant, sizes: Sizes) -> Sizes:
    if variant.follower != "rocker":
        return sizes
    distance = rocker.easiest_distance(
        fine_motion(variant).thinned(), variant.arm, sizes.prime_radius
    )
    return replace(sizes, centre_distance=round(distance, 2))


def usual_tip(variant: Variant, sizes: Sizes) -> float:
    workings = workings_of(variant).given(sizes=sizes)
    if variant.follower == "flat":
        return float(math.floor(workings["least_face_width"]) + 2)
    return r40_floor(
        min(ROLLER_TO_CURVATURE * workings["rho_min"], _MODEST_ROLLER * sizes.prime_radius)
    )


@lru_cache(maxsize=128)
def solve(variant: Variant) -> Solution:
    least = geometry.smallest(variant, fine_motion(variant))
    if least is None:
        raise InputError(
            Message("followers.no_centre", variant=variant.name, angle=variant.allowed_angle)
        )
    step = 1.0 if least.prime_radius >= _WHOLE_FROM else 0.1
    # Rounding L as well may take the first radius just over the limit.
    for count in range(3):
        radius = round((math.ceil(least.prime_radius / step - 1e-9) + count) * step, 1)
        sizes = with_easiest_distance(variant, replace(least, prime_radius=radius))
        angles = geometry.pressure_angle(variant, sizes, fine_motion(variant))
        if (
            geometry.is_buildable(variant, sizes)
            and np.abs(angles).max() <= variant.allowed_angle + 1e-9
        ):
            return Solution(variant, least, sizes, usual_tip(variant, sizes))
    raise InputError(
        Message("followers.no_centre", variant=variant.name, angle=variant.allowed_angle)
    )
