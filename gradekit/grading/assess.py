"""One file from bytes to a result: who it is, which variant, and the score."""

from dataclasses import dataclass, field, replace
from typing import Protocol

from gradekit.core.messages import InputError, Message
from gradekit.core.people import Assignment, Student, name_words, variant_spellings
from gradekit.core.quantities import Vocabulary
from gradekit.grading.results import GradeScale, Marking, Result
from gradekit.submissions.answers import Submission
from gradekit.submissions.formats import NotASubmissionError
from gradekit.submissions.identity import identity_in_path, moodle_sender
from gradekit.submissions.reader import read_submission
from gradekit.submissions.roster import Roster, RosterEntry, roster_entries


class Examiner(Protocol):
    """What marking needs of a course."""

    @property
    def vocabulary(self) -> Vocabulary: ...
    @property
    def grade_scale(self) -> GradeScale: ...
    def by_number(self, variant: str) -> Assignment: ...
    def by_table(self, surname: str, record_book: str) -> Assignment: ...
    def mark(self, submission: Submission, variant: str) -> Marking: ...


@dataclass(frozen=True)
class Known:
    """What is known of a file apart from its content."""

    variant: str | None = None
    student: Student = field(default_factory=Student)
    roster: Roster | None = None


@dataclass(frozen=True)
class Assessment:
    result: Result
    listed: RosterEntry | None
    is_submission: bool = True


def assess(file: str, data: bytes, examiner: Examiner, known: Known) -> Assessment:
    """A file that cannot be marked gives a result too. `file` may carry the student's name."""
    labelled = Student()
    try:
        submission = read_submission(file, data, examiner.vocabulary)
        if submission.is_empty:
            _refuse_if_unrelated(submission, data, known)
        labelled = submission.student
        student, listed = identify(file, labelled, known)
        return Assessment(_mark(submission, student, listed, examiner, known), listed)
    except InputError as error:
        failed = failure(file, error.message, known, labelled)
        return replace(failed, is_submission=not isinstance(error, NotASubmissionError))


def _refuse_if_unrelated(submission: Submission, data: bytes, known: Known) -> None:
    """A form with no answers scores nothing; a file that is no form at all is not marked."""
    if len({entry.student for entry in roster_entries(submission.file, data)}) > 1:
        raise NotASubmissionError(Message("kind.roster", file=submission.file))
    if not (submission.variant or submission.student.name or submission.problems or known.variant):
        raise NotASubmissionError(Message("read.no_answers", file=submission.file))


def failure(file: str, error: Message, known: Known, labelled: Student) -> Assessment:
    student, listed = identify(file, labelled, known)
    return Assessment(Result(file, student, error=error), listed)


def identify(file: str, labelled: Student, known: Known) -> tuple[Student, RosterEntry | None]:
    """From the labels, else the options, else the file's name; completed by the roster."""
    in_path = identity_in_path(file)
    # Moodle, or a file's name on the roster, knows the sender better than a name left inside.
    if _other_sender(file, labelled, known.roster):
        labelled = Student()
    student = labelled.completed_by(known.student).completed_by(in_path)
    listed = known.roster.find(student, in_path, file.split("/")[:-1]) if known.roster else None
    if listed:
        student = listed.student.completed_by(student)
    return student, listed


def _other_sender(file: str, labelled: Student, roster: Roster | None) -> bool:
    if roster and labelled.name:
        signed, named = (
            roster.find(each, Student(), ()) for each in (labelled, identity_in_path(file))
        )
        if signed and named and signed != named:
            return True
    sender = moodle_sender(file)
    if sender is None or not labelled.name or sender[0].isascii() != labelled.name.isascii():
        return False
    return not set(name_words(labelled.surname)) <= set(name_words(sender[0]))


def _mark(
    submission: Submission,
    student: Student,
    listed: RosterEntry | None,
    examiner: Examiner,
    known: Known,
) -> Result:
    assignment, notes, doubts = find_variant(submission, student, listed, examiner, known)
    variant, marking = assignment.variant, examiner.mark(submission, assignment.variant)
    for other in assignment.other_possible_variants if marking.score < 100 else ():
        attempt = examiner.mark(submission, other)
        if attempt.score > marking.score:
            variant, marking = other, attempt
    if variant != assignment.variant:
        notes = [Message("variant.other_reading", variant=variant, first=assignment.variant)]
        notes += examiner.by_number(variant).notes
    if known.roster and not listed:
        doubts.append(Message("variant.not_listed"))
    if _other_sender(submission.file, submission.student, known.roster):
        doubts.append(Message("variant.other_sender", name=submission.student.name))
    if submission.is_empty:
        doubts.append(Message("read.no_answers", file=submission.file))
    doubts += [*submission.problems, *marking.doubts]
    doubts += [doubt for check in marking.checks for doubt in check.doubts]
    absent = {check.quantity.key for check in marking.checks if check.status == "missing"}
    doubts += {key: where for key, where in submission.near_misses if key in absent}.values()
    if submission.unread_headers and any(
        examiner.vocabulary[key].shape == "column" for key in absent
    ):
        notes.append(Message("reading.unread_headers", headers=submission.unread_headers[:8]))
    scale = examiner.grade_scale
    return Result(
        submission.file,
        student,
        variant,
        marking.score,
        scale.grade(marking.score),
        passed=marking.score >= scale.pass_mark,
        needs_review=bool(doubts),
        notes=tuple(dict.fromkeys([*doubts, *notes, *marking.notes])),
        checks=marking.checks,
        reading=marking.reading + submission.left_alone,
    )


def find_variant(
    submission: Submission,
    student: Student,
    listed: RosterEntry | None,
    examiner: Examiner,
    known: Known,
) -> tuple[Assignment, list[Message], list[Message]]:
    """The option or the roster, else the one stated, else the table; with notes and doubts."""
    stated = submission.variant
    if ordered := known.variant or (listed and listed.variant):
        assignment = examiner.by_number(ordered)
        differs = stated and assignment.variant not in variant_spellings(stated)
        clash = (
            [Message("variant.differs", stated=stated, variant=assignment.variant)]
            if differs
            else []
        )
        return assignment, list(assignment.notes), clash
    if not stated:
        if not (student.name and student.record_book):
            raise InputError(Message("variant.not_found", file=submission.file))
        assignment = examiner.by_table(student.name, student.record_book)
        return assignment, list(assignment.notes), []
    try:
        assignment = examiner.by_number(stated)
    except InputError as error:
        raise InputError(Message("file.at", file=submission.file, cause=error.message)) from error
    try:
        table = examiner.by_table(student.name, student.record_book)
    except InputError:
        return assignment, list(assignment.notes), []
    if assignment.variant in (table.variant, *table.other_possible_variants):
        return assignment, list(assignment.notes), []
    remark = [Message("variant.not_by_table", stated=assignment.variant, variant=table.variant)]
    return assignment, [*assignment.notes, *remark], remark if listed else []
