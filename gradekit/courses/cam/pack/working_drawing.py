"""The drawing of the working profile, and the note's diagram of the mechanism."""

import cmath
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from gradekit.courses.cam.formulas import phases_of
from gradekit.courses.cam.pack.cam_view import View, filled_remarks
from gradekit.courses.cam.solution import Cam
from gradekit.courses.motion.drawing import (
    draw_return_spring,
    draw_rod,
    draw_roller,
    turned,
)
from gradekit.eskd import dimensions, symbols
from gradekit.eskd.charts import signed
from gradekit.eskd.flow import Block
from gradekit.eskd.pages import Page
from gradekit.eskd.pen import CHAIN, THICK, THIN, Pen
from gradekit.eskd.scales import best_sheet, draw_remarks, place
from gradekit.eskd.shapes import Rect, polar
from gradekit.eskd.title_blocks import Document

_ROD = 24.0


def working_document(
    cam: Cam, roller: float, words: Mapping[str, Any], *, clockwise: bool
) -> Document:
    remarks, pitch = (
        filled_remarks(words["working"]["remarks"], cam, roller),
        turned(cam.profile(), clockwise=clockwise),
    )
    outline = np.concatenate([pitch + roller * (1 + 1j), pitch - roller * (1 + 1j)])
    paper, at = best_sheet(outline, (3, 3, 3, _ROD + 10), len(remarks))
    view = View(cam, at, clockwise)

    def draw(pen: Pen) -> None:
        _draw_envelope(pen, view, roller)
        draw_remarks(pen, paper, remarks)

    return Document(words["working"]["name"], words["code"], "1", [Page(paper, draw)], at.ratio)


def _draw_envelope(pen: Pen, view: View, roller: float) -> None:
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
        view, axle, size = View(cam, at, clockwise), at(pitch[0]), roller * at.scale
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
