"""The course as the commands see it."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from gradekit.core.messages import Message
from gradekit.core.people import Assignment
from gradekit.courses.course import Course, Documents, Order
from gradekit.courses.engine.variants import by_number, engine_data

if TYPE_CHECKING:
    from random import Random

    from gradekit.courses.engine.analysis import Analysis
    from gradekit.courses.engine.marking import EngineMarks
    from gradekit.grading.results import Marking
    from gradekit.recognition.subject import Subject
    from gradekit.recognition.work import Work
    from gradekit.reports.terminal import Comparison
    from gradekit.reports.workbook_plan import WorkbookPlan


class EngineCourse(Course):
    name = "engine"

    def by_number(self, variant: str) -> Assignment:
        return by_number(self.settings, variant)

    def answers(self, variant: str) -> dict[str, Any]:
        from gradekit.courses.answers import as_json

        analysis = self._analysis(variant)
        quantities = sorted(
            self.vocabulary.quantities, key=lambda quantity: quantity.shape != "value"
        )
        return {
            **as_json({q.key: analysis.w[q.key] for q in quantities}),
            "reference": analysis.to_json(),
        }

    def comparison(self, variant: str) -> "Comparison":
        from gradekit.courses.answers import value_table

        analysis = self._analysis(variant)
        results = [
            q.key
            for q in self.vocabulary.quantities
            if q.shape == "value"
            and q.key not in self.settings["ranges"]
            and not q.key.endswith("_force")
        ]
        free = tuple(
            Message(f"engine.free.{name}_{kind}")
            for name, found in analysis.balance.items()
            for kind in ("force", "moment")
            if getattr(found, kind)
        )
        conclusions = [
            Message("engine.power", error=round(100 * abs(analysis.power_error), 1)),
            Message("engine.journals", twisted=analysis.most_twisted, loaded=analysis.most_loaded),
            Message("engine.unbalanced", kinds=free) if free else Message("engine.balanced"),
        ]
        return value_table({key: analysis.w[key] for key in results}, self.vocabulary, conclusions)

    def subject(self, variant: str) -> "Subject":
        from gradekit.courses.engine.subject import subject_of

        data = engine_data(self.settings, variant)
        return subject_of(data, self.vocabulary, self.settings["ranges"])

    def mark(self, work: "Work", variant: str) -> "Marking":
        return self._marks(work, variant).marking

    def workbook(self, variant: str) -> "WorkbookPlan":
        from gradekit.courses.engine.pack.workbook import workbook_plan
        from gradekit.courses.paperwork import Paperwork

        paperwork = Paperwork(self, Order(self.by_number(variant)))
        return workbook_plan(paperwork, self._analysis(variant).w, solved=True)

    def fresh_variants(self, chance: "Random") -> Iterator[dict[str, Any] | None]:
        from gradekit.courses.engine.fresh import fresh_variants

        return fresh_variants(self.settings, chance)

    def pack(self, order: Order, decided_by: "Work | None") -> Documents:
        from gradekit.courses.engine.pack.documents import pack
        from gradekit.courses.paperwork import Paperwork

        if decided_by is None:
            return pack(
                Paperwork(self, order), engine_data(self.settings, order.assignment.variant)
            )
        marks = self._marks(decided_by, order.assignment.variant)
        return pack(Paperwork(self, order), marks.data, marks.refused)

    def blank(self, order: Order) -> Documents:
        from gradekit.courses.engine.pack.documents import blank
        from gradekit.courses.paperwork import Paperwork

        return blank(Paperwork(self, order), engine_data(self.settings, order.assignment.variant))

    def amended(self, changes: Mapping[str, Any]) -> Course:
        from gradekit.courses.engine.changes import amend

        return EngineCourse(amend(self.settings, changes))

    def _analysis(self, variant: str) -> "Analysis":
        from gradekit.courses.engine.analysis import Analysis
        from gradekit.courses.engine.formulas import workings_of

        return Analysis(workings_of(engine_data(self.settings, variant)))

    def _marks(self, work: "Work", variant: str) -> "EngineMarks":
        from gradekit.courses.engine.marking import mark

        engines = {name: engine_data(self.settings, name) for name in self.settings["variants"]}
        return mark(work, variant, engines, self.subject(variant))


COURSE = EngineCourse
