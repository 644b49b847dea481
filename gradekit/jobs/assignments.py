"""Whose work is meant, from the arguments that the commands share."""

from typing import Any

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import InputError, Message
from gradekit.core.people import Assignment, Student, surname_of, tidy
from gradekit.courses.course import Course


def find_assignment(course: Course, student: Student, variant: str | None) -> Assignment:
    if variant is not None:
        return course.by_number(variant)
    if "table" in course.settings and not (student.name and student.record_book):
        raise InputError(Message("variant.needed"))
    return course.by_table(student.name, student.record_book)


def student_from(surname: str | None, record_book: str | None, group: str | None = None) -> Student:
    return Student(*(tidy(text or "") for text in (surname, record_book, group)))


def solution_document(
    course: Course, student: Student, assignment: Assignment, rotation: str
) -> dict[str, Any]:
    """The reference solution as a submission."""
    return {
        "schema": SCHEMA,
        "course": course.name,
        "surname": surname_of(student.name),
        "record_book": student.record_book,
        "group": student.group,
        "variant": assignment.variant,
        "rotation": rotation,
        **course.method.answers(assignment.variant),
    }
