"""A minimum in one variable, for functions that take a whole array at once."""

from collections.abc import Callable

import numpy as np

from gradekit.mechanics.arrays import Array

_FIRST_POINTS, _LATER_POINTS, _ROUNDS = 91, 11, 9


def least_of(function: Callable[[Array], Array], low: float, high: float) -> tuple[float, float]:
    """Where a function with one minimum is least, and its value. It may be NaN or inf.

    scipy's minimisers need a finite function, and take longer to import than a `check` may run.

    >>> [round(x, 6) for x in least_of(lambda x: np.abs(x - 0.3) + 1, 0, 2)]
    [0.3, 1.0]
    """
    points = np.linspace(low, high, _FIRST_POINTS)
    for _ in range(_ROUNDS):
        values = function(points)
        best = int(np.argmin(np.where(np.isnan(values), np.inf, values)))
        found, step = (float(points[best]), float(values[best])), points[1] - points[0]
        points = np.linspace(max(found[0] - step, low), min(found[0] + step, high), _LATER_POINTS)
    return found
