"""This course's solution and marking, and what it asks of an instructor's variant."""

from collections.abc import Iterator, Mapping
from random import Random
from typing import TYPE_CHECKING, Any

from gradekit.core.messages import InputError, Message
from gradekit.courses.answers import as_json, value_table
from gradekit.courses.declaration import require
from gradekit.courses.followers.fresh import fresh_variants
from gradekit.courses.followers.marking import FollowerMarks, mark
from gradekit.courses.followers.solution import Solution, solve
from gradekit.courses.followers.subject import subject_of
from gradekit.courses.followers.variants import load_variant, scheme_law
from gradekit.courses.method import Method
from gradekit.courses.motion.formulas import check_turn
from gradekit.recognition.subject import Subject
from gradekit.recognition.work import Work

if TYPE_CHECKING:
    from gradekit.reports.terminal import Comparison

_OWN_KEYS = {
    "rocker": ("arm_mm", "swing_deg", "allowed_pressure_angle_deg"),
    "roller": ("stroke_mm", "allowed_pressure_angle_deg", "offset_mm"),
    "flat": ("stroke_mm",),
}


class FollowersMethod(Method):
    def solution(self, variant: str) -> Solution:
        return solve(load_variant(self.settings, variant))

    def answers(self, variant: str) -> dict[str, Any]:
        solution = self.solution(variant)
        columns = {key: solution.workings[key] for key in (*solution.column_keys, "x", "y")}
        return as_json({**solution.bounds, **solution.values, **columns})

    def comparison(self, variant: str) -> "Comparison":
        solution = self.solution(variant)
        bounds = [
            Message(f"followers.{key}", radius=round(radius, 2))
            for key, radius in solution.bounds.items()
        ]
        return value_table(solution.values, self.vocabulary, bounds)

    def subject(self, variant: str) -> Subject:
        return subject_of(load_variant(self.settings, variant), self.vocabulary)

    def marks(self, work: Work, variant: str) -> FollowerMarks:
        own = load_variant(self.settings, variant)
        others = (load_variant(self.settings, name) for name in self.settings["variants"])
        return mark(work, own, self.vocabulary, others, self.settings["rules"])

    def fresh_variants(self, chance: Random) -> Iterator[dict[str, Any] | None]:
        return fresh_variants(self.settings, chance)

    def settle(self, variant: str, change: Mapping[str, Any]) -> None:
        entry = self.settings["variants"][variant]
        entry["doubtful"] = [key for key in entry.get("doubtful", ()) if key not in change]
        scheme = self.settings["schemes"][str(entry["scheme"])]
        own = _OWN_KEYS[scheme["follower"]]
        require(entry, variant, (key for key in own if key != "offset_mm"))
        if "law" not in entry and not scheme_law(scheme):
            require(entry, variant, ["acceleration_ratio"])
        for key in entry:
            if key not in own and any(key in keys for keys in _OWN_KEYS.values()):
                place = f"variants.{variant}.{key}"
                raise InputError(
                    Message("followers.foreign_key", key=place, scheme=entry["scheme"])
                )
        data = load_variant(self.settings, variant)
        check_turn(variant, data.rise + data.upper_dwell + data.fall)
        solve(data)


METHOD = FollowersMethod
