"""The left of the sheet: the motion diagrams on one scale factor, and the limit under them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gradekit.core.ticks import round_step
from gradekit.courses.followers import geometry
from gradekit.courses.followers.formulas import fine_motion, phases_of
from gradekit.courses.followers.solution import Solution
from gradekit.courses.motion.drawing import draw_phases
from gradekit.eskd.charts import Chart, fit_chart, scale_factor, signed
from gradekit.eskd.numbering import number_points
from gradekit.eskd.pen import CHAIN, DASHED, Pen
from gradekit.eskd.shapes import Rect
from gradekit.mechanics.arrays import Array

_LEFT, _WIDTH, _TOP, _BOTTOM = 50.0, 340.0, 545.0, 145.0
_APART = 24.0
_LIMIT_AREA = Rect(_LEFT, 35, _WIDTH, 82)


def _curves(solution: Solution) -> tuple[Array, list[Array]]:
    """Over the working phases: S, S′, S″, and Θ or, for a flat face, ρ."""
    variant = solution.variant
    fine = fine_motion(variant).thinned()
    limited = geometry.curvature_radius if variant.follower == "flat" else geometry.pressure_angle
    working = fine.angle <= phases_of(variant).bounds[3] + 1e-6
    curves = (
        fine.displacement,
        fine.velocity,
        fine.acceleration,
        limited(variant, solution.sizes, fine),
    )
    return fine.angle[working], [curve[working] for curve in curves]


def motion_charts(solution: Solution) -> list[Chart]:
    angle, (*curves, limited) = _curves(solution)
    end, ranges = (
        float(angle[-1]),
        [(min(curve.min(), 0.0), float(curve.max())) for curve in curves],
    )
    room = _TOP - _BOTTOM - 2 * _APART
    factor = scale_factor(sum(high - low for low, high in ranges), room)
    spare = (room - sum(high - low for low, high in ranges) / factor) / 3
    charts, top = [], _TOP
    for low, high in ranges:
        charts.append(
            Chart(
                complex(_LEFT, top - high / factor),
                scale_factor(end, _WIDTH),
                factor,
                (0, end),
                (low, high),
            )
        )
        top -= (high - low) / factor + _APART + spare
    limit = solution.variant.allowed_angle
    return [*charts, fit_chart(_LIMIT_AREA, end, [limited, np.array([-limit, limit])])]


def draw_diagrams(pen: Pen, solution: Solution, words: Mapping[str, Any]) -> None:
    variant, charts, (angle, curves) = solution.variant, motion_charts(solution), _curves(solution)
    bounds, is_flat = phases_of(variant).bounds[:4], variant.follower == "flat"
    keys = ("S", "dS", "d2S", "rho" if is_flat else "theta")
    for chart, key, curve in zip(charts, keys, curves, strict=True):
        chart.axes(pen, words["angle"], words[key], round_step(15 * chart.x_factor))
        for bound in bounds[1:]:
            pen.line([chart.at(bound, level) for level in chart.y_range], DASHED)
        chart.curve(pen, np.r_[0, angle], np.r_[curve[-1], curve])
        for point in chart.points(solution.workings["phi"], solution.workings[key])[:-1]:
            pen.dot(point)
    points = charts[1].points(solution.workings["phi"], solution.workings["dS"])[:-1]
    number_points(pen, points, [str(row) for row in range(len(points))])
    draw_phases(pen, charts[0], bounds, 3.5)
    for level in (
        (variant.least_curvature_radius,)
        if is_flat
        else (variant.allowed_angle, -variant.allowed_angle)
    ):
        pen.line([charts[3].at(0, level), charts[3].at(bounds[3], level)], CHAIN)
        pen.label(
            charts[3].at(bounds[3], level) + 2 + (3j if not is_flat else 6j),
            words["least_rho"].format(signed(level)) if is_flat else f"{signed(level)}°",
            align=0,
        )
    factors = (signed(charts[0].x_factor), signed(charts[0].y_factor), signed(charts[3].y_factor))
    pen.label(
        complex(_LEFT, 16),
        words["factors_flat" if is_flat else "factors"].format(*factors),
        align=0,
    )
