"""The engine course's solution and marking, and what it asks of an instructor's engine."""

from collections.abc import Mapping, Sequence
from random import Random
from typing import Any, ClassVar

import numpy as np

from gradekit.core.messages import InputError, Message
from gradekit.core.rules import Givens, Rule
from gradekit.core.track import Track
from gradekit.core.workings import Workings
from gradekit.courses.declared.method import Declared
from gradekit.courses.declared.verdicts import Condition
from gradekit.courses.engine import decisions, fresh
from gradekit.courses.engine.analysis import POWER_SLACK, Analysis
from gradekit.courses.engine.formulas import CONVENTIONS, FORMULAS
from gradekit.courses.engine.rules import rules_for
from gradekit.courses.engine.track import crank_track
from gradekit.courses.engine.variants import faults, with_derived
from gradekit.courses.fresh import Entry
from gradekit.grading.section_answers import SectionAnswers
from gradekit.mechanics.search import least_of

_FROM_SIZES = {"lambda_cycle": "lambda", "area": "bore_mm"}


class EngineMethod(Declared):
    formulas = FORMULAS
    conditions: ClassVar[Mapping[str, Condition]] = {
        "N_e": decisions.power,
        "flywheel_mass": decisions.flywheel,
    }

    def givens(self, variant: str) -> Givens:
        return {**CONVENTIONS, **with_derived(self.course.data(variant))}

    def rules(self, w: Workings) -> Mapping[str, Rule]:
        return rules_for(w)

    def track(self, w: Workings) -> Track:
        return crank_track(len(w["firing_order"]))

    def task_numbers(self, variant: str) -> tuple[float, ...]:
        """The other data that a task shows are the student's to change."""
        data = self.course.data(variant)
        return tuple(data[key] for key in ("bore_mm", "stroke_mm", "power_kw", "speed_rpm"))

    def decided(self, answers: SectionAnswers, variant: str) -> tuple[Givens, Sequence[Message]]:
        return decisions.decided(self.givens(variant), answers, self.ranges)

    def arranged(self, answers: SectionAnswers, w: Workings) -> SectionAnswers:
        return decisions.arranged(answers, w)

    def details(self, w: Workings) -> dict[str, Any]:
        return Analysis(w).to_json()

    def conclusions(self, w: Workings) -> Sequence[Message]:
        analysis = Analysis(w)
        free = tuple(
            Message(f"engine.free.{name}_{kind}")
            for name, found in analysis.balance.items()
            for kind in ("force", "moment")
            if getattr(found, kind)
        )
        return [
            Message("engine.power", error=round(100 * abs(analysis.power_error), 1)),
            Message("engine.journals", twisted=analysis.most_twisted, loaded=analysis.most_loaded),
            Message("engine.unbalanced", kinds=free) if free else Message("engine.balanced"),
        ]

    def draw(self, chance: Random) -> Entry:
        return fresh.draw(chance)

    def finished(self, entry: Entry, w: Workings) -> Entry | None:
        return fresh.with_power(entry, w)

    def check_variant(self, variant: str) -> None:
        for _, fault in faults(self.givens(variant), self.ranges):
            raise InputError(fault)

    def complete(self, variant: str, change: Mapping[str, Any]) -> None:
        """Chooses the boost that gives the assigned power."""
        entry = self.settings["variants"][variant]
        # What the manual prints for its own sizes does not hold for new ones.
        for key, source in _FROM_SIZES.items():
            if source in change and key not in change:
                entry.pop(key, None)
        w = Workings(FORMULAS, self.givens(variant))

        def miss(boost: float) -> float:
            with np.errstate(all="ignore"):
                return abs(Analysis(w.given(p_k=boost)).power_error)

        if miss(w["p_k"]) <= POWER_SLACK:
            return
        boost = round(least_of(np.vectorize(miss), w["p0"], self.ranges["p_k"][1])[0], 3)
        assigned = float(w["power_kw"])
        if not miss(boost) <= POWER_SLACK:
            raise InputError(Message("engine.power_unreachable", power=assigned))
        if "p_k" in change:
            facts = {"power": round(w["N_e"], 1), "assigned": assigned, "boost": boost}
            raise InputError(Message("engine.power_missed", **facts))
        entry["p_k"] = boost


METHOD = EngineMethod
