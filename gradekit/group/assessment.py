"""One work from bytes to a result, and whose it is."""

import re
from dataclasses import dataclass, field, replace

from gradekit.core.messages import InputError, Message
from gradekit.core.people import Student, name_words
from gradekit.files.bundle import Files
from gradekit.files.kinds import NotASubmissionError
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


def assess_files(file: str, files: Files, examiner: Examiner, known: Known) -> Assessment:
    """A work that cannot be marked gives a result too. `file` may carry the student's name."""
    work = None
    try:
        work = open_work(file, files, examiner.vocabulary)
        labelled = work.student
        student, listed = identify(file, labelled, known)
        ordered = known.variant or (listed.variant if listed else None)
        result = assess(work, examiner, student, ordered, is_listed=bool(listed))
        # A form with no answers scores nothing; a file that is no form at all is not marked.
        is_form = work.variant.numbers or labelled.name or known.variant or result.is_provisional
        if result.is_blank and (not is_form or _is_roster(work)):
            raise NotASubmissionError(no_answers(file, examiner.vocabulary))
    except InputError as error:
        is_roster = work is not None and _is_roster(work)
        cause = Message("kind.roster", file=file) if is_roster else error.message
        failed = failure(file, cause, known, work.student if work else Student())
        is_other = is_roster or isinstance(error, NotASubmissionError)
        return replace(failed, is_submission=not is_other)
    doubts = [Message("variant.not_listed")] if known.roster and not listed else []
    if _other_sender(file, labelled, known.roster):
        doubts.append(Message("variant.other_sender", name=labelled.name))
    if doubts:
        result = replace(result, needs_review=True, notes=(*doubts, *result.notes))
    return Assessment(result, listed)


def _is_roster(work: Work) -> bool:
    """Names under a roster's header, where a work would have its tables."""
    if not isinstance(work.content, Layout) or any(len(t.series) > 3 for t in work.content.tables):
        return False
    entries = entries_in(work.file, work.content.grids)
    return sum(not re.search(r"[\d=]", entry.student.name) for entry in entries) > max(
        1, 0.8 * len(entries)
    )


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
