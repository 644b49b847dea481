"""The marking of a whole submission."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from gradekit.core.messages import Message
from gradekit.courses.cam import decisions
from gradekit.courses.cam.formulas import phases_of
from gradekit.courses.cam.law_marking import LawMarks, LawTask, mark_law
from gradekit.courses.cam.other_variants import solved_variants
from gradekit.courses.cam.solution import Solution
from gradekit.courses.cam.variants import Variant
from gradekit.courses.motion.conventions import by_convention
from gradekit.grading.checks import Item, best_of, voided
from gradekit.grading.entries import candidates
from gradekit.grading.formula_slips import Workbook
from gradekit.grading.marks import blamed_on, without_results
from gradekit.grading.results import Check, Marking
from gradekit.grading.section_answers import SectionAnswers
from gradekit.recognition.answers import Block
from gradekit.recognition.subject import Subject
from gradekit.recognition.work import Work
from gradekit.records import record

_PROFILE_COLUMNS = ("R", "psi", "rho")


@record
class CamMarks:
    """The marking, and the decisions that it found."""

    marking: Marking
    laws: Mapping[int, LawMarks]
    chosen_law: int | None
    roller_radius: float | None


@record
class _Laws:
    sections: Mapping[int, SectionAnswers]
    strangers: Mapping[int, SectionAnswers]
    """Laws that the variant does not have."""


def mark(
    work: Work, solution: Solution, subject: Subject, variants: Sequence[Variant], *, strict: bool
) -> CamMarks:
    submission, vocabulary = work.answers(subject), subject.vocabulary

    def item(key: str) -> Item:
        return Item(key, vocabulary[key], None, vocabulary[key].points)

    def answers_of(law: int) -> SectionAnswers:
        block = submission.blocks.get(law, Block())
        columns = by_convention(block, phases_of(solution.variant))
        return SectionAnswers(vocabulary, subject.track, block.values, columns)

    strangers = [law for law in submission.blocks if law and law not in solution.cams]
    found = _Laws(*({law: answers_of(law) for law in laws} for laws in (solution.cams, strangers)))
    choices = candidates(submission.choices, "chosen_law")
    stated = [int(choice.number) for choice in choices if choice.number in solution.cams]
    chosen = _profiled_law(found, stated or [*solution.cams], solution.chosen_law)
    foreign = solved_variants({**found.sections, **found.strangers}, solution.variant, variants)
    laws: dict[int, LawMarks] = {}
    task = partial(LawTask, vocabulary=vocabulary, workbook=Workbook(submission), strict=strict)
    for law, answers in found.sections.items():
        charged = (c for marks in laws.values() for c in marks.checks if c.points < c.max_points)
        paid_for = tuple(check.messages[0] for check in charged if check.diagnosis == "wrong_datum")
        laws[law] = mark_law(
            task(
                solution.cams[law],
                answers=answers,
                is_chosen=law == chosen,
                is_foreign=law in foreign,
                paid_for=paid_for,
            )
        )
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
        tuple(_doubts(found, foreign, solution.variant, checks)),
        submission,
    )
    roller = next((value.number for value in rollers if value.cell in roller_check.cells), None)
    return CamMarks(marking, laws, chosen if stated else None, roller)


def _profiled_law(found: _Laws, options: Sequence[int], reference: int) -> int:
    """Of the laws that may be the student's choice, the one whose profile was worked out."""

    def effort(law: int) -> tuple[int, bool]:
        entries = found.sections[law].entries
        return sum(
            len(entries[key].rows) > 0 for key in _PROFILE_COLUMNS if key in entries
        ), law == reference

    return max(options, key=effort)


def _unless_copied(checks: Sequence[Check], law: int, found: _Laws) -> Sequence[Check]:
    """One mistaken law is a slip. One table under three names is not three laws worked."""
    if not any(check.diagnosis == "other_law" for check in checks):
        return checks
    lift = found.sections[law].column("S")
    if sum(np.array_equal(lift, other.column("S")) for other in found.sections.values()) < 3:
        return checks
    why = Message("cam.copied_law", law=law)
    return [
        check if check.diagnosis or check.quantity.key == "phi" else voided(check, why)
        for check in checks
    ]


def _blame_variant(check: Check, foreign: Mapping[int, str], law: int, found: _Laws) -> Check:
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
    found: _Laws, foreign: Mapping[int, str], variant: Variant, checks: Sequence[Check]
) -> Iterator[Message]:
    for other in dict.fromkeys(foreign.values()):
        laws = tuple(law for law, name in foreign.items() if name == other)
        yield Message("cam.solves_other", laws=laws, other=other, variant=variant.name)
    if any(answers.columns for answers in found.strangers.values()):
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
