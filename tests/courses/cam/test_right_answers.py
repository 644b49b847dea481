"""No right answer loses a point."""

import random

import pytest

import gradekit
from tests.marks import by_id, losses
from tests.students import layouts
from tests.students.cam import DATA, VARIANTS, random_habits, work

READINGS = [
    {},
    {"decimals": 2},
    {"pi": 3.14},
    {"pi": 3.14, "decimals": 2},
    {"decimals": 2, "rounds_as_they_go": True},
    {"velocity_sign": -1, "angle_sign": -1, "offset_sign": -1},
    {"velocity_sign": -1, "offset_side": -1},
    {"signs_k_v": True, "at_jumps": "after"},
    {"polar_side": -1, "at_jumps": "zero"},
    {"unsigned_curvature": True, "roller_rank": 0},
    {"offset_shift": 1, "spare_angle": 4.9},
    {"offset_shift": -1, "spare_angle": 0.0},
]


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_reference_scores_100(mark, variant):
    result = mark(gradekit.solve(variant=variant))
    assert (result["score"], result["grade"], result["needs_review"]) == (100, 5, False)
    assert {check["status"] for check in result["checks"]} == {"correct"}


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_allowed_reading_scores_100(mark, variant):
    seeded = random.Random(variant)
    for habits in [*READINGS, *(random_habits(seeded) for _ in range(8))]:
        result = mark(work(variant, **habits))
        assert losses(result) == {}, habits
        assert result["score"] == 100


@pytest.mark.parametrize("name", ["right.xlsx", "anticlockwise.ods"])
def test_right_samples(name):
    result = gradekit.check(DATA / "cam" / name)
    assert (result["score"], result["needs_review"]) == (100, False)


@pytest.mark.parametrize("labels", [("11′", "11″"), (11, 11)])
def test_an_extra_row_at_a_jump(mark, labels):
    sheets = layouts.tidy_sheets(work("2"))
    rows, after = sheets["J=1"], layouts.tidy_sheets(work("2", at_jumps="after"))["J=1"]
    middle = next(number for number, row in enumerate(rows) if row[:1] == [11])
    rows[middle : middle + 1] = [[labels[0], *rows[middle][1:]], [labels[1], *after[middle][1:]]]
    result = mark(layouts.as_xlsx(sheets), "work.xlsx")
    assert (losses(result), result["needs_review"]) == ({}, False)


def test_any_curvature_at_the_ends_and_at_a_repeated_point(mark):
    answers = work("15")
    curvature = answers["law"][str(answers["chosen_law"])]["rho"]
    for row in (0, 20, 21, 42):
        curvature[row] = 777.0
    assert losses(mark(answers)) == {}


def test_an_offset_on_the_costly_side_is_only_remarked_on(mark):
    answers = work("30", offset_side=-1)
    offset = by_id(mark(answers))["law.11.e"]
    assert answers["law"]["11"]["R0"] == pytest.approx(92, abs=1)
    assert (offset["diagnosis"], offset["points"]) == ("offset_side", 1)
