"""The whole synthesis of a variant: each law's cam, and the choice among them."""

from collections.abc import Mapping
from functools import cached_property, lru_cache

import numpy as np

from gradekit.core.workings import Workings
from gradekit.courses.cam import sizing
from gradekit.courses.cam.formulas import TARGET_ROWS, law_workings, phases_of
from gradekit.courses.cam.variants import Variant
from gradekit.mechanics import curves, laws, motion, translating
from gradekit.mechanics.arrays import Array
from gradekit.records import record


@record
class TrueExtremes:
    """What the 43 positions miss: degrees and mm, from a fine grid."""

    greatest_angle: float
    least_curvature_radius: float
    smallest_offset: float
    smallest_radius: float


@record
class Cam:
    """The synthesis for one law. `cam[key]` is any quantity of the answer format."""

    variant: Variant
    law: int
    first_sizing: sizing.FirstSizing
    trials: tuple[sizing.Trial, ...]
    offset: float
    prime_radius: float

    @cached_property
    def workings(self) -> Workings:
        return law_workings(self.variant, self.law).given(e=self.offset, R0=self.prime_radius)

    def column(self, key: str) -> Array:
        return np.asarray(self.workings[key], dtype=float)

    def value(self, key: str) -> float:
        return float(self.workings[key])

    @property
    def has_shocks(self) -> bool:
        return laws.standard_law(self.law).has_shocks

    @property
    def largest_roller(self) -> float:
        return sizing.largest_roller(self.prime_radius, self.value("rho_min"))

    @property
    def target_miss(self) -> float:
        return target_miss(self.variant, self.column("S"))

    @cached_property
    def fine_motion(self) -> motion.Motion:
        return motion.fine_motion(
            laws.standard_law(self.law), phases_of(self.variant), self.variant.stroke
        )

    @cached_property
    def true_extremes(self) -> TrueExtremes:
        fine, sizes = self.fine_motion, (self.prime_radius, self.offset)
        angles = translating.pressure_angle(fine.displacement, fine.velocity, *sizes)
        return TrueExtremes(
            float(np.max(np.abs(angles))),
            curves.least_convex_radius(translating.path(fine, *sizes).curvature_radius),
            *translating.smallest_cam(fine, self.variant.allowed_angle),
        )

    def profile(self, roller: float = 0.0) -> curves.Points:
        """The working profile for this roller, or the pitch curve; no point stands twice."""
        path = translating.path(self.fine_motion, self.prime_radius, self.offset)
        return self.fine_motion.outline(path.envelope(roller))


@record
class Solution:
    variant: Variant
    cams: Mapping[int, Cam]
    chosen_law: int
    roller_radius: float

    @property
    def chosen(self) -> Cam:
        return self.cams[self.chosen_law]


def target_miss(variant: Variant, displacement: Array) -> float:
    """The larger distance in mm from the two target points."""
    return float(np.max(np.abs(displacement[TARGET_ROWS] - variant.targets)))


@lru_cache(maxsize=512)
def synthesise(variant: Variant, law: int) -> Cam:
    first = sizing.first_sizing(variant, law)
    trials = sizing.refine_radius(
        variant, law_workings(variant, law), first.offset, first.prime_radius
    )
    return Cam(variant, law, first, trials, first.offset, trials[-1].prime_radius)


@lru_cache(maxsize=128)
def solve(variant: Variant) -> Solution:
    cams = {law: synthesise(variant, law) for law in variant.laws}
    chosen = min(cams.values(), key=lambda cam: (round(cam.target_miss, 9), cam.prime_radius))
    return Solution(variant, cams, chosen.law, chosen.largest_roller)
