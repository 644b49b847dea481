"""The course as the framework runs it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.rules import Givens, Rule
from gradekit.core.workings import Workings
from gradekit.courses.answers import as_json
from gradekit.courses.declared.method import Declared, Marks
from gradekit.courses.fresh import Entry
from gradekit.courses.parallel.conditions import (
    CONDITIONS,
    after_the_start,
    shown_start,
    with_one_start,
)
from gradekit.courses.parallel.faults import refuse_faults
from gradekit.courses.parallel.formulas import FORMULAS
from gradekit.courses.parallel.rules import RULES
from gradekit.courses.parallel.steps import STEPS
from gradekit.grading.section_answers import SectionAnswers
from gradekit.recognition.work import Work

_SPARE, _LEAST_DETERMINANT, _LEAST_SKEW = 5, 0.7, 0.05
"""Of a fresh variant: mm at each end of the travel; at the corners; between J and its transpose."""


class ParallelMethod(Declared):
    formulas = FORMULAS | STEPS
    conditions = CONDITIONS

    def rules(self, w: Workings) -> Mapping[str, Rule]:
        return RULES

    def decided(self, answers: SectionAnswers, variant: str) -> tuple[Givens, Sequence[Message]]:
        w = self.workings(variant)
        stated, refused = super().decided(with_one_start(answers, w), variant)
        shown = shown_start(answers, w.given(**stated))
        return stated if shown is None else {**stated, "q_min": shown}, refused

    def arranged(self, answers: SectionAnswers, w: Workings) -> SectionAnswers:
        """Where the three sliders move alike, one column may stand for all."""
        columns = list(answers.columns)
        for letter in "qvaF" if np.ptp(w["places"], axis=1).max() < 1e-9 else "":
            keys = [f"{letter}{number}" for number in (1, 2, 3)]
            given = [column for column in answers.columns if column.key in keys]
            if len(named := {column.key for column in given}) == 1:
                columns += [replace(c, key=key) for key in keys if key not in named for c in given]
        return replace(with_one_start(answers, w), columns=columns)

    def marks(self, work: Work, variant: str) -> Marks:
        marks = super().marks(work, variant)
        w = self.workings(variant).given(**marks.decisions)
        checks = after_the_start(marks.marking.checks, marks.answers, w)
        return replace(marks, marking=replace(marks.marking, checks=tuple(checks)))

    def check_variant(self, variant: str) -> None:
        with np.errstate(all="ignore"):
            refuse_faults(self.workings(variant), self.settings["data"])

    def conclusions(self, w: Workings) -> Sequence[Message]:
        facts = {key: round(w[f"q_{key}"], 2) for key in ("least", "greatest")}
        return [Message("parallel.motion", **facts, spare=round(w["margin"], 1))]

    def details(self, w: Workings) -> dict[str, Any]:
        keys = ("x", "y", "z", "q_least", "q_greatest", "corners", "damping")
        return as_json({key: w[key] for key in keys})

    def draw(self, chance: Random) -> Entry:
        """The travel is not drawn, but sized to the motion."""
        entry = super().draw(chance)
        w = Workings(FORMULAS, {**entry, "phase": np.linspace(0, 360, 25)})
        needed = max(w["q_greatest"] - w["q_least"] + 3 * _SPARE, entry["R_mm"] / 4)
        return {"R_mm": entry["R_mm"], "travel_mm": 10 * math.ceil(needed / 10), **entry}

    def finished(self, entry: Entry, w: Workings) -> Entry | None:
        """Where J is symmetric, a lost transpose would not show."""
        skew = np.abs(w["jacobian"] - w["jacobian"].swapaxes(1, 2)).max()
        is_fit = w["margin"] >= _SPARE and w["det_min"] > _LEAST_DETERMINANT and skew > _LEAST_SKEW
        return entry if is_fit else None


METHOD = ParallelMethod
