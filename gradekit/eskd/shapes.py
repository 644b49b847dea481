"""Rectangles and polar points on a sheet, in millimetres."""

import cmath
import math
from typing import NamedTuple


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def at(self, across: float, up: float) -> complex:
        """The point at these shares of the width and the height."""
        return complex(self.x + across * self.width, self.y + up * self.height)

    def inset(self, left: float, bottom: float, right: float, top: float) -> "Rect":
        return Rect(
            self.x + left, self.y + bottom, self.width - left - right, self.height - bottom - top
        )

    @property
    def corners(self) -> list[complex]:
        return [self.at(0, 0), self.at(1, 0), self.at(1, 1), self.at(0, 1)]


def polar(length: float, degrees: float) -> complex:
    return cmath.rect(length, math.radians(degrees))
