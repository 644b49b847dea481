import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradekit.layout.numbers import parse_number

NEAR_MISSES = st.text("0123456789.,eE-−+/ %°'мSKRJθφ′″=()²٣", max_size=14)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("15,5", 15.5),
        ("−1", -1),
        ("– 2.5", -2.5),
        ("1\u00a0200,5", 1200.5),
        ("1,2E-05", 1.2e-5),
        ("40/9", 40 / 9),
        ("15,5 мм", 15.5),
        (",5", 0.5),
    ],
)
def test_numbers_as_text(text, value):
    assert parse_number(text)[0] == pytest.approx(value)


@pytest.mark.parametrize("text", ["", "7-31", "1/0", "1,2,3", "12.05.2026", "nan", "1e999", "R0"])
def test_what_is_no_number(text):
    assert parse_number(text) is None


@given(st.text() | NEAR_MISSES)
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    parsed = parse_number(text)
    assert parsed is None or math.isfinite(parsed[0])


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_survives_russian_spelling(value):
    assert parse_number(repr(value).replace(".", ",").replace("-", "−")) == (value, "")
