"""The cam with its follower on paper, and the note's diagram of them."""

import math
from functools import cached_property

import numpy as np

from gradekit.courses.followers import geometry
from gradekit.courses.followers.solution import Solution
from gradekit.courses.motion.drawing import (
    draw_return_spring,
    draw_rod,
    draw_roller,
    turned,
)
from gradekit.eskd import dimensions, symbols
from gradekit.eskd.flow import Block
from gradekit.eskd.pen import THICK, Pen
from gradekit.eskd.scales import Placement, place
from gradekit.eskd.shapes import Rect
from gradekit.mechanics.curves import Points
from gradekit.mechanics.roller import on_cam
from gradekit.records import record


@record
class Mechanism:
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


def scheme_figure(solution: Solution, width: float, *, clockwise: bool) -> Block:
    """The mechanism with its links numbered, to no standard scale."""
    mechanism, height, side = Mechanism(solution, clockwise), 80.0, 1 if clockwise else -1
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
            (25, 3, 25, 10 if is_rocker else 33),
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
            point = tip + reach * at.scale * (0.55j + 0.3 * side)
            above = max(float(at.all(profile).imag.max()) for profile in mechanism.profiles)
            knee = (
                complex(point.real + 6 * side, above + 2) if is_rocker else point + 16 * side + 4j
            )
            dimensions.leader(pen, point, knee, "3")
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
