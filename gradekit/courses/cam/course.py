"""The cam course as the commands see it."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from gradekit.core.people import Assignment
from gradekit.courses.cam import variants
from gradekit.courses.course import Course, Documents, Order

if TYPE_CHECKING:
    from random import Random

    from gradekit.courses.cam.marking import CamMarks
    from gradekit.courses.cam.solution import Solution
    from gradekit.grading.results import Marking
    from gradekit.recognition.subject import Subject
    from gradekit.recognition.work import Work
    from gradekit.reports.terminal import Comparison
    from gradekit.reports.workbook_plan import WorkbookPlan


class CamCourse(Course):
    name = "cam"

    def by_number(self, variant: str) -> Assignment:
        return variants.by_number(self.settings, variant)

    def by_table(self, surname: str, record_book: str) -> Assignment:
        return variants.by_table(self.settings, surname, record_book)

    def answers(self, variant: str) -> dict[str, Any]:
        from gradekit.courses.cam.answers import answer_document

        return answer_document(self.solution(variant), self.vocabulary)

    def comparison(self, variant: str) -> "Comparison":
        from gradekit.courses.cam.answers import comparison

        return comparison(self.solution(variant))

    def subject(self, variant: str) -> "Subject":
        from gradekit.courses.cam.subject import subject_of

        return subject_of(self._variants[variant], self.vocabulary)

    def mark(self, work: "Work", variant: str) -> "Marking":
        return self._marks(work, variant).marking

    def workbook(self, variant: str) -> "WorkbookPlan":
        from gradekit.courses.cam.pack.workbook import workbook_plan
        from gradekit.courses.paperwork import Paperwork

        paperwork = Paperwork(self, Order(self.by_number(variant)))
        return workbook_plan(paperwork, self.solution(variant), solved=True)

    def fresh_variants(self, chance: "Random") -> Iterator[dict[str, Any] | None]:
        from gradekit.courses.cam.fresh import fresh_variants

        return fresh_variants(self.settings, chance)

    def pack(self, order: Order, decided_by: "Work | None") -> Documents:
        from gradekit.courses.cam.pack.design import Design, own_design
        from gradekit.courses.cam.pack.documents import pack
        from gradekit.courses.paperwork import Paperwork

        variant = order.assignment.variant
        solution = self.solution(variant)
        design = (
            own_design(solution, self._marks(decided_by, variant))
            if decided_by
            else Design(solution)
        )
        return pack(Paperwork(self, order), design)

    def blank(self, order: Order) -> Documents:
        from gradekit.courses.cam.pack.documents import blank
        from gradekit.courses.paperwork import Paperwork

        return blank(Paperwork(self, order), self.solution(order.assignment.variant))

    def amended(self, changes: Mapping[str, Any]) -> Course:
        from gradekit.courses.cam.changes import amend

        return CamCourse(amend(self.settings, changes))

    def solution(self, variant: str) -> "Solution":
        from gradekit.courses.cam.solution import solve

        return solve(self._variants[variant])

    @cached_property
    def _variants(self) -> dict[str, variants.Variant]:
        return {
            name: variants.load_variant(self.settings, name) for name in self.settings["variants"]
        }

    def _marks(self, work: "Work", variant: str) -> "CamMarks":
        from gradekit.courses.cam.marking import mark

        return mark(
            work,
            self.solution(variant),
            self.subject(variant),
            tuple(self._variants.values()),
            strict=self.settings["rules"]["strict_pressure_angle"],
        )


COURSE = CamCourse
