"""What each quantity is computed from. Keys are those of the answer format."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from gradekit.core.track import Raster
from gradekit.core.workings import Formula, Workings
from gradekit.courses.followers import geometry
from gradekit.courses.followers.variants import Variant
from gradekit.courses.motion.formulas import MOTION, circle_radii, motion_givens, named_law
from gradekit.courses.motion.track import END, RETURN, RISE, even_raster
from gradekit.mechanics import flat_face, motion
from gradekit.mechanics.arrays import Array, among
from gradekit.mechanics.curves import Points

STEPS = 8
RASTER = even_raster(STEPS)
PATH_KEYS = ("S", "dS", "d2S")
ANGLE_KEYS = ("gamma", "dgamma", "d2gamma")
"""A rocker's motion may be tabulated by the arm's angle, or by the roller's arc l·γ."""


def phases_of(variant: Variant) -> motion.Phases:
    return motion.Phases(variant.rise, variant.upper_dwell, variant.fall)


@lru_cache(maxsize=128)
def fine_motion(variant: Variant) -> motion.Motion:
    return motion.fine_motion(named_law(variant.law), phases_of(variant), variant.stroke)


def _tabulated(w: Workings) -> motion.Motion:
    arm = w["variant"].arm
    to_length = {"gamma": math.radians(arm), "dgamma": arm, "d2gamma": arm}
    return motion.Motion(w["phi"], *(w[key] * to_length.get(key, 1) for key in w["motion_keys"]))


def _felt(w: Workings, *, on_table: bool) -> motion.Motion:
    return geometry.turning_against(
        w["motion"] if on_table else fine_motion(w["variant"]), w["side"]
    )


def _steepest(w: Workings, *, on_table: bool) -> float:
    angles = (
        w["theta"]
        if on_table
        else geometry.pressure_angle(w["variant"], w["sizes"], _felt(w, on_table=False))
    )
    return float(np.abs(angles).max())


def _curvature(w: Workings, *, on_table: bool) -> Array:
    return geometry.curvature_radius(w["variant"], w["sizes"], _felt(w, on_table=on_table))


def _profile(w: Workings, turning: int, wall: int) -> Points:
    """In the cam's own axes, for a cam that turns with the reference's or against it.

    `wall` is 0 for the pitch curve, 1 for the working profile and −1 for a groove's outer wall.
    """
    moving = geometry.turning_against(w["motion"], turning)
    moving = replace(moving, angle=turning * moving.angle)
    if w["variant"].follower == "flat" and wall:
        return flat_face.profile(moving, w["sizes"].prime_radius)
    path = geometry.path(w["variant"], w["sizes"], moving)
    wall = wall if w["variant"].has_groove else abs(wall)
    return path.envelope(wall * w["roller_radius"] if wall else 0.0)


def _coordinate(w: Workings, axis: str) -> Array:
    """Along the frame's x or y, or along or across the radius of the first point."""
    points = w["points"] / (w["points"][0] / abs(w["points"][0]) if "first" in axis else 1)
    return np.asarray(points.real if axis.startswith("x") else points.imag)


def _polar_angle(w: Workings) -> Array:
    lead = w["points"] / w["points"][0] / np.exp(1j * w["turning"] * np.radians(w["phi"]))
    return np.asarray(w["phi"] + w["turning"] * np.angle(lead, deg=True))


def _table_curvature(w: Workings) -> Array:
    if not w["by_points"] or w["variant"].follower == "flat":
        return _curvature(w, on_table=True)
    return np.asarray(w["side"] * circle_radii(w, _profile(w, w["side"], 0)))


def _least_curvature(w: Workings) -> float:
    radii = _table_curvature(w) if w["on_table"] else _curvature(w, on_table=False)
    return geometry.least_radius(w["variant"], radii)


FORMULAS: Mapping[str, Formula] = {
    **MOTION,
    "gamma": lambda w: w["K_S"] * w["swing"],
    "dgamma": lambda w: motion.velocity_analogue(
        w["K_V"], w["swing"] * w["pi"] / 180, w["phase"], w["direction"]
    ),
    "d2gamma": lambda w: motion.acceleration_analogue(
        w["K_A"], w["swing"] * w["pi"] / 180, w["phase"]
    ),
    "motion": _tabulated,
    "theta": lambda w: geometry.pressure_angle(w["variant"], w["sizes"], _felt(w, on_table=True)),
    "theta_max": lambda w: _steepest(w, on_table=w["on_table"]),
    "true_theta_max": partial(_steepest, on_table=False),
    "rho": _table_curvature,
    "true_rho": lambda w: _curvature(w, on_table=True),
    "stroke_ends": lambda w: among(w["raster"], (*RISE, *RETURN, END)),
    "rho_min": _least_curvature,
    "true_rho_min": lambda w: geometry.least_radius(w["variant"], _curvature(w, on_table=False)),
    "points": lambda w: _profile(w, w["turning"], w["wall"]),
    "R": lambda w: np.abs(w["points"]),
    "psi": _polar_angle,
    "x": lambda w: _coordinate(w, w["axis"] or "x"),
    "y": lambda w: _coordinate(w, w["axis"] or "y"),
    "least_face_width": lambda w: flat_face.least_face_width(_felt(w, on_table=w["on_table"])),
}


def workings_of(
    variant: Variant, raster: Raster = RASTER, formulas: Mapping[str, Formula] = FORMULAS
) -> Workings:
    """Θ and ρ still need `sizes` given. Extremes are the true ones unless `on_table` is given."""
    givens = {
        "variant": variant,
        "swing": variant.swing,
        "motion_keys": PATH_KEYS,
        "side": 1,
        "on_table": False,
        "by_points": False,
        "turning": 1,
        "wall": int(variant.follower == "flat"),
        "axis": "",
    }
    return Workings(
        formulas, motion_givens(variant.law, phases_of(variant), variant.stroke, raster) | givens
    )
