"""A variant as the student is told it."""

from dataclasses import replace

from gradekit.core.people import Assignment
from gradekit.courses.course import Course


def described(course: Course, assignment: Assignment) -> Assignment:
    """A limit that a course file leaves out is found here, which takes a search."""
    if "limit_percent" in assignment.data:
        return assignment
    limit = course.subject(assignment.variant).workings(None)["limit_percent"]
    return replace(assignment, data={**assignment.data, "limit_percent": limit})
