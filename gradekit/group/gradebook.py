"""A group's outcomes gathered into a row a student."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from gradekit.core.documents import FileStatus
from gradekit.core.messages import Message
from gradekit.core.people import Student, name_words
from gradekit.grading.results import GradeScale, Result
from gradekit.group.roster import Roster, RosterEntry
from gradekit.recognition.identity import moodle_sender

_FEWEST_SHARED = 2


@dataclass(frozen=True)
class Outcome:
    """What the gradebook keeps of one file. Its checks and its page wait on disk under `index`."""

    index: int
    modified: float
    result: Result
    listed: RosterEntry | None
    is_submission: bool
    stages: Mapping[str, float] = field(default_factory=dict)
    slips: tuple[Message, ...] = ()
    unexplained: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """By check id, a hash of each wrong number that no slip explains."""
    titles: Mapping[str, Message] = field(default_factory=dict)
    """Of those checks."""


@dataclass(frozen=True)
class Override:
    student: Student
    file: str
    score: float | None
    comment: str
    place: str


@dataclass(eq=False)
class Row:
    student: Student
    listed: RosterEntry | None
    outcome: Outcome | None = None
    superseded: list[Outcome] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)
    override: Override | None = None

    @property
    def computed_score(self) -> float | None:
        return self.outcome.result.score if self.outcome else None

    @property
    def is_overridden(self) -> bool:
        return self.override is not None and self.override.score is not None

    @property
    def score(self) -> float | None:
        return self.override.score if self.override and self.is_overridden else self.computed_score

    @property
    def needs_review(self) -> bool:
        """Until the instructor has given a score of their own."""
        flagged = bool(self.doubts) or (
            self.outcome is not None and self.outcome.result.needs_review
        )
        return flagged and not self.is_overridden


@dataclass(frozen=True)
class Gradebook:
    rows: list[Row]
    files: list[tuple[Outcome, FileStatus]]
    scale: GradeScale
    stages: tuple[str, ...]
    alike: list[tuple[list[Row], list[str]]]
    """Students who share unexplained wrong numbers, and the checks that hold them."""
    warnings: list[Message]

    def grade(self, row: Row) -> int | None:
        return None if row.score is None else self.scale.grade(row.score)

    def passed(self, row: Row) -> bool:
        return row.score is not None and row.score >= self.scale.pass_mark

    @property
    def commonest_slips(self) -> list[tuple[Message, int]]:
        return Counter(
            slip for row in self.rows if row.outcome for slip in row.outcome.slips
        ).most_common()


def compile_gradebook(
    outcomes: Iterable[Outcome],
    roster: Roster | None,
    overrides: Sequence[Override],
    scale: GradeScale,
    stages: tuple[str, ...],
) -> Gradebook:
    outcomes = sorted(outcomes, key=lambda outcome: outcome.index)
    rows = _rows(outcomes)
    present = {row.listed for row in rows}
    rows += [
        Row(entry.student, entry)
        for entry in (roster.entries if roster else ())
        if entry not in present
    ]
    rows.sort(
        key=lambda row: (
            not row.student.name,
            row.student.group,
            name_words(row.student.name),
            row.student.book_key,
        )
    )
    warnings = [warning for override in overrides if (warning := _apply(override, rows))]
    counted = {row.outcome.index for row in rows if row.outcome}
    files = [(outcome, _status(outcome, counted)) for outcome in outcomes]
    return Gradebook(rows, files, scale, stages, list(_alike(rows)), warnings)


def _status(outcome: Outcome, counted: set[int]) -> FileStatus:
    if outcome.result.error is None:
        return "marked" if outcome.index in counted else "superseded"
    return "unreadable" if outcome.is_submission or outcome.index in counted else "not_a_submission"


def _person(outcome: Outcome) -> Hashable:
    """Equal for files of one student, and different for namesakes."""
    student, sender = outcome.result.student, moodle_sender(outcome.result.file)
    if outcome.listed or sender:
        return outcome.listed or sender
    if student.book_key:
        return tuple(name_words(student.surname)), student.book_key
    if student.name and outcome.result.variant:
        return tuple(name_words(student.name)), student.group, outcome.result.variant
    return outcome.index


def _rows(outcomes: Sequence[Outcome]) -> list[Row]:
    people: dict[Hashable, list[Outcome]] = defaultdict(list)
    marked: dict[str, list[Outcome]] = defaultdict(list)
    for outcome in outcomes:
        if outcome.result.error is None:
            people[_person(outcome)].append(outcome)
            marked["".join(name_words(outcome.result.student.surname))].append(outcome)
    for outcome in outcomes:
        if (error := outcome.result.error) is None:
            continue
        person, name = _person(outcome), outcome.result.student.name
        if not outcome.is_submission:
            # A PDF beside a workbook is an attachment; sent alone, it is the student's attempt.
            near = (other for word in name_words(name) for other in marked.get(word, ()))
            has_workbook = person in people or (
                person == outcome.index
                and any(other.result.student.answers_to(name) for other in near)
            )
            is_attempt = error.key in (
                "kind.pdf",
                "kind.word",
                "kind.image",
                "kind.archive",
                "kind.markup",
            )
            is_attempt |= error.key != "kind.roster" and bool(
                outcome.listed or _looks_like_answers(outcome)
            )
            if has_workbook or not is_attempt:
                continue
        people[person].append(outcome)
    return [_row(files) for files in people.values()]


def _looks_like_answers(outcome: Outcome) -> bool:
    suffixes = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".json")
    return outcome.result.file.lower().endswith(suffixes)


def _row(files: list[Outcome]) -> Row:
    """The newest file counts, but never one with no answers before one that has them."""
    files.sort(
        key=lambda o: (
            o.result.error is None,
            bool(o.result.score),
            o.modified,
            o.result.score or 0,
        ),
        reverse=True,
    )
    counted, *others = files
    row = Row(counted.result.student, counted.listed, counted, others)
    for other in others:
        if other.modified > counted.modified and other.is_submission and not other.result.score:
            row.doubts.append(Message("group.newer_unread", file=other.result.file))
        elif (other.result.score or 0) > (counted.result.score or 0):
            row.doubts.append(
                Message("group.older_better", file=other.result.file, score=other.result.score)
            )
    is_sure = counted.listed or row.student.book_key or moodle_sender(counted.result.file)
    if others and not is_sure:
        row.doubts.append(Message("group.maybe_namesakes"))
    return row


def _apply(override: Override, rows: Sequence[Row]) -> Message | None:
    wanted = override.student
    named = [row for row in rows if not wanted.name or row.student.answers_to(wanted.name)]
    numbered = [row for row in named if wanted.book_key and row.student.book_key == wanted.book_key]
    filed = [
        row
        for row in rows
        if override.file
        and row.outcome
        and override.file in (o.result.file for o in (row.outcome, *row.superseded))
    ]
    unopposed = [
        row for row in named if wanted.name and not (wanted.book_key and row.student.book_key)
    ]
    for options in (
        numbered,
        [row for row in filed if row in named],
        unopposed,
        filed if not numbered and not unopposed else [],
    ):
        if len(options) == 1:
            options[0].override = override
            return None
    return Message(
        "group.override_unmatched",
        place=override.place,
        name=wanted.name or wanted.record_book or override.file,
    )


def _alike(rows: Sequence[Row]) -> Iterator[tuple[list[Row], list[str]]]:
    holders: dict[tuple[str, int], list[int]] = defaultdict(list)
    for number, row in enumerate(rows):
        for check, hashes in row.outcome.unexplained.items() if row.outcome else ():
            for wrong_number in hashes:
                holders[check, wrong_number].append(number)
    shared: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for (check, _), numbers in holders.items():
        if len(numbers) > 1:
            shared[tuple(numbers)].append(check)
    for members, checks in shared.items():
        if len(checks) >= _FEWEST_SHARED:
            yield [rows[number] for number in members], list(dict.fromkeys(checks))
