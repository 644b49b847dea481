"""Whether a student's numbers solve a variant other than theirs."""

from collections.abc import Iterable, Mapping, Sequence

from gradekit.courses.cam import decisions
from gradekit.courses.cam.rules import marking_workings
from gradekit.courses.cam.variants import Variant
from gradekit.courses.motion.recognition import SAME, motion_fit
from gradekit.grading.entries import candidates
from gradekit.grading.section_answers import SectionAnswers

_MOTION = ("phi", "S", "dS", "d2S")
_FEWEST_RADII = 3


def _motion_fit(answers: SectionAnswers, variant: Variant, law: int) -> float:
    return motion_fit(answers, marking_workings(variant, law, answers.raster), _MOTION)


def _angle_tuned_to(answers: SectionAnswers, variant: Variant, law: int) -> float | None:
    """The greatest angle, if the stated e and R0 meet the variant's condition (14)."""
    offsets, radii = (candidates(answers.values, key) for key in ("e", "R0"))
    if not (offsets and radii):
        return None
    workings = marking_workings(variant, law).given(R0=radii[-1].number)
    angles = (workings.given(e=sign * offsets[-1].number)["theta_max"] for sign in (1, -1))
    return next(
        (a for a in angles if decisions.is_admissible(a, variant.allowed_angle, strict=True)), None
    )


def solved_variants(
    sections: Mapping[int, SectionAnswers], own: Variant, variants: Iterable[Variant]
) -> dict[int, str]:
    """For each law whose numbers are another variant's, that variant."""
    others = [variant for variant in variants if variant.name != own.name]
    found = {}
    for law, answers in sections.items():
        is_own = all(c.is_recognised for c in answers.columns if c.key in ("phi", "S"))
        is_own &= {"phi", "S"} <= answers.entries.keys()
        if law in own.laws and (is_own or not _motion_fit(answers, own, law) < SAME):
            continue
        fitting = [v for v in others if law in v.laws and _motion_fit(answers, v, law) >= SAME]
        if fitting:
            found[law] = max(fitting, key=lambda v: bool(_angle_tuned_to(answers, v, law))).name
    return found or _sized_for_another_angle(sections, own, others)


def _motion_of(variant: Variant) -> tuple[object, ...]:
    return variant.laws, variant.rise, variant.upper_dwell, variant.fall, variant.stroke


def _sized_for_another_angle(
    sections: Mapping[int, SectionAnswers], own: Variant, others: Sequence[Variant]
) -> dict[int, str]:
    """Some variants share their motion and differ in the allowed angle, which only R0 shows."""
    for other in others:
        if other.allowed_angle != own.allowed_angle and _motion_of(other) == _motion_of(own):
            laws = [
                law
                for law in own.laws
                if (angle := _angle_tuned_to(sections[law], other, law))
                and not decisions.is_admissible(angle, own.allowed_angle, strict=False)
                and not _angle_tuned_to(sections[law], own, law)
            ]
            if len(laws) >= _FEWEST_RADII:
                return dict.fromkeys(laws, other.name)
    return {}
