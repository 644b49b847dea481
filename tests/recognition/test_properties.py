"""What a search must not lose, and what it must not give away."""

import random

import numpy as np
import pytest

from tests.marks import by_id, losses
from tests.recognition.test_works import RIGHT
from tests.students import layouts, rework
from tests.students.cam import DATA, VARIANTS, random_habits, work

CHANGES = {
    "headers erased": rework.without_headers,
    "some headers erased": lambda rows, seeded: rework.without_headers(rows, seeded, 0.5),
    "moved": rework.shifted,
    "transposed": lambda rows, _: rework.transposed(rows),
    "helper columns": rework.with_helper_columns,
}


@pytest.fixture
def score(mark):
    def of(sheets, **options):
        return mark(layouts.as_xlsx(sheets), "work.xlsx", **options)

    return of


def changed(sheets, change, seeded):
    return {name: CHANGES[change](rows, seeded) for name, rows in sheets.items()}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("name", RIGHT)
def test_a_whole_work_keeps_its_points(score, name, change):
    sheets = rework.sheets_of(DATA / f"works/{name}.xlsx")
    result = score(changed(sheets, change, random.Random(name)), course=name.partition("-")[0])
    assert losses(result) == {}


@pytest.mark.parametrize("seed", range(40))
def test_any_right_work_keeps_its_points_under_two_changes(score, seed):
    seeded = random.Random(seed)
    sheets = layouts.tidy_sheets(work(seeded.choice(list(VARIANTS)), **random_habits(seeded)))
    for change in sorted(seeded.sample(list(CHANGES), 2), key="transposed".__eq__):
        sheets = changed(sheets, change, seeded)
    assert losses(score(sheets)) == {}


@pytest.mark.parametrize("seed", range(20))
def test_noise_never_raises_a_score(score, seed):
    seeded = random.Random(seed)
    answers = work(seeded.choice(list(VARIANTS)), slip="return_sign_lost", slipped_law=4)
    for law in answers["law"].values():
        for key in seeded.sample(sorted(law), 4):
            del law[key]
    del answers[seeded.choice(("roller_radius", "chosen_law"))]
    sheets = layouts.tidy_sheets(answers)
    noisy = {name: [*rows, [], [], *rework.noise(seeded)] for name, rows in sheets.items()}
    assert score(noisy)["score"] <= score(sheets)["score"]


@pytest.mark.parametrize(
    ("course", "variant", "length"), [("cam", 30, 43), ("followers", "6.2", 18), ("engine", 1, 73)]
)
def test_random_numbers_are_marked_and_failed(score, course, variant, length):
    seeded = random.Random(course)
    sheets = {f"Лист{n}": rework.noise(seeded, length) for n in range(4)}
    result = score(sheets | {"Титул": [["Вариант", variant]]}, course=course)
    assert (result["score"], result["passed"], result["error"]) == (0, False, None)


@pytest.mark.parametrize("change", ["moved", "headers erased"])
@pytest.mark.parametrize(("own", "neighbour"), [("33", "37"), ("37", "33"), ("30", "33")])
def test_a_neighbours_work_does_not_pass(score, own, neighbour, change):
    sheets = layouts.tidy_sheets(work(neighbour) | {"variant": own})
    result = score(changed(sheets, change, random.Random(own)))
    assert (result["variant"], result["passed"], result["needs_review"]) == (own, False, True)


def test_the_copied_task_earns_nothing(score):
    names = ["Φ1", "Φ2", "Φ3", "H, мм", "ω", "Θ доп", "S6", "S16"]
    keys = [key for key in VARIANTS["30"] if key not in ("variant", "laws")]
    rows = [[name, float(VARIANTS["30"][key])] for name, key in zip(names, keys, strict=False)]
    result = score({"Задание": [["Вариант 30"], *rows, ["Законы", 4, 8, 11, 14]]})
    assert (result["score"], result["score_at_most"]) == (0, 0)


def test_a_wrong_labelled_column_beside_a_right_scratch_one(score):
    answers = work("30")
    law = answers["law"]["4"]
    law["scratch"], law["d2S"] = law["d2S"], (1.5 * np.array(law["d2S"])).tolist()
    rows = layouts.law_rows(law, layouts.PLAIN | {"scratch": None})
    result = score(layouts.tidy_sheets(work("30")) | {"J=4": rows})
    assert (list(losses(result)), by_id(result)["law.4.d2S"]["points"]) == (["law.4.d2S"], 0)


def test_a_lone_number_that_equals_an_answer_is_shown_and_not_paid(score):
    answers = work("30")
    angle = answers["law"]["4"].pop("theta_max")
    sheets = layouts.tidy_sheets(answers)
    sheets["J=4"] += [[], [], [None, None, None, angle]]
    result = score(sheets)
    assert (result["score"], result["score_at_most"], result["needs_review"]) == (99.5, 100, True)
    assert f"J=4!D{len(sheets['J=4'])}" in result["notes"][0]


def test_an_absent_answer_needs_no_review(score):
    answers = work("30")
    del answers["law"]["4"]["d2S"]
    result = score(layouts.tidy_sheets(answers))
    assert (result["score"], result["score_at_most"], result["needs_review"]) == (99, 99, False)


def test_a_file_with_no_answers_says_what_was_looked_for(mark):
    error = mark(b"Name,Value\nH,20\nomega,15.7\nPhi1,80\n", "data.csv")["error"]
    assert "no answers were found" in error
    assert "K_A, K_V, K_S, φ, S, S′" in error
