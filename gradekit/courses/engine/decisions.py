"""The student's own cycle and masses, stated or only shown, and their conditions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.core.workings import Workings
from gradekit.courses.declared.verdicts import MET, Verdict, halved
from gradekit.courses.engine.analysis import POWER_SLACK
from gradekit.courses.engine.formulas import ANGLES, workings_of
from gradekit.courses.engine.variants import faults
from gradekit.grading.entries import candidates
from gradekit.grading.section_answers import SectionAnswers
from gradekit.mechanics.arrays import middle
from gradekit.recognition.answers import Value

_DIAMETER_IN_STROKES = (2, 3)
_USUAL_LOSSES = (0.06, 0.3)
"""The mean pressure of a diesel's mechanical losses, in MPa."""


def decided(
    data: Mapping[str, Any], answers: SectionAnswers, ranges: Mapping[str, list[float]]
) -> tuple[dict[str, Any], list[Message]]:
    own, refused = _stated(data, answers, answers.vocabulary, ranges)
    answers = arranged(answers, workings_of(own))
    own = _with_shown_losses(_with_shown_diameter(own, answers), answers)
    changed = {key: value for key, value in own.items() if value != data[key]}
    return changed | {"own_stride": _stride(answers)}, refused


def arranged(answers: SectionAnswers, w: Workings) -> SectionAnswers:
    answers = replace(answers, values=[*answers.values, *_mean_force(answers.values, w["R"])])
    # The assigned power goes by the same symbol as the computed one.
    computed = answers.without({"N_e": w["power_kw"]})
    is_told_apart = candidates(computed.values, "N_e") or not candidates(answers.values, "p_i")
    return computed if is_told_apart else answers


def _mean_force(values: Sequence[Value], radius: float) -> list[Value]:
    """A work that sums torques has the mean tangential force in its mean torque."""
    torques = [] if candidates(values, "T_mean") else candidates(values, "torque_mean")[-1:]
    return [
        replace(v, key="T_mean", number=v.number / radius, factor=v.factor / radius)
        for v in torques
    ]


def _stride(answers: SectionAnswers) -> int:
    """Of how many of the manual's rows the student's tables keep one."""
    tables = [ANGLES[entries.positions()] for entries in answers.entries.values()]
    step = max((middle(np.diff(angles)) for angles in tables if len(angles) > 2), default=10)
    return min(round(step / 10), 3)


def _with_shown_losses(data: dict[str, Any], answers: SectionAnswers) -> dict[str, Any]:
    """The manual gives no mechanical losses, so unless they are stated any usual ones are right."""
    powers, pressures = (candidates(answers.values, key) for key in ("N_e", "p_i"))
    if candidates(answers.values, "p_m") or not powers:
        return data
    w = workings_of(data)
    indicated = pressures[-1].number if pressures else w["p_i"]
    losses = indicated - powers[-1].number * (w["p_i"] - w["p_m"]) / w["N_e"]
    return data | {"p_m": losses} if _USUAL_LOSSES[0] <= losses <= _USUAL_LOSSES[1] else data


def _stated(
    data: Mapping[str, Any],
    answers: SectionAnswers,
    vocabulary: Vocabulary,
    ranges: Mapping[str, list[float]],
) -> tuple[dict[str, Any], list[Message]]:
    values = {
        q.key: given[-1]
        for q in vocabulary.quantities
        if q.key in ranges and (given := candidates(answers.values, q.key))
    }
    stated = {key: value.number for key, value in values.items()}
    # Most students have one λ for both calculations.
    if "lambda" in stated and stated["lambda"] != data["lambda"]:
        values.setdefault("lambda_cycle", values["lambda"])
        stated.setdefault("lambda_cycle", stated["lambda"])
    refused: dict[str, Message] = {}
    while blamed := dict(faults({**data, **stated}, ranges)):
        for key, why in blamed.items():
            # A late burn may come from the ignition alone.
            culprit = key if key in stated else "ignition"
            refused[values[culprit].cell] = refused.get(values[culprit].cell) or why
            del stated[culprit]
    own = {**data, **stated}
    with np.errstate(all="ignore"):
        if not workings_of(own)["p_i"] > 0:
            return dict(data), [Message("engine.no_cycle")]
    return own, [Message("engine.refused", cell=cell, cause=why) for cell, why in refused.items()]


def _diameter_range(data: Mapping[str, Any] | Workings) -> tuple[float, float]:
    low, high = (share * data["stroke_mm"] / 1000 for share in _DIAMETER_IN_STROKES)
    return low, high


def _with_shown_diameter(data: dict[str, Any], answers: SectionAnswers) -> dict[str, Any]:
    """With no diameter stated, a mass is right if any allowed diameter gives it."""
    masses, moments = (candidates(answers.values, key) for key in ("flywheel_mass", "J0"))
    if candidates(answers.values, "flywheel_diameter") or not masses or masses[-1].number <= 0:
        return data
    workings = workings_of(data)
    if moments and moments[-1].number > 0:
        workings = workings.given(J0=moments[-1].number)
    diameter = data["flywheel_diameter"] * math.sqrt(workings["flywheel_mass"] / masses[-1].number)
    return data | {"flywheel_diameter": round(float(np.clip(diameter, *_diameter_range(data))), 3)}


def power(w: Workings) -> Verdict:
    error = abs(w["N_e"] / w["power_kw"] - 1)
    if error <= POWER_SLACK + 1e-4:
        return MET
    facts = {"power": round(w["N_e"], 1), "assigned": float(w["power_kw"])}
    return halved(Message("engine.power_off", error=round(100 * error, 1), **facts))


def flywheel(w: Workings) -> Verdict:
    diameter, (low, high) = float(w["flywheel_diameter"]), _diameter_range(w)
    if low - 0.005 <= diameter <= high + 0.005:
        return MET
    return halved(Message("engine.diameter_off", value=diameter, low=low, high=high))
