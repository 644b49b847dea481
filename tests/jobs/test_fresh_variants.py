"""`gradekit generate`."""

import json
from pathlib import Path

import pytest

import gradekit
from gradekit.courses.registry import course_names, load_course
from gradekit.group.assessment import Known, assess_files
from gradekit.jobs.assignments import find_assignment, solution_document, student_from
from tests.groups import csv_rows, make_folder
from tests.students.layouts import as_csv


@pytest.mark.parametrize("name", course_names())
def test_a_reference_passes_its_own_variant_and_fails_the_others(cli, name):
    assert cli("generate", "--course", name, "--count", 30, "--seed", 1).status == 0
    course, nobody = load_course("course.toml"), student_from("", "")
    variants = [str(number) for number in range(101, 131)]
    assert not course.warnings
    for own in variants[::3]:
        solved = solution_document(course, nobody, find_assignment(course, nobody, own), "cw")
        files = {"work.json": json.dumps(solved | {"variant": None}).encode()}
        marked = {v: assess_files("work.json", files, course, Known(v)).result for v in variants}
        assert [variant for variant, result in marked.items() if result.passed] == [own]
        assert (marked[own].score, marked[own].needs_review) == (100, False)


def test_the_seed_decides_and_nothing_is_overwritten(cli):
    for out, seed in (("a", 5), ("b", 5), ("c", 6)):
        cli("generate", "--count", 3, "--seed", seed, "--out", out)
    a, b, c = (Path(out, "course.toml").read_bytes() for out in "abc")
    assert a == b != c
    assert cli("generate", "--count", 3, "--seed", 6, "--out", "a").status == 2
    assert Path("a/course.toml").read_bytes() == a


def test_from_a_roster_to_the_marks(cli):
    Path("list.csv").write_bytes(as_csv([["ФИО"], ["Образцов Иван"], ["Примеров Лев"]]))
    cli("generate", "--roster", "list.csv", "--seed", 1)
    solved = json.dumps(gradekit.solve(variant=102, course="course.toml")).encode()
    make_folder("group", {"Образцов.json": solved, "Примеров.json": solved})
    cli("grade", "group", "--roster", "roster.xlsx", "--course", "course.toml", "--out", "out")
    rows = [(row["Variant"], row["Grade"]) for row in csv_rows("out/gradebook.csv")]
    assert rows == [("101", "2"), ("102", "5")]


def test_a_blank_for_a_fresh_variant_asks_for_the_course_file(cli):
    cli("generate", "--count", 1, "--seed", 1)
    outcome = cli("check", gradekit.blank(variant=101, course="course.toml")[1])
    assert (outcome.status, "--course" in outcome.err) == (2, True)


def test_targets_that_no_law_comes_near(cli):
    Path("c.toml").write_text('schema = 1\nbase = "cam"\n[variants.30]\ntarget_s6_mm = 15\n')
    assert "no law" in cli("solve", "--variant", 30, "--course", "c.toml").out
