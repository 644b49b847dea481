"""The drawing that finds R0 and e: the S–S′ diagram and its two limiting lines."""

import math
from collections.abc import Mapping
from typing import Any

from gradekit.courses.cam.solution import Cam
from gradekit.eskd.charts import signed
from gradekit.eskd.dimensions import angular, linear, radius, vector
from gradekit.eskd.pages import Page
from gradekit.eskd.pen import CHAIN, THICK, Pen
from gradekit.eskd.scales import Placement, best_sheet, draw_remarks
from gradekit.eskd.shapes import polar
from gradekit.eskd.title_blocks import Document
from gradekit.records import record

_WEDGE = 22
"""How deep on paper the allowed region is shown."""
_MARGINS = (27, _WEDGE + 14, 27, 20)
_ANGLE_REACH = 17
_ARC = 15
"""Degrees of the prime circle shown past a limiting line."""


def sizing_document(cam: Cam, words: Mapping[str, Any], *, clockwise: bool) -> Document:
    first, side = cam.first_sizing, 1 if clockwise else -1
    centre = complex(side * first.exact_offset, -first.base_height)
    peaks = tuple(
        complex(side * speed, first.peak_displacement)
        for speed in (first.rise_peak, -first.return_peak)
    )
    # The radius is shown on the side where its arrow is clear of the follower's axis.
    outwards = 1 if centre.real >= 0 else -1
    bearing = 90 - outwards * (cam.variant.allowed_angle + _ARC)
    outline = [
        centre,
        *peaks,
        0,
        1j * cam.variant.stroke,
        centre + polar(first.exact_radius, bearing),
    ]
    sizes = {
        "e": first.offset,
        "R0": first.prime_radius,
        "own_e": cam.offset,
        "refined": cam.prime_radius,
    }
    remarks = [
        line.format(**{key: signed(size) for key, size in sizes.items()})
        for line in words["sizing"]["remarks"]
    ]
    paper, at = best_sheet(outline, _MARGINS, len(remarks))
    edges = [
        at(extreme(point.real for point in map(complex, outline))).real for extreme in (min, max)
    ][::outwards]
    drawing = _Drawing(
        cam, at, side, at(centre), (at(peaks[0]), at(peaks[1])), outwards, bearing, edges
    )

    def draw(pen: Pen) -> None:
        drawing.draw_construction(pen)
        drawing.draw_dimensions(pen)
        draw_remarks(pen, paper, remarks)

    return Document(
        words["sizing"]["name"].format(law=cam.law),
        words["code"],
        "1",
        [Page(paper, draw)],
        at.ratio,
    )


@record
class _Drawing:
    """Points are on paper."""

    cam: Cam
    at: Placement
    side: int
    centre: complex
    peaks: tuple[complex, complex]
    outwards: int
    bearing: float
    edges: list[float]
    """Of the outline: on the side away from the radius, and on its side."""

    def draw_construction(self, pen: Pen) -> None:
        at, centre, fine = self.at, self.centre, self.cam.fine_motion
        top = at(1j * self.cam.variant.stroke)
        ends = [centre + (centre - peak) * _WEDGE / (peak - centre).imag for peak in self.peaks]
        pen.hatch([centre, *ends], 1.8)
        pen.line([top + 12j, complex(top.real, centre.imag - 3)], CHAIN)
        pen.line(
            at.all(self.side * fine.velocity + 1j * fine.displacement)[::4], THICK, closed=True
        )
        for peak, end in zip(self.peaks, ends, strict=True):
            pen.line([peak + (_ANGLE_REACH + 2) * (peak - centre) / abs(peak - centre), end], THICK)
            vector(pen, complex(top.real, peak.imag), peak)
        start = math.degrees(math.atan2((at(0) - centre).imag, (at(0) - centre).real))
        pen.arc(
            centre, abs(at(0) - centre), start + 4 * self.outwards, self.bearing - 5 * self.outwards
        )
        for point in (centre, at(0), *self.peaks):
            pen.dot(point)
        pen.label(centre + 6 * self.outwards - 3.5j, "O", 5)
        pen.label(at(0) - 4.5 * self.outwards - 7j, "$A_0$", 3.5, clear=True)
        for name, peak in zip(("$B_1$", "$B_3$"), self.peaks, strict=True):
            pen.label(peak + math.copysign(4.5, peak.real - top.real) - 6j, name)

    def _is_dimensioned(self, peak: complex) -> bool:
        """Whether an extension line leaves this peak."""
        return (peak - self.centre).real * self.outwards < 0

    def draw_dimensions(self, pen: Pen) -> None:
        at, centre, first, limit = (
            self.at,
            self.centre,
            self.cam.first_sizing,
            self.cam.variant.allowed_angle,
        )
        bottom, top = at(0), at(1j * self.cam.variant.stroke)
        for name, peak, speed in zip(
            ("v_1", "v_3"), self.peaks, (first.rise_peak, first.return_peak), strict=True
        ):
            linear(pen, top, peak, 1, top + 10j, f"${name}$ = {signed(speed, 2)}")
            pen.line([peak, peak + 1j * (_ANGLE_REACH + 2)])
            lean = math.copysign(limit, (centre - peak).real)
            angular(pen, peak, _ANGLE_REACH, 90, 90 + lean, f"{signed(limit)}°")
        near, far = self.edges[0] - 21 * self.outwards, self.edges[1] + 21 * self.outwards
        linear(pen, bottom, centre, 1j, near, f"$S_0$ = {signed(first.base_height, 2)}")
        linear(
            pen,
            bottom,
            next(filter(self._is_dimensioned, self.peaks)),
            1j,
            near,
            f"S* = {signed(first.peak_displacement, 2)}",
        )
        linear(pen, bottom, top, 1j, far, f"H = {signed(self.cam.variant.stroke)}")
        radius(
            pen,
            centre,
            at.scale * first.exact_radius,
            self.bearing,
            f"$R_0$ = {signed(first.exact_radius, 2)}",
        )
        if abs(first.exact_offset) > 0.005:
            foot = complex(bottom.real, centre.imag)
            linear(
                pen,
                foot,
                centre,
                1,
                centre - 1j * (_WEDGE + 10),
                f"|e| = {signed(abs(first.exact_offset), 2)}",
            )
