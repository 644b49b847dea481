"""What is accepted for each result, and which slips are looked for."""

import math
from collections.abc import Mapping, Sequence

from gradekit.core.messages import InputError, Message
from gradekit.core.rules import Givens, Reading, Rule, instead
from gradekit.core.workings import Workings
from gradekit.courses.declared.method import Declared
from gradekit.courses.stations.formulas import COMPARED, CONVENTIONS, DRIVES, FORMULAS, RODS
from gradekit.courses.stations.sizing import CONDITIONS, REFERENCE
from gradekit.grading.entries import candidates
from gradekit.grading.section_answers import SectionAnswers

_FORMULAS = {**FORMULAS, **REFERENCE}
_SLIPS = (
    instead("rod_ignored", rod_circle=lambda w: 0),
    instead("return_stroke_lost", returns=lambda w: 0),
    instead("swept_for_free_air", compression=lambda w: 1),
    instead("spring_ignored", lever_force=lambda w: w["lever_force"] + w["spring_N"]),
    instead("membrane_full_stroke", membrane_travel=lambda w: w["H_mm"] + w["h_mm"]),
    instead("per_minute_for_cycle", cycles_counted=lambda w: 60 / w["cycle_s"]),
    instead("diameter_for_radius", circle=lambda w: math.pi),
)
_AIR = Rule(
    readings=(Reading(givens={"is_absolute": False}), Reading(givens={"is_absolute": True})),
    alternatives=({}, {"is_rounded": True}),
    slips=_SLIPS,
)
_RULES = {
    **{f"{drive}_force": Rule(slips=_SLIPS) for drive in DRIVES},
    **{f"{drive}_{kind}": _AIR for drive in COMPARED for kind in ("air", "flow", "specific")},
    **dict.fromkeys(("eccentric_rack", "booster_oil_pressure", "best_drive"), Rule()),
}


class StationsMethod(Declared):
    formulas = _FORMULAS
    conventions = CONVENTIONS
    conditions = CONDITIONS

    def rules(self, w: Workings) -> Mapping[str, Rule]:
        return _RULES

    def decided(self, answers: SectionAnswers, variant: str) -> tuple[Givens, Sequence[Message]]:
        """The dissertation's own eccentric drive has two pistons, and the force shows it."""
        stated, refused = super().decided(answers, variant)
        doubled = self.workings(variant).given(**stated, pistons=2)["eccentric_force"]
        forces = (value.number for value in candidates(answers.values, "eccentric_force"))
        has_two = any(math.isclose(force, doubled, rel_tol=0.01) for force in forces)
        return {**stated, **({"pistons": 2} if has_two else {})}, refused

    def check_variant(self, variant: str) -> None:
        data = self.course.data(variant)
        if isinstance(forces := data["force_kN"], list) and len(forces) not in (1, len(DRIVES)):
            raise InputError(Message("stations.force_count", count=len(forces)))
        if (bore := data["idle_bore_mm"]) not in RODS:
            nearest = min(RODS, key=lambda each: abs(each - bore))
            raise InputError(Message("stations.idle_bore", value=float(bore), nearest=nearest))
        super().check_variant(variant)

    def conclusions(self, w: Workings) -> Sequence[Message]:
        best = DRIVES[int(w["best_drive"]) - 1]
        times = round(w[f"{best}_specific"] / w["tandem_specific"], 1)
        return [Message("stations.best", drive=Message(f"stations.stage.{best}"), times=times)]


METHOD = StationsMethod
