"""Exact sums of powers, sines and cosines of c, which integrate to sums of the same kind."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Literal

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.records import record


@record
class Term:
    """coefficient · π^pi_power · (c^order, sin(order·πc) or cos(order·πc))."""

    coefficient: Fraction
    kind: Literal["power", "sin", "cos"] = "power"
    order: int = 0
    pi_power: int = 0

    def integral(self) -> "Term":
        if self.kind == "power":
            order = self.order + 1
            return replace(self, coefficient=self.coefficient / order, order=order)
        if self.kind == "cos":
            return Term(self.coefficient / self.order, "sin", self.order, self.pi_power - 1)
        return Term(-self.coefficient / self.order, "cos", self.order, self.pi_power - 1)

    def __call__(self, c: Array, pi: float) -> Array:
        factor = float(self.coefficient) * pi**self.pi_power
        if self.kind == "power":
            return factor * c**self.order
        wave = np.sin if self.kind == "sin" else np.cos
        return factor * wave(self.order * pi * c)

    def at(self, c: Fraction) -> "Term":
        """The exact value; a wave has one only where its argument is a multiple of π."""
        if self.kind == "power":
            return Term(self.coefficient * c**self.order, pi_power=self.pi_power)
        half_turns = self.order * c
        if half_turns.denominator != 1:
            raise ValueError(f"{self.kind}({half_turns}π) is not rational")
        value = 0 if self.kind == "sin" else (-1) ** half_turns.numerator
        return Term(self.coefficient * value, pi_power=self.pi_power)


@record
class Expression:
    """A sum of terms, with like terms gathered and zeros dropped.

    >>> polynomial(6, -12).integral().at(Fraction(1, 2)).value()
    1.5
    """

    terms: tuple[Term, ...] = ()

    def __add__(self, other: "Expression") -> "Expression":
        sums: dict[Term, Fraction] = {}
        for term in self.terms + other.terms:
            shape = replace(term, coefficient=Fraction(1))
            sums[shape] = sums.get(shape, Fraction(0)) + term.coefficient
        return Expression(
            tuple(replace(shape, coefficient=total) for shape, total in sums.items() if total)
        )

    def __sub__(self, other: "Expression") -> "Expression":
        return self + Expression(
            tuple(replace(term, coefficient=-term.coefficient) for term in other.terms)
        )

    def __call__(self, c: Array, pi: float = math.pi) -> Array:
        return sum((term(c, pi) for term in self.terms), np.zeros_like(c))

    def integral(self) -> "Expression":
        """The antiderivative, with no constant."""
        return Expression(tuple(term.integral() for term in self.terms))

    def at(self, c: Fraction) -> "Expression":
        return Expression() + Expression(tuple(term.at(c) for term in self.terms))

    def value(self, pi: float = math.pi) -> float:
        """The number that a constant expression stands for."""
        return float(self(np.zeros(1), pi)[0])


def polynomial(*coefficients: int | Fraction) -> Expression:
    """a0 + a1·c + a2·c² + …"""
    return Expression(
        tuple(Term(Fraction(a), order=order) for order, a in enumerate(coefficients) if a)
    )
