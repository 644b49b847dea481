"""`init`: a commented course file to edit."""

from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import write_files
from gradekit.core.resources import TEMPLATES
from gradekit.courses.course import Course


def write_course_file(path: Path, course: Course, lang: Language) -> None:
    if path.exists():
        raise InputError(Message("file.exists", file=path))
    write_files({path: (TEMPLATES / course.name / f"course-file.{lang}.toml").read_bytes()})
