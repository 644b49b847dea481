"""The steps of marking that are the same in every course."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.grading.checks import Item, check_finding, voided
from gradekit.grading.entries import candidates, value_entries
from gradekit.grading.marker import SectionMarker
from gradekit.grading.results import Check, Marking
from gradekit.grading.rules import Rule
from gradekit.grading.section_answers import SectionAnswers, describe_reading, unplaced
from gradekit.submissions.standing import Standing


def mark_quantity(
    item: Item, rule: Rule, answers: SectionAnswers, marker: SectionMarker
) -> Check | None:
    """None for a quantity that is absent and earns no points."""
    entries = answers.entries.get(item.quantity.key)
    if values := candidates(answers.values, item.quantity.key):
        entries = value_entries(values)
    if entries is None or not (len(entries.rows) or entries.problems):
        return item.missing() if item.max_points else None
    check = check_finding(item, marker.mark(item.quantity, rule, entries), answers.axis)
    # The trials that led to a size have values of their own, and contradict nothing.
    columns = [column for column in answers.columns if column.keys[0] == item.quantity.key]
    is_draft = all(each.standing < Standing.PLAIN for each in values or columns)
    return check if entries.problems or not is_draft else replace(check, doubts=())


def as_filler(checks: Iterable[Check]) -> list[Check]:
    return [voided(check, Message("mark.filler")) for check in checks]


def without_results(checks: Iterable[Check]) -> list[Check]:
    """For another variant's work. Its single values lie near the same limits by nature."""
    why = Message("mark.other_variant")
    return [voided(c, why) if c.quantity.shape != "column" and c.points else c for c in checks]


def blamed_on(check: Check, variant: str) -> Check:
    message = Message("slip.other_variant", variant=variant)
    return replace(
        check, diagnosis="other_variant", messages=(message, *check.messages), unexplained=()
    )


def whole_marking(
    checks: Iterable[Check],
    answers: SectionAnswers,
    vocabulary: Vocabulary,
    notes: Sequence[Message],
    doubts: Sequence[Message],
    solves: str | None = None,
) -> Marking:
    """For a course with no sections. `solves` is the other variant whose numbers these are."""
    checks = sorted(checks, key=lambda check: vocabulary.quantities.index(check.quantity))
    if answers.is_filler:
        checks, doubts = as_filler(checks), [*doubts, Message("mark.filler")]
    elif solves:
        checks = [
            blamed_on(c, solves) if c.has_wrong_values else c for c in without_results(checks)
        ]
        doubts = [*doubts, Message("slip.other_variant", variant=solves)]
    reading = describe_reading({None: answers}, (), vocabulary)
    return Marking(tuple(checks), tuple(notes), (*doubts, *unplaced([answers])), tuple(reading))
