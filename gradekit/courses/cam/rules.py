"""What is accepted for each computed quantity, and which slips are looked for in it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gradekit.core.quantities import Tolerance
from gradekit.core.workings import Formula, Workings
from gradekit.courses.cam import slips
from gradekit.courses.cam.formulas import DIRECTION, FORMULAS, STEPS, C
from gradekit.courses.motion.formulas import jumps
from gradekit.courses.motion.rules import (
    AT_JUMPS,
    EITHER_PI,
    MOTION_RULES,
    PHASE_SLIPS,
    RADIANS,
    TURN,
    other_law,
    return_sign_lost,
)
from gradekit.grading.rules import (
    PLAIN,
    REVERSED,
    UNSIGNED,
    Givens,
    Reading,
    Rule,
    either_sign,
    plain_distance,
    radians_for_degrees,
    rows_shifted,
    turn_distance,
)
from gradekit.mechanics import curves, motion, translating
from gradekit.mechanics.arrays import Array, Mask

_NEARLY_STRAIGHT = 3
"""Beyond this many R0, radii are compared as curvatures."""


def _curvature_radius(w: Workings) -> Array:
    if not w["by_derivatives"]:
        return np.asarray(FORMULAS["rho"](w))
    moving = motion.Motion(w["phi"], w["S"], w["dS"], w["d2S"])
    return translating.path(moving, w["R0"], w["side"] * w["e"]).curvature_radius


MARKING_FORMULAS: Mapping[str, Formula] = {
    **FORMULAS,
    "by_derivatives": lambda w: False,
    "least_by_size": lambda w: False,
    "rho": _curvature_radius,
    "rho_min": lambda w: curves.least_convex_radius(
        np.abs(w["rho"]) if w["least_by_size"] else w["rho"]
    ),
}


def _curvature_distance(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
    bend = np.abs(1 / given - 1 / expected) * _NEARLY_STRAIGHT * w["R0"] / tolerance.relative
    distance: Array = np.fmin(plain_distance(given, expected, tolerance, w), bend)
    return distance


def _integral(own: Array, true: Array, true_integral: Array, skipped: Mask) -> Array:
    """The integral of a student's coefficient: a multiple of the true one, and a remainder."""
    rise = slice(STEPS + 1)
    smooth = ~skipped[rise]
    scale = own[rise][smooth] @ true[rise][smooth] / (true[rise][smooth] @ true[rise][smooth])
    rest = np.where(smooth, own[rise] - scale * true[rise], 0.0)
    area = np.append(0.0, np.cumsum(rest[1:] + rest[:-1]) / (2 * STEPS))
    integral: Array = scale * true_integral + np.concatenate([area, area[::-1], [0.0]])
    return integral


def _from_acceleration(before: Workings, after: Workings) -> Givens:
    k_v = _integral(after["K_A"], before["K_A"], before["K_V"], jumps(before["law"], STEPS))
    return {"K_V": k_v, **_from_velocity(before, after.given(K_V=k_v))}


def _from_velocity(before: Workings, after: Workings) -> Givens:
    return {"K_S": _integral(after["K_V"], before["K_V"], before["K_S"], np.zeros(len(C), bool))}


_METRES = Reading(0.001, only_without_unit=True)
_OFFSET_SLIPS = (slips.radius_for_root, slips.offset_ignored, slips.stale_radius)

RULES: Mapping[str, Rule] = {
    "K_A": Rule(alternatives=AT_JUMPS, slips=(other_law, rows_shifted), implies=_from_acceleration),
    "K_V": Rule(
        (PLAIN, Reading(np.where(DIRECTION < 0, -1.0, 1.0))),
        EITHER_PI,
        (other_law, slips.missing_constant, rows_shifted),
        implies=_from_velocity,
    ),
    "K_S": Rule(alternatives=EITHER_PI, slips=(other_law, slips.missing_constant, rows_shifted)),
    **MOTION_RULES,
    "V": Rule((PLAIN, REVERSED, _METRES), EITHER_PI, (rows_shifted,)),
    "A": Rule((PLAIN, _METRES), AT_JUMPS, (rows_shifted,)),
    "theta": Rule(
        either_sign("side", PLAIN, REVERSED, UNSIGNED, RADIANS),
        EITHER_PI,
        (radians_for_degrees, *_OFFSET_SLIPS, *PHASE_SLIPS, return_sign_lost, rows_shifted),
    ),
    "theta_max": Rule(
        either_sign("side", PLAIN, REVERSED, RADIANS), EITHER_PI, (radians_for_degrees,)
    ),
    # Per cents with no sign, and a share under a header in per cents.
    "efficiency": Rule(either_sign("side", PLAIN, Reading(100.0), Reading(0.01)), EITHER_PI),
    "R": Rule(alternatives=EITHER_PI, slips=(*_OFFSET_SLIPS, rows_shifted)),
    "psi": Rule(
        either_sign("psi_side", *TURN),
        EITHER_PI,
        (radians_for_degrees, slips.offset_ignored, slips.stale_radius, rows_shifted),
        turn_distance,
    ),
    "rho": Rule(
        (
            *either_sign("psi_side", PLAIN, UNSIGNED, REVERSED),
            *(replace(r, givens={"by_derivatives": True}) for r in (PLAIN, UNSIGNED)),
        ),
        AT_JUMPS,
        (slips.stale_radius, rows_shifted),
        _curvature_distance,
        free_where_points_repeat=True,
    ),
    "rho_min": Rule(
        either_sign("psi_side", PLAIN, Reading(givens={"least_by_size": True})), AT_JUMPS
    ),
    "R_max": Rule(alternatives=EITHER_PI),
}
