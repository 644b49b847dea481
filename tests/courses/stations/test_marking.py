import json
from pathlib import Path

import pytest

import gradekit
from tests.marks import by_id, losses
from tests.students.layouts import as_xlsx
from tests.students.stations import DRIVES, LAYOUTS, VARIANTS, in_blocks, work


@pytest.fixture
def mark(tmp_path):
    def run(answers, layout=None, **options):
        path = tmp_path / ("work.xlsx" if layout else "work.json")
        path.write_bytes(as_xlsx(layout(answers)) if layout else json.dumps(answers).encode())
        return gradekit.check(path, course="stations", **options)

    return run


@pytest.mark.parametrize("layout", [None, *LAYOUTS])
@pytest.mark.parametrize("variant", VARIANTS)
def test_other_valid_sizes_score_100(mark, variant, layout):
    result = mark(work(variant), layout)
    assert (losses(result), result["needs_review"]) == ({}, False)


@pytest.mark.parametrize("layout", [None, *LAYOUTS])
@pytest.mark.parametrize(
    ("slip", "key"),
    [
        ("rod_ignored", "tandem_force"),
        ("return_stroke_lost", "tandem_air"),
        ("swept_for_free_air", "tandem_air"),
        ("spring_ignored", "lever_force"),
        ("membrane_full_stroke", "membrane_air"),
        ("per_minute_for_cycle", "tandem_specific"),
        ("diameter_for_radius", "tandem_force"),
    ],
)
def test_a_slip_is_named_and_charged_once(mark, slip, key, layout):
    assert losses(mark(work("2", slip), layout)) == {key: slip}


def test_absolute_pressure_must_be_used_throughout(mark):
    assert losses(mark(work("4", absolute=True))) == {}
    keys = ("lever_air", "lever_flow", "lever_specific")
    mixed = work("4") | {key: work("4", absolute=True)[key] for key in keys}
    assert list(losses(mark(mixed))) == ["lever_air"]


def test_air_may_be_rounded_as_the_dissertation_rounds_it(mark):
    answers = work("6")
    for drive in DRIVES[:3]:
        air = answers[f"{drive}_air"] = round(answers[f"{drive}_air"], 1)
        answers[f"{drive}_specific"] = answers[f"{drive}_force"] / air
    assert losses(mark(answers)) == {}


def test_the_dissertations_two_pistons_are_accepted(mark):
    answers = work("0", eccentric_bore=32, eccentric_ratio=27) | {"eccentric_force": 26060}
    assert losses(mark(answers)) == {}


@pytest.mark.parametrize(
    ("sizes", "key", "points"),
    [
        ({"tandem_bore": 100}, "tandem_bore", 0),
        ({"tandem_bore": 160}, "tandem_bore", 3),
        ({"lever_bore": 70, "lever_ratio": 6, "lever_stroke": 60}, "lever", 0),
        ({"lever_bore": 50, "lever_ratio": 11, "lever_stroke": 90}, "lever", 0),
        ({"lever_stroke": 55}, "lever", 0),
        ({"lever_stroke": 100}, "lever", 6),
        ({"membrane_diameter": 155}, "membrane_diameter", 0),
        ({"eccentric_bore": 50, "eccentric_ratio": 20}, "eccentric", 3),
        ({"booster_bore": 32, "booster_gain": 20}, "booster", 0),
    ],
)
def test_a_design_is_judged_by_its_conditions_and_the_rest_follows(mark, sizes, key, points):
    result = mark(work("2", **sizes), in_blocks)
    assert (list(losses(result)), by_id(result)[key]["points"]) == ([key], points)


@pytest.mark.parametrize("size", [0, -1e9, 1e90])
def test_an_impossible_size_costs_its_design_alone(mark, size):
    result = mark(work("2") | {"booster_gain": size})
    assert "must be from" in losses(result)["booster"]
    assert {key.partition("_")[0] for key in losses(result)} == {"booster"}


def test_a_size_that_is_not_stated_is_asked_for(mark):
    answers = work("2")
    del answers["lever_stroke"]
    assert "without s" in losses(mark(answers))["lever"]


@pytest.mark.parametrize("layout", [None, in_blocks])
def test_the_wrong_drive_named_best(mark, layout):
    assert list(losses(mark(work("2") | {"best_drive": "lever"}, layout))) == ["best_drive"]


@pytest.mark.parametrize("layout", [None, in_blocks])
def test_another_variants_work_fails(mark, layout):
    result = mark(work("3") | {"variant": "5"}, layout)
    assert (result["passed"], result["needs_review"]) == (False, True)
    assert "other_variant" in losses(result).values()


def test_the_numbers_tell_the_variant(mark):
    assert mark(work("7") | {"variant": None}, in_blocks)["variant"] == "7"


def test_a_pack_is_built_on_the_students_sizes(cli):
    answers = work("2", tandem_bore=160)
    Path("work.json").write_text(json.dumps(answers), "utf-8")
    outcome = cli("pack", "--from", "work.json", "--course", "stations")
    assert "more air" in outcome.err
    result = gradekit.check(Path(outcome.out.split()[1]), course="stations")
    assert list(losses(result)) == ["tandem_bore"]
