"""Decisions are judged by their conditions."""

import pytest

from tests.marks import by_id, losses
from tests.students.cam import work


@pytest.mark.parametrize(("spare", "earned"), [(-0.1, 0), (0.0, 3), (2, 3), (4.95, 3), (5.1, 0)])
def test_the_prime_radius(mark, spare, earned):
    result = mark(work("30", spare_angle=spare))
    assert by_id(result)["law.11.R0"]["points"] == earned
    assert all(key.endswith(".R0") for key in losses(result))


def test_a_loose_radius_gets_a_remark(mark):
    assert "(14)" in by_id(mark(work("30", spare_angle=2)))["law.11.R0"]["message"]


def test_a_wrong_offset_costs_only_its_own_point(mark):
    assert set(losses(mark(work("30", offset_shift=3)))) == {
        f"law.{law}.e" for law in (4, 8, 11, 14)
    }


@pytest.mark.parametrize(
    ("variant", "law", "earned", "review"),
    [
        ("30", 11, 8, False),
        ("30", 4, 4, True),
        ("30", 14, 0, False),
        ("31", 14, 4, True),
        ("7", 1, 8, True),
        ("30", 2, 0, False),
    ],
)
def test_the_choice_of_law(mark, variant, law, earned, review):
    result = mark(work(variant) | {"chosen_law": law})
    assert (by_id(result)["chosen_law"]["points"], result["needs_review"]) == (earned, review)


@pytest.mark.parametrize(
    ("radius", "earned"),
    [(15, 6), (15.5, 4.5), (10, 4.5), (10.3, 3), (21.2, 4.5), (22.4, 0), (0, 0)],
)
def test_the_roller(mark, radius, earned):
    assert by_id(mark(work("30") | {"roller_radius": radius}))["roller_radius"]["points"] == earned
