"""The slips that students make, each as the workings of someone who made it."""

import math
from collections.abc import Iterable

import numpy as np

from gradekit.core.workings import Workings
from gradekit.courses.cam.formulas import DIRECTION, C
from gradekit.grading.rules import Guess, guess
from gradekit.mechanics import laws, translating
from gradekit.mechanics.arrays import Array

_FIT_STEPS = 8
_RADIUS_RANGE = 5
"""An earlier R0 is sought within this many times the final one."""


def offset_ignored(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def in_numerator(w: Workings) -> Workings:
        height = translating.base_height(w["R0"], w["e"])
        return w.given(theta=w.given(e=0.0, R0=height)["theta"])

    yield guess("offset_ignored", lambda w: w.given(e=0.0))
    if key == "theta":
        yield guess("offset_ignored", in_numerator)


def radius_for_root(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def change(w: Workings) -> Workings:
        slipped = (
            w.given(R0=math.hypot(w["R0"], w["e"]))["theta"] if key == "theta" else w["S"] + w["R0"]
        )
        return w.given(**{key: slipped})

    yield guess("radius_for_root", change)


def stale_radius(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    radius = fit_radius(w, key, given)
    if radius is not None:
        yield guess(
            "stale_radius",
            lambda w: w.given(R0=radius),
            radius=round(radius, 2),
            stated=float(w["R0"]),
        )


def fit_radius(w: Workings, key: str, given: Array) -> float | None:
    """The R0 with which the workings give this column, by Newton's method on the median cell."""

    def column(radius: float) -> Array:
        values: Array = w.given(R0=radius)[key]
        return 1 / values if key == "rho" else values

    target = 1 / given if key == "rho" else given
    radius = float(w["R0"])
    least, most = max(abs(w["e"]) * 1.001, radius / _RADIUS_RANGE), radius * _RADIUS_RANGE
    for _ in range(_FIT_STEPS):
        here = column(radius)
        slope = (column(radius + 1e-3) - here) / 1e-3
        telling = np.isfinite(target) & (np.abs(slope) > np.max(np.abs(slope)) / 4)
        if not telling.any():
            return None
        step = float(np.median(((target - here) / slope)[telling]))
        radius = min(max(radius + step, (radius + least) / 2), most)
        if abs(step) < 1e-4:
            return radius
    return None


def missing_constant(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    """Piece by piece, the dropped constant that fits best, or the error of the piece before."""
    law, residual = laws.standard_law(w["law"]), given - w[key]
    scale = law.divisor.value()
    error, miss = np.zeros_like(C), np.full_like(C, np.inf)
    slope = level = 0.0
    for piece in law.pieces:
        start, end = float(piece.start), float(piece.end)
        first, second = (
            c.value() / scale for c in (piece.velocity_constant, piece.displacement_constant)
        )
        velocity, displacement = (
            curve.at(piece.start).value() / scale for curve in piece.curves[1:]
        )
        if key == "K_V":
            options = [(0.0, shift) for shift in (0.0, level, -first, -velocity)]
        else:
            options = [
                (a, b)
                for a in (0.0, slope, -first, -velocity)
                for b in (0.0, level, a * start, a * start - second, -displacement)
            ]
        rows = (start - 1e-9 < C) & (end + 1e-9 > C) & (DIRECTION != 0)
        misses = [np.abs(residual - a * (C - start) - b) for a, b in options]
        best = int(np.argmin([np.nansum(np.minimum(each[rows], 0.1)) for each in misses]))
        slope, level = options[best]
        # A row at a joint may follow either piece.
        better = rows & ~(misses[best] >= miss)
        error[better], miss[better] = (slope * (C - start) + level)[better], misses[best][better]
        level += slope * (end - start)
    if abs(residual[-1] - error[0]) < abs(residual[-1]):
        error[-1] = error[0]
    if np.any(np.abs(error) > 1e-9):
        yield guess("missing_constant", lambda w: w.given(**{key: w[key] + error}))
