"""The gearboxes against the dissertation's tables, their own linear equations and known optima."""

import csv
import math
import subprocess
import sys
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from gradekit.mechanics.gear_synthesis import error, steps, synthesise
from gradekit.mechanics.gear_teeth import choose_teeth, planetary_set, sizes_of
from gradekit.mechanics.gear_trains import run
from gradekit.mechanics.gearbox import SCHEMES

DATA = Path(__file__).parents[1] / "data/gearbox"


def table(name):
    return list(csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines()))


def numbers(text):
    return np.array(text.split(), dtype=float)


PRINTED = {row["scheme"]: np.abs(numbers(row["values"])) for row in table("printed-designs.csv")}
GEARS = table("tables.csv")
VARIANTS = {row["variant"]: row for row in table("variants.csv")}


def as_printed(row):
    scheme = SCHEMES[row["scheme"]]
    return run(scheme, tuple(row["engaged_inferred"].split()), scheme.terms(PRINTED[scheme.name]))


@cache
def solved(name, criterion="minimax"):
    scheme, targets = SCHEMES[VARIANTS[name]["scheme"]], numbers(VARIANTS[name]["targets"])
    return scheme, targets, synthesise(scheme, targets, criterion)


def within_limits(scheme, sizes):
    return np.array_equal(sizes, sizes.clip(*scheme.limits.T))


def test_all_48_printed_ratios():
    assert len(GEARS) == 48
    for row in GEARS:
        assert as_printed(row).ratio == pytest.approx(float(row["ratio"]), rel=0.00125), row


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)
def test_states_and_steps_are_the_printed_ones(scheme):
    rows = [row for row in GEARS if row["scheme"] == scheme.name]
    assert [*scheme.states, *scheme.reverse] == [tuple(r["engaged_inferred"].split()) for r in rows]
    printed = [float(row["step"]) for row in rows if row["step"]]
    assert steps(scheme.gears(PRINTED[scheme.name])) == pytest.approx(printed, abs=0.005)


def test_118_of_121_printed_torques():
    torques = [
        (row["table"], row["gear"], printed, own)
        for row in GEARS
        for printed, own in zip(
            numbers(row["torques"]), as_printed(row).torques.values(), strict=True
        )
    ]
    others = [(*where, round(own, 2)) for *where, own in torques if abs(own - where[2]) > 0.0505]
    assert len(torques) == 121
    assert others == [("3", "2", 8.5, 8.59), ("4", "2", 1, 0.63), ("4", "3", 1, 1.08)]


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)
def test_closed_forms_solve_the_linear_equations(scheme):
    for sizes in np.random.default_rng(1).uniform(*scheme.limits.T, (20, len(scheme.names))):
        q = scheme.terms(sizes)
        for state, ratio in zip(scheme.states, scheme.ratios(q), strict=True):
            found = run(scheme, state, q)
            by_box = [sum(found.torques.get(pair.name, 0) for pair in box) for box in scheme.boxes]
            assert ratio == pytest.approx(found.ratio)
            assert scheme.torques(state, q, ratio) == pytest.approx(by_box, abs=1e-9)
            assert sum(found.powers.values()) == pytest.approx(1)


def test_flows_are_counted_as_table_4_marks_them():
    flows = [as_printed(row).flows for row in GEARS if row["table"] == "4"]
    assert flows == [2, 3, 3, 3, 3, 3, 3, 2, 1, 1]


def test_each_shift_of_the_nine_speed_box_changes_one_element():
    states = SCHEMES["IDDO"].states
    assert [len({*a} - {*b}) for a, b in pairwise(states)] == [1] * 8


@pytest.mark.parametrize("name", VARIANTS)
def test_search_reaches_the_best_known_error(name):
    scheme, targets, sizes = solved(name)
    best = float(VARIANTS[name]["best_percent"])
    assert 100 * error("minimax", targets, scheme.gears(sizes)) == pytest.approx(best, abs=0.05)
    assert within_limits(scheme, sizes)
    assert np.array_equal(sizes, sizes.round(4))


def test_search_gives_the_same_in_another_process():
    _, targets, sizes = solved("4")
    code = (
        "import numpy as np; from gradekit.mechanics import gear_synthesis as s, gearbox as g;"
        f"print(s.synthesise(g.SCHEMES['DD'], np.array({targets.tolist()})).tolist())"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert printed.strip() == str(sizes.tolist())


@pytest.mark.parametrize(
    ("name", "squares", "of_steps"),
    [("0", 0.0090, 0.015), ("0-2", 0.0145, 0.030), ("0-3", 0.073, 0.110), ("0-4", 0.071, 0.093)],
)
def test_other_criteria(name, squares, of_steps):
    for criterion, least in (("squares", squares), ("steps", of_steps)):
        scheme, targets, sizes = solved(name, criterion)
        assert error(criterion, targets, scheme.gears(sizes)) == pytest.approx(least, rel=0.01)
        assert within_limits(scheme, sizes)
    # By steps the series is brought to scale, unless a pair stands at its limit.
    mean = np.exp(np.log(scheme.gears(sizes) / targets).mean())
    assert mean == pytest.approx(1, abs=1e-3) or (name == "0-4" and sizes.max() == 4)


@pytest.mark.parametrize(
    ("name", "held", "least"),
    [
        ("0", {"k1": 1.979}, 5.02),
        ("0-3", {"k1": 1.5, "k2": 2.0}, 19.83),
        ("0-4", {"k1": 1.5, "k2": 1.5}, 12.02),
    ],
)
def test_held_differentials(name, held, least):
    scheme, targets, _ = solved(name)
    sizes = synthesise(scheme, targets, held=held)
    assert sizes[len(scheme.pairs) :].tolist() == list(held.values())
    assert 100 * error("minimax", targets, scheme.gears(sizes)) == pytest.approx(least, abs=0.02)


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)
def test_a_series_that_a_box_gives_exactly_is_found(scheme):
    targets = scheme.gears(PRINTED[scheme.name])
    assert error("minimax", targets, scheme.gears(synthesise(scheme, targets))) < 3e-4


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)
@pytest.mark.parametrize(("first", "last"), [(900, 60), (0.2, 0.01)])
def test_a_series_out_of_reach_breaks_no_limit(scheme, first, last):
    targets = np.geomspace(first, last, len(scheme.states))
    sizes = synthesise(scheme, targets)
    assert within_limits(scheme, sizes)
    assert within_limits(scheme, sizes_of(scheme, choose_teeth(scheme, sizes, targets)))


def test_id_keeps_k_at_2_unless_the_limits_forbid():
    scheme, _, sizes = solved("0")
    assert sizes[-1] == 2
    # These gears want pairs that k = 2 would put past 4, whichever box they were in.
    beyond = scheme.gears(np.array([4, 2, 3.5, 1.2, 4]))
    sizes = synthesise(scheme, beyond)
    assert sizes[-1] > 2
    assert error("minimax", beyond, scheme.gears(sizes)) < 3e-4


@pytest.mark.parametrize("name", VARIANTS)
def test_teeth_meet_every_condition_and_cost_little(name):
    scheme, targets, sizes = solved(name)
    teeth = choose_teeth(scheme, sizes, targets)
    assert min(map(min, teeth.values())) >= 17
    for box in scheme.boxes:
        sums = {sum(teeth[pair.name]) for pair in box}
        assert max(sums) <= 140
        assert len(sums) == 1 or box[0].sign > 0
    real = sizes_of(scheme, teeth)
    assert within_limits(scheme, real)
    before, after = (error("minimax", targets, scheme.gears(each)) for each in (sizes, real))
    assert after - before < 0.006


def test_planetary_sets():
    for k in np.linspace(1.5, 4, 26):
        sun, planet, ring = planetary_set(k)
        assert ring == sun + 2 * planet <= 150
        assert (sun + ring) % 3 == 0
        assert (sun + planet) * math.sin(math.pi / 3) > planet + 2
        assert min(sun, planet) >= 17
        assert ring / sun == pytest.approx(k, rel=0.011)
    assert planetary_set(1.5, within=0) == (72, 18, 108)
