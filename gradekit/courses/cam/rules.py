"""What is accepted for each computed quantity, and which slips are looked for in it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from gradekit.core.quantities import Tolerance
from gradekit.core.workings import Formula, Workings
from gradekit.courses.cam import slips
from gradekit.courses.cam.formulas import DIRECTION, FORMULAS, STEPS, C, coefficients
from gradekit.grading.rules import (
    Givens,
    Reading,
    Rule,
    plain_distance,
    radians_for_degrees,
    rows_shifted,
    turn_distance,
)
from gradekit.mechanics import curves, laws, motion, translating
from gradekit.mechanics.arrays import Array, Mask

SCHOOL_PI = 3.14
_NEARLY_STRAIGHT = 3
"""Beyond this many R0, radii are compared as curvatures."""


@lru_cache(maxsize=64)
def _jumps(law: int) -> Mask:
    """Positions where K_A may have two values: mid-stroke jumps and the ends of the strokes."""
    left, right = (
        laws.standard_law(law).coefficient(laws.ACCELERATION, C, side=s) for s in ("left", "right")
    )
    jumps: Mask = (np.abs(left - right) > 1e-6) | (C == 0) | (C == 1)
    return jumps


@lru_cache(maxsize=256)
def _acceleration(law: int, pi: float, at_jumps: str) -> Array:
    if at_jumps == "other side":
        return laws.standard_law(law).coefficient(laws.ACCELERATION, C, pi, side="right")
    reference = coefficients(law, laws.ACCELERATION, pi)
    return np.where(_jumps(law), 0.0, reference) if at_jumps == "zero" else reference


def _curvature_radius(w: Workings) -> Array:
    if not w["by_derivatives"]:
        return np.asarray(FORMULAS["rho"](w))
    moving = motion.Motion(w["phi"], w["S"], w["dS"], w["d2S"])
    return translating.exact_curvature_radius(moving, w["R0"], w["side"] * w["e"])


MARKING_FORMULAS: Mapping[str, Formula] = {
    **FORMULAS,
    "at_jumps": lambda w: "reference",
    "by_derivatives": lambda w: False,
    "least_by_size": lambda w: False,
    "K_A": lambda w: _acceleration(w["law"], w["pi"], w["at_jumps"]),
    "rho": _curvature_radius,
    "rho_min": lambda w: curves.least_convex_radius(
        np.abs(w["rho"]) if w["least_by_size"] else w["rho"]
    ),
}


def _curvature_distance(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
    bend = np.abs(1 / given - 1 / expected) * _NEARLY_STRAIGHT * w["R0"] / tolerance.relative
    distance: Array = np.fmin(plain_distance(given, expected, tolerance, w), bend)
    return distance


def _integral(own: Array, true: Array, true_integral: Array, jumps: Mask) -> Array:
    """The integral of a student's coefficient: a multiple of the true one, and a remainder."""
    rise = slice(STEPS + 1)
    smooth = ~jumps[rise]
    scale = own[rise][smooth] @ true[rise][smooth] / (true[rise][smooth] @ true[rise][smooth])
    rest = np.where(smooth, own[rise] - scale * true[rise], 0.0)
    area = np.append(0.0, np.cumsum(rest[1:] + rest[:-1]) / (2 * STEPS))
    integral: Array = scale * true_integral + np.concatenate([area, area[::-1], [0.0]])
    return integral


def _from_acceleration(before: Workings, after: Workings) -> Givens:
    k_v = _integral(after["K_A"], before["K_A"], before["K_V"], _jumps(before["law"]))
    return {"K_V": k_v, **_from_velocity(before, after.given(K_V=k_v))}


def _from_velocity(before: Workings, after: Workings) -> Givens:
    return {"K_S": _integral(after["K_V"], before["K_V"], before["K_S"], np.zeros(len(C), bool))}


def _own_phases(before: Workings, after: Workings) -> Givens:
    top, turn, bottom = after["phi"][[STEPS, STEPS + 1, -2]]
    return {"phases": motion.Phases(top, turn - top, bottom - turn)}


def _own_stroke(before: Workings, after: Workings) -> Givens:
    return {"stroke": after["S"][STEPS] / after["K_S"][STEPS]}


def _either(name: str, *readings: Reading) -> tuple[Reading, ...]:
    """Each reading with either sign of the offset."""
    return tuple(
        replace(r, givens={name: side, **r.givens}) for side, r in product((1, -1), readings)
    )


_PI: tuple[Givens, ...] = ({}, {"pi": SCHOOL_PI})
_JUMPS = (*_PI, *({**pi, "at_jumps": "other side"} for pi in _PI), {"at_jumps": "zero"})
_PLAIN, _REVERSED, _UNSIGNED = Reading(), Reading(-1.0), Reading(unsigned=True)
_RADIANS = Reading(np.pi / 180, only_without_unit=True)
_METRES = Reading(0.001, only_without_unit=True)
# An angle that was turned into radians with π = 3.14 comes back short.
_TURN = (_PLAIN, _REVERSED, Reading(SCHOOL_PI / np.pi), _RADIANS)
_PHASE_SLIPS = (slips.degrees_for_radians, slips.return_uses_rise_angle)
_OFFSET_SLIPS = (slips.radius_for_root, slips.offset_ignored, slips.stale_radius)

RULES: Mapping[str, Rule] = {
    "K_A": Rule(
        alternatives=_JUMPS, slips=(slips.other_law, rows_shifted), implies=_from_acceleration
    ),
    "K_V": Rule(
        (_PLAIN, Reading(np.where(DIRECTION < 0, -1.0, 1.0))),
        _PI,
        (slips.other_law, slips.missing_constant, rows_shifted),
        implies=_from_velocity,
    ),
    "K_S": Rule(alternatives=_PI, slips=(slips.other_law, slips.missing_constant, rows_shifted)),
    "phi": Rule(
        _TURN,
        slips=(slips.return_uses_rise_angle, radians_for_degrees, rows_shifted),
        distance=turn_distance,
        implies=_own_phases,
    ),
    "S": Rule(alternatives=_PI, slips=(slips.other_law, rows_shifted), implies=_own_stroke),
    "dS": Rule(
        (_PLAIN, _REVERSED),
        _PI,
        (*_PHASE_SLIPS, slips.return_sign_lost, slips.other_law, rows_shifted),
    ),
    "d2S": Rule(
        alternatives=_JUMPS,
        slips=(*_PHASE_SLIPS, slips.phase_not_squared, slips.other_law, rows_shifted),
    ),
    "V": Rule((_PLAIN, _REVERSED, _METRES), _PI, (rows_shifted,)),
    "A": Rule((_PLAIN, _METRES), _JUMPS, (rows_shifted,)),
    "theta": Rule(
        _either("side", _PLAIN, _REVERSED, _UNSIGNED, _RADIANS),
        _PI,
        (radians_for_degrees, *_OFFSET_SLIPS, *_PHASE_SLIPS, slips.return_sign_lost, rows_shifted),
    ),
    "theta_max": Rule(_either("side", _PLAIN, _REVERSED, _RADIANS), _PI, (radians_for_degrees,)),
    # Per cents with no sign, and a share under a header in per cents.
    "efficiency": Rule(_either("side", _PLAIN, Reading(100.0), Reading(0.01)), _PI),
    "R": Rule(alternatives=_PI, slips=(*_OFFSET_SLIPS, rows_shifted)),
    "psi": Rule(
        _either("psi_side", *_TURN),
        _PI,
        (radians_for_degrees, slips.offset_ignored, slips.stale_radius, rows_shifted),
        turn_distance,
    ),
    "rho": Rule(
        (
            *_either("psi_side", _PLAIN, _UNSIGNED, _REVERSED),
            *(replace(r, givens={"by_derivatives": True}) for r in (_PLAIN, _UNSIGNED)),
        ),
        _JUMPS,
        (slips.stale_radius, rows_shifted),
        _curvature_distance,
        free_where_points_repeat=True,
    ),
    "rho_min": Rule(_either("psi_side", _PLAIN, Reading(givens={"least_by_size": True})), _JUMPS),
    "R_max": Rule(alternatives=_PI),
}
