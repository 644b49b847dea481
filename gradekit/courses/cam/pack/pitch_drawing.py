"""The drawing of the pitch curve."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from gradekit.courses.cam.formulas import STEPS, phases_of
from gradekit.courses.cam.pack.cam_view import View, filled_remarks
from gradekit.courses.cam.solution import Cam
from gradekit.courses.motion.drawing import (
    phase_label,
)
from gradekit.eskd import dimensions
from gradekit.eskd.charts import signed
from gradekit.eskd.pages import A3_UPRIGHT, Page
from gradekit.eskd.pen import THICK, THIN, Pen
from gradekit.eskd.scales import best_sheet, draw_grid, draw_remarks
from gradekit.eskd.shapes import Rect, polar
from gradekit.eskd.title_blocks import Document

_NUMBERS, _PHASES = 3.0, 16.0
"""How far outside the greatest circle the points' numbers and the phase angles stand."""
_NUMBER_SIZE = 2.5
_TABLE_HEIGHT = 42


def pitch_document(cam: Cam, words: Mapping[str, Any], *, clockwise: bool) -> Document:
    remarks, reach = filled_remarks(words["pitch"]["remarks"], cam), cam.value("R_max") * (1 + 1j)
    paper, at = best_sheet([-reach, reach], (23, 23, 23, 32), len(remarks), is_round=True)
    # A round drawing leaves room on an upright A3 sheet for the coordinates.
    has_table = paper == A3_UPRIGHT
    if has_table:
        at = replace(at, origin=at.origin + 0.5j * _TABLE_HEIGHT)
    view = View(cam, at, clockwise)

    def draw(pen: Pen) -> None:
        _draw_rays(pen, view)
        _draw_pitch_dimensions(pen, view)
        draw_remarks(pen, paper, remarks)
        if has_table:
            _draw_coordinates(pen, cam, words["pitch"]["coordinates"])

    return Document(words["pitch"]["name"], words["code"], "1", [Page(paper, draw)], at.ratio)


def _draw_coordinates(pen: Pen, cam: Cam, headings: list[str]) -> None:
    for band, rows in enumerate((range(STEPS + 1), range(STEPS + 1, 2 * STEPS + 2))):
        cells = [
            headings,
            *(
                [str(row + 1), *(signed(cam.column(key)[row], 2) for key in ("R", "psi"))]
                for row in rows
            ),
        ]
        draw_grid(pen, Rect(25, 109 - 21 * band, 262, 18), cells)


def _draw_rays(pen: Pen, view: View) -> None:
    cam, centre = view.cam, view.at.origin
    angles, bounds = cam.column("phi") % 360, phases_of(cam.variant).bounds
    offset_circle = abs(cam.offset) * view.at.scale
    dimensions.centre_lines(pen, centre, view.outer + 1.5)
    for reach in filter(None, (offset_circle, view.inner, view.outer)):
        pen.circle(centre, reach, THIN)
    names: dict[float, list[str]] = {}
    for number, angle in enumerate(angles.tolist(), 1):
        names.setdefault(round(angle, 6), []).append(str(number))
    steps = np.diff(sorted(names))
    is_tight = math.radians(float(steps.min())) * (view.outer + _NUMBERS) < 1.3 * _NUMBER_SIZE
    for index, (angle, numbers) in enumerate(names.items()):
        is_bound = bool(np.isclose(angle, bounds).any())
        end = view.outer + _NUMBERS - 1 + (5 if is_tight and index % 2 else 0)
        start = view.on_ray(angle, offset_circle if is_bound else view.inner)
        pen.line([start, view.on_ray(angle, end)])
        outwards = (view.on_ray(angle, end) - start) / abs(view.on_ray(angle, end) - start)
        text, turn = "; ".join(numbers), dimensions.readable(outwards)
        length = pen.width(text, _NUMBER_SIZE)
        middle = view.on_ray(angle, end) + (0.8 + length / 2) * outwards
        pen.label(middle - polar(_NUMBER_SIZE / 2, turn + 90), text, _NUMBER_SIZE, angle=turn)
        if is_bound:
            pen.line(
                [
                    middle + (length / 2 + 0.8) * outwards,
                    view.on_ray(angle, view.outer + _PHASES + 2),
                ]
            )
    pen.line(view.all(cam.profile())[::2], THICK, closed=True)
    for point in view.points[:-1]:
        pen.dot(point, 0.7)
    pen.dot(centre)


def _draw_pitch_dimensions(pen: Pen, view: View) -> None:
    cam, centre, ring = view.cam, view.at.origin, view.outer + _PHASES
    for number, (start, end) in enumerate(pairwise(phases_of(cam.variant).bounds), 1):
        if end > start:
            first, sweep = view.bearing(start, ring), (end - start) * (1 if view.clockwise else -1)
            dimensions.angular(
                pen, centre, ring, first, first + sweep, phase_label(number, start, end)
            )
    # The stroke is measured on a tangent, which must pass clear of the radii.
    stroke_share, inner_share, outer_share = (0.8, 0.2, 0.5) if cam.offset > 0 else (0.2, 0.4, 0.62)
    for share, reach, text in (
        (inner_share, view.inner, f"$R_0$ = {signed(cam.prime_radius, 2)}"),
        (outer_share, view.outer, f"$R_{{max}}$ = {signed(cam.value('R_max'), 2)}"),
    ):
        # The text must not lie across the profile: it goes where there is more room.
        band = reach - view.inner
        bearing = dimensions.off_axes(view.bearing(view.at_rest(share), reach))
        dimensions.radius(pen, centre, reach, bearing, text, band if band < view.inner else 0)
    angle = view.at_rest(stroke_share)
    foot, low, high = (
        view.on_ray(angle, reach)
        for reach in (abs(cam.offset) * view.at.scale, view.inner, view.outer)
    )
    pen.line([foot, low])
    dimensions.linear(
        pen,
        *((low, high) if abs(high - low) > 19 else (high, low)),
        high - low,
        low,
        f"H = {signed(cam.variant.stroke)}",
    )
    if cam.offset:
        pen.line([centre + 1j * (view.outer + 9), centre + 1j * ring])
    side = 1 if view.clockwise else -1
    pen.label(centre - 3.5 * side + 1.5j, "O", clear=True)
    view.draw_offset(pen, ring + 8)
    view.draw_turning(pen, ring + 13)
