"""Finds a course by its name or by a course file."""

from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.core.resources import TEMPLATES
from gradekit.courses.course import Course
from gradekit.courses.declaration import read_declaration

DEFAULT = "cam"


def course_names() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in TEMPLATES.glob("*/course.toml")))


def built_in(name: str) -> Course:
    return Course(name, read_declaration(name))


def load_course(name_or_file: str | Path, law: int | None = None) -> Course:
    if law is not None:
        return load_course(name_or_file).with_law(law)
    if name_or_file in course_names():
        return built_in(str(name_or_file))
    path = Path(name_or_file)
    if not path.is_file():
        raise InputError(Message("course.unknown", course=name_or_file, known=course_names()))
    from gradekit.courses.course_file import read_course_file

    return read_course_file(path, course_names(), built_in)
