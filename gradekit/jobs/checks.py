"""`check`: one file, and a report of it."""

from dataclasses import replace
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import write_files
from gradekit.core.people import Student
from gradekit.courses.course import Course
from gradekit.files.formats import read_bytes
from gradekit.grading.results import Result
from gradekit.group.assessment import Known, assess_file
from gradekit.group.roster import read_roster
from gradekit.reports.feedback import prepare


def known_from(course: Course, variant: str | None, student: Student, roster: Path | None) -> Known:
    name = None if variant is None else course.by_number(variant).variant
    return Known(name, student, read_roster(roster) if roster else None)


def short_name(path: Path) -> str:
    """The file's name, with its folder if that may name the student; folders higher up do not."""
    return "/".join(
        part.encode(errors="replace").decode() for part in path.parts[-2:] if part != path.anchor
    )


def check_file(path: Path, course: Course, known: Known) -> Result:
    file = str(path).encode(errors="replace").decode()
    try:
        data = read_bytes(path)
    except InputError as error:
        return Result(file, known.student, error=error.message)
    return replace(assess_file(short_name(path), data, course, known).result, file=file)


def check_report_path(report: Path, source: Path) -> None:
    if report.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError(Message("usage.report", file=report))
    if report.resolve() == source.resolve():
        raise InputError(Message("usage.report_is_input", file=report))


def write_report(report: Path, result: Result, course: Course, lang: Language) -> None:
    feedback = prepare(result, course.vocabulary, lang)
    if report.suffix.lower() == ".pdf":
        from gradekit.reports.feedback_pdf import feedback_pdf

        content = feedback_pdf(feedback)
    else:
        from gradekit.reports.html import feedback_page

        content = feedback_page(feedback).encode(errors="replace")
    write_files({report: content})
