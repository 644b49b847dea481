"""A student's curve over the expected one, laid out for any canvas: y runs downwards."""

from dataclasses import dataclass

import numpy as np

from gradekit.core.messages import Language, format_number
from gradekit.core.ticks import ticks
from gradekit.grading.results import Curve

WIDTH, HEIGHT = 300, 170
LEFT, RIGHT, TOP, BOTTOM = 44, 288, 8, 148
_OUTLIER = 6
"""Values over this many medians, such as ρ where the profile is straight, run off the plot."""
_OVERSHOOT = 2
"""The plot grows to this many times the expected range to show a student's numbers."""

Point = tuple[int, int]


@dataclass(frozen=True)
class Layout:
    """In tenths of the units of WIDTH and HEIGHT, so that coordinates are whole."""

    x_ticks: list[tuple[int, str]]
    y_ticks: list[tuple[int, str]]
    expected: list[Point]
    right: list[Point]
    wrong: list[Point]


def lay_out(curve: Curve, lang: Language) -> Layout:
    expected, given = (
        np.where(np.isfinite(curve.expected), curve.expected, 0),
        ~np.isnan(curve.given),
    )
    sizes = np.sort(np.abs(expected))
    limit = _OUTLIER * sizes[len(sizes) * 3 // 4] or 1.0
    reach = min(limit, _OVERSHOOT * sizes[-1]) or 1.0
    shown = np.concatenate(
        [expected.clip(-limit, limit), curve.given[given].clip(-reach, reach), [0.0]]
    )
    marks = ticks(float(shown.min()), float(shown.max()), 4)
    turn = float(curve.axis[-1])

    def x(angles: np.ndarray) -> list[int]:
        return list((10 * (LEFT + angles / turn * (RIGHT - LEFT))).round().astype(int).tolist())

    def y(values: np.ndarray) -> list[int]:
        share = (values.clip(marks[0], marks[-1]) - marks[0]) / (marks[-1] - marks[0])
        return list((10 * (BOTTOM - share * (BOTTOM - TOP))).round().astype(int).tolist())

    def points(rows: np.ndarray) -> list[Point]:
        return list(zip(x(curve.axis[rows]), y(curve.given[rows]), strict=True))

    angles = np.arange(5) * turn / 4
    return Layout(
        list(zip(x(angles), (f"{angle:g}°" for angle in angles), strict=True)),
        list(zip(y(np.array(marks)), (format_number(mark, lang) for mark in marks), strict=True)),
        list(zip(x(curve.axis), y(expected), strict=True)),
        points(given & ~curve.wrong),
        points(given & curve.wrong),
    )
