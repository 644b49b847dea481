"""Curvature of closed plane curves given by points."""

import numpy as np
from numpy.typing import NDArray

from gradekit.mechanics.arrays import Array

Points = NDArray[np.complex128]
"""x + iy."""

STRAIGHT = 1e9
"""The radius reported for three points in line: finite, so that JSON can hold it."""


def distinct_neighbours(angle: Array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """For each cam angle of a turn, the rows before and after it that are other points.

    >>> [side.tolist() for side in distinct_neighbours(np.array([0, 90, 90, 200, 360.0]))]
    [[3, 0, 0, 1, 3], [1, 3, 3, 0, 1]]
    """
    _, first, rank = np.unique(angle.round(9) % 360, return_index=True, return_inverse=True)
    return first[rank - 1], first[(rank + 1) % len(first)]


def three_point_radius(before: Points, point: Points, after: Points) -> Array:
    """The radius of the circle through three points, positive where they turn anticlockwise.

    >>> three_point_radius(np.array([2 + 0j]), np.array([2j]), np.array([-2 + 0j])).round(9)
    array([2.])
    """
    first, second = point - before, after - point
    twice_area = (first.conjugate() * second).imag
    sides = np.abs(first) * np.abs(second) * np.abs(after - before)
    with np.errstate(divide="ignore", invalid="ignore"):
        radius: Array = (sides / (2 * twice_area)).clip(-STRAIGHT, STRAIGHT)
    return radius


def least_convex_radius(radii: Array) -> float:
    """The least positive radius, or NaN if there is none."""
    convex = radii[radii > 0]
    return float(convex.min()) if convex.size else float("nan")
