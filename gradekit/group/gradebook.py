"""A group's results: a row a student, and an account of every file."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from gradekit.core.documents import FileStatus
from gradekit.core.messages import Message
from gradekit.core.people import Student
from gradekit.grading.results import GradeScale
from gradekit.group.decisions import Decision
from gradekit.group.outcome import Outcome
from gradekit.group.roster import Roster, RosterEntry
from gradekit.group.signs import Sign, find_signs
from gradekit.group.sorting import is_attempt, is_named
from gradekit.group.traces import digest
from gradekit.group.versions import Selection
from gradekit.records import record


@dataclass(eq=False)
class Row:
    entry: RosterEntry
    files: Selection
    scale: GradeScale
    outcome: Outcome | None = None
    """The counted files, marked as one work."""
    doubts: list[Message] = field(default_factory=list)
    decision: Decision | None = None

    @property
    def student(self) -> Student:
        return self.outcome.result.student if self.outcome else self.entry.student

    @property
    def name(self) -> str:
        """Something to call the row by."""
        number = self.entry.participant and f"#{self.entry.participant}"
        return self.student.name or number or (self.outcome.file if self.outcome else "")

    @property
    def work(self) -> str:
        """A digest of what a decision on this row is about."""
        contents = sorted(each.digest for each in (*self.files.counted, *self.files.unread))
        return digest(contents, self.outcome.result.variant) if self.outcome else ""

    @property
    def computed_score(self) -> float | None:
        return self.outcome.result.score if self.outcome else None

    @property
    def is_decided(self) -> bool:
        return self.decision is not None and self.decision.is_verdict

    @property
    def score(self) -> float | None:
        computed = self.computed_score
        return self.decision.applied_to(computed, self.scale) if self.decision else computed

    @property
    def grade(self) -> int | None:
        if self.decision and self.decision.grade is not None:
            return self.decision.grade
        return None if self.score is None else self.scale.grade(self.score)

    @property
    def passed(self) -> bool:
        if self.decision and self.decision.grade is not None:
            return self.decision.grade >= self.scale.grade(self.scale.pass_mark)
        return self.score is not None and self.score >= self.scale.pass_mark

    @property
    def needs_review(self) -> bool:
        if self.decision and (self.decision.doubts or self.is_decided):
            return bool(self.decision.doubts)
        return bool(self.doubts) or (self.outcome is not None and self.outcome.result.needs_review)


@record
class Gradebook:
    rows: list[Row]
    left: list[Outcome]
    """The files that are nobody's."""
    roster: Roster | None
    scale: GradeScale
    stages: tuple[str, ...]
    warnings: list[Message]

    def title_of(self, row: Row) -> str:
        """The name, and what tells full namesakes apart."""
        entry = row.entry
        detail = entry.email or row.student.record_book or entry.participant
        return f"{row.name} ({detail})" if detail and self._namesakes[row.name] > 1 else row.name

    @cached_property
    def _namesakes(self) -> Counter[str]:
        return Counter(row.name for row in self.rows)

    @cached_property
    def unassigned(self) -> list[Outcome]:
        return [each for each in self.left if _status_of_left(each) == "unassigned"]

    @cached_property
    def files(self) -> list[tuple[Outcome, FileStatus, Row | None]]:
        found = [(each, status, row) for row in self.rows for each, status in _statuses(row)]
        left = [(each, _status_of_left(each), None) for each in self.left]
        return sorted([*found, *left], key=lambda each: each[0].file)

    @cached_property
    def signs(self) -> list[Sign]:
        works = [
            (row.name, [*row.files.counted, *row.files.superseded, *row.files.attachments])
            for row in self.rows
        ]
        return find_signs([*works, *((each.file, [each]) for each in self.unassigned)])

    @property
    def commonest_slips(self) -> list[tuple[Message, int]]:
        slips = (slip for row in self.rows if row.outcome for slip in row.outcome.slips)
        return Counter(slips).most_common()


def _statuses(row: Row) -> Iterator[tuple[Outcome, FileStatus]]:
    is_marked = row.computed_score is not None
    for outcome in row.files.counted:
        yield outcome, "marked" if is_marked else "unreadable"
    for outcome in row.files.superseded:
        yield outcome, "superseded"
    for outcome in row.files.attachments:
        is_failed = outcome.is_submission and outcome.form is None
        yield outcome, "unreadable" if is_failed else "not_a_submission"


def _status_of_left(outcome: Outcome) -> FileStatus:
    if not is_attempt(outcome) or not (outcome.is_submission or is_named(outcome.claim)):
        return "not_a_submission"
    has_clue = outcome.claim.others or outcome.claim.student.name
    return "unassigned" if outcome.form or has_clue else "unreadable"
