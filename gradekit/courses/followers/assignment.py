"""A task's data depend on its scheme."""

from dataclasses import replace

from gradekit.core.messages import Message
from gradekit.core.people import Assignment
from gradekit.courses.course import Course
from gradekit.courses.followers.variants import load_variant


def described(course: Course, assignment: Assignment) -> Assignment:
    variant, data = load_variant(course.settings, assignment.variant), dict(assignment.data)
    if isinstance(variant.law, int):
        data.pop("acceleration_ratio", None)
        data["law"] = variant.law
    if variant.follower == "flat":
        data["least_curvature_radius_mm"] = variant.least_curvature_radius
    notes = [
        Message("followers.doubtful", name=Message(f"followers.data.{key}"), value=data[key])
        for key in course.data(assignment.variant).get("doubtful", ())
    ]
    if variant.is_law_assumed:
        notes.append(Message("followers.law_assumed", law=variant.law))
    return replace(assignment, data=data, notes=tuple(notes))
