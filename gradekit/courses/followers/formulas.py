"""What each quantity is computed from. Keys are those of the answer format."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from gradekit.core.workings import Formula, Workings
from gradekit.courses.followers import geometry
from gradekit.courses.followers.variants import Variant
from gradekit.courses.motion.formulas import MOTION, motion_givens, named_law
from gradekit.mechanics import flat_face, motion
from gradekit.mechanics.arrays import Array

STEPS = 8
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


def _steepest(w: Workings) -> float:
    angles = (
        w["theta"]
        if w["on_table"]
        else geometry.pressure_angle(w["variant"], w["sizes"], _felt(w, on_table=False))
    )
    return float(np.abs(angles).max())


def _curvature(w: Workings, *, on_table: bool) -> Array:
    return geometry.curvature_radius(w["variant"], w["sizes"], _felt(w, on_table=on_table))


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
    "theta_max": _steepest,
    "rho": lambda w: _curvature(w, on_table=True),
    "rho_min": lambda w: geometry.least_radius(w["variant"], _curvature(w, on_table=w["on_table"])),
    "least_face_width": lambda w: flat_face.least_face_width(_felt(w, on_table=w["on_table"])),
}


def workings_of(variant: Variant, steps: int = STEPS) -> Workings:
    """Θ and ρ still need `sizes` given. Extremes are the true ones unless `on_table` is given."""
    givens = {
        "variant": variant,
        "swing": variant.swing,
        "motion_keys": PATH_KEYS,
        "side": 1,
        "on_table": False,
    }
    return Workings(
        FORMULAS, motion_givens(variant.law, phases_of(variant), variant.stroke, steps) | givens
    )
