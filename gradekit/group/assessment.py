"""One file from bytes to a result, and whose it is."""

from dataclasses import dataclass, field, replace

from gradekit.core.messages import InputError, Message
from gradekit.core.people import Student, name_words
from gradekit.files.formats import NotASubmissionError
from gradekit.grading.assess import Examiner, assess, no_answers
from gradekit.grading.results import Result
from gradekit.group.roster import Roster, RosterEntry, entries_in
from gradekit.layout.pieces import Layout
from gradekit.recognition.identity import identity_in_path, moodle_sender
from gradekit.recognition.work import Work, open_work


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


def assess_file(file: str, data: bytes, examiner: Examiner, known: Known) -> Assessment:
    """A file that cannot be marked gives a result too. `file` may carry the student's name."""
    labelled = Student()
    try:
        work = open_work(file, data, examiner.vocabulary)
        _refuse_a_roster(work)
        labelled = work.student
        student, listed = identify(file, labelled, known)
        ordered = known.variant or (listed.variant if listed else None)
        result = assess(work, examiner, student, ordered, is_listed=bool(listed))
    except InputError as error:
        failed = failure(file, error.message, known, labelled)
        return replace(failed, is_submission=not isinstance(error, NotASubmissionError))
    # A form with no answers scores nothing; a file that is no form at all is not marked.
    is_form = work.variant.numbers or labelled.name or known.variant or len(result.notes) > 2
    if (empty := no_answers(file, examiner.vocabulary)) in result.notes and not is_form:
        return replace(failure(file, empty, known, labelled), is_submission=False)
    doubts = [Message("variant.not_listed")] if known.roster and not listed else []
    if _other_sender(file, labelled, known.roster):
        doubts.append(Message("variant.other_sender", name=labelled.name))
    if doubts:
        result = replace(result, needs_review=True, notes=(*doubts, *result.notes))
    return Assessment(result, listed)


def _refuse_a_roster(work: Work) -> None:
    if isinstance(work.content, Layout) and all(len(t.series) < 4 for t in work.content.tables):
        names = {entry.student.name for entry in entries_in(work.file, work.content.grids)}
        rows = sum(len(table.rows) * len(table.series) for table in work.content.tables)
        if len(names) > 1 and rows + len(work.content.singles) <= 4 * len(names) + 4:
            raise NotASubmissionError(Message("kind.roster", file=work.file))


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
