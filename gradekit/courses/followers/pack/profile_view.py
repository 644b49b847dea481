"""The profile, built by reversing the motion."""

import cmath
import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from gradekit.courses.followers.formulas import phases_of
from gradekit.courses.followers.pack.mechanism import Mechanism
from gradekit.courses.motion.drawing import (
    phase_label,
)
from gradekit.eskd import dimensions
from gradekit.eskd.charts import signed
from gradekit.eskd.pen import CHAIN, THICK, THIN, Pen
from gradekit.eskd.scales import Placement, place
from gradekit.eskd.shapes import Rect
from gradekit.mechanics.roller import on_cam

_AREA = Rect(425, 78, 405, 275)
_RING = 16.0
"""How far outside the follower's positions the phase angles stand."""


class ProfileView(Mechanism):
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
        for tip in at.all(self.tips)[1:]:
            pen.dot(tip)

    def _draw_positions(self, pen: Pen) -> None:
        at, solution, angles = self.at, self.solution, self.solution.workings["phi"][:-1]
        size, follower = solution.tip * at.scale, solution.variant.follower
        if follower == "rocker":
            pen.line(at.all(self.anchors(np.linspace(0, angles[-1], 200).tolist())), CHAIN)
        for row, (tip, anchor) in enumerate(
            zip(at.all(self.tips), at.all(self.anchors(angles)), strict=True)
        ):
            pen.line([tip, anchor])
            if follower == "roller":
                foot = self.mirrored(on_cam(complex(-solution.sizes.offset), angles[row : row + 1]))
                pen.line([at(complex(foot[0])), tip])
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
            if solution.variant.follower != "roller":
                pen.line([centre, centre + reach * outwards])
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
