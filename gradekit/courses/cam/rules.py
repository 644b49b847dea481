"""What is accepted for each computed quantity, and which slips are looked for in it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from gradekit.core.quantities import Tolerance
from gradekit.core.rules import (
    PLAIN,
    REVERSED,
    UNSIGNED,
    Givens,
    Reading,
    Rule,
    either_sign,
    inverse_function_lost,
    plain_distance,
    radians_for_degrees,
    rows_shifted,
    turn_distance,
    wrong_datum,
)
from gradekit.core.track import Raster
from gradekit.core.workings import Formula, Workings
from gradekit.courses.cam import slips
from gradekit.courses.cam.formulas import FORMULAS, RASTER, law_workings
from gradekit.courses.cam.variants import Variant
from gradekit.courses.motion.formulas import jumps
from gradekit.courses.motion.rules import (
    AT_JUMPS,
    EITHER_PI,
    MOTION_RULES,
    PHASE_SLIPS,
    TURN,
    ending_with_the_return,
    greatest_size,
    other_law,
    over_one_stroke,
    return_sign_lost,
    signings,
)
from gradekit.courses.motion.track import END, RETURN, RISE, even_raster
from gradekit.mechanics import curves, motion, translating
from gradekit.mechanics.arrays import Array, Mask, among

_NEARLY_STRAIGHT = 3
"""Beyond this many R0, radii are compared as curvatures."""


_FINE = even_raster(200)


def _exact_radius(w: Workings, side: int) -> Array:
    moving = motion.Motion(w["phi"], w["S"], w["dS"], w["d2S"])
    return translating.path(moving, w["R0"], side * w["e"]).curvature_radius


def _least(w: Workings, radii: Array) -> float:
    return curves.least_convex_radius(np.abs(radii) if w["least_by_size"] else radii)


def _finely(w: Workings) -> Workings:
    """The same cam between the rows of its table too, whatever columns the student typed."""
    names = ("law", "phases", "stroke", "pi", "at_jumps", "e", "R0", "side", "psi_side")
    return Workings(MARKING_FORMULAS, {name: w[name] for name in names} | {"raster": _FINE})


def _forward(w: Workings, k_s: Array) -> Array:
    """A student who counts c upwards on the return too has 1 − K_S there."""
    return np.where(w["direction"] < 0, 1 - k_s, k_s) if w["counts_forward"] else k_s


def _stroke_ends(w: Workings) -> Mask:
    """Rows whose neighbours the manual does not settle."""
    ends = (RISE[0], END) if w["profile_raster"] == RASTER else (*RISE, *RETURN, END)
    return among(w["raster"], ends)


MARKING_FORMULAS: Mapping[str, Formula] = {
    **FORMULAS,
    "by_derivatives": lambda w: False,
    "least_by_size": lambda w: False,
    "counts_forward": lambda w: False,
    "K_S": lambda w: _forward(w, FORMULAS["K_S"](w)),
    "S": lambda w: _forward(w, w["K_S"]) * w["stroke"],
    "true_theta_max": lambda w: _finely(w)["theta_max"],
    "rho": lambda w: _exact_radius(w, w["side"]) if w["by_derivatives"] else FORMULAS["rho"](w),
    "true_rho": lambda w: _exact_radius(w, w["side" if w["by_derivatives"] else "psi_side"]),
    "curvature": lambda w: 1 / w["rho"],
    "stroke_ends": _stroke_ends,
    "rho_min": lambda w: _least(w, w["rho"]),
    "true_rho_min": lambda w: min(_least(w, _finely(w)["true_rho"]), w["R0"]),
}


def marking_workings(variant: Variant, law: int, raster: Raster = RASTER) -> Workings:
    """On the manual's positions, works of one variant share all that does not rest on e and R0."""
    if raster == RASTER:
        return _usual_workings(variant, law)
    return law_workings(variant, law, MARKING_FORMULAS, raster)


@lru_cache(maxsize=512)
def _usual_workings(variant: Variant, law: int) -> Workings:
    return law_workings(variant, law, MARKING_FORMULAS)


def _curvature_distance(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
    bend = np.abs(1 / given - 1 / expected) * _NEARLY_STRAIGHT * w["R0"] / tolerance.relative
    distance: Array = np.fmin(plain_distance(given, expected, tolerance, w), bend)
    return distance


def _integral(w: Workings, own: Array, key: str, integral_key: str, skipped: Mask) -> Array:
    """The integral of a student's coefficient: a multiple of the true one, and a remainder."""
    rise, true, c = w["direction"] > 0, w[key], w["c"]
    smooth = rise & ~skipped
    scale = own[smooth] @ true[smooth] / (true[smooth] @ true[smooth])
    rest = np.where(smooth, own - scale * true, 0.0)[rise]
    area = np.append(0.0, np.cumsum((rest[1:] + rest[:-1]) / 2 * np.diff(c[rise])))
    integral: Array = scale * w[integral_key] + np.interp(c, c[rise], area)
    return integral


def _from_acceleration(before: Workings, after: Workings) -> Givens:
    k_v = _integral(before, after["K_A"], "K_A", "K_V", jumps(before["law"], before["raster"]))
    return {"K_V": k_v, **_from_velocity(before, after.given(K_V=k_v))}


def _from_velocity(before: Workings, after: Workings) -> Givens:
    return {"K_S": _integral(before, after["K_V"], "K_V", "K_S", before["direction"] == 0)}


def _sizes_in_angles(w: Workings, angles: Array) -> Iterator[Givens]:
    given = ~np.isnan(angles)
    for signed in signings(angles, w, "theta"):
        e, radius = translating.sizes_behind(signed[given], w["S"][given], w["dS"][given])
        yield {"R0": radius, "e": e}


def _sizes_in_radii(w: Workings, radii: Array) -> Iterator[Givens]:
    given = ~np.isnan(radii)
    e, radius = translating.sizes_behind_radii(radii[given], w["S"][given])
    yield {"R0": radius, "e": e}


_SIGNED_BY_STROKE = Reading("return_sign")
_OFFSET_SLIPS = (slips.radius_for_root, slips.offset_ignored, slips.stale_radius)

_RULES: Mapping[str, Rule] = {
    "K_A": Rule(
        (PLAIN, _SIGNED_BY_STROKE),
        AT_JUMPS,
        (other_law, rows_shifted),
        implies=_from_acceleration,
        differs_by_section=True,
    ),
    "K_V": Rule(
        (PLAIN, _SIGNED_BY_STROKE),
        EITHER_PI,
        (other_law, slips.missing_constant, rows_shifted),
        implies=_from_velocity,
        differs_by_section=True,
    ),
    "K_S": Rule(
        (PLAIN, Reading(givens={"counts_forward": True})),
        EITHER_PI,
        (other_law, slips.missing_constant, rows_shifted),
        differs_by_section=True,
    ),
    **MOTION_RULES,
    "V": Rule((PLAIN, REVERSED), EITHER_PI, (wrong_datum("omega"), rows_shifted)),
    "A": Rule((PLAIN,), AT_JUMPS, (wrong_datum("omega"), rows_shifted)),
    "theta": Rule(
        either_sign("side", PLAIN, REVERSED, UNSIGNED),
        EITHER_PI,
        (
            radians_for_degrees,
            inverse_function_lost,
            *_OFFSET_SLIPS,
            *PHASE_SLIPS,
            return_sign_lost,
            rows_shifted,
        ),
        reveals=("R0", "e"),
        recover=_sizes_in_angles,
    ),
    "theta_max": Rule(
        either_sign("side", PLAIN, REVERSED),
        EITHER_PI,
        (radians_for_degrees, over_one_stroke(greatest_size, "theta")),
        truer="true_theta_max",
    ),
    # Per cents with no sign, and a share under a header in per cents.
    "efficiency": Rule(
        either_sign("side", PLAIN, Reading(100.0), Reading(0.01)),
        EITHER_PI,
        (slips.degrees_in_trig, wrong_datum("friction")),
    ),
    "R": Rule(
        alternatives=EITHER_PI,
        slips=(*_OFFSET_SLIPS, rows_shifted),
        reveals=("R0",),
        recover=_sizes_in_radii,
    ),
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
        (slips.degrees_in_trig, slips.stale_radius, rows_shifted),
        _curvature_distance,
        free_rows="stroke_ends",
        truer="true_rho",
    ),
    "rho_min": Rule(
        either_sign("psi_side", PLAIN, Reading(givens={"least_by_size": True})),
        AT_JUMPS,
        (over_one_stroke(curves.least_convex_radius, "rho"),),
        truer="true_rho_min",
    ),
    "R_max": Rule(alternatives=EITHER_PI),
}
RULES = ending_with_the_return(_RULES)
