"""With `hide_expected`, feedback gives no number that the student has yet to find."""

import re

import pytest

import gradekit
from gradekit.core.people import Student
from gradekit.courses.registry import load_course
from gradekit.jobs.checks import check_work, known_from
from tests.students.cam import DATA


@pytest.mark.parametrize(
    "path", sorted((DATA / "works").glob("*-mistakes.xlsx")), ids=lambda p: p.stem
)
def test_the_marks_stay_and_the_expected_values_go(path, tmp_path):
    name = path.name.partition("-")[0]
    course_file = tmp_path / "course.toml"
    course_file.write_text(f'schema = 1\nbase = "{name}"\n[feedback]\nhide_expected = true')
    shown, hidden = (gradekit.check(path, course=course) for course in (name, course_file))
    for plain, concealed in zip(shown["checks"], hidden["checks"], strict=True):
        assert plain | {"message": ""} == concealed | {"message": ""}
        for number in re.findall(r"(?:expected|will be) (-?\d+\.\d+)", plain["message"]):
            assert number not in concealed["message"]
    assert "expected" in str(shown) and "expected" not in str(hidden["checks"]).lower()
    course = load_course(course_file)
    checks = check_work([path], course, known_from(course, None, Student(), None)).checks
    assert not any(check.curve for check in checks)
