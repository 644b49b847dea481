"""The sheet of S, S′ and S″ for one law, and the note's plot of the pressure angle."""

from collections.abc import Mapping
from dataclasses import astuple
from functools import partial
from typing import Any

import numpy as np

from gradekit.courses.cam.formulas import TARGET_ROWS, phases_of
from gradekit.courses.cam.solution import Cam
from gradekit.courses.motion.drawing import draw_phases
from gradekit.eskd.charts import Chart, fit_chart, signed
from gradekit.eskd.flow import Block
from gradekit.eskd.pages import A4, Page
from gradekit.eskd.pen import CHAIN, DASHED, Pen
from gradekit.eskd.shapes import Rect
from gradekit.eskd.title_blocks import Document
from gradekit.mechanics import translating
from gradekit.mechanics.arrays import Array

_KEYS = ("S", "dS", "d2S")
_AREAS = (Rect(40, 212, 144, 50), Rect(40, 143, 144, 51), Rect(40, 74, 144, 51))
_ANGLE_STEP = 30


def _curves(cam: Cam) -> tuple[Array, ...]:
    return astuple(cam.fine_motion.thinned())


def motion_charts(cam: Cam) -> list[Chart]:
    return [
        fit_chart(area, 360, [values])
        for area, values in zip(_AREAS, _curves(cam)[1:], strict=True)
    ]


def graphs_document(cam: Cam, words: Mapping[str, Any]) -> Document:
    page = Page(A4, partial(_draw_graphs, cam=cam, words=words["graphs"]))
    return Document(words["graphs"]["name"].format(law=cam.law), words["code"], "2", [page])


def _draw_graphs(pen: Pen, cam: Cam, words: Mapping[str, Any]) -> None:
    charts, (angle, *curves) = motion_charts(cam), _curves(cam)
    bounds = phases_of(cam.variant).bounds
    for chart, key, curve in zip(charts, _KEYS, curves, strict=True):
        chart.axes(pen, words["angle"], words[key], _ANGLE_STEP)
        for bound in bounds[1:-1]:
            pen.line([chart.at(bound, level) for level in chart.y_range], DASHED)
        chart.curve(pen, np.r_[0, angle], np.r_[0, curve])
        for point in chart.points(cam.column("phi"), cam.column(key)):
            pen.dot(point, 0.6)
    for row, target in zip(TARGET_ROWS, cam.variant.targets, strict=True):
        point = charts[0].at(cam.column("phi")[row], target)
        _cross(pen, point)
        # On the side of the cross that is away from the curve.
        is_under = (
            target < cam.column("S")[row] - 2 * charts[0].y_factor
            and (point - charts[0].origin).imag > 6
        )
        pen.label(
            point + (2 - 4j if is_under else -1 + 2.8j),
            f"$S_{{{row + 1}}}$",
            3,
            align=0 if is_under else 1,
            clear=True,
        )
    draw_phases(pen, charts[0], bounds, 3)
    factors = [
        signed(factor) for factor in (charts[0].x_factor, *(chart.y_factor for chart in charts))
    ]
    pen.label(112.5 + 59j, words["factors"].format(*factors), 3)
    pen.dot(41 + 52j, 0.6)
    pen.label(44 + 50.7j, words["positions"], 3, align=0)
    _cross(pen, 125 + 52j)
    pen.label(129 + 50.7j, words["targets"], 3, align=0)


def _cross(pen: Pen, point: complex) -> None:
    for arm in (1.3 + 1.3j, 1.3 - 1.3j):
        pen.line([point - arm, point + arm])


def pressure_figure(cam: Cam, width: float, words: Mapping[str, Any]) -> Block:
    angle, displacement, velocity, _ = _curves(cam)
    theta = translating.pressure_angle(displacement, velocity, cam.prime_radius, cam.offset)
    limit = cam.variant.allowed_angle

    def draw(pen: Pen, corner: complex) -> None:
        area = Rect(corner.real + (width - 144) / 2 - 4, corner.imag - 58, 144, 49)
        chart = fit_chart(area, 360, [theta, np.array([-limit, limit])])
        chart.axes(pen, words["graphs"]["angle"], words["graphs"]["theta"], _ANGLE_STEP)
        for sign in (1, -1):
            pen.line([chart.at(0, sign * limit), chart.at(360, sign * limit)], CHAIN)
            text = words["graphs"]["limit"].format(
                sign="" if sign > 0 else "−", angle=signed(limit)
            )
            pen.label(
                chart.at(357, sign * limit) + (-5j if sign > 0 else 2.4j),
                text,
                3,
                align=1,
                clear=True,
            )
        chart.curve(pen, angle, theta)
        for point in chart.points(cam.column("phi"), cam.column("theta")):
            pen.dot(point, 0.6)

    return Block(65, draw)
