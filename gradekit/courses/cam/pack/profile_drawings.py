"""The drawings of the pitch curve and of the working profile, and the note's diagram."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from gradekit.courses.cam.formulas import STEPS, phases_of
from gradekit.courses.cam.solution import Cam
from gradekit.courses.motion.drawing import (
    draw_return_spring,
    draw_rod,
    draw_roller,
    phase_label,
    turned,
)
from gradekit.eskd import dimensions, symbols
from gradekit.eskd.charts import signed
from gradekit.eskd.flow import Block
from gradekit.eskd.pages import A3_UPRIGHT, Page
from gradekit.eskd.pen import CHAIN, THICK, THIN, Pen, Rect, polar
from gradekit.eskd.scales import Placement, best_sheet, draw_grid, draw_remarks, place
from gradekit.eskd.title_blocks import Document
from gradekit.mechanics import translating
from gradekit.mechanics.curves import Points

_NUMBERS, _PHASES = 3.0, 16.0
"""How far outside the greatest circle the points' numbers and the phase angles stand."""
_NUMBER_SIZE = 2.5
_ROD = 24.0
_TABLE_HEIGHT = 42


@dataclass(frozen=True)
class _View:
    cam: Cam
    at: Placement
    clockwise: bool

    def all(self, points: Points) -> Points:
        return self.at.all(turned(points, clockwise=self.clockwise))

    def on_ray(self, angle: float, reach: float) -> complex:
        """On paper: the point of the follower's axis at a cam angle, so far from the centre."""
        height = translating.base_height(reach / self.at.scale, self.cam.offset)
        return complex(self.all(np.array([complex(-self.cam.offset, height) * polar(1, angle)]))[0])

    def bearing(self, angle: float, reach: float) -> float:
        return math.degrees(cmath.phase(self.on_ray(angle, reach) - self.at.origin))

    @property
    def inner(self) -> float:
        return self.cam.prime_radius * self.at.scale

    @property
    def outer(self) -> float:
        return self.cam.value("R_max") * self.at.scale

    @property
    def points(self) -> Points:
        cam = self.cam
        height = cam.column("S") + translating.base_height(cam.prime_radius, cam.offset)
        return self.all((1j * height - cam.offset) * np.exp(1j * np.radians(cam.column("phi"))))

    def at_rest(self, share: float) -> float:
        """A cam angle within the lower dwell, where the drawing has room."""
        start = min(phases_of(self.cam.variant).bounds[3], 270)
        return start + share * (360 - start)

    def draw_offset(self, pen: Pen, level: float) -> None:
        centre = self.at.origin
        if self.cam.offset:
            top = centre + 1j * level
            axis = complex(self.on_ray(0, self.inner).real, top.imag)
            first, second = sorted(
                (top, axis), key=lambda point: point.real * (1 if self.clockwise else -1)
            )
            dimensions.linear(
                pen, first - 8j, second - 8j, 1, top, f"|e| = {signed(abs(self.cam.offset))}"
            )

    def draw_turning(self, pen: Pen, reach: float) -> None:
        dimensions.turning_arrow(
            pen, self.at.origin, reach, 45 if self.clockwise else 135, "ω", clockwise=self.clockwise
        )


def _remarks(lines: list[str], cam: Cam, roller: float = 0.0) -> list[str]:
    return [line.format(law=cam.law, roller=signed(roller)) for line in lines]


def pitch_document(cam: Cam, words: Mapping[str, Any], *, clockwise: bool) -> Document:
    remarks, reach = _remarks(words["pitch"]["remarks"], cam), cam.value("R_max") * (1 + 1j)
    paper, at = best_sheet([-reach, reach], (23, 23, 23, 32), len(remarks), is_round=True)
    # A round drawing leaves room on an upright A3 sheet for the coordinates.
    has_table = paper == A3_UPRIGHT
    if has_table:
        at = replace(at, origin=at.origin + 0.5j * _TABLE_HEIGHT)
    view = _View(cam, at, clockwise)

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


def _draw_rays(pen: Pen, view: _View) -> None:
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


def _draw_pitch_dimensions(pen: Pen, view: _View) -> None:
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


def working_document(
    cam: Cam, roller: float, words: Mapping[str, Any], *, clockwise: bool
) -> Document:
    remarks, pitch = (
        _remarks(words["working"]["remarks"], cam, roller),
        turned(cam.profile(), clockwise=clockwise),
    )
    outline = np.concatenate([pitch + roller * (1 + 1j), pitch - roller * (1 + 1j)])
    paper, at = best_sheet(outline, (3, 3, 3, _ROD + 10), len(remarks))
    view = _View(cam, at, clockwise)

    def draw(pen: Pen) -> None:
        _draw_envelope(pen, view, roller)
        draw_remarks(pen, paper, remarks)

    return Document(words["working"]["name"], words["code"], "1", [Page(paper, draw)], at.ratio)


def _draw_envelope(pen: Pen, view: _View, roller: float) -> None:
    cam, centre, size = view.cam, view.at.origin, roller * view.at.scale
    pitch = view.all(cam.profile())
    travel = np.r_[0, np.cumsum(np.abs(np.diff(pitch)))]
    count = min(round(1.5 * travel[-1] / size), 60)
    for index in np.searchsorted(travel, np.arange(1, count) * travel[-1] / count):
        pen.circle(pitch[index], size, THIN)
    for direction in (1, 1j, -1, -1j):
        reach = float(((pitch - centre) / direction).real.max()) + size + 3
        pen.line([centre, centre + reach * direction], CHAIN)
    pen.line(pitch[::2], CHAIN, closed=True)
    pen.line(view.all(cam.profile(roller))[::2], THICK, closed=True)
    top = max(float(pitch.imag.max()) + size, pitch[0].imag + size) + _ROD
    _draw_follower(pen, complex(pitch[0]), size, top)
    pen.dot(centre)
    bounds = phases_of(cam.variant).bounds
    for angle, reach, length in (
        (view.at_rest(0.7), view.inner, cam.prime_radius),
        ((bounds[1] + bounds[2]) / 2, view.outer, cam.value("R_max")),
    ):
        bearing = view.bearing(angle, reach)
        dimensions.radius(
            pen,
            centre,
            reach - size,
            dimensions.off_axes(bearing) if reach == view.inner else bearing,
            f"R{signed(length - roller, 2)}",
        )
    away = 1 if (pitch[0] - centre).real >= 0 else -1
    rim = pitch[0] + polar(size, 90 - 35 * away)
    knee = rim + polar((top - _ROD + 3 - rim.imag) / math.cos(math.radians(35)), 90 - 35 * away)
    dimensions.leader(pen, rim, knee, f"R{signed(roller)}", arrowed=True)
    if cam.offset:
        pen.line([centre + 1j * (top - _ROD - centre.imag), centre + 1j * (top - centre.imag)])
    view.draw_offset(pen, top + 5 - centre.imag)
    dimensions.turning_arrow(
        pen,
        centre,
        0.45 * (view.inner - size),
        view.bearing(bounds[1] / 2, view.inner),
        "ω",
        clockwise=view.clockwise,
    )


def _draw_follower(pen: Pen, axle: complex, roller: float, top: float) -> None:
    draw_roller(pen, axle, roller)
    draw_rod(pen, axle, top)
    symbols.hinge(pen, axle)


def scheme_figure(cam: Cam, roller: float, width: float, *, clockwise: bool) -> Block:
    """The mechanism with its links numbered, to no standard scale."""
    height, pitch = 92.0, turned(cam.profile(), clockwise=clockwise)
    outline = np.append(turned(cam.profile(roller), clockwise=clockwise), pitch[0] + 1j * roller)

    def draw(pen: Pen, corner: complex) -> None:
        at = place(
            Rect(corner.real, corner.imag - height, width, height),
            outline,
            (30, 3, 30, 33),
            "any",
        )
        view, axle, size = _View(cam, at, clockwise), at(pitch[0]), roller * at.scale
        profile, top, side = view.all(cam.profile(roller)), corner.imag - 1, 1 if clockwise else -1
        pen.line(profile[::4], THICK, closed=True)
        _draw_follower(pen, axle, size, top)
        collar = draw_return_spring(pen, complex(axle.real, top))
        symbols.pivot(pen, at.origin, 5)
        rim = complex(profile[np.argmax(side * (profile - at.origin).real)])
        for number, point in enumerate(
            (
                rim - 3 * side,
                axle + 0.6 * size * side,
                collar + 4 * side,
                complex(axle.real + 3 * side, top - 9),
                collar + 2 * side + 8.5j,
            ),
            1,
        ):
            way = -side if number in (3, 5) else side
            point = complex(2 * axle.real - point.real, point.imag) if way != side else point
            dimensions.leader(pen, point, point + 17 * way + 4j, str(number))
        far = complex(profile[np.argmax(np.abs(profile - at.origin))]) - at.origin
        dimensions.turning_arrow(
            pen,
            at.origin,
            0.62 * abs(far),
            math.degrees(cmath.phase(far)),
            "ω",
            clockwise=clockwise,
        )

    return Block(height, draw)
