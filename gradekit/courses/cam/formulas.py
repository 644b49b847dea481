"""What each quantity of one law is computed from. Keys are those of the answer format."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from gradekit.core.track import Raster
from gradekit.core.workings import Formula, Workings
from gradekit.courses.cam.variants import Variant
from gradekit.courses.motion.formulas import MOTION, circle_radii, motion_givens, unit_turn
from gradekit.courses.motion.track import even_raster
from gradekit.mechanics import curves, motion, translating
from gradekit.mechanics.arrays import Array

STEPS = 20
"""A stroke's steps in the manual's tables, which makes 43 positions."""
ROWS = 2 * STEPS + 3
TARGET_ROWS = [5, 15]
"""Positions 6 and 16, counted from 0."""

RASTER = even_raster(STEPS)
C = unit_turn(STEPS).c


def phases_of(variant: Variant) -> motion.Phases:
    return motion.Phases(variant.rise, variant.upper_dwell, variant.fall)


def _curvature_radius(w: Workings) -> Array:
    return circle_radii(w, w["R"] * np.exp(1j * w["psi"] * w["pi"] / 180))


FORMULAS: Mapping[str, Formula] = {
    **MOTION,
    "V": lambda w: w["omega"] * w["dS"],
    "A": lambda w: w["omega"] ** 2 * w["d2S"],
    "theta": lambda w: translating.pressure_angle(
        w["S"], w["dS"], w["R0"], w["side"] * w["e"], w["pi"]
    ),
    "theta_max": lambda w: float(np.abs(w["theta"]).max()),
    "efficiency": lambda w: translating.efficiency(w["theta_max"], w["friction"], w["pi"]),
    "R": lambda w: translating.pitch_radius(w["S"], w["R0"], w["e"]),
    "psi": lambda w: translating.polar_angle(
        w["phi"], w["R"], w["R0"], w["psi_side"] * w["e"], w["pi"]
    ),
    "rho": _curvature_radius,
    "rho_min": lambda w: curves.least_convex_radius(w["rho"]),
    "R_max": lambda w: float(np.max(w["R"])),
}


def law_workings(
    variant: Variant, law: int, formulas: Mapping[str, Formula] = FORMULAS, raster: Raster = RASTER
) -> Workings:
    """The workings of one law. Θ and all that follows it still need `e` and `R0` given."""
    return Workings(formulas, _givens(variant, law, raster))


@lru_cache(maxsize=1024)
def _givens(variant: Variant, law: int, raster: Raster) -> Mapping[str, object]:
    return {
        **motion_givens(law, phases_of(variant), variant.stroke, raster),
        "omega": variant.omega,
        "friction": variant.friction,
        # Students sign e in (15) and in (17) by rules of their own.
        "side": 1,
        "psi_side": 1,
    }
