"""`check`: one work, and a report of it."""

import glob
import os
import re
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import write_files
from gradekit.core.people import Student
from gradekit.courses.course import Course
from gradekit.files.archives import LITTER, InputFile, clean_name, refused
from gradekit.files.bundle import Files, read_all
from gradekit.files.folders import in_archive, in_folder, read_bytes
from gradekit.grading.concealment import concealed
from gradekit.grading.results import Result
from gradekit.group.assessment import Known, assess_files
from gradekit.group.roster_reading import read_roster
from gradekit.reports.feedback import prepare


def known_from(course: Course, variant: str | None, student: Student, roster: Path | None) -> Known:
    name = None if variant is None else course.by_number(variant).variant
    return Known(name, student, read_roster(roster) if roster else None)


def short_name(path: Path) -> str:
    """The file's name, with its folder if that may name the student; folders higher up do not."""
    return "/".join(
        part.encode(errors="replace").decode() for part in path.parts[-2:] if part != path.anchor
    )


def expanded(paths: Sequence[Path]) -> list[Path]:
    """Windows' shell leaves `*.xlsx` to the program. Excel's lock files are no part of a work."""
    found: list[Path] = []
    for path in paths:
        pattern = re.sub(r"\[", "[[]", str(path))
        is_pattern = re.search(r"[*?]", pattern) and not os.path.lexists(path)
        matches = sorted(map(Path, glob.glob(pattern))) if is_pattern else []  # noqa: PTH207
        found += [each for each in matches if not LITTER.search(each.name)] or [path]
    return found


def gather(paths: Sequence[Path]) -> tuple[str, Files]:
    """A name for one work, and its files: these, or those in these folders and archives."""
    name = short_name(paths[0].resolve() if paths[0].is_dir() else paths[0])
    with ExitStack() as resources:
        found = [file for path in dict.fromkeys(paths) for file in _files(path, paths, resources)]
        if not found:
            raise InputError(Message("group.empty", file=paths[0]))
        return name, read_all(name, sorted(found, key=lambda file: file.name))


def _files(path: Path, given: Sequence[Path], resources: ExitStack) -> list[InputFile]:
    is_namesake = sum(each.name == path.name for each in given) > 1
    name = short_name(path) if is_namesake or len(given) == 1 else clean_name(path.name)
    prefix = f"{name}/" if len(given) > 1 else ""
    if path.is_dir():
        return [replace(file, name=prefix + file.name) for file in in_folder(path, resources)]
    data = read_bytes(path)
    try:
        members = in_archive(path, name, prefix, resources) if path.is_file() else None
    except InputError as error:
        return [refused(name, 0, error.message)]
    return [InputFile(name, 0, lambda: data)] if members is None else members


def check_work(paths: Sequence[Path], course: Course, known: Known) -> Result:
    file = ", ".join(str(path).encode(errors="replace").decode() for path in paths)
    try:
        name, files = gather(paths)
    except InputError as error:
        return Result(file, known.student, error=error.message)
    assessment = assess_files(name, files, course, known)
    result, claim = replace(for_student(assessment.result, course), file=file), assessment.claim
    doubts = [claim.doubt] if claim.doubt else []
    if known.roster and not claim.owner:
        doubts.append(Message("variant.not_listed"))
    if doubts and not result.error:
        return replace(result, needs_review=True, notes=(*doubts, *result.notes))
    return result


def for_student(result: Result, course: Course) -> Result:
    return concealed(result) if course.settings["feedback"]["hide_expected"] else result


def check_report_path(report: Path, sources: Sequence[Path]) -> None:
    if report.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise InputError(Message("usage.report", file=report))
    if report.resolve() in (source.resolve() for source in sources):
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
