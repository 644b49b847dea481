import json
from functools import partial

import numpy as np
import pytest

from tests.marks import by_id, losses
from tests.students import parallel as student
from tests.students.layouts import as_xlsx
from tests.students.parallel import work

ZONE = ("P_low", "P_high", "det_min", "volume")
SLIPS = {
    "other_branch": "q1",
    "coupling_ignored": "v1",
    "velocity_terms_lost": "a1",
    "transpose_lost": "F1",
    "mass_at_platform": "F1",
    "start_speed_lost": "e",
    "cube_for_workspace": "volume",
}


@pytest.fixture
def check(mark):
    return partial(mark, course="parallel")


def without(answers, *keys):
    return {key: value for key, value in answers.items() if key not in keys}


@pytest.mark.parametrize(
    "choices",
    [
        {"spare": 0, "speed": 6, "damping": 0.9},
        {"spare": 16, "speed": 12, "damping": 0.6},
        {"step": 5, "moments": 41},
    ],
)
def test_other_valid_decisions(check, choices):
    result = check(work(1, **choices))
    assert (result["score"], result["needs_review"]) == (100, False)


@pytest.mark.parametrize("variant", [0, 6])
@pytest.mark.parametrize(
    "hand", [student.by_the_task, student.in_si, student.laid_across, student.by_slider]
)
def test_workbooks_in_other_hands(check, hand, variant):
    result = check(as_xlsx(hand(variant)), "work.xlsx")
    assert (losses(result), result["needs_review"]) == ({}, False)


@pytest.mark.parametrize(("slip", "key"), SLIPS.items())
def test_a_slip_is_named_and_charged_once(check, slip, key):
    results = check(work(4, slip)), check(as_xlsx(student.by_the_task(7, slip)), "work.xlsx")
    for result in results:
        # On the other branch there is no workspace to give.
        assert without(losses(result), *ZONE * (slip == "other_branch")) == {key: slip}


def test_another_variants_numbers(check):
    result = check(work(3) | {"variant": "4"})
    assert (set(losses(result).values()), result["needs_review"]) == ({"other_variant"}, True)


@pytest.mark.parametrize(
    ("choices", "key", "words"),
    [
        ({"spare": -10}, "q_min", "between -369.1 and -351.5 mm"),
        ({"spare": 30}, "q_min", "between -369.1 and -351.5 mm"),
        ({"speed": 4}, "k1", "from 100 to 200"),
        ({"damping": 0.4}, "k2", "ζ of 0.4,"),
        ({"damping": 1}, "k2", "ζ of 1,"),
        ({"damping": 2.5}, "k2", "ζ of 2.5,"),
    ],
)
def test_a_bad_decision_costs_its_own_points_alone(check, choices, key, words):
    lost = losses(check(work(1, **choices)))
    assert (list(lost), words in lost[key]) == ([key], True)


@pytest.mark.parametrize("start", [-600, -495, -110, 0])
def test_a_start_with_a_corner_out_of_reach(check, start):
    result = check(work(1) | {"q_min": start})
    lost = losses(result)
    assert (result["score"], "out of reach" in lost["q_min"]) == (80, True)
    assert lost["volume"].startswith("It has no value")
    assert "nan" not in json.dumps(result, allow_nan=False).replace("determinant", "")


def test_an_unstated_start_costs_its_own_points_alone(check):
    assert list(losses(check(without(work(1), "q_min")))) == ["q_min"]


def test_k2_is_not_judged_by_the_references_k1(check):
    assert "k2" not in losses(check(without(work(1, speed=12), "k1")))


def test_the_least_q_is_not_taken_for_the_start(check):
    sheets = student.by_the_task(3)
    sheets["Зона"][0][0] = "берём"
    assert losses(check(as_xlsx(sheets), "work.xlsx")) == {}


def test_forces_follow_from_the_students_own_accelerations(check):
    answers, data = work(2), student.VARIANTS[2]
    full = student.calculation(2)
    for row, point in enumerate(zip(full["x"], full["y"], full["z"], strict=True)):
        excess = np.array([0, 0.3 * answers["a2"][row], 0])
        matrix = student.jacobian(np.array(point), data["R_mm"])
        added = data["rod_mass_kg"] / 6 * (2 * excess + np.linalg.solve(matrix.T, excess))
        answers["a2"][row] *= 1.3
        for key, force in zip(("F1", "F2", "F3"), added, strict=True):
            answers[key][row] += force
    result = check(answers)
    assert (list(losses(result)), by_id(result)["F2"]["status"]) == (["a2"], "follow_through")


@pytest.mark.parametrize(("share", "lost"), [(0.019, []), (0.022, ["F3"])])
def test_a_forces_tolerance_is_a_share_of_the_greatest_of_all_three(check, share, lost):
    answers = work(2)
    assert max(map(abs, answers["F3"])) < answers["F_max"] / 2
    answers["F3"] = [force + share * answers["F_max"] for force in answers["F3"]]
    assert list(losses(check(answers))) == lost


def test_the_error_and_epsilon_may_have_either_sign_and_alpha_may_not(check):
    answers = work(5)
    turned = {key: (-np.array(answers[key])).tolist() for key in ("e", "epsilon", "alpha")}
    assert list(losses(check(answers | turned))) == ["alpha"]


@pytest.mark.parametrize(("variant", "score"), [(0, 100), (1, 68)])
def test_one_column_stands_for_three_only_where_the_sliders_move_alike(check, variant, score):
    others = [key for key in student.MOTION if not key.endswith("1")]
    assert check(without(work(variant), *others))["score"] == score
