"""What an earlier release wrote opens whole, and loses no points."""

import json

import pytest

import gradekit
from tests.marks import by_id
from tests.students.cam import DATA

STORED = DATA / "schema-1"
SOLVED = sorted(path.name for path in STORED.glob("*-*") if "blank" not in path.name)


def course_of(name):
    return name.partition("-")[0]


@pytest.mark.parametrize("name", SOLVED)
@pytest.mark.parametrize("by_file", [False, True])
def test_answers_and_workbooks(name, by_file):
    course = STORED / f"{course_of(name)}.toml" if by_file else course_of(name)
    result = gradekit.check(STORED / name, course=course)
    assert (result["score"], result["needs_review"]) == (100, False)
    assert not [c["id"] for c in result["checks"] if c["status"] in ("wrong", "partial")]


@pytest.mark.parametrize("name", [name for name in SOLVED if name.endswith(".json")])
def test_solve_still_prints_every_key_with_its_value(name):
    # Unrounded numbers differ between processors in their last digits.
    stored = json.loads(
        (STORED / name).read_bytes(),
        parse_float=lambda text: pytest.approx(float(text), 1e-9, 1e-9),
    )
    now = gradekit.solve(variant=stored["variant"], course=course_of(name))
    assert {key: now.get(key) for key in stored} == stored


@pytest.mark.parametrize("name", sorted(path.name for path in STORED.glob("*_blank.xlsx")))
def test_blanks(name):
    result = gradekit.check(STORED / name, course=course_of(name))
    assert result["score"] == 0
    assert all(check["status"] == "missing" for check in by_id(result).values())
