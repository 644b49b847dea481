"""What is accepted for each computed quantity, and which slips are looked for in it."""

import math
from collections.abc import Mapping
from dataclasses import replace

from gradekit.core.workings import Workings
from gradekit.courses.motion.rules import AT_JUMPS, EITHER_PI, MOTION_RULES, RADIANS, TURN
from gradekit.grading.rules import (
    PLAIN,
    REVERSED,
    UNSIGNED,
    Givens,
    Reading,
    Rule,
    either_sign,
    radians_for_degrees,
    rows_shifted,
)

_PER_DEGREE = Reading(180 / math.pi, only_without_unit=True)
_TRUE_OR_TABULATED: tuple[Givens, ...] = ({}, *({**way, "on_table": True} for way in AT_JUMPS))


def _own_swing(before: Workings, after: Workings) -> Givens:
    swing = after["gamma"][after["steps"]] / after["K_S"][after["steps"]]
    return {"swing": swing, "stroke": after["variant"].arm * math.radians(swing)}


_RULES: Mapping[str, Rule] = {
    **MOTION_RULES,
    "gamma": replace(MOTION_RULES["S"], readings=TURN, implies=_own_swing),
    "dgamma": replace(MOTION_RULES["dS"], readings=(PLAIN, REVERSED, _PER_DEGREE)),
    "d2gamma": replace(MOTION_RULES["d2S"], readings=(PLAIN, _PER_DEGREE)),
    # The side is the direction of rotation, which a student may take either way.
    "theta": Rule(
        either_sign("side", PLAIN, REVERSED, UNSIGNED, RADIANS),
        EITHER_PI,
        (radians_for_degrees, rows_shifted),
    ),
    "theta_max": Rule(
        either_sign("side", PLAIN, REVERSED), _TRUE_OR_TABULATED, (radians_for_degrees,)
    ),
    "rho": Rule(either_sign("side", PLAIN, UNSIGNED), AT_JUMPS, (rows_shifted,)),
    "rho_min": Rule(either_sign("side", PLAIN), _TRUE_OR_TABULATED),
}
# A table may end with the return, without the row of 360°.
RULES = {key: replace(rule, optional_rows=(-1,)) for key, rule in _RULES.items()}
