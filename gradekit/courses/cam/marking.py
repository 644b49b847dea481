"""The marking of a whole submission."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.courses.cam import decisions
from gradekit.courses.cam.formulas import phases_of
from gradekit.courses.cam.law_marking import LawMarks, LawTask, mark_law
from gradekit.courses.cam.other_variants import solved_variants
from gradekit.courses.cam.solution import Solution
from gradekit.courses.cam.variants import Variant
from gradekit.courses.motion.conventions import by_convention
from gradekit.grading.checks import Item, best_of, voided
from gradekit.grading.entries import candidates
from gradekit.grading.marks import blamed_on, without_results
from gradekit.grading.results import Check, Marking
from gradekit.grading.section_answers import SectionAnswers, describe_reading
from gradekit.grading.sorting import Sorted, sort_blocks
from gradekit.submissions.answers import Block, Submission
from gradekit.submissions.standing import Standing

_PROFILE_COLUMNS = ("R", "psi", "rho")


@dataclass(frozen=True)
class CamMarks:
    """The marking, and the decisions that it found."""

    marking: Marking
    laws: Mapping[int, LawMarks]
    chosen_law: int | None
    roller_radius: float | None


def mark(
    submission: Submission,
    solution: Solution,
    vocabulary: Vocabulary,
    variants: Sequence[Variant],
    *,
    strict: bool,
) -> CamMarks:
    def task(law: int, answers: SectionAnswers) -> LawTask:
        return LawTask(solution.cams[law], vocabulary, answers, is_chosen=True, strict=strict)

    def item(key: str) -> Item:
        return Item(key, vocabulary[key], None, vocabulary[key].points)

    submission = by_convention(
        submission, vocabulary, solution.variant.stroke, phases_of(solution.variant)
    )
    found = sort_blocks(
        submission.blocks,
        vocabulary,
        {law: cam.column for law, cam in solution.cams.items()},
        lambda law, answers: mark_law(task(law, answers)).checks,
    )
    choices = candidates(submission.choices, "chosen_law")
    stated = [int(choice.number) for choice in choices if choice.number in solution.cams]
    chosen = _profiled_law(found, stated or [*solution.cams], solution.chosen_law)
    summary = tuple(replace(value, standing=Standing.DRAFT) for value in found.loose_values)
    found.sections[chosen] = found.sections[chosen].joined(Block(chosen, "", summary, ()))
    foreign = solved_variants(found.sections | found.strangers, solution.variant, variants)
    laws = {
        law: mark_law(
            replace(task(law, answers), is_chosen=law == chosen, is_foreign=law in foreign)
        )
        for law, answers in found.sections.items()
    }
    own = {law: marks.own for law, marks in laws.items()}
    rollers = candidates(submission.choices, "roller_radius")
    law_check = best_of(
        item("chosen_law"),
        choices,
        lambda v: decisions.judge_law(item("chosen_law"), v.number, solution, own),
    )
    if chosen in foreign:
        (law_check,) = without_results([law_check])
    roller_check = best_of(
        item("roller_radius"),
        rollers,
        lambda v: decisions.judge_roller(item("roller_radius"), v.number, own[chosen]),
    )
    checks = [
        _blame_variant(check, foreign, law, found)
        for law, marks in laws.items()
        for check in _unless_copied(marks.checks, law, found)
    ]
    marking = Marking(
        (*checks, law_check, roller_check),
        tuple(found.notes),
        (*found.doubts, *_doubts(found, foreign, solution.variant, checks)),
        tuple(describe_reading(found.sections | found.strangers, submission.choices, vocabulary)),
    )
    roller = next((value.number for value in rollers if value.cell in roller_check.cells), None)
    return CamMarks(marking, laws, chosen if stated else None, roller)


def _profiled_law(found: Sorted, options: Sequence[int], reference: int) -> int:
    """Of the laws that may be the student's choice, the one whose profile was worked out."""

    def effort(law: int) -> tuple[int, bool]:
        entries = found.sections[law].entries
        return sum(
            len(entries[key].rows) > 0 for key in _PROFILE_COLUMNS if key in entries
        ), law == reference

    return max(options, key=effort)


def _unless_copied(checks: Sequence[Check], law: int, found: Sorted) -> Sequence[Check]:
    """One mistaken law is a slip. One table under three names is not three laws worked."""
    lift = found.sections[law].column("S")
    same = sum(np.array_equal(lift, other.column("S")) for other in found.sections.values())
    if same < 3 or not any(check.diagnosis == "other_law" for check in checks):
        return checks
    why = Message("cam.copied_law", law=law)
    return [
        check if check.diagnosis or check.quantity.key == "phi" else voided(check, why)
        for check in checks
    ]


def _blame_variant(check: Check, foreign: Mapping[int, str], law: int, found: Sorted) -> Check:
    answers = found.sections[law]
    # With another variant's laws in the file, the student's own are missing for that reason.
    instead = (
        None
        if answers.columns or answers.values
        else next((foreign[s] for s in found.strangers if s in foreign), None)
    )
    variant = foreign.get(law) if check.has_wrong_values else instead
    return check if variant is None else blamed_on(check, variant)


def _doubts(
    found: Sorted, foreign: Mapping[int, str], variant: Variant, checks: Sequence[Check]
) -> Iterator[Message]:
    for other in dict.fromkeys(foreign.values()):
        laws = tuple(law for law, name in foreign.items() if name == other)
        yield Message("cam.solves_other", laws=laws, other=other, variant=variant.name)
    if found.strangers:
        yield Message(
            "cam.stranger_laws",
            given=tuple(found.strangers),
            variant=variant.name,
            laws=variant.laws,
        )
    for law, answers in found.sections.items():
        if answers.is_filler:
            yield Message("cam.filler", law=law)
    # Follow-through makes a whole sheet of another law cheap, and it may be a mere copy.
    for copy in dict.fromkeys(check.section for check in checks if check.diagnosis == "other_law"):
        yield Message("cam.copied_law", law=copy)
