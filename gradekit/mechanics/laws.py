"""Motion laws. One description of K_A yields the numbers and the printed formulas alike.

c runs from 0 to 1. K_V and K_S are the first and second integrals of K_A, continuous and
0 at c = 0. Every law ends with K_V = 0 and K_S = 1.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Literal

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.expressions import Expression, Term, polynomial
from gradekit.records import record

Order = Literal[0, 1, 2]
ACCELERATION: Order = 0
VELOCITY: Order = 1
DISPLACEMENT: Order = 2

_HALF = Fraction(1, 2)
_ONE = polynomial(1)
_SAME_POINT = 1e-9


@record
class Piece:
    """K_A, K_V and K_S on start ≤ c ≤ end, with the constants that integration added."""

    start: Fraction
    end: Fraction
    curves: tuple[Expression, Expression, Expression]
    velocity_constant: Expression
    displacement_constant: Expression


@record
class Law:
    pieces: tuple[Piece, ...]
    divisor: Expression = _ONE
    """A constant that divides every piece."""

    def piece_index(self, c: Array, side: Literal["left", "right"] = "left") -> Array:
        """Which piece holds each c; at a joint, the piece on the given side."""
        joints = [float(piece.end) for piece in self.pieces[:-1]]
        nudge = -_SAME_POINT if side == "left" else _SAME_POINT
        return np.searchsorted(joints, c + nudge).astype(np.float64)

    def coefficient(
        self, order: Order, c: Array, pi: float = math.pi, side: Literal["left", "right"] = "left"
    ) -> Array:
        """K_A, K_V or K_S at each c. `pi` serves work that was done with π = 3.14.

        >>> standard_law(1).coefficient(DISPLACEMENT, np.array([0.25, 0.5, 1.0])).tolist()
        [0.125, 0.5, 1.0]
        """
        index = self.piece_index(c, side)
        values = np.zeros_like(c)
        for number, piece in enumerate(self.pieces):
            values[index == number] = piece.curves[order](c[index == number], pi)
        return values / self.divisor.value(pi)

    @property
    def has_shocks(self) -> bool:
        """Whether acceleration jumps, at a joint or against the dwell at either end."""
        curves = [
            Expression(),
            *(piece.curves[ACCELERATION] for piece in self.pieces),
            Expression(),
        ]
        joints = [Fraction(0), *(piece.end for piece in self.pieces)]
        return any(
            (before.at(c) - after.at(c)).terms
            for c, (before, after) in zip(joints, pairwise(curves), strict=True)
        )


def integrate(pieces: Sequence[tuple[Fraction, Expression]], divisor: Expression = _ONE) -> Law:
    """The law whose K_A is each expression up to the c that stands beside it."""
    built = []
    start, velocity, displacement = Fraction(0), Expression(), Expression()
    for end, acceleration in pieces:
        velocity_constant = velocity.at(start) - acceleration.integral().at(start)
        velocity = acceleration.integral() + velocity_constant
        displacement_constant = displacement.at(start) - velocity.integral().at(start)
        displacement = velocity.integral() + displacement_constant
        curves = (acceleration, velocity, displacement)
        built.append(Piece(start, end, curves, velocity_constant, displacement_constant))
        start = end
    return Law(tuple(built), divisor)


def trapezoid(c1: Fraction, c2: Fraction) -> Law:
    """K_A rises to 3/L at c1, holds until c2, and mirrors itself about c = 0.5."""
    flat = c2 - c1
    peak = 3 / (_HALF - c1 / 2 + flat - 2 * c1 * flat - flat**2)
    zero = Fraction(0)
    corners = [
        (zero, zero),
        (c1, peak),
        (c2, peak),
        (1 - c2, -peak),
        (1 - c1, -peak),
        (Fraction(1), zero),
    ]
    pieces = []
    for (start, first), (end, last) in pairwise(dict.fromkeys(corners)):
        slope = (last - first) / (end - start)
        pieces.append((end, polynomial(first - slope * start, slope)))
    return integrate(pieces)


@cache
def two_levels(ratio: Fraction) -> Law:
    """Constant acceleration a1, then constant braking a2, in the ratio a1/a2.

    >>> two_levels(Fraction(1)) == standard_law(1)
    True
    """
    turn = 1 / (1 + ratio)
    return integrate([(turn, polynomial(2 / turn)), (Fraction(1), polynomial(-2 / (1 - turn)))])


def _waves(*waves: tuple[Fraction | int, Literal["sin", "cos"], int], pi_power: int) -> Expression:
    return Expression(tuple(Term(Fraction(a), kind, k, pi_power) for a, kind, k in waves))


_SMOOTH = {
    2: polynomial(6, -12),
    4: _waves((_HALF, "cos", 1), pi_power=2),
    6: _waves((_HALF, "cos", 1), (-_HALF, "cos", 2), pi_power=2),
    7: _waves((2, "sin", 2), pi_power=1),
    13: polynomial(0, 60, -180, 120),
    14: polynomial(0, 0, 420, -1680, 2100, -840),
}
_TRAPEZOIDS = {
    8: ("0.25", "0.25"),
    9: ("0.15", "0.35"),
    10: ("0.2", "0.3"),
    11: ("0.1", "0.4"),
    12: ("0.05", "0.45"),
}
LAW_NUMBERS = range(1, 15)


@cache
def standard_law(number: int) -> Law:
    """Law J of the manual's table А.1."""
    end = Fraction(1)
    if number == 1:
        return integrate([(_HALF, polynomial(4)), (end, polynomial(-4))])
    if number == 3:
        return integrate([(_HALF, polynomial(0, 24)), (end, polynomial(-24, 24))])
    if number == 5:
        four_plus_pi = Expression((Term(Fraction(4)), Term(Fraction(1), pi_power=1)))
        return integrate([(end, _waves((2, "cos", 1), (2, "sin", 2), pi_power=2))], four_plus_pi)
    if number in _TRAPEZOIDS:
        return trapezoid(*map(Fraction, _TRAPEZOIDS[number]))
    return integrate([(end, _SMOOTH[number])])


@cache
def velocity_peak(law: Law) -> tuple[float, float, float]:
    """c, K_V and K_S where K_V is greatest, which is where K_A turns negative.

    >>> [round(x, 3) for x in velocity_peak(standard_law(6))]
    [0.667, 2.041, 0.563]
    """
    low, high = 0.0, 1.0
    for _ in range(4):
        c = np.linspace(low, high, 1001)
        first_negative = int(np.argmax(law.coefficient(ACCELERATION, c) < 0))
        low, high = c[first_negative - 1], c[first_negative]
    # A joint is matched within _SAME_POINT, so a peak at a joint is found no closer than that.
    peak = np.array([round(float(low), 8)])
    return (
        float(peak[0]),
        float(law.coefficient(VELOCITY, peak)[0]),
        float(law.coefficient(DISPLACEMENT, peak)[0]),
    )
