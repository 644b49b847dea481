import json
from functools import partial
from pathlib import Path

import pytest

import gradekit
from tests.groups import make_folder, scores
from tests.marks import by_id, losses
from tests.students.engine import own_engine, printed, work
from tests.students.layouts import as_xlsx


@pytest.fixture
def check(mark):
    return partial(mark, course="engine")


@pytest.mark.parametrize("decisions", [{}, {"mass": 12.5, "rod_mass": 6, "diameter": 0.42}])
def test_right_work_with_its_own_masses_scores_100(check, decisions):
    result = check(work(**decisions))
    assert (losses(result), result["needs_review"]) == ({}, False)


def test_a_students_own_cycle_is_followed_and_the_power_is_held_to_3_per_cent(cli, check):
    Path("other.toml").write_text(
        'schema = 1\nbase = "engine"\n[variants.1]\nalpha = 1.5\npower_kw = 155', "utf-8"
    )
    result = check(cli("solve", "--variant", "1", "--course", "other.toml", "--json").json)
    assert list(losses(result)) == ["N_e"]
    assert by_id(result)["N_e"]["points"] == 3


def test_a_students_own_workbook(check):
    answers, cycle = work(), printed("cycle")
    headers = {
        "phi": "φ",
        "P_g": "Рг, Н",
        "P_j": "Pj",
        "P_sum": "P",
        "P_rod": "S",
        "Z": "K",
        "T_sum": "ΣT",
    }
    answers["P_g"] = [1000 * value for value in answers["P_g"]]

    def table(keys, rows):
        return [
            [headers.get(key, key) for key in keys],
            *([answers[key][row] for key in keys] for row in range(rows)),
        ]

    sheets = {
        "Данные": [[key, value] for key, value in answers.items() if not isinstance(value, list)],
        "Цикл": [
            ["φ", "v", "p", "T"],
            *zip(*(column[35:].tolist() for column in cycle.values()), strict=True),
        ],
        "Кинематика": table(("phi", "s", "v", "j"), 37),
        "Силы": table(("phi", "p", "P_g", "P_j", "P_sum", "N", "P_rod", "Z", "T", "Q"), 73),
        "Момент": table(("phi", "T_sum"), 19),
    }
    result = check(as_xlsx(sheets), "work.xlsx")
    assert (losses(result), result["needs_review"]) == ({}, False), result["notes"]


@pytest.mark.parametrize(
    ("slip", "key"),
    {
        "stroke_for_radius": "s",
        "rpm_for_omega": "v",
        "crankcase_ignored": "P_g",
        "inertia_sign_lost": "P_j",
    }.items(),
)
def test_a_slip_is_named_and_charged_once(check, slip, key):
    assert losses(check(work(slip=slip))) == {key: slip}


def test_an_impossible_decision_is_set_aside_for_review(check):
    result = check(work() | {"lambda": 1.5})
    assert (result["score"], result["needs_review"]) == (100, True)
    assert "“lambda” is 1.5" in result["notes"][0]


def test_a_flywheel_of_the_wrong_diameter(check):
    assert by_id(check(work(diameter=0.9)))["flywheel_mass"]["points"] == 0
    assert (
        by_id(check(work(diameter=0.9) | {"flywheel_diameter": 0.9}))["flywheel_mass"]["points"]
        == 3
    )


def test_fillers_and_another_engine_do_not_pass(cli, check):
    filled = {
        key: [1.0] * 73 if isinstance(value, list) else 1.0
        for key, value in work().items()
        if not isinstance(value, str)
    }
    assert check(filled | {"variant": "1"})["score"] < 10
    Path("work.json").write_text(json.dumps(work() | {"variant": "own"}))
    result = cli("check", "work.json", "--json", *own_engine()).json
    assert (result["passed"], result["needs_review"]) == (False, True)


def test_a_group(cli):
    files = {"Образцов.json": json.dumps(gradekit.solve(variant=1, course="engine")).encode()}
    cli("grade", make_folder("group", files), "--course", "engine", "--out", "out", "--pdf")
    assert scores() == [("Образцов", 100)]


def test_the_assigned_power_is_no_answer(check):
    assert by_id(check({"variant": "1", "N_e": 136}))["N_e"]["status"] == "missing"


def test_a_study_of_a_size_does_not_replace_it(check):
    answers, keys = work(), ("phi", "P_sum", "N", "T")
    table = [["φ", "PΣ", "N", "T"], *zip(*map(answers.get, keys), strict=True)]
    study = {f"Исследование {n}": [["λ", size]] for n, size in enumerate((0.24, 0.3, 0.27))}
    sheets = {"Расчёт": [["Вариант", 1], ["λ", 0.267], [], *table], **study}
    assert by_id(check(as_xlsx(sheets), "work.xlsx"))["N"]["status"] == "correct"


@pytest.mark.parametrize("name", ["Масса шатуна, отнесённая к шатунной шейке, кг", "Масса шатуна"])
def test_a_mass_is_not_displaced_by_a_moment_with_its_symbol(check, name):
    answers = work(rod_mass=6.6)
    table = [["φ", "T", "Z", "Q"], *zip(*map(answers.get, ("phi", "T", "Z", "Q")), strict=True)]
    rows = [["Вариант", 1], [name, "m2", 6.6], [], *table, [], ["Уравновешены: M1 = 0; M2 = 0"]]
    assert by_id(check(as_xlsx({"1": rows}), "work.xlsx"))["Q"]["status"] == "correct"
