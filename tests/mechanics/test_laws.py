"""The laws against symbolic integration and table А.1."""

import re

import numpy as np
import pytest
import sympy

from gradekit.mechanics.laws import LAW_NUMBERS, standard_law
from gradekit.reports.notation import tex
from tests.students.cam import RAMPS

c, pi, half = sympy.Symbol("c"), sympy.pi, sympy.Rational(1, 2)
SMOOTH = {
    2: 6 * (1 - 2 * c),
    4: pi**2 / 2 * sympy.cos(pi * c),
    5: 2 * pi**2 / (4 + pi) * (sympy.cos(pi * c) + sympy.sin(2 * pi * c)),
    6: pi**2 / 2 * (sympy.cos(pi * c) - sympy.cos(2 * pi * c)),
    7: 2 * pi * sympy.sin(2 * pi * c),
    13: 60 * (c - 3 * c**2 + 2 * c**3),
    14: 420 * (c**2 - 4 * c**3 + 5 * c**4 - 2 * c**5),
}
PEAK_ACCELERATION = (4, 6, 12, 4.93, 4.87, 5.55, 6.28, 8, 40 / 7, 20 / 3, 5, 40 / 9, 5.77, 7.51)
PEAK_VELOCITY = (2, 1.5, 3, 1.571, 1.760, 2.041, 2, 2, 2, 2, 2, 2, 1.875, 2.1875)


def symbolic_pieces(number):
    if number in SMOOTH:
        return [(0, 1, SMOOTH[number])]
    if number in (1, 3):
        first, second = (4 + 0 * c, -4 + 0 * c) if number == 1 else (24 * c, 24 * (c - 1))
        return [(0, half, first), (half, 1, second)]
    a, b = (sympy.Rational(str(x)) for x in RAMPS[number])
    top = 3 / (half - a / 2 + (b - a) - 2 * a * (b - a) - (b - a) ** 2)
    xs, ys = (0, a, b, 1 - b, 1 - a, 1), (0, top, top, -top, -top, 0)
    return [
        (xs[i], xs[i + 1], sympy.interpolate([(xs[i], ys[i]), (xs[i + 1], ys[i + 1])], c))
        for i in range(5)
        if xs[i] != xs[i + 1]
    ]


def from_tex(text):
    text = re.sub(r"\\frac\{(.*?)\}\{(.*?)\}", r"((\1)/(\2))", text)
    text = re.sub(r"(sin|cos)~(\d?)πc", r"\1(\2 pi c)", text)
    for old, new in {"π": " pi ", "−": "-", ",": ".", "~": " "}.items():
        text = text.replace(old, new)
    return sympy.parse_expr(text, {"c": c}, transformations="all")


@pytest.mark.parametrize("number", LAW_NUMBERS)
def test_numbers_and_printed_formulas_equal_the_symbolic_integrals(number):
    law, speed, path = standard_law(number), 0, 0
    for piece, (start, end, k_a) in zip(law.pieces, symbolic_pieces(number), strict=True):
        k_v = speed + sympy.integrate(k_a, (c, start, c))
        k_s = path + sympy.integrate(k_v, (c, start, c))
        speed, path = k_v.subs(c, end), k_s.subs(c, end)
        points = np.linspace(float(start), float(end), 9)[1:]
        for order, exact in enumerate((k_a, k_v, k_s)):
            printed = from_tex(tex(piece.curves[order])) / from_tex(tex(law.divisor))
            expected = [float(exact.subs(c, x)) for x in points]
            assert law.coefficient(order, points) == pytest.approx(expected, abs=1e-10)
            assert [float(printed.subs(c, x)) for x in points] == pytest.approx(expected, abs=1e-10)
    assert (float(speed), float(path)) == pytest.approx((0, 1))


@pytest.mark.parametrize("number", LAW_NUMBERS)
def test_peaks_and_shocks_of_the_manuals_table(number):
    law, points = standard_law(number), np.linspace(0, 1, 6001)
    assert law.coefficient(0, points).max() == pytest.approx(
        PEAK_ACCELERATION[number - 1], abs=0.006
    )
    assert law.coefficient(1, points).max() == pytest.approx(PEAK_VELOCITY[number - 1], abs=0.0006)
    assert law.has_shocks == (number <= 6)
