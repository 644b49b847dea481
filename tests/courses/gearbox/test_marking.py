import json
import subprocess
import sys
from functools import partial

import numpy as np
import pytest

import gradekit
from tests.marks import by_id, losses
from tests.students.gearbox import PRINTED, VARIANTS, by_solver, gears, work

PRINTED_CASES = ["0", "0-2", "0-3", "0-4"]
COLUMNS = ("b", "deviation", "M1", "M2", "M3", "b_teeth")


@pytest.fixture
def check(mark):
    return partial(mark, course="gearbox")


def reordered(answers, rows, keys=COLUMNS):
    return answers | {key: [answers[key][row] for row in rows] for key in keys if key in answers}


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_reference_and_a_solver_with_the_hint_score_100(check, variant):
    solution = gradekit.solve(variant=variant, course="gearbox")
    hint = [row["state"] - 1 for row in solution["reference"]["shifts"]]
    for answers in (solution, work(variant, by_solver(variant, hint))):
        result = check(answers)
        assert (losses(result), result["needs_review"]) == ({}, False)
        assert sum(each["max_points"] for each in result["checks"]) == 100


@pytest.mark.parametrize("variant", PRINTED_CASES)
def test_the_printed_designs_score_100_with_either_sign(check, variant):
    answers = work(variant)
    assert losses(check(answers)) == {}
    flipped = {
        key: (-np.array(answers[key])).tolist()
        for key in (*PRINTED[VARIANTS[variant]["scheme"]], "b", "deviation", "M1", "b_teeth")
    }
    assert losses(check(answers | flipped)) == {}
    assert losses(check(answers | {"deviation": np.abs(answers["deviation"]).tolist()})) == {}


@pytest.mark.parametrize("variant", ["1", "2", "4", "7"])
def test_rows_in_any_order(check, variant):
    answers = gradekit.solve(variant=variant, course="gearbox")
    states = [row["state"] for row in answers["reference"]["shifts"]]
    count, by_state = len(states), np.argsort(states)
    beside_higher, beside_lower = [None, *answers["step"]], [*answers["step"], None]
    for rows in (range(count)[::-1], by_state, np.random.default_rng(1).permutation(count)):
        for steps in (beside_higher, beside_lower):
            moved = reordered(answers | {"step": steps}, rows, (*COLUMNS, "step"))
            assert losses(check(moved)) == {}
    # With no b beside them, or with a b in another order.
    torques = reordered(answers, by_state, ("M1", "M2", "M3"))
    assert losses(check(torques | {"step": answers["step"][::-1]})) == {}
    assert list(losses(check(torques | {"b": None}))) == ["b"]


def test_reverse_rows_and_empty_cells_of_idle_boxes(check):
    answers = work("0-2")
    answers["b"] += [3, 1.2]
    answers["M1"] = [torque or None for torque in answers["M1"]] + [1, 0.4]
    answers["M2"] = [torque or "–" for torque in answers["M2"]]
    result = check(answers)
    assert (losses(result), result["needs_review"]) == ({}, False)


def test_the_hinted_order_may_be_kept_where_two_gears_cross(check):
    solution = gradekit.solve(variant="0-3", course="gearbox")
    hint = [row["state"] - 1 for row in solution["reference"]["shifts"]]
    design = {name: solution[name] for name in PRINTED["DD"]} | {"i3": -1.52}
    assert gears("DD", design)[0].tolist() != hint
    answers = work("0-3", design, order=hint)
    assert losses(check(answers)) == {}
    by_state = reordered(answers | {"step": None}, np.argsort(hint))
    assert list(losses(check(by_state))) == ["step"]


def test_one_mistyped_ratio_costs_its_own_row(check):
    answers = work("0-2")
    answers["b"][2] = -0.2128
    result = check(answers)
    assert losses(result) == {"b": "isolated_cells"}
    assert by_id(result)["b"]["points"] == pytest.approx(15 * 11 / 12)


@pytest.mark.parametrize(
    ("slip", "variants", "charged"),
    [
        ("weights_swapped", PRINTED_CASES, "b"),
        ("ratios_for_speeds", ["0", "0-2", "0-3"], "b"),
        ("constant_pair_lost", ["0"], "b"),
        ("k_for_one_plus_k", PRINTED_CASES, "b"),
        ("deviation_over_actual", PRINTED_CASES, "deviation"),
        ("pair_inverted", PRINTED_CASES, "b_teeth"),
    ],
)
def test_a_slip_is_named_and_charged_once(check, slip, variants, charged):
    for variant in variants:
        assert losses(check(work(variant, slip=slip))) == {charged: slip}, variant


def test_a_slip_in_rows_that_keep_the_order_of_states(check):
    answers = work("0-3", slip="weights_swapped")
    order = gears("DD", PRINTED["DD"], "weights_swapped")[0]
    assert losses(check(reordered(answers, np.argsort(order)))) == {"b": "weights_swapped"}


def test_a_slip_in_the_torques_alone(check):
    answers = work("0-2")
    swapped = {0.4: 0.6, 0.6: 0.4}
    answers |= {key: [swapped.get(m, m) for m in answers[key]] for key in ("M1", "M2")}
    assert losses(check(answers)) == {"M1": "weights_swapped"}


@pytest.mark.parametrize("other", ["3", "2"])
def test_another_variant(check, other):
    result = check(gradekit.solve(variant=other, course="gearbox") | {"variant": "9"})
    assert result["score"] < 30
    assert "other_variant" in losses(result).values()


@pytest.mark.parametrize(
    ("change", "points", "words"),
    [
        ({"i3": -2.4}, 15, "the limit is 6.5%"),
        ({"i3": -2.0}, 0, "the limit is 6.5%"),
        # The same series, by a k that is not allowed.
        ({"k1": 1.4, "i3": -3.148, "i4": -1.461, "i5": -1.156, "i6": -0.374}, 0, "outside 1.5…4"),
    ],
)
def test_ratios_are_judged_by_their_conditions(check, change, points, words):
    result = check(work("0", PRINTED["ID"] | change))
    assert by_id(result)["ratios"]["points"] == points
    assert words in by_id(result)["ratios"]["message"]
    assert set(losses(result)) <= {"ratios", "F2_teeth"}


def test_a_small_step_gets_a_remark_and_costs_nothing(check):
    ratios = by_id(check(gradekit.solve(variant="0-3", course="gearbox")))["ratios"]
    assert (ratios["points"], "under 1.05" in ratios["message"]) == (30, True)


@pytest.mark.parametrize(
    ("teeth", "words"),
    [
        ({"z_sun1": 32, "z_planet1": 16, "z_ring1": 64}, "fewer than 17"),
        ({"z_i3_driving": 40, "z_i3_driven": 101, "z_i4_driving": 65, "z_i4_driven": 76}, "140"),
        ({"z_sun1": 78, "z_planet1": 39, "z_ring1": 156}, "more than 150 teeth: differential 1"),
        ({"z_i3_driving": 28, "z_i3_driven": 71}, "differ by more than 2: i3, i4"),
        ({"z_sun1": 34, "z_planet1": 18, "z_ring1": 68}, "twice the planet's"),
        ({"z_sun1": 37, "z_planet1": 18, "z_ring1": 73}, "multiple of 3"),
    ],
)
def test_each_condition_on_teeth_has_its_share(check, teeth, words):
    result = check(work("0", teeth=teeth))
    assert list(losses(result)) == ["teeth"]
    assert by_id(result)["teeth"]["points"] == pytest.approx(10 * 6 / 7, abs=0.01)
    assert words in by_id(result)["teeth"]["message"]


def test_teeth_that_spoil_the_series_or_are_not_whole(check):
    result = check(work("0", teeth={"z_i3_driving": 45, "z_i3_driven": 94}))
    assert list(losses(result)) == ["F2_teeth"]
    assert "the limit is 7.5%" in losses(result)["F2_teeth"]
    assert by_id(check(work("0", teeth={"z_i3_driving": 39.3})))["teeth"]["points"] == 0


def test_a_series_by_teeth_earns_nothing_without_the_teeth(check):
    result = check({key: value for key, value in work("0").items() if key[0] != "z"})
    assert list(losses(result)) == ["teeth", "b_teeth", "F2_teeth"]
    assert "until every wheel's teeth are stated" in losses(result)["F2_teeth"]


@pytest.mark.parametrize(
    "change",
    [
        {"i3": 0, "k1": -1},
        {"z_i3_driving": 0, "z_sun1": 1e9},
        {"b": [0] * 8, "step": [1], "M1": ["x"], "M3": [1] * 8, "i7": 2},
        {"b": [1e9, None], "deviation": [0] * 50, "b_teeth": [None] * 8},
    ],
)
def test_nonsense_is_marked_and_costs_points(check, change):
    assert losses(check(work("0") | change))


def test_marking_runs_no_search(tmp_path):
    """Not even to tell whose variant a work solves."""
    path = tmp_path / "work.json"
    path.write_text(json.dumps(work("0-2") | {"variant": "2", "i4": None}))
    code = (
        "import sys, gradekit; from gradekit.mechanics import gear_synthesis as search;"
        f"del search.synthesise; result = gradekit.check({str(path)!r}, course='gearbox');"
        "print(result['error'], {'scipy', 'matplotlib'} & set(sys.modules))"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert printed.stdout.strip() == "None set()", printed.stderr
