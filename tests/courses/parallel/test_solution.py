import re
from pathlib import Path

import pytest

import gradekit
from gradekit.core.resources import load_toml
from tests.marks import losses
from tests.students.parallel import VARIANTS, calculation

SOUND = VARIANTS[1]


def solve(variant, course="parallel"):
    return gradekit.solve(variant=variant, course=course)


def course_file(**changes):
    lines = [f"{key} = {value}" for key, value in (SOUND | changes).items()]
    Path("own.toml").write_text(
        "\n".join(['schema = 1\nbase = "parallel"\n[variants.101]', *lines])
    )
    return "--course", "own.toml", "--variant", "101"


def test_the_variants_are_those_of_the_table():
    built_in = load_toml("parallel/variants.toml")["variants"]
    assert {int(name): {key: v[key] for key in SOUND} for name, v in built_in.items()} == VARIANTS


def test_the_two_printed_gains():
    answers = solve(0)
    assert (answers["k1"], round(answers["k2"])) == (120, 7202)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_reference_against_a_student_who_decides_the_same(mark, variant):
    answers = solve(variant)
    spare = int(answers["reference"]["q_least"] // 1 - answers["q_min"])
    own = calculation(variant, spare=spare, speed=6, damping=0.707)
    for key in own.keys() - {"x", "y", "z"}:
        assert answers[key] == pytest.approx(own[key], rel=1e-3, abs=1e-5 + 2e-3 * (key == "e")), (
            key
        )
    end = answers["q_min"] + VARIANTS[variant]["travel_mm"]
    assert min(spare, end - answers["reference"]["q_greatest"]) >= 5
    assert answers["det_min"] > 0.7
    result = mark(answers, course="parallel")
    assert (losses(result), result["needs_review"]) == ({}, False)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("x0_mm", 500, "out of the rods' reach"),
        ("R_mm", 100, "out of the rods' reach"),
        ("z0_mm", 362, "singular position"),
        ("travel_mm", 60, "does not fit the travel"),
        ("Ax_mm", 70, "does not fit the travel"),
        ("travel_mm", 400, "a corner of the workspace"),
        ("Ax_mm", 0, "does not move along x"),
        ("theta_deg", 90, "limit of 90°"),
    ],
)
def test_bad_data_are_refused_with_the_nearest_value_that_works(cli, key, value, cause):
    outcome = cli("solve", *course_file(**{key: value}))
    assert (outcome.status, cause in outcome.err) == (2, True), outcome.err
    nearest = int(re.search(rf"“{key}” = (-?\d+) in place of {value}\b", outcome.err)[1])
    assert cli("solve", *course_file(**{key: nearest})).status == 0
    nearer = nearest + (1 if value > nearest else -1)
    assert cli("solve", *course_file(**{key: nearer})).status == 2


def test_data_that_no_one_key_mends(cli):
    outcome = cli("solve", *course_file(x0_mm=4000, y0_mm=4000, z0_mm=4000))
    assert (outcome.status, "Change several of x0_mm" in outcome.err) == (2, True)


def test_fresh_variants_are_sound_tasks(cli, mark):
    assert cli("generate", "--course", "parallel", "--count", 8, "--seed", 3).status == 0
    (course,) = (path.resolve() for path in Path().rglob("*.toml"))
    for variant in range(101, 109):
        answers = solve(variant, course)
        assert answers["det_min"] > 0.7
        assert answers["reference"]["q_least"] - answers["q_min"] >= 5
        assert losses(mark(answers, course=course)) == {}
