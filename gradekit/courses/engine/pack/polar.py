"""Polar diagrams of loads, and the wear diagram. Z runs downwards and T to the right."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from gradekit.core.ticks import multiples, round_step
from gradekit.eskd.charts import signed
from gradekit.eskd.dimensions import centre_lines, leader, turning_arrow, vector
from gradekit.eskd.numbering import number_points
from gradekit.eskd.pen import THICK, THIN, Pen
from gradekit.eskd.scales import place
from gradekit.eskd.shapes import Rect, polar
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.crankshaft import RAYS
from gradekit.mechanics.curves import Points

_DEEPEST_WEAR = 0.3
"""Of the pin's radius on paper."""


def draw_polar(
    pen: Pen,
    area: Rect,
    words: Mapping[str, Any],
    title: str,
    axes: list[str],
    load: Points,
    table_rows: int,
) -> None:
    """`load` is on a fine grid; every `table_rows`-th point is numbered with its crank angle."""
    points = -1j * load
    at = place(area, np.append(points, [0, 1 + 1j]), (14, 16, 52, 20), "round factors")
    curve, step = at.all(points), round_step(14 / at.scale)
    pen.label(area.at(0.5, 1) - 2j, title, 5)
    pen.label(area.at(0.5, 1) - 10j, words["polar_factor"].format(factor=signed(1 / at.scale)))
    left, right = (
        min(curve.real.min(), at.origin.real) - 6,
        max(curve.real.max(), at.origin.real) + 14,
    )
    top, bottom = (
        max(curve.imag.max(), at.origin.imag) + 3,
        min(curve.imag.min(), at.origin.imag) - 11,
    )
    vector(pen, complex(left, at.origin.imag), complex(right, at.origin.imag))
    vector(pen, complex(at.origin.real, top), complex(at.origin.real, bottom))
    pen.label(complex(right + 1.5, at.origin.imag - 1.5), axes[1], align=0)
    pen.label(complex(at.origin.real + 2.5, bottom), axes[0], align=0)
    pen.line(curve, THICK)
    ticks = [
        (value, 1 + 0j)
        for value in multiples(
            (left - at.origin.real) / at.scale, (right - 6 - at.origin.real) / at.scale, step
        )
    ]
    ticks += [
        (value, -1j)
        for value in multiples(
            (at.origin.imag - top) / at.scale, (at.origin.imag - bottom - 6) / at.scale, step
        )
    ]
    for value, way in ticks:
        pen.line([at(value * way) - 1j * way, at(value * way) + 1j * way])
    # Figures that the curve would cross are left out.
    for value, way in ticks:
        spot = at(value * way) + (-4j if way == 1 else -5.5)
        if value and np.abs(curve - spot).min() > 4.5:
            pen.text(spot - 1.25j, signed(value), 2.5)
            pen.drawn.append(spot + np.array([-3 - 1j, 3 - 1j, 3 + 1j, -3 + 1j]))
    marked = curve[:-1:table_rows]
    number_points(pen, marked, [f"{10 * row}°" for row in range(len(marked))], 2.2)


def draw_wear(pen: Pen, area: Rect, words: Mapping[str, Any], wear: Array, oil_ray: int) -> None:
    centre, radius = area.at(0.5, 0.45), 0.34 * min(area.width, area.height)
    factor = round_step(float(wear.max()) / (_DEEPEST_WEAR * radius), (1, 1.5, 2, 2.5, 4, 5, 8))
    pen.label(area.at(0.5, 1) - 2j, words["wear"], 5)
    pen.label(area.at(0.5, 1) - 10j, words["polar_factor"].format(factor=signed(factor)))
    # A trigonometric curve through the rays' depths rounds their polygon.
    depth = (
        np.fft.irfft(np.fft.rfft(wear) * np.r_[np.ones(RAYS // 2), 0.5], 360) * 360 / RAYS
    ).clip(0) / factor
    ways = np.exp(1j * np.radians(90 - np.arange(361)))
    worn = centre + (radius - np.append(depth, depth[0])) * ways
    pen.hatch(np.concatenate([centre + radius * ways, worn[::-1]]), 1.8)
    pen.circle(centre, radius, THIN)
    pen.line(worn, THICK)
    for ray in range(RAYS):
        way = polar(1, 90 - ray * 360 / RAYS)
        pen.line([centre, centre + (radius + 3) * way])
        pen.label(centre + (radius + 8) * way - 1.75j, str(ray + 1))
        pen.dot(centre + (radius - wear[ray] / factor) * way)
    centre_lines(pen, centre, 4)
    way = polar(1, 90 - (oil_ray - 1) * 360 / RAYS)
    for side in (3j, -3j):
        pen.line(
            [centre + side * way, centre + (radius - wear[oil_ray - 1] / factor + side) * way],
            THICK,
        )
    hole = centre + (0.8 * radius + 1.5j) * way
    leader(
        pen,
        hole,
        centre
        + (radius + 22)
        * complex(math.copysign(0.7, way.real), math.copysign(0.7, way.imag + 0.01)),
        words["oil_hole"],
    )
    vector(pen, centre - 1j * (radius + 13), centre - 1j * (radius + 25))
    pen.label(centre + 3 - 1j * (radius + 23), words["to_shaft"], align=0)
    turning_arrow(pen, centre, radius + 18, 195 if way.real >= 0 else -15, "ω", clockwise=True)
