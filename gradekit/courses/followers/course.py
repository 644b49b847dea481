"""The course as the commands see it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from gradekit.core.messages import Message
from gradekit.core.people import Assignment
from gradekit.courses.course import Course, Documents, Order
from gradekit.courses.followers.variants import by_number, load_variant

if TYPE_CHECKING:
    from random import Random

    from gradekit.courses.followers.marking import FollowerMarks
    from gradekit.courses.followers.solution import Solution
    from gradekit.grading.results import Marking
    from gradekit.recognition.subject import Subject
    from gradekit.recognition.work import Work
    from gradekit.reports.terminal import Comparison
    from gradekit.reports.workbook_plan import WorkbookPlan


class FollowersCourse(Course):
    name = "followers"

    def by_number(self, variant: str) -> Assignment:
        return by_number(self.settings, variant)

    def with_law(self, law: int) -> Course:
        return FollowersCourse({**self.settings, "rules": {**self.settings["rules"], "law": law}})

    def answers(self, variant: str) -> dict[str, Any]:
        from gradekit.courses.answers import as_json

        solution = self.solution(variant)
        columns = {key: solution.workings[key] for key in (*solution.column_keys, "x", "y")}
        return as_json({**solution.bounds, **solution.values, **columns})

    def comparison(self, variant: str) -> "Comparison":
        from gradekit.courses.answers import value_table

        solution = self.solution(variant)
        bounds = [
            Message(f"followers.{key}", radius=round(radius, 2))
            for key, radius in solution.bounds.items()
        ]
        return value_table(solution.values, self.vocabulary, bounds)

    def subject(self, variant: str) -> "Subject":
        from gradekit.courses.followers.subject import subject_of

        return subject_of(load_variant(self.settings, variant), self.vocabulary)

    def mark(self, work: "Work", variant: str) -> "Marking":
        return self._marks(work, variant).marking

    def workbook(self, variant: str) -> "WorkbookPlan":
        from gradekit.courses.followers.pack.workbook import workbook_plan
        from gradekit.courses.paperwork import Paperwork

        paperwork = Paperwork(self, Order(self.by_number(variant)))
        return workbook_plan(paperwork, self.solution(variant), solved=True)

    def fresh_variants(self, chance: "Random") -> Iterator[dict[str, Any] | None]:
        from gradekit.courses.followers.fresh import fresh_variants

        return fresh_variants(self.settings, chance)

    def pack(self, order: Order, decided_by: "Work | None") -> Documents:
        from gradekit.courses.followers.pack.documents import own_design, pack
        from gradekit.courses.paperwork import Paperwork

        if decided_by is None:
            return pack(Paperwork(self, order), self.solution(order.assignment.variant))
        marks = self._marks(decided_by, order.assignment.variant)
        solution, notes = own_design(marks)
        course: Course = self
        if (law := solution.variant.law) != load_variant(
            self.settings, order.assignment.variant
        ).law:
            course, notes = self.with_law(int(law)), [Message("followers.own.law", law=law), *notes]
        return pack(
            Paperwork(
                course, replace(order, assignment=course.by_number(order.assignment.variant))
            ),
            solution,
            notes,
        )

    def blank(self, order: Order) -> Documents:
        from gradekit.courses.followers.pack.documents import blank
        from gradekit.courses.paperwork import Paperwork

        return blank(Paperwork(self, order), self.solution(order.assignment.variant))

    def amended(self, changes: Mapping[str, Any]) -> Course:
        from gradekit.courses.followers.changes import amend

        return FollowersCourse(amend(self.settings, changes))

    def solution(self, variant: str) -> "Solution":
        from gradekit.courses.followers.solution import solve

        return solve(load_variant(self.settings, variant))

    def _marks(self, work: "Work", variant: str) -> "FollowerMarks":
        from gradekit.courses.followers.marking import mark

        others = (load_variant(self.settings, name) for name in self.settings["variants"])
        return mark(
            work,
            load_variant(self.settings, variant),
            self.vocabulary,
            others,
            self.settings["rules"],
        )


COURSE = FollowersCourse
