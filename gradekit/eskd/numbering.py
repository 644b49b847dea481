"""Numbers beside points, wherever there is room for them."""

from collections.abc import Sequence

import numpy as np

from gradekit.eskd.pen import Pen
from gradekit.mechanics.curves import Points

_WAYS = np.exp(2j * np.pi * np.arange(16) / 16)
_CLEARANCE = 0.5


def _along(*lines: Sequence[complex] | Points) -> Points:
    """Points a millimetre or less apart on each of these polylines."""
    parts = []
    for line in map(np.asarray, lines):
        travel = np.append(0, np.cumsum(np.abs(np.diff(line))))
        parts.append(np.interp(np.linspace(0, travel[-1], int(travel[-1]) + 2), travel, line))
    return np.asarray(np.concatenate(parts), dtype=complex)


def number_points(pen: Pen, points: Points, names: Sequence[str], size: float = 2.5) -> None:
    """Points that coincide share a label. One with no room beside it goes without."""
    reach = float(np.abs(points - points.mean()).max()) + 20
    drawn = _along(*(line for line in pen.drawn if np.abs(line - points.mean()).min() < reach))
    for row, point in enumerate(points.tolist()):
        same = np.flatnonzero(np.abs(points - point) < 0.01).tolist()
        pen.dot(point, 0.6)
        if row != same[0]:
            continue
        text = "; ".join(names[other] for other in same)
        half = complex(pen.width(text, size), size) / 2
        spots = point + _WAYS.real * (half.real + 2) + 1j * _WAYS.imag * (half.imag + 2)
        near = drawn[np.abs(drawn - point) < 2 * abs(half) + 6]
        offsets = np.append(near, point) - spots[:, None]
        room = np.maximum(np.abs(offsets.real) - half.real, np.abs(offsets.imag) - half.imag).min(
            axis=1
        )
        if room.max() > _CLEARANCE:
            spot = complex(spots[np.argmax(room)])
            pen.text(spot - 1j * half.imag, text, size)
            drawn = np.append(
                drawn,
                _along(
                    [
                        spot - half,
                        spot - half.conjugate(),
                        spot + half,
                        spot + half.conjugate(),
                        spot - half,
                    ]
                ),
            )
