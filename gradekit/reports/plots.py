"""A student's curve over the expected one, laid out for any canvas: y runs downwards."""

import numpy as np
from numpy.typing import NDArray

from gradekit.core.messages import Language, format_number
from gradekit.core.ticks import ticks
from gradekit.grading.results import Curve
from gradekit.mechanics.arrays import Array
from gradekit.records import record

WIDTH, HEIGHT = 300, 170
LEFT, RIGHT, TOP, BOTTOM = 44, 288, 8, 148
_OUTLIER = 6
"""Values over this many medians, such as ρ where the profile is straight, run off the plot."""
_OVERSHOOT = 2
"""The plot grows to this many times the expected range to show a student's numbers."""

Point = tuple[int, int]
Coordinates = NDArray[np.int64]


@record
class Layout:
    """In tenths of the units of WIDTH and HEIGHT, so that coordinates are whole."""

    x_ticks: list[tuple[int, str]]
    y_ticks: list[tuple[int, str]]
    expected: list[Point]
    right: list[Point]
    wrong: list[Point]


def _between(start: int, end: int, share: float) -> int:
    return round(10 * (start + (end - start) * share))


def lay_out(curve: Curve, lang: Language) -> Layout:
    expected, given = (
        np.where(np.isfinite(curve.expected), curve.expected, 0),
        ~np.isnan(curve.given),
    )
    sizes = np.sort(np.abs(expected))
    limit = _OUTLIER * sizes[len(sizes) * 3 // 4] or 1.0
    reach = min(limit, _OVERSHOOT * sizes[-1]) or 1.0
    shown = [
        min(max(float(end), -bound), bound)
        for values, bound in ((expected, limit), (curve.given[given], reach))
        for end in (values.min(initial=0), values.max(initial=0))
    ]
    marks = ticks(float(min(shown)), float(max(shown)), 4)
    turn = float(curve.axis[-1])

    def x(angles: Array) -> Coordinates:
        return np.rint(10 * LEFT + angles * (10 * (RIGHT - LEFT) / turn)).astype(int)

    def y(values: Array) -> Coordinates:
        low, high = marks[0], marks[-1]
        raised = (np.fmin(np.fmax(values, low), high) - low) * (10 * (BOTTOM - TOP) / (high - low))
        return np.rint(10 * BOTTOM - raised).astype(int)

    def points(xs: Coordinates, ys: Coordinates) -> list[Point]:
        return list(zip(xs.tolist(), ys.tolist(), strict=True))

    across, own = x(curve.axis), y(curve.given)
    names = [format_number(mark, lang) for mark in marks]
    right, wrong = given & ~curve.wrong, given & curve.wrong
    return Layout(
        [(_between(LEFT, RIGHT, n / 4), f"{turn * n / 4:g}°") for n in range(5)],
        [(_between(BOTTOM, TOP, n / (len(names) - 1)), name) for n, name in enumerate(names)],
        points(across, y(expected)),
        points(across[right], own[right]),
        points(across[wrong], own[wrong]),
    )
