"""A cam placed on paper, as both profile drawings and the note's diagram see it."""

import cmath
import math

import numpy as np

from gradekit.courses.cam.formulas import phases_of
from gradekit.courses.cam.solution import Cam
from gradekit.courses.motion.drawing import (
    turned,
)
from gradekit.eskd import dimensions
from gradekit.eskd.charts import signed
from gradekit.eskd.pen import Pen
from gradekit.eskd.scales import Placement
from gradekit.eskd.shapes import polar
from gradekit.mechanics import translating
from gradekit.mechanics.curves import Points
from gradekit.records import record


@record
class View:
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


def filled_remarks(lines: list[str], cam: Cam, roller: float = 0.0) -> list[str]:
    return [line.format(law=cam.law, roller=signed(roller)) for line in lines]
