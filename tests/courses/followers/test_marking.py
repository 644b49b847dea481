import json
import math
import random
from functools import partial
from pathlib import Path

import pytest

import gradekit
from tests.groups import make_folder, scores
from tests.marks import by_id, losses
from tests.students.followers import VARIANTS, work
from tests.students.layouts import as_csv

HEADERS = {
    "phi": "φ, град",
    "gamma": "ψ, град",
    "dgamma": "ψ'",
    "d2gamma": "ψ''",
    "theta": "угол давления",
    "center_distance": "Межосевое расстояние",
    "roller_radius": "Радиус ролика",
    "variant": "Вариант",
}


@pytest.fixture
def check(mark):
    return partial(mark, course="followers")


def least(variant):
    answers = gradekit.solve(variant=variant, course="followers")
    return answers.get("R0_required", answers["R0_least"])


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_reference_and_drawn_solutions_score_100(check, variant):
    reference = check(gradekit.solve(variant=variant, course="followers"))
    assert (reference["score"], reference["needs_review"]) == (100, False)
    seeded = random.Random(variant)
    for steps in (6, 7, 8):
        radius = round(least(variant) * seeded.uniform(0.96, 1.04), 1)
        result = check(
            work(
                variant,
                radius,
                steps=steps,
                by_angle=seeded.random() < 0.5,
                side=seeded.choice((1, -1)),
            )
        )
        assert (losses(result), result["needs_review"]) == ({}, False), steps


def test_a_spreadsheet_whose_strokes_share_a_row(check):
    answers = work("3.3", round(least("3.3")), steps=6)
    keys = [key for key, value in answers.items() if isinstance(value, list)]
    rows = [[HEADERS.get(key, key), value] for key, value in answers.items() if key not in keys]
    rows += [[], ["№", *(HEADERS.get(key, key) for key in keys)]]
    rows += [
        [number, *(answers[key][row] for key in keys)]
        for number, row in enumerate(row for row in range(14) if row != 7)
    ]
    assert losses(check(as_csv(rows), "work.csv")) == {}


@pytest.mark.parametrize("variant", ["1.0", "2.0", "4.0", "6.0"])
@pytest.mark.parametrize(("factor", "earned"), [(0.8, 0), (1.3, 10)])
def test_a_wrong_radius_is_charged_once(check, variant, factor, earned):
    result = check(work(variant, round(factor * least(variant))))
    assert (list(losses(result)), by_id(result)["R0"]["points"]) == (["R0"], earned)


@pytest.mark.parametrize(
    ("variant", "key", "value"),
    [
        ("1.0", "roller_radius", 70),
        ("5.0", "face_width", 20),
        ("5.0", "rho_min", 12),
        ("6.0", "theta_max", 15),
    ],
)
def test_a_broken_condition(check, variant, key, value):
    assert list(losses(check(work(variant, round(least(variant))) | {key: value}))) == [key]


def test_a_centre_distance_that_breaks_the_limit(check):
    assert "center_distance" in losses(check(work("1.0", 134) | {"center_distance": 260}))


@pytest.mark.parametrize(("variant", "key"), [("3.0", "dS"), ("5.0", "dS"), ("6.0", "dS")])
def test_a_slip_is_named_and_carried_forward(check, variant, key):
    result = check(work(variant, round(least(variant)), in_degrees=True, by_angle=False))
    assert losses(result) == {key: "degrees_for_radians"}


def test_an_assumed_law_costs_nothing_but_a_set_one_does(cli):
    radius = cli("solve", "--course", "followers", "--variant", "3.0", "--law", "7", "--json").json[
        "R0"
    ]
    Path("work.json").write_text(json.dumps(work("3.0", radius, law=7)))
    assumed, fixed = (
        cli("check", "work.json", "--json", "--course", "followers", *law).json
        for law in ((), ("--law", 4))
    )
    assert (assumed["score"], assumed["needs_review"]) == (100, True)
    assert losses(fixed) == {"gamma": "other_law"}


@pytest.mark.parametrize(
    ("own", "other"),
    [("1.0", "1.1"), ("3.0", "3.9"), ("5.0", "5.1"), ("6.0", "6.4"), ("2.0", "6.0")],
)
def test_another_variant_and_fillers_do_not_pass(check, own, other):
    answers = gradekit.solve(variant=other, course="followers") | {"variant": own}
    assert not check(answers)["passed"]
    filled = {
        key: [5.0] * 19 if isinstance(value, list) else 5.0
        for key, value in answers.items()
        if not isinstance(value, str) and key != "schema"
    }
    assert check(filled | {"variant": own})["score"] < 10


def test_a_group(cli):
    files = {
        f"{name}.json": json.dumps(work(variant, round(least(variant)))).encode()
        for name, variant in (("Образцов", "2.0"), ("Примеров", "5.3"))
    }
    cli("grade", make_folder("group", files), "--course", "followers", "--out", "out", "--pdf")
    assert scores() == [("Образцов", 100), ("Примеров", 100)]


def test_a_textbooks_own_letters(check):
    answers = work("3.5", round(least("3.5")), by_angle=False)
    rows = [
        ["Схема", 3],
        ["Вариант", 5],
        ["l, мм", 250],
        ["γmax", 20],
        ["R0", answers["R0"]],
        ["ρmin", answers["rho_min"]],
    ]
    rows += [
        ["Межцентровое расстояние d", answers["center_distance"]],
        ["αmax", answers["theta_max"]],
        ["Диаметр ролика", 2 * answers["roller_radius"]],
    ]
    rows += [
        [],
        ["φ", "S", "S'", "S''", "γ, град"],
        *zip(*(answers[key] for key in ("phi", "S", "dS", "d2S", "theta")), strict=True),
    ]
    result = check(as_csv(rows), "work.csv")
    assert (result["variant"], losses(result), result["needs_review"]) == ("3.5", {}, False)


def test_a_forgotten_course_is_named(tmp_path):
    workbook = gradekit.blank(variant="3.5", course="followers", out=tmp_path)[1]
    assert "--course followers" in gradekit.check(workbook)["error"]


def test_added_rows_that_happen_to_make_the_usual_count(check):
    fine = work("6.6", math.ceil(least("6.6")), steps=56)
    rise = [*range(0, 57, 7), 20]
    rows = sorted({*rise, *(113 - row for row in rise)} - {57})
    tables = [
        [["φ", *keys], *([fine[key][row] for key in ("phi", *keys)] for row in rows)]
        for keys in (("S", "dS", "d2S"), ("theta",))
    ]
    sheet = [["Вариант", "6.6"], ["R0", fine["R0"]], [], *tables[0], [], [], *tables[1]]
    result = check(as_csv(sheet), "work.csv")
    assert (len(rows), by_id(result)["theta"]["status"]) == (19, "correct")


def test_a_slip_that_shrinks_a_column_is_not_taken_for_metres(check):
    answers, radian = work("6.2", round(least("6.2"))), math.pi / 180
    answers["dS"] = [value * radian for value in answers["dS"]]
    answers["d2S"] = [value * radian**2 for value in answers["d2S"]]
    keys = ("phi", "S", "dS", "d2S")
    rows = [["Вариант", "6.2"], [], ["φ", "S", "S'", "S''"]]
    rows += map(list, zip(*(answers[key] for key in keys), strict=True))
    result = check(as_csv(rows), "work.csv")
    assert losses(result)["dS"] == "degrees_for_radians"
    assert by_id(result)["d2S"]["status"] == "follow_through"
