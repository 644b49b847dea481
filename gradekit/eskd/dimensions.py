"""Dimension lines, arrows, leaders and centre lines, after GOST 2.307."""

import cmath
import math

from gradekit.eskd.pen import CHAIN, Pen, Stroke
from gradekit.eskd.shapes import polar

SIZE = 3.5
"""The height of dimension figures."""
_ARROW, _OVERRUN, _LIFT = 3.5, 2.0, 1.6
_HAIR = Stroke(0.05)


def arrow(pen: Pen, tip: complex, direction: complex) -> None:
    back = -_ARROW * direction / abs(direction)
    pen.line([tip, tip + back * (1 + 0.17j), tip + back * (1 - 0.17j)], _HAIR, fill="#000000")


def vector(pen: Pen, start: complex, tip: complex) -> None:
    pen.line([start, tip])
    arrow(pen, tip, tip - start)


def readable(direction: complex) -> float:
    """The angle of text along a line, such that it reads from below or from the right."""
    angle = round(math.degrees(cmath.phase(direction)), 6)
    return angle - 180 if angle > 90 else angle + 180 if angle <= -90 else angle


def figure(
    pen: Pen, at: complex, along: complex, text: str, side: complex = 0, size: float = SIZE
) -> None:
    """A dimension's text above its line, or on the given side of it."""
    angle = readable(along)
    up = polar(1, angle + 90)
    is_below = (side * up.conjugate()).real < 0
    pen.label(at + up * (-_LIFT - size if is_below else _LIFT), text, size, angle=angle, clear=True)


def linear(
    pen: Pen,
    first: complex,
    second: complex,
    along: complex,
    through: complex,
    text: str,
    size: float = SIZE,
) -> None:
    """The distance between two points along a direction, on a line that passes `through`.

    Text that does not fit between the arrows goes beyond the second point.
    """
    along /= abs(along)
    start, end = (
        through + ((point - through) * along.conjugate()).real * along for point in (first, second)
    )
    for point, foot in ((first, start), (second, end)):
        if abs(foot - point) > 0.01:
            pen.line([point, foot + _OVERRUN * (foot - point) / abs(foot - point)])
    length, width = abs(end - start), pen.width(text, size)
    onwards = (end - start) / length if length > 1e-6 else along
    inside = length > 2 * _ARROW + 2
    fits = length > width + 3
    tail = 0 if inside else _ARROW + 2
    pen.line([start - tail * onwards, end + (tail if fits else _ARROW + width + 2) * onwards])
    arrow(pen, start, -onwards if inside else onwards)
    arrow(pen, end, onwards if inside else -onwards)
    figure(
        pen,
        (start + end) / 2 if fits else end + (_ARROW + 1 + width / 2) * onwards,
        along,
        text,
        size=size,
    )


def radius(
    pen: Pen, centre: complex, length: float, angle: float, text: str, inside: float = 0.0
) -> None:
    """From the centre to the circle; the text stands near the arrow, or outside a small circle.

    `inside` moves it so much nearer the centre, clear of what is drawn along the circle.
    """
    direction, width = polar(1, angle), pen.width(text, SIZE)
    tip = centre + length * direction
    if length - inside > width + 2 * _ARROW + 2:
        vector(pen, centre, tip)
        figure(pen, tip - (max(_ARROW, inside) + 2 + width / 2) * direction, direction, text)
    else:
        pen.line([centre, tip + (inside + _ARROW + 4 + width) * direction])
        arrow(pen, tip, direction if length > 2 * _ARROW else -direction)
        figure(pen, tip + (inside + _ARROW + 3 + width / 2) * direction, direction, text)


def angular(pen: Pen, centre: complex, length: float, start: float, end: float, text: str) -> None:
    """An arc between two directions in degrees, with its text on the outer side."""
    start, end = sorted((start, end))
    pen.arc(centre, length, start, end)
    bend = math.degrees(_ARROW / length) / 2
    if math.radians(end - start) * length > 2 * _ARROW + 1:
        arrow(pen, centre + polar(length, start), polar(1, start + bend - 90))
        arrow(pen, centre + polar(length, end), polar(1, end - bend + 90))
    else:
        pen.arc(centre, length, start - 3 * bend, end + 3 * bend)
        arrow(pen, centre + polar(length, start), polar(1, start - bend + 90))
        arrow(pen, centre + polar(length, end), polar(1, end + bend - 90))
    middle = polar(1, (start + end) / 2)
    figure(pen, centre + length * middle, middle * 1j, text, side=middle)


def leader(pen: Pen, point: complex, knee: complex, text: str, *, arrowed: bool = False) -> None:
    """A leader from a dot or an arrow, with its text on a shelf that runs away from the point."""
    shelf = math.copysign(pen.width(text, SIZE) + 3, knee.real - point.real)
    pen.line([point, knee, knee + shelf])
    if arrowed:
        arrow(pen, point, point - knee)
    else:
        pen.circle(point, 0.45, _HAIR, "#000000")
    figure(pen, knee + shelf / 2, 1, text)


def centre_lines(pen: Pen, centre: complex, reach: float) -> None:
    """Drawn outwards, so that they cross on dashes."""
    for direction in (1, 1j, -1, -1j):
        pen.line([centre, centre + reach * direction], CHAIN)


def turning_arrow(
    pen: Pen, centre: complex, length: float, middle: float, text: str, *, clockwise: bool
) -> None:
    half = min(math.degrees(12 / length), 22) * (-1 if clockwise else 1)
    pen.arc(centre, length, middle - half, middle + half)
    arrow(pen, centre + polar(length, middle + half), polar(half, middle + 0.85 * half + 90))
    pen.label(centre + polar(length + 4.5, middle) - 0.5j * SIZE, text)


def off_axes(bearing: float) -> float:
    """A radius must not lie along a centre line."""
    miss = (bearing + 45) % 90 - 45
    return bearing if abs(miss) > 12 else bearing - miss + math.copysign(12, miss)
