"""A variant as recognition looks for it."""

from collections.abc import Mapping
from functools import lru_cache

from gradekit.core.quantities import Vocabulary
from gradekit.core.resources import load_toml
from gradekit.core.track import Raster
from gradekit.core.workings import Formula, Workings
from gradekit.courses.cam.formulas import STEPS, law_workings, phases_of
from gradekit.courses.cam.rules import MARKING_FORMULAS, RULES
from gradekit.courses.cam.solution import synthesise
from gradekit.courses.cam.variants import Variant
from gradekit.courses.motion.track import motion_track
from gradekit.recognition.answers import Section
from gradekit.recognition.subject import Subject


@lru_cache(maxsize=128)
def subject_of(variant: Variant, vocabulary: Vocabulary) -> Subject:
    def solution(section: Section, raster: Raster) -> Workings:
        law = section or variant.laws[0]
        # The sizes are found only when asked for: telling the variant needs the motion alone.
        sizes: Mapping[str, Formula] = {
            "e": lambda _: synthesise(variant, law).offset,
            "R0": lambda _: synthesise(variant, law).prime_radius,
            "roller_radius": lambda _: synthesise(variant, law).largest_roller,
        }
        return law_workings(variant, law, {**MARKING_FORMULAS, **sizes}, raster)

    data = (variant.rise, variant.upper_dwell, variant.fall, variant.stroke, variant.omega)
    return Subject(
        vocabulary,
        motion_track(phases_of(variant), STEPS, STEPS),
        solution,
        RULES,
        ("R0", "e", "roller_radius"),
        (*data, variant.allowed_angle, variant.friction, *variant.targets),
        variant.laws,
        {int(law): name for law, name in load_toml("laws.toml").items()},
    )
