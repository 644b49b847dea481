"""The profile, built by reversing the motion; and the note's diagram of the mechanism."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from gradekit.courses.followers import geometry
from gradekit.courses.followers.formulas import phases_of
from gradekit.courses.followers.solution import Solution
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
from gradekit.eskd.pen import CHAIN, THICK, THIN, Pen, Rect
from gradekit.eskd.scales import Placement, place
from gradekit.mechanics.curves import Points
from gradekit.mechanics.roller import on_cam

_AREA = Rect(425, 78, 405, 275)
_RING = 16.0
"""How far outside the follower's positions the phase angles stand."""


@dataclass(frozen=True)
class _Mechanism:
    solution: Solution
    clockwise: bool

    def mirrored(self, points: Points) -> Points:
        return turned(points, clockwise=self.clockwise)

    @cached_property
    def profiles(self) -> list[Points]:
        return [
            self.mirrored(points[::2])
            for layer, points in self.solution.outlines.items()
            if layer != "PITCH_CURVE"
        ]

    @cached_property
    def tips(self) -> Points:
        """The roller's centre, or the middle of the face, in each position."""
        solution = self.solution
        path = geometry.path(solution.variant, solution.sizes, solution.workings["motion"])
        return self.mirrored(on_cam(path.centre, path.angle))[:-1]

    @cached_property
    def anchor(self) -> complex:
        """In the frame: the rocker's pivot, or a point of the follower's axis clear of the cam."""
        solution = self.solution
        if solution.variant.follower == "rocker":
            return complex(solution.sizes.centre_distance)
        highest = float(np.abs(self.tips).max())
        clear = (
            math.hypot(highest, solution.tip / 2)
            if solution.variant.follower == "flat"
            else highest + solution.tip
        )
        return complex(-solution.sizes.offset, 1.04 * clear)

    def anchors(self, angles: Points | list[float]) -> Points:
        return self.mirrored(on_cam(self.anchor, np.asarray(angles, dtype=float)))

    def draw_follower(self, pen: Pen, at: Placement, top: float) -> None:
        solution, tip = self.solution, at(complex(self.tips[0]))
        size = solution.tip * at.scale
        if solution.variant.follower == "flat":
            pen.line([tip - size / 2, tip + size / 2], THICK)
            draw_rod(pen, tip, top)
            return
        draw_roller(pen, tip, size)
        if solution.variant.follower == "rocker":
            pivot = at(complex(self.anchors([0])[0]))
            pen.line([tip, pivot], THICK)
            symbols.pivot(pen, pivot)
        else:
            draw_rod(pen, tip, top)
        symbols.hinge(pen, tip)


class ProfileView(_Mechanism):
    @cached_property
    def _rim(self) -> float:
        """Where the numbers begin, in anchor's distances: rollers may reach past a pivot."""
        reach = float(np.abs(self.tips).max()) + self.solution.tip
        return max(1.0, reach / abs(self.anchor)) if self.solution.variant.arm else 1.0

    @cached_property
    def at(self) -> Placement:
        ring = self._rim * self.anchors(
            np.linspace(0, phases_of(self.solution.variant).bounds[3], 50).tolist()
        )
        top = _RING + (10 if self.solution.variant.follower == "rocker" else 22)
        return place(
            _AREA,
            np.concatenate([*self.profiles, ring, self.tips]),
            (_RING + 10, _RING + 8, _RING + 10, top),
            "round factors",
        )

    def draw(self, pen: Pen, caption: str) -> None:
        at, solution = self.at, self.solution
        centre, prime = at.origin, solution.sizes.prime_radius * at.scale
        pen.label(_AREA.at(0.5, 1) + 4j, caption.format(signed(1 / at.scale)), 5)
        dimensions.centre_lines(pen, centre, prime + 4)
        for radius in filter(None, (prime, abs(solution.sizes.offset) * at.scale)):
            pen.circle(centre, radius, THIN)
        self._draw_positions(pen)
        if "PITCH_CURVE" in solution.outlines:
            pen.line(
                at.all(self.mirrored(solution.outlines["PITCH_CURVE"][::2])), CHAIN, closed=True
            )
        for profile in self.profiles:
            pen.line(at.all(profile), THICK, closed=True)
        self.draw_follower(pen, at, at(complex(self.anchors([0])[0])).imag + _RING + 19)
        self._draw_dimensions(pen)

    def _draw_positions(self, pen: Pen) -> None:
        at, solution, angles = self.at, self.solution, self.solution.workings["phi"][:-1]
        size, follower = solution.tip * at.scale, solution.variant.follower
        if follower == "rocker":
            pen.line(at.all(self.anchors(np.linspace(0, angles[-1], 200).tolist())), CHAIN)
        for row, (tip, anchor) in enumerate(
            zip(at.all(self.tips), at.all(self.anchors(angles)), strict=True)
        ):
            pen.line([tip, anchor])
            if follower == "flat":
                across = 0.5j * size * (anchor - tip) / abs(anchor - tip)
                pen.line([tip - across, tip + across])
            else:
                pen.circle(tip, size, THIN)
            same = np.flatnonzero(angles == angles[row]).tolist()
            if row == same[0]:
                outwards = (anchor - at.origin) / abs(anchor - at.origin)
                aside = (
                    (4j if self.clockwise else -4j) * (1 if follower == "rocker" else -1)
                    if row == 0
                    else 0
                )
                edge = at.origin + self._rim * (anchor - at.origin)
                pen.line([anchor, edge])
                pen.label(edge + outwards * (6.5 + aside) - 1.75j, "; ".join(map(str, same)))
                pen.dot(anchor, 0.6)

    def _draw_dimensions(self, pen: Pen) -> None:
        at, solution, way = self.at, self.solution, 1 if self.clockwise else -1
        centre, bounds = at.origin, phases_of(solution.variant).bounds[:4]
        reach, start = (
            self._rim * abs(self.anchor) * at.scale,
            math.degrees(cmath.phase(self.anchors([0])[0])),
        )
        for bound in bounds:
            outwards = complex(self.anchors([bound])[0]) / abs(self.anchor)
            pen.line([centre + (reach + 12) * outwards, centre + (reach + _RING + 2) * outwards])
            if solution.variant.follower == "rocker":
                pen.line([centre, centre + reach * outwards])
            elif bound:
                foot = self.mirrored(on_cam(complex(-solution.sizes.offset), np.array([bound])))[0]
                pen.line([at(complex(foot)), centre + reach * outwards])
        for number, (first, last) in enumerate(pairwise(bounds), 1):
            if last > first:
                dimensions.angular(
                    pen,
                    centre,
                    reach + _RING,
                    start + way * first,
                    start + way * last,
                    phase_label(number, first, last),
                )
        prime, roller = (
            solution.sizes.prime_radius * at.scale,
            0 if solution.variant.follower == "flat" else solution.tip * at.scale,
        )
        # The lower dwell has no follower drawn on it.
        dwell = math.degrees(cmath.phase(self.tips[-1])), 360 - bounds[3]
        dimensions.radius(
            pen,
            centre,
            prime,
            dimensions.off_axes(dwell[0] + way * 0.4 * dwell[1]),
            f"$R_0$ = {signed(solution.sizes.prime_radius)}",
            roller,
        )
        dimensions.turning_arrow(
            pen,
            centre,
            0.6 * (prime - roller),
            dwell[0] + way * 0.72 * dwell[1],
            "ω",
            clockwise=self.clockwise,
        )
        pen.dot(centre)


def scheme_figure(solution: Solution, width: float, *, clockwise: bool) -> Block:
    """The mechanism with its links numbered, to no standard scale."""
    mechanism, height, side = _Mechanism(solution, clockwise), 80.0, 1 if clockwise else -1
    variant, is_rocker = solution.variant, solution.variant.follower == "rocker"
    reach = 0 if variant.follower == "flat" else solution.tip
    outline = np.concatenate(
        [
            *mechanism.profiles,
            [mechanism.tips[0] + 1j * reach],
            mechanism.anchors([0])[: int(is_rocker)],
        ]
    )

    def draw(pen: Pen, corner: complex) -> None:
        at = place(
            Rect(corner.real, corner.imag - height, width, height),
            outline,
            (25, 3, 25, 8 if is_rocker else 33),
            "any",
        )
        tip, top, cam = (
            at(complex(mechanism.tips[0])),
            corner.imag - 1,
            at.all(mechanism.profiles[0]),
        )
        for profile in mechanism.profiles:
            pen.line(at.all(profile[::2]), THICK, closed=True)
        mechanism.draw_follower(pen, at, top)
        symbols.pivot(pen, at.origin, 4)
        if is_rocker:
            link = 0.3 * tip + 0.7 * at(complex(mechanism.anchors([0])[0]))
            if not variant.has_groove:
                held = link + 6 * (tip - link) / abs(tip - link)
                symbols.spring(pen, held, held + 16j, 2.5)
                symbols.ground(pen, held + 16j, 4, upwards=True)
        else:
            link = draw_return_spring(pen, complex(tip.real, top)) + 4 * side
        rim = complex(cam[np.argmin(side * cam.real)])
        dimensions.leader(pen, rim + 2.5 * side, rim - 14 * side + 5j, "1")
        dimensions.leader(pen, link, link + 14 * side + 6j, "2")
        if reach:
            point = tip + reach * at.scale * (0.4j - 0.4 * side)
            dimensions.leader(pen, point, point - 16 * side + 9j, "3")
        inner = float(np.abs(cam - at.origin).min())
        dimensions.turning_arrow(
            pen,
            at.origin,
            max(0.62 * inner, 7),
            180 - 90 * (1 - side) - 45 * side,
            "ω",
            clockwise=clockwise,
        )

    return Block(height, draw)
