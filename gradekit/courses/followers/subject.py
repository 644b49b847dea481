"""A variant as recognition looks for it."""

from collections.abc import Mapping
from functools import lru_cache

from gradekit.core.quantities import Vocabulary
from gradekit.core.workings import Formula, Workings
from gradekit.courses.followers.formulas import FORMULAS, STEPS, phases_of, workings_of
from gradekit.courses.followers.geometry import Sizes
from gradekit.courses.followers.rules import rules_for
from gradekit.courses.followers.solution import solve
from gradekit.courses.followers.variants import Variant
from gradekit.courses.motion.formulas import joints
from gradekit.courses.motion.track import FEWEST_STEPS, motion_track
from gradekit.recognition.subject import Subject


def _offset(w: Workings) -> float:
    """A stated e has any sign; its side is the reference's."""
    offset = solve(w["variant"]).sizes.offset
    return float(w["e"]) * (-1 if offset * w["e"] < 0 else 1)


# The sizes are found only when asked for: telling the variant needs the motion alone.
_WITH_SIZES: Mapping[str, Formula] = {
    **FORMULAS,
    "R0": lambda w: solve(w["variant"]).sizes.prime_radius,
    "center_distance": lambda w: solve(w["variant"]).sizes.centre_distance,
    "e": lambda w: solve(w["variant"]).sizes.offset,
    "roller_radius": lambda w: solve(w["variant"]).tip,
    "face_width": lambda w: solve(w["variant"]).tip,
    "sizes": lambda w: Sizes(w["R0"], w["center_distance"], _offset(w)),
}


@lru_cache(maxsize=128)
def subject_of(variant: Variant, vocabulary: Vocabulary) -> Subject:
    decisions = {
        "rocker": ("R0", "center_distance", "roller_radius"),
        "roller": ("R0", *["e"] * (variant.offset is None), "roller_radius"),
        "flat": ("R0", "face_width"),
    }
    data = (variant.rise, variant.upper_dwell, variant.fall, variant.stroke, variant.arm)
    limits = (variant.allowed_angle, variant.least_curvature_radius * (variant.follower == "flat"))
    return Subject(
        vocabulary,
        motion_track(phases_of(variant), STEPS, FEWEST_STEPS, joints(variant.law)),
        lambda _, raster: workings_of(variant, raster, _WITH_SIZES),
        rules_for(variant.follower),
        decisions[variant.follower],
        (*data, variant.swing, variant.offset or 0.0, *limits),
    )
