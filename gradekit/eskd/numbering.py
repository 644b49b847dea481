"""Numbers beside points, wherever there is room for them."""

from collections.abc import Sequence

import numpy as np

from gradekit.eskd.pen import Pen
from gradekit.mechanics.curves import Points

_WAYS = np.exp(2j * np.pi * np.arange(16) / 16)
_CLEARANCE = 0.5
_GAPS = (2, 6, 10)


def _along(*lines: Sequence[complex] | Points) -> Points:
    """Points a millimetre or less apart on each of these polylines."""
    parts = []
    for line in map(np.asarray, lines):
        travel = np.append(0, np.cumsum(np.abs(np.diff(line))))
        parts.append(np.interp(np.linspace(0, travel[-1], int(travel[-1]) + 2), travel, line))
    return np.asarray(np.concatenate(parts), dtype=complex)


def number_points(pen: Pen, points: Points, names: Sequence[str], size: float = 2.5) -> None:
    """Points that coincide share a label. One with no room near it goes without."""
    reach = float(np.abs(points - points.mean()).max()) + 20
    drawn = _along(*(line for line in pen.drawn if np.abs(line - points.mean()).min() < reach))
    for row, point in enumerate(points.tolist()):
        same = np.flatnonzero(np.abs(points - point) < 0.01).tolist()
        pen.dot(point, 0.6)
        if row != same[0]:
            continue
        text = "; ".join(names[other] for other in same)
        half = complex(pen.width(text, size), size) / 2
        if spot := _free_spot(point, half, drawn):
            edge = spot - half.real * np.sign((spot - point).real)
            if abs(edge - point) > 5:
                pen.line([point, edge])
            pen.text(spot - 1j * half.imag, text, size)
            box = spot + np.array([-half, -half.conjugate(), half, half.conjugate(), -half])
            drawn = np.append(drawn, _along(box, [point, edge]))


def _free_spot(point: complex, half: complex, drawn: Points) -> complex | None:
    """The middle of a label of this half size: beside the point, else further off."""
    near = np.append(drawn[np.abs(drawn - point) < 2 * abs(half) + _GAPS[-1] + 4], point)
    for gap in _GAPS:
        spots = point + _WAYS.real * (half.real + gap) + 1j * _WAYS.imag * (half.imag + gap)
        offsets = near - spots[:, None]
        room = np.maximum(np.abs(offsets.real) - half.real, np.abs(offsets.imag) - half.imag).min(
            axis=1
        )
        if room.max() > _CLEARANCE:
            return complex(spots[np.argmax(room)])
    return None
