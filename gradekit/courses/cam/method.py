"""The cam course's solution and marking, and what it asks of an instructor's variant."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any

from gradekit.core.messages import InputError, Message
from gradekit.courses.cam.fresh import fresh_variants
from gradekit.courses.cam.marking import CamMarks, mark
from gradekit.courses.cam.solution import Solution, solve
from gradekit.courses.cam.subject import subject_of
from gradekit.courses.cam.variants import Variant, load_variant
from gradekit.courses.method import Method
from gradekit.courses.motion.formulas import check_turn
from gradekit.recognition.subject import Subject
from gradekit.recognition.work import Work

if TYPE_CHECKING:
    from gradekit.reports.terminal import Comparison

_FAR_MISS = 0.03
"""Of the stroke. The manual's own targets are missed by 2.3% at most."""
_TARGETS = {"stroke_mm", "target_s6_mm", "target_s16_mm"}
_DOUBTED = {
    "targets_scaled": _TARGETS,
    "targets_fit_other_law": _TARGETS | {"laws"},
    "angle_reread": {"allowed_pressure_angle_deg"},
    "omega_22": {"omega_rad_s"},
    "omega_38": {"omega_rad_s"},
}


class CamMethod(Method):
    @cached_property
    def _variants(self) -> dict[str, Variant]:
        return {name: load_variant(self.settings, name) for name in self.settings["variants"]}

    def solution(self, variant: str) -> Solution:
        return solve(self._variants[variant])

    def answers(self, variant: str) -> dict[str, Any]:
        from gradekit.courses.cam.answers import answer_document

        return answer_document(self.solution(variant), self.vocabulary)

    def comparison(self, variant: str) -> "Comparison":
        from gradekit.courses.cam.answers import comparison

        return comparison(self.solution(variant))

    def subject(self, variant: str) -> Subject:
        return subject_of(self._variants[variant], self.vocabulary)

    def marks(self, work: Work, variant: str) -> CamMarks:
        others = tuple(self._variants.values())
        strict = self.settings["rules"]["strict_pressure_angle"]
        return mark(work, self.solution(variant), self.subject(variant), others, strict=strict)

    def fresh_variants(self, chance: Random) -> Iterator[dict[str, Any] | None]:
        return fresh_variants(self.settings, chance)

    def settle(self, variant: str, change: Mapping[str, Any]) -> None:
        entry = self.settings["variants"][variant]
        # What was doubtful in the printed data does not hold for the instructor's own.
        if change.keys() & _DOUBTED.get(entry.get("note"), set()):
            for key in {"note", "target_stroke_mm", "any_law"} - change.keys():
                entry.pop(key, None)
        data = load_variant(self.settings, variant)
        if len(set(data.laws)) < len(data.laws):
            raise InputError(Message("cam.laws_repeat", variant=variant))
        check_turn(variant, data.rise + data.upper_dwell + data.fall)
        if max(data.targets) > data.stroke:
            raise InputError(Message("cam.targets_too_high", variant=variant))
        nearest = solve(data).chosen
        is_far = nearest.target_miss > _FAR_MISS * data.stroke and not data.any_law
        if is_far and change.keys() & {*_TARGETS, "laws"}:
            facts = {"variant": variant, "law": nearest.law, "miss": round(nearest.target_miss, 1)}
            entry["warning"] = Message("cam.targets_far", **facts)


METHOD = CamMethod
