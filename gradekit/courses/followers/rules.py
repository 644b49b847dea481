"""What is accepted for each computed quantity, and which slips are looked for in it."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, replace
from functools import cache

import numpy as np

from gradekit.core.quantities import Tolerance
from gradekit.core.rules import (
    PLAIN,
    REVERSED,
    UNSIGNED,
    Givens,
    Guess,
    Reading,
    Rule,
    either_sign,
    guess,
    inverse_function_lost,
    radians_for_degrees,
    rows_shifted,
    turn_distance,
)
from gradekit.core.workings import Workings
from gradekit.courses.followers import geometry
from gradekit.courses.followers.formulas import ANGLE_KEYS
from gradekit.courses.followers.variants import Follower
from gradekit.courses.motion.rules import (
    AT_JUMPS,
    EITHER_PI,
    MOTION_RULES,
    TURN,
    ending_with_the_return,
    greatest_size,
    over_one_stroke,
    signings,
)
from gradekit.courses.motion.track import RISE
from gradekit.mechanics import rocker, translating
from gradekit.mechanics.arrays import Array, middle
from gradekit.mechanics.motion import Motion

_TRUE_OR_TABULATED: tuple[Givens, ...] = (
    {},
    *({**way, "on_table": True} for way in AT_JUMPS),
    {"on_table": True, "by_points": True},
)
_PROFILES = [{"wall": wall, "turning": turning} for wall in (0, 1, -1) for turning in (1, -1)]
"""The pitch curve or either of its envelopes, of a cam that turns either way."""


def _from_any_ray(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
    """A polar angle may be counted from the first point, the line of centres or an axis."""
    lead = np.exp(1j * np.radians(given - expected))
    start = np.angle(np.nansum(lead, axis=-1, keepdims=True), deg=True)
    from_first = turn_distance(given, expected, tolerance, w)
    return np.asarray(np.fmin(from_first, turn_distance(given - start, expected, tolerance, w)))


def _own_swing(before: Workings, after: Workings) -> Givens:
    top = after["raster"].index(RISE[1])
    swing = after["gamma"][top] / after["K_S"][top]
    return {"swing": swing, "stroke": after["variant"].arm * math.radians(swing)}


def _sizes_in_angles(w: Workings, angles: Array) -> Iterator[Givens]:
    given, variant = ~np.isnan(angles), w["variant"]
    table = Motion(*(column[given] for column in astuple(w["motion"])))
    for signed in signings(angles, w, "theta"):
        for side in (1, -1):
            felt = geometry.turning_against(table, side)
            if variant.follower == "rocker":
                found = rocker.rocker_behind(signed[given], felt, variant.arm)
                sizes = {"R0": found.prime_radius, "center_distance": found.centre_distance}
            else:
                e, radius = translating.sizes_behind(
                    signed[given], felt.displacement, felt.velocity
                )
                sizes = {"R0": radius} | ({"e": e} if variant.offset is None else {})
            yield {**sizes, "side": side}


def _radius_in_curvature(w: Workings, radii: Array) -> Iterator[Givens]:
    """Under a flat face, ρ = R0 + S + S″."""
    yield {"R0": middle((radii - w["S"] - w["d2S"])[~np.isnan(radii)])}


def degrees_in_trig(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def change(w: Workings) -> Workings:
        return w.given(**{key: w.given(phi=np.degrees(w["phi"]))[key]})

    yield guess("degrees_in_trig", change)


def _coordinate(*axes: str) -> Rule:
    readings = tuple(
        Reading(sign, {**profile, "axis": axis})
        for profile in _PROFILES
        for axis in axes
        for sign in (1.0, -1.0)
    )
    return Rule(readings, slips=(degrees_in_trig,))


_RULES: Mapping[str, Rule] = {
    **MOTION_RULES,
    "gamma": replace(MOTION_RULES["S"], readings=TURN, implies=_own_swing),
    "dgamma": MOTION_RULES["dS"],
    "d2gamma": MOTION_RULES["d2S"],
    # The side is the direction of rotation, which a student may take either way.
    "theta": Rule(
        either_sign("side", PLAIN, REVERSED, UNSIGNED),
        EITHER_PI,
        (radians_for_degrees, inverse_function_lost, rows_shifted),
        reveals=("R0", "center_distance", "e"),
        recover=_sizes_in_angles,
    ),
    "theta_max": Rule(
        either_sign("side", PLAIN, REVERSED),
        _TRUE_OR_TABULATED[:2],
        (radians_for_degrees, over_one_stroke(greatest_size, "theta")),
        truer="true_theta_max",
    ),
    "R": Rule(tuple(Reading(givens=profile) for profile in _PROFILES)),
    "psi": Rule(
        tuple(Reading(sign, profile) for profile in _PROFILES for sign in (1.0, -1.0)),
        slips=(radians_for_degrees,),
        distance=_from_any_ray,
    ),
    "x": _coordinate("x", "y", "x of the first", "y of the first"),
    "y": _coordinate("y", "x", "y of the first", "x of the first"),
    "rho": Rule(
        either_sign("side", PLAIN, UNSIGNED, REVERSED),
        (*AT_JUMPS, {"by_points": True}),
        (rows_shifted,),
        free_rows="stroke_ends",
        truer="true_rho",
    ),
    "rho_min": Rule(either_sign("side", PLAIN), _TRUE_OR_TABULATED, truer="true_rho_min"),
}


@cache
def rules_for(follower: Follower) -> Mapping[str, Rule]:
    absent = {"rocker": (), "roller": ANGLE_KEYS, "flat": (*ANGLE_KEYS, "theta", "theta_max")}
    rules = {key: rule for key, rule in _RULES.items() if key not in absent[follower]}
    if follower == "flat":
        rules["rho"] = replace(rules["rho"], reveals=("R0",), recover=_radius_in_curvature)
    return ending_with_the_return(rules)
