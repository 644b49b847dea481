"""A designer's own series, an instructor's variants, and the commands around them."""

import json
import re
import tomllib
from pathlib import Path

import pytest

from gradekit.courses.gearbox import formulas
from gradekit.mechanics import gear_synthesis
from tests.groups import make_folder, scores
from tests.marks import by_id, losses
from tests.servers import serving
from tests.students.gearbox import VARIANTS, targets, work

SERIES = [4.5, 3.0, 2.1, 1.55, 1.2, 0.96, 0.8, 0.68]


def own(table="", **keys):
    lines = ["schema = 1", 'base = "gearbox"', table]
    lines += [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    Path("own.toml").write_text("\n".join(lines), "utf-8")
    return "--course", "own.toml"


@pytest.fixture
def no_search(monkeypatch):
    formulas._search.cache_clear()
    monkeypatch.delattr(gear_synthesis, "synthesise")


@pytest.mark.parametrize("variant", VARIANTS)
def test_built_in_variants_are_those_of_the_table(cli, no_search, variant):
    data = cli("variant", "--variant", variant, "--course", "gearbox", "--json").json["data"]
    row = VARIANTS[variant]
    assert data == {
        "scheme": row["scheme"],
        "targets": targets(variant).tolist(),
        "limit_percent": float(row["limit_percent"]),
    }


def test_solve_shows_the_whole_design(cli):
    options = own(targets=(-targets("0-4")).tolist())
    solution = cli("solve", *options, "--json").json
    reference = solution["reference"]
    assert (solution["variant"], reference["scheme"], reference["limit_percent"]) == (
        "own",
        "IDDO",
        13,
    )
    assert solution["F2"] == pytest.approx(11.688, abs=0.05)
    assert [row["elements_changed"] for row in reference["shifts"]] == [None, *[1] * 8]
    assert [row["ratio"] for row in reference["shifts"]] == pytest.approx(solution["b"])
    assert reference["shifts"][8]["torques"] == {"i2": 1, "i4": 0, "L2": -solution["i2"]}
    assert reference["reverse"][0]["ratio"] == solution["i5"]
    assert reference["errors"]["teeth"]["F2"] == solution["F2_teeth"]
    shown = cli("solve", *options).out
    teeth = f"{solution['z_i1_driving']:.0f}/{solution['z_i1_driven']:.0f}"
    for words in (f"i1 = {solution['i1']}", teeth, "i2 1, i4 0, L2", "R1", "With whole teeth"):
        assert words in shown


@pytest.mark.parametrize(
    ("criterion", "least"), [("minimax", "F2"), ("squares", "F1"), ("steps", "F3")]
)
def test_each_criterion_wins_by_its_own_measure_and_its_design_passes(cli, criterion, least):
    found = {}
    for name in dict.fromkeys((criterion, "minimax", "squares", "steps")):
        found[name] = cli("solve", *own(targets=SERIES, criterion=name), "--json").json
    assert min(found, key=lambda name: found[name][least]) == criterion
    Path("work.json").write_text(json.dumps(found[criterion]))
    options = own(targets=SERIES, criterion=criterion)
    assert losses(cli("check", "work.json", *options, "--json").json) == {}


def test_a_held_k_binds_the_reference_and_the_student(cli):
    options = own('[variants."0-3"]', k=[1.5, 2])
    solution = cli("solve", "--variant", "0-3", *options, "--json").json
    assert (solution["k1"], solution["k2"]) == (1.5, 2)
    assert solution["z_ring1"] / solution["z_sun1"] == 1.5
    # The built-in limit belonged to another task.
    assert (round(solution["F2"], 1), solution["reference"]["limit_percent"]) == (19.8, 21)
    Path("work.json").write_text(json.dumps(solution | {"k2": 1.9}))
    result = cli("check", "work.json", *options, "--json").json
    assert "the task sets 2" in by_id(result)["ratios"]["message"]


def test_a_limit_that_is_left_out_is_found(cli):
    assert cli("variant", *own(targets=targets("1").tolist()), "--json").json["data"] == {
        "scheme": "ID",
        "targets": targets("1").tolist(),
        "limit_percent": 6.5,
    }


def test_a_given_limit_needs_no_search(cli, no_search):
    options = own(targets=targets("0").tolist(), limit_percent=3)
    Path("work.json").write_text(json.dumps(work("0") | {"variant": "own"}))
    assert cli("variant", *options).status == 0
    assert by_id(cli("check", "work.json", *options, "--json").json)["ratios"]["points"] == 15


@pytest.mark.parametrize("command", ["solve", "pack", "blank"])
def test_a_limit_out_of_reach_is_refused_with_the_one_that_works(cli, command):
    outcome = cli(command, *own(targets=targets("0").tolist(), limit_percent=5))
    assert (outcome.status, "i3" in outcome.out) == (2, False)
    assert "“limit_percent” = 5 cannot be met" in outcome.err
    assert "is 5.03" in outcome.err
    assert cli(command, *own(targets=targets("0").tolist(), limit_percent=5.03)).status == 0


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"targets": [*SERIES, 0.6, 0.5]}, "“targets” has 10 ratios.*IDDO: give 9"),
        ({"targets": 3}, "“targets” has 1 ratios"),
        ({"targets": SERIES[::-1]}, r"“targets” must fall.*\[4.5, 3.0, 2.1,"),
        ({"targets": [*SERIES[:7], 0.8]}, "“targets” has 0.8 more than once"),
        ({"targets": [*SERIES[:7], -0.7]}, "“targets” has ratios of both signs"),
        ({"targets": [*SERIES[:7], 0]}, "“targets” has a ratio of 0"),
        ({"targets": SERIES, "criterion": "best"}, "“criterion”.*minimax, squares, steps"),
        ({"targets": SERIES, "k": [2, 2]}, "“k” has two numbers"),
        ({"targets": SERIES, "k": 5}, "k.* 4"),
        ({"targets": SERIES, "scheme": "DD"}, "“scheme”.*ID"),
        ({"k": 2}, "targets"),
    ],
)
def test_bad_input_is_refused_by_name(cli, no_search, keys, words):
    outcome = cli("solve", *own(**keys))
    assert outcome.status == 2
    assert re.search(words, outcome.err), outcome.err


def test_a_series_past_the_limits_is_told_its_final_drive(cli):
    assert "A final drive of" in cli("solve", *own(targets=[20 * a for a in SERIES])).out


def test_fresh_variants_carry_a_limit_that_their_solutions_meet(cli):
    arguments = ("generate", "--course", "gearbox", "--count", 5, "--seed", 1, "--out", "fresh")
    assert cli(*arguments).status == 0
    (path,) = Path("fresh").glob("*.toml")
    variants = tomllib.loads(path.read_text("utf-8"))["variants"]
    assert len({tuple(entry["targets"]) for entry in variants.values()}) == 5
    for name, entry in variants.items():
        solution = cli("solve", "--variant", name, "--course", path, "--json").json
        assert 1 <= entry["limit_percent"] - solution["F2"] < 1.5


def test_init_writes_a_file_that_loads(cli):
    assert cli("init", "new.toml", "--course", "gearbox").status == 0
    assert "criterion" in Path("new.toml").read_text("utf-8")
    assert cli("variant", "--variant", "1", "--course", "new.toml").status == 0


def test_a_group(cli):
    works = {
        "a.json": work("0") | {"surname": "Антонов"},
        "b.json": work("0-3", slip="pair_inverted") | {"surname": "Белова"},
    }
    make_folder("in", {name: json.dumps(each).encode() for name, each in works.items()})
    assert cli("grade", "in", "--course", "gearbox", "--out", "out", "--jobs", 1).status == 0
    (first, full), (second, slipped) = scores()
    assert (first, full, second) == ("Антонов", 100, "Белова")
    assert 95 <= slipped < 100


def test_the_students_page():
    slipped = json.dumps(work("0-2", slip="weights_swapped")).encode()
    with serving("--students", "--course", "gearbox") as served:
        assert "The sun and the ring have changed places" in served.check({"a.json": slipped}).text
