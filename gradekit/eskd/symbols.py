"""Signs of kinematic diagrams, after GOST 2.770."""

from gradekit.eskd.pen import THICK, Pen
from gradekit.eskd.shapes import Rect


def pivot(pen: Pen, centre: complex, size: float = 6.0) -> None:
    """A hinge on the frame."""
    foot = centre - 1j * size
    pen.line([centre, foot - 0.55 * size, foot + 0.55 * size], THICK, closed=True, fill="#ffffff")
    ground(pen, foot, size)
    hinge(pen, centre)


def ground(pen: Pen, middle: complex, half_width: float, *, upwards: bool = False) -> None:
    """A level stretch of the frame."""
    pen.hatch(
        Rect(
            middle.real - half_width, middle.imag - (0 if upwards else 2.5), 2 * half_width, 2.5
        ).corners,
        1.2,
    )
    pen.line([middle - half_width, middle + half_width], THICK)


def hinge(pen: Pen, centre: complex) -> None:
    pen.circle(centre, 1.3, THICK, "#ffffff")


def guide(pen: Pen, bottom: complex, length: float, half_width: float = 1.1) -> None:
    """A fixed guide on both sides of a vertical rod."""
    for side in (-1, 1):
        wall = bottom + side * half_width
        pen.hatch(
            [wall, wall + 2.2 * side, wall + 2.2 * side + 1j * length, wall + 1j * length], 1.2
        )
        pen.line([wall, wall + 1j * length], THICK)


def spring(pen: Pen, start: complex, end: complex, half_width: float = 3.5) -> None:
    along = end - start
    across = half_width * 1j * along / abs(along)
    coils = [start + along * (turn + 0.5) / 8 + across * (-1) ** turn for turn in range(8)]
    pen.line([start, *coils, end])
