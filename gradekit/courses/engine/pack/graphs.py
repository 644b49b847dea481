"""Graphs over the crank angle, with their scale factors stated."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gradekit.eskd.charts import Chart, fit_chart, signed
from gradekit.eskd.dimensions import leader
from gradekit.eskd.pen import CHAIN, DASHED, THICK, THIN, Pen
from gradekit.eskd.shapes import Rect
from gradekit.mechanics.arrays import Array

_STROKES = (THICK, THIN, DASHED)


def draw_graph(
    pen: Pen,
    area: Rect,
    words: Mapping[str, Any],
    key: str,
    angle: Array,
    curves: Mapping[str, Array],
    mean: float | None = None,
) -> Chart:
    """`key` picks the title, the symbol and the unit. The first curve is the thick one."""
    title, symbol, unit = words["graphs"][key]
    chart = fit_chart(area, float(angle[-1]), list(curves.values()))
    chart.axes(
        pen,
        words["angle"],
        f"${symbol}$, {unit}",
        30 if angle[-1] <= 360 else 60 if area.width < 300 else 30,
    )
    factors = words["factors"].format(
        angle=signed(chart.x_factor),
        symbol=symbol.replace("_", "").strip("{}")[:1],
        factor=signed(chart.y_factor),
        unit=unit if "/" not in unit else f"({unit})",
    )
    pen.label(area.at(0.5, 1) + 14j, title, 5)
    pen.label(chart.at(chart.x_range[1], chart.y_range[1]) + 4j, factors, 3.5, align=1)
    for curve, stroke in zip(curves.values(), _STROKES, strict=False):
        chart.curve(pen, angle, curve, stroke)
    if mean is not None:
        pen.line([chart.at(0, mean), chart.at(angle[-1], mean)], CHAIN)
        pen.label(
            chart.at(angle[-1], mean) + 1.5 + (5j if abs(mean / chart.y_factor) < 9 else -1j),
            words["mean"].format(value=signed(mean, 2)),
            3,
            align=0,
            clear=True,
        )
    if len(curves) > 1:
        _name_curves(pen, [chart.points(angle, curve) for curve in curves.values()], list(curves))
    return chart


def _name_curves(pen: Pen, curves: Sequence[Any], names: Sequence[str]) -> None:
    """Each on a leader, from where it stands furthest from the others."""
    for number, (curve, name) in enumerate(zip(curves, names, strict=True)):
        others = np.concatenate([*curves[:number], *curves[number + 1 :]])
        inner = curve[len(curve) // 12 : -len(curve) // 12]
        options = [
            (point, point + way)
            for point in inner[::2].tolist()
            for way in (7 + 6j, -7 + 6j, 7 - 9j, -7 - 9j)
        ]
        everything, low, high = (
            np.append(others, curve),
            min(c.imag.min() for c in curves),
            max(c.imag.max() for c in curves),
        )

        def room(
            option: tuple[complex, complex],
            others: Any = others,
            everything: Any = everything,
            low: float = low,
            high: float = high,
        ) -> float:
            point, knee = option
            text = knee + np.sign((knee - point).real) * 5 + 3j
            return (
                float(min(np.abs(everything - text).min(), 3 * np.abs(others - point).min(), 11))
                if low < text.imag < high
                else 0.0
            )

        leader(pen, *max(options, key=room), f"${name}$")
