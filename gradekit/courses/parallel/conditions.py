"""The conditions on the three decisions, and what follows from a start of travel that is off."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.workings import Workings
from gradekit.courses.declared.verdicts import MET, Condition, Verdict, failed
from gradekit.grading.checks import Item, voided
from gradekit.grading.entries import candidates
from gradekit.grading.results import Check
from gradekit.grading.section_answers import SectionAnswers
from gradekit.mechanics import sliders
from gradekit.recognition.answers import Value

_SLACK = 0.2
"""mm: the start may be set by a q that is itself right only within so much."""
_WORKSPACE = ("P_low", "P_high", "det_min", "volume")


def _holds_motion(w: Workings) -> Verdict:
    if w["margin"] >= -_SLACK:
        return MET
    value, least, most = w["q_min"], w["q_greatest"] - w["travel_mm"], w["q_least"]
    facts = {"value": float(value), "least": round(least, 1), "most": round(most, 1)}
    if math.isfinite(w["det_min"]):
        return failed(Message("parallel.leaves_travel", **facts))
    return failed(Message("parallel.corner_out_of_reach", **facts))


def _is_quick(w: Workings) -> Verdict:
    low, high = (limit / w["settling_s"] for limit in w["k1_range"])
    why = Message("parallel.k1_off", value=float(w["k1"]), low=low, high=high)
    return MET if w["k1_fits"] else failed(why)


def _is_damped(w: Workings) -> Verdict:
    low, high = w["damping_range"]
    if w.sources("k1"):
        # The work states no k1, so the allowed one that suits its k2 best is taken.
        suited = (low + high) * math.sqrt(w["k2"]) * w["settling_s"]
        w = w.given(k1=float(np.clip(suited, *w["k1_range"])) / w["settling_s"])
    why = Message("parallel.damping_off", value=round(w["damping"], 3), low=low, high=high)
    return MET if w["damping_fits"] else failed(why)


CONDITIONS: Mapping[str, Condition] = {"q_min": _holds_motion, "k1": _is_quick, "k2": _is_damped}


def _is_least(number: float, w: Workings) -> bool:
    """Whether it is the least q of some slider, perhaps rounded."""
    return bool(np.abs(w["places"].min(axis=0) - number).min() <= 0.5)


def with_one_start(answers: SectionAnswers, w: Workings) -> SectionAnswers:
    """«q min» names the least q of the motion as often as it names the start of the travel.

    The start is the one that the workspace was computed from, else one that is not that least q.
    """
    starts = candidates(answers.values, "q_min")

    def merit(start: Value) -> tuple[int, bool]:
        own = w.given(q_min=start.number)
        ends = (v for key in ("P_low", "P_high") for v in candidates(answers.values, key))
        return sum(abs(end.number - own[end.key]) < 1 for end in ends), not _is_least(
            start.number, w
        )

    if len(starts) < 2:
        return answers
    chosen = max(starts[::-1], key=merit)
    dropped = [chosen, *(start for start in starts if _is_least(start.number, w))]
    others = [value for value in answers.values if value not in dropped]
    return replace(answers, values=[*others, chosen])


def shown_start(answers: SectionAnswers, w: Workings) -> float | None:
    """The start that both ends of the workspace were computed from, if the work names none.

    `w` has the student's decisions. The least q of the motion does not count as naming one.
    """
    low, high = (candidates(answers.values, key) for key in ("P_low", "P_high"))
    is_named = not w.sources("q_min") and not _is_least(w["q_min"], w)
    if is_named or not low or not high or abs(low[-1].number - w["P_low"]) < _SLACK:
        return None
    start = low[-1].number - float(sliders.spans(np.full(3, low[-1].number), w["R_mm"])[0])
    return round(start, 1) if abs(w.given(q_min=start)["P_high"] - high[-1].number) < 0.3 else None


def after_the_start(checks: Sequence[Check], answers: SectionAnswers, w: Workings) -> list[Check]:
    """`w` has the student's decisions."""
    own = np.concatenate([answers.column(key) for key in ("q1", "q2", "q3")])
    own = own[~np.isnan(own)]
    is_q_wrong = any(c.has_wrong_values for c in checks if c.id in ("q1", "q2", "q3"))
    holds_own = is_q_wrong and all(w["q_min"] - _SLACK <= q <= w["q_end"] + _SLACK for q in own)

    def revised(check: Check) -> Check:
        if check.id == "q_min" and check.status == "wrong" and holds_own and len(own):
            item = Item(check.id, check.quantity, check.section, check.max_points)
            return replace(item.follows(), cells=check.cells)
        if check.id in _WORKSPACE and not math.isfinite(w[check.id]):
            return replace(voided(check, Message("parallel.no_such_value")), expected=())
        return check

    return [revised(check) for check in checks]
