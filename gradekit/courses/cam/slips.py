"""The slips that students make, each as the workings of someone who made it."""

import math
from collections.abc import Iterable

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.rules import Guess, fit_given, guess
from gradekit.core.workings import Workings
from gradekit.mechanics import laws, translating
from gradekit.mechanics.arrays import Array

_RADIUS_RANGE = 5
"""An earlier R0 is sought within this many times the final one."""


def offset_ignored(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def in_numerator(w: Workings) -> Workings:
        height = translating.base_height(w["R0"], w["e"])
        return w.given(theta=w.given(e=0.0, R0=height)["theta"])

    yield guess("offset_ignored", lambda w: w.given(e=0.0))
    if key == "theta":
        yield guess("offset_ignored", in_numerator)
    if key == "psi":
        # A correction left in radians is so small that it looks much like none.
        yield Guess(
            "radians_for_degrees",
            Message("slip.correction_in_radians"),
            lambda w: w.given(psi=w["phi"] + np.radians(w["psi"] - w["phi"])),
        )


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
        facts = {"radius": round(radius, 2), "stated": float(w["R0"])}
        message = Message("slip.stale_radius", **facts)
        yield Guess("stale_radius", message, lambda w: w.given(R0=radius), outdated="R0")


def fit_radius(w: Workings, key: str, given: Array) -> float | None:
    """The R0 with which the workings give this column. ρ is fitted by its curvature."""
    key, given = ("curvature", 1 / given) if key == "rho" else (key, given)
    radius = fit_given(w, "R0", key, given, _RADIUS_RANGE)
    return radius if radius and radius > abs(w["e"]) else None


def degrees_in_trig(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def change(w: Workings) -> Workings:
        name = "psi" if key == "rho" else "theta_max"
        return w.given(**{key: w.given(**{name: np.degrees(w[name])})[key]})

    yield guess("degrees_in_trig", change)


def missing_constant(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    """Piece by piece, the dropped constant that fits best, or the error of the piece before."""
    law, residual = laws.standard_law(w["law"]), given - w[key]
    scale, c = law.divisor.value(), w["c"]
    error, miss = np.zeros_like(c), np.full_like(c, np.inf)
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
        rows = (start - 1e-9 < c) & (end + 1e-9 > c) & (w["direction"] != 0)
        misses = [np.abs(residual - a * (c - start) - b) for a, b in options]
        best = int(np.argmin([np.nansum(np.minimum(each[rows], 0.1)) for each in misses]))
        slope, level = options[best]
        # A row at a joint may follow either piece.
        better = rows & ~(misses[best] >= miss)
        error[better], miss[better] = (slope * (c - start) + level)[better], misses[best][better]
        level += slope * (end - start)
    if abs(residual[-1] - error[0]) < abs(residual[-1]):
        error[-1] = error[0]
    if np.any(np.abs(error) > 1e-9):
        yield guess("missing_constant", lambda w: w.given(**{key: w[key] + error}))
