"""The top right of the sheet: the diagram that finds the cam's centre."""

import cmath
import math
from functools import cached_property

import numpy as np

from gradekit.courses.followers import geometry
from gradekit.courses.followers.formulas import fine_motion
from gradekit.courses.followers.solution import Solution
from gradekit.courses.motion.drawing import turned
from gradekit.eskd import dimensions, symbols
from gradekit.eskd.charts import signed
from gradekit.eskd.numbering import number_points
from gradekit.eskd.pen import CHAIN, THICK, Pen
from gradekit.eskd.scales import Placement, place
from gradekit.eskd.shapes import Rect, polar
from gradekit.mechanics.curves import Points
from gradekit.mechanics.motion import Motion
from gradekit.records import record

_AREA = Rect(425, 368, 405, 206)
_WEDGE = 16.0


@record
class CentreView:
    """About the cam's centre, with S′ laid off from the roller, or S″ from a flat face."""

    solution: Solution
    clockwise: bool

    def _mirrored(self, points: Points | complex) -> Points:
        return turned(np.atleast_1d(np.asarray(points, dtype=complex)), clockwise=self.clockwise)

    def _diagram(self, motion: Motion) -> tuple[Points, Points]:
        """The follower's points, and the ends of the segments laid off from them."""
        path = geometry.path(self.solution.variant, self.solution.sizes, motion)
        is_flat = self.solution.variant.follower == "flat"
        return self._mirrored(path.centre), self._mirrored(
            path.centre + motion.acceleration if is_flat else path.transfer_points
        )

    @cached_property
    def _fine(self) -> tuple[Points, Points]:
        return self._diagram(fine_motion(self.solution.variant))

    @cached_property
    def _limits(self) -> list[tuple[complex, complex, complex]]:
        """For each limiting line: where it touches, its direction, and the follower's way down."""
        variant, ends = self.solution.variant, self._fine[1]
        down = self._mirrored(
            -geometry.path(variant, self.solution.sizes, fine_motion(variant)).heading
        )
        leans = (
            [45 if self.clockwise else -45]
            if variant.follower == "flat"
            else [variant.allowed_angle, -variant.allowed_angle]
        )
        limits = []
        for lean in leans:
            way = down * polar(1, lean)
            row = int(np.argmax(math.copysign(1, lean) * (-ends / way).imag))
            limits.append((complex(ends[row]), complex(way[row]), complex(down[row])))
        return limits

    @property
    def _apex(self) -> complex:
        """Where the limiting lines cross; a flat face has one, which crosses the axis."""
        (first, way, _), (second, other, _) = [*self._limits, (0j, -1j, -1j)][:2]
        return first + way * ((second - first) / other).imag / (way / other).imag

    @cached_property
    def at(self) -> Placement:
        pivot = self._mirrored(self.solution.sizes.centre_distance)
        return place(
            _AREA,
            np.concatenate([*self._fine, pivot, [0, self._apex]]),
            (40, _WEDGE + 15, 40, 10),
            "round factors",
        )

    def draw(self, pen: Pen, caption: str) -> None:
        at, variant = self.at, self.solution.variant
        pen.label(_AREA.at(0.5, 1) + 5j, caption.format(signed(1 / at.scale)), 5)
        self._draw_limits(pen)
        feet, ends = (
            at.all(points)[:-1] for points in self._diagram(self.solution.workings["motion"])
        )
        for foot, end in zip(feet, ends, strict=True):
            pen.line([foot, end])
        pen.line(at.all(self._fine[0][::4]))
        pen.line(at.all(self._fine[1]), THICK, closed=True)
        if variant.follower == "rocker":
            self._draw_rocker(pen, complex(feet[0]), complex(feet[len(feet) // 2]))
        else:
            self._draw_axis(pen, complex(feet[0]), complex(feet[len(feet) // 2]))
        number_points(pen, ends, [str(row) for row in range(len(ends))])
        pen.dot(at.origin)
        pen.label(
            at.origin + (-5 if self.clockwise != (self.solution.sizes.offset > 0) else 5) + 2j,
            "O",
            5,
            clear=True,
        )

    def _draw_limits(self, pen: Pen) -> None:
        apex, is_flat = self.at(self._apex), self.solution.variant.follower == "flat"
        reach = 3 if is_flat else abs(apex - self.at.origin) + _WEDGE
        for point, way, down in self._limits:
            touch, angle = self.at(point), abs(math.degrees(cmath.phase(way / down)))
            pen.line([touch - 8 * way, apex + reach * way], THICK)
            arc = min(0.3 * abs(apex - touch), 32.0)
            pen.line([touch, touch + (arc + 2) * down])
            start = math.degrees(cmath.phase(down))
            dimensions.angular(
                pen,
                touch,
                arc,
                start,
                start + math.degrees(cmath.phase(way / down)),
                f"{signed(round(angle, 6))}°",
            )
        if not is_flat:
            pen.hatch([apex, *(apex + reach * way for _, way, _ in self._limits)], 1.8)

    def _draw_rocker(self, pen: Pen, low: complex, high: complex) -> None:
        sizes, centre = self.solution.sizes, self.at.origin
        pivot = self.at(complex(self._mirrored(sizes.centre_distance)[0]))
        pen.line([low, pivot], THICK)
        pen.line([high, pivot, centre])
        clear = 0.55 * float(np.abs(self.at.all(self._fine[1]) - pivot).min())
        reach = clear if clear > 55 else 0.75 * abs(low - pivot)
        base, start = (
            math.degrees(cmath.phase(centre - pivot)),
            math.degrees(cmath.phase((low - pivot) / (centre - pivot))),
        )
        dimensions.angular(
            pen,
            pivot,
            reach,
            base,
            base + start,
            f"$γ_0$ = {signed(abs(start), 1)}°",
        )
        symbols.pivot(pen, pivot)
        pen.label(pivot + (5 if self.clockwise else -5) + 3j, "C", 5)
        dimensions.linear(
            pen,
            centre,
            pivot,
            1,
            centre - 1j * (_WEDGE + 11),
            f"L = {signed(sizes.centre_distance)}",
        )
        dimensions.radius(
            pen,
            centre,
            abs(low - centre),
            math.degrees(cmath.phase(low - centre)),
            f"$R_0$ = {signed(sizes.prime_radius)}",
            0.35 * abs(low - centre),
        )

    def _draw_axis(self, pen: Pen, low: complex, high: complex) -> None:
        sizes, centre, variant = self.solution.sizes, self.at.origin, self.solution.variant
        side, text = 1 if self.clockwise else -1, f"$R_0$ = {signed(sizes.prime_radius)}"
        edge = max(side * self.at.all(self._fine[1]).real) * side + 25 * side
        pen.line([high + 8j, complex(low.real, centre.imag - 5)], CHAIN)
        dimensions.linear(pen, low, high, 1j, 2 * low.real - edge, f"H = {signed(variant.stroke)}")
        dimensions.linear(pen, centre, low, low - centre, complex(edge, low.imag), text)
        if sizes.offset:
            dimensions.linear(
                pen,
                complex(low.real, centre.imag),
                centre,
                1,
                centre - 1j * (_WEDGE + 11),
                f"|e| = {signed(abs(sizes.offset))}",
            )
        if variant.follower == "flat":
            least = f"$ρ_{{min}}$ = {signed(self.solution.values['rho_min'], 2)}"
            dimensions.linear(pen, self.at(self._apex), centre, 1j, centre - 30 * side, least)
