"""Finds a course by its name or by a course file."""

from importlib import import_module
from pathlib import Path
from typing import Any

from gradekit.core.messages import InputError, Message
from gradekit.core.resources import TEMPLATES, load_toml
from gradekit.courses.course import Course

DEFAULT = "cam"


def course_names() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in TEMPLATES.glob("*/course.toml")))


def built_in(name: str) -> Course:
    settings: dict[str, Any] = load_toml(f"{name}/course.toml") | load_toml(f"{name}/variants.toml")
    course: Course = import_module(f"gradekit.courses.{name}.course").COURSE(settings)
    return course


def load_course(name_or_file: str | Path, law: int | None = None) -> Course:
    if law is not None:
        return load_course(name_or_file).with_law(law)
    if name_or_file in course_names():
        return built_in(str(name_or_file))
    path = Path(name_or_file)
    if not path.is_file():
        raise InputError(Message("course.unknown", course=name_or_file, known=course_names()))
    from gradekit.courses.course_file import read_course_file

    return read_course_file(path, {name: built_in(name) for name in course_names()})
