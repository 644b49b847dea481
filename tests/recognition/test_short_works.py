"""Works made from the task sheet alone, in the courses after the dissertation."""

import json
import random
import re
import shutil
from pathlib import Path

import pytest

import gradekit
from tests.marks import losses
from tests.students import stations
from tests.students.layouts import as_xlsx

DATA = Path(__file__).parents[1] / "data"
WORKS = sorted(f"{path.parts[-3]}/{path.name}" for path in DATA.glob("*/works/*-variant-*"))
MISTAKES = {
    "stations/1-variant-9.xlsx": {"lever_force": "spring_ignored"},
    "stations/2-variant-7.xlsx": {"tandem_air": None},
    "stations/4-variant-7.xlsx": {"membrane_air": "return_stroke_lost"},
    "stations/5-variant-10.xlsx": {"lever_force": "spring_ignored"},
    "gearbox/1-variant-7.xlsx": {"M2": None},
    "gearbox/1-variant-10.xlsx": {"teeth": None},
    "gearbox/2-variant-9.xlsx": {"M1": "constant_pair_lost"},
    "gearbox/3-variant-10.xlsx": {"deviation": "isolated_cells"},
    "gearbox/5-variant-8.xlsx": {"M1": "isolated_cells", "M2": "isolated_cells"},
    "gearbox/7-variant-9.xlsx": {"deviation": "deviation_over_actual"},
    "parallel/1-variant-7.xlsx": {"F1": "transpose_lost"},
    "parallel/2-variant-8.xlsx": {"F1": "transpose_lost"},
    "parallel/3-variant-10.xlsx": {"e": None},
    "parallel/4-variant-9.xlsx": {"e": None},
}


@pytest.mark.parametrize("name", WORKS)
def test_a_work_loses_points_for_its_own_mistake_alone(name):
    course, file = name.split("/")
    result = gradekit.check(DATA / course / "works" / file, course=course)
    lost = {c["id"]: c["diagnosis"] for c in result["checks"] if c["points"] < c["max_points"]}
    assert (lost, result["needs_review"]) == (MISTAKES.get(name, {}), False)
    assert result["variant"] == Path(file).stem.rpartition("-")[2]


@pytest.fixture
def mark(tmp_path):
    def run(sheets):
        (tmp_path / "work.xlsx").write_bytes(as_xlsx(sheets))
        return gradekit.check(tmp_path / "work.xlsx", course="stations")

    return run


@pytest.mark.parametrize(
    "text",
    [
        "Самый выгодный привод – мембранный.",
        "По сравнению с тандемом и рычажным лучшим оказался третий привод.",
        "Хуже всех тандем, лучше всех мембранный.",
        "Мембранный привод экономичнее рычажного вдвое.",
        "Тандем прост, но расточителен. Рекомендую мембранный.",
        "Лучший привод: №3",
        "Тандем и рычажный уступают мембранному, его и рекомендую.",
        "Лучший по уд. усилию - мембранный",
        "Рычажный экономичнее тандема, однако наибольшую силу на литр даёт мембранный.",
    ],
)
def test_the_best_drive_in_a_sentence(mark, text):
    sheets = stations.in_blocks(stations.work("2"))
    sheets["Лист1"][-1] = [text]
    assert losses(mark(sheets)) == {}


def test_a_conclusion_that_is_not_understood_asks_for_a_review(mark):
    sheets = stations.in_blocks(stations.work("2"))
    sheets["Лист1"][-1] = ["Мембранный привод даёт на литр воздуха вдвое против рычажного."]
    result = mark(sheets)
    assert (result["score"], result["score_at_most"], result["needs_review"]) == (96, 100, True)


def test_a_named_wrong_result_stays_wrong_beside_a_right_scratch_cell(mark):
    answers = stations.work("2")
    sheets = stations.in_blocks(answers | {"eccentric_force": 15000})
    sheets["Черновик"] = [["проба, Н", answers["eccentric_force"]]]
    assert list(losses(mark(sheets))) == ["eccentric_force"]


@pytest.mark.parametrize("seed", range(5))
def test_random_numbers_under_the_right_labels_fail(mark, seed):
    chance, answers = random.Random(seed), stations.work("2")
    noise = {
        key: round(value * chance.uniform(0.4, 2.5), 1) if isinstance(value, float | int) else value
        for key, value in answers.items()
    }
    result = mark(stations.LAYOUTS[seed % 4](noise))
    assert result["score"] < 30, json.dumps(losses(result))


def test_a_defence_question_rests_on_the_students_own_ratios(tmp_path):
    shutil.copy(DATA / "gearbox/works/1-variant-10.xlsx", tmp_path)
    gradekit.grade(tmp_path, tmp_path / "out", course="gearbox", lang="en")
    (result,) = json.loads((tmp_path / "out/results.json").read_bytes())["results"]
    # The work's first gear is 26.689, its F1 0.091, its F2 11.2% and its greatest M2 2.18.
    starts = [re.search(r"from ([\d.]+)", each["answer"])[1] for each in result["questions"]]
    assert len(starts) == 3
    assert {round(float(start), 1) for start in starts} <= {26.7, 0.1, 11.2, 2.2}
