"""What the students' page does. A job for a worker returns its fault, and raises none."""

from collections.abc import Mapping
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.courses.course import Course, Order
from gradekit.grading.results import Result
from gradekit.group.assessment import Known
from gradekit.group.decisions import student_of
from gradekit.group.roster import Roster
from gradekit.jobs.assignments import find_assignment, student_from
from gradekit.jobs.checks import check_work
from gradekit.jobs.packs import stem_of
from gradekit.records import record


@record
class Upload:
    folder: Path
    names: list[Path]
    """The files and folders at its top, in the order in which they came."""
    known: Known


def order_for(course: Course, roster: Roster | None, typed: Mapping[str, str]) -> Order:
    """The roster's variant and record book come before the table's, as in marking."""
    student = student_from(*(typed.get(key) for key in ("name", "record_book", "group")))
    variant = typed.get("variant", "").strip() or None
    if roster and student.name and variant is None:
        entry = student_of(student, roster.directory, [])
        if entry is None:
            raise InputError(Message("variant.not_on_roster", name=student.name))
        variant = entry.variant or None
        # A record book is not shown to whoever types the name.
        assignment = find_assignment(course, entry.student.completed_by(student), variant)
        return Order(assignment, student)
    return Order(find_assignment(course, student, variant), student)


def check_upload(course: Course, upload: Upload) -> Result:
    """What `check` gives when it is run beside the files."""
    with chdir(upload.folder):
        return replace(check_work(upload.names, course, upload.known), submission=None)


def blank_files(course: Course, order: Order) -> dict[str, tuple[str, bytes]] | Message:
    """By extension, the name and the content of the task sheet and of the empty workbook."""
    try:
        files = course.pack(order).blank().files
    except InputError as error:
        return error.message
    return {ext: (f"{stem_of(course, order)}_blank.{ext}", data) for ext, data in files.items()}
