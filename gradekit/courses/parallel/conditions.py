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
from gradekit.recognition.answers import Value

_SLACK = 0.2
"""mm: the start may be set by a q that is itself right only within so much."""
_WORKSPACE = ("P_low", "P_high", "det_min", "volume")


def _holds_motion(w: Workings) -> Verdict:
    if w["margin"] >= -_SLACK:
        return MET
    value, least, most = w["q_min"], w["q_greatest"] - w["travel_mm"], w["q_least"]
    facts = {"value": float(value), "least": round(least, 1), "most": round(most, 1)}
    why = [Message("parallel.leaves_travel", **facts)]
    if not math.isfinite(w["det_min"]):
        why.append(Message("parallel.corner_out_of_reach"))
    return failed(*why)


def _is_quick(w: Workings) -> Verdict:
    low, high = (limit / w["settling_s"] for limit in w["k1_range"])
    why = Message("parallel.k1_off", value=float(w["k1"]), low=low, high=high)
    return MET if w["k1_fits"] else failed(why)


def _is_damped(w: Workings) -> Verdict:
    low, high = w["damping_range"]
    why = Message("parallel.damping_off", value=round(w["damping"], 3), low=low, high=high)
    return MET if w["damping_fits"] else failed(why)


CONDITIONS: Mapping[str, Condition] = {"q_min": _holds_motion, "k1": _is_quick, "k2": _is_damped}


def with_one_start(answers: SectionAnswers, w: Workings) -> SectionAnswers:
    """«q min» names the least q of the motion as often as it names the start of the travel.

    The start is the one that the workspace was computed from, else one that is not that least q.
    """
    starts = candidates(answers.values, "q_min")

    def is_least(start: Value) -> bool:
        least = w["places"].min(axis=0)
        return bool(np.abs(least - start.number).min() <= 0.5)

    def merit(start: Value) -> tuple[int, bool]:
        own = w.given(q_min=start.number)
        ends = (v for key in ("P_low", "P_high") for v in candidates(answers.values, key))
        return sum(abs(end.number - own[end.key]) < 1 for end in ends), not is_least(start)

    if len(starts) < 2:
        return answers
    chosen = max(starts[::-1], key=merit)
    others = [v for v in answers.values if v is not chosen and not (v in starts and is_least(v))]
    return replace(answers, values=[*others, chosen])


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
