"""Each slip is named and charged once; nothing wrong passes."""

import random

import numpy as np
import pytest

import gradekit
from tests.marks import by_id, losses
from tests.students.cam import DATA, VARIANTS, laws_of, work

CHARGED_IN = {
    "degrees_for_radians": "dS",
    "radians_for_degrees": "theta",
    "phase_not_squared": "d2S",
    "return_uses_rise_angle": "dS",
    "return_sign_lost": "dS",
    "missing_constant": "K_S",
    "other_law": "K_A",
    "offset_ignored": "theta",
    "radius_for_root": "theta",
    "stale_radius": "theta",
    "rows_shifted": "d2S",
    "isolated_cells": "S",
}


def changes_the_numbers(slipped, law, key):
    """Whether several cells are clearly off, for the student's own sizes."""
    own = slipped["law"][str(law)]
    right = np.array(work(slipped["variant"])["law"][str(law)][key])
    if key == "theta":
        height = np.array(own["S"]) + np.sqrt(own["R0"] ** 2 - own["e"] ** 2)
        right = np.degrees(np.arctan((np.array(own["dS"]) - own["e"]) / height))
    gaps = np.abs(own[key] - right) - (
        0.007 if key.startswith("K") else 0.07 + 0.003 * np.abs(right)
    )
    return np.count_nonzero(gaps > 0) >= (2 if key == "S" else 3)


@pytest.mark.parametrize("slip", CHARGED_IN)
def test_a_slip_is_named_and_charged_once(mark, slip):
    key, tried = CHARGED_IN[slip], 0
    for number, variant in enumerate(VARIANTS):
        law = laws_of(variant)[number % len(laws_of(variant))]
        slipped = work(variant, slip=slip, slipped_law=law, decimals=4)
        if changes_the_numbers(slipped, law, key):
            tried += 1
            assert losses(mark(slipped)) == {f"law.{law}.{key}": slip}, (variant, law)
    assert tried >= 15


@pytest.mark.parametrize("variant", VARIANTS)
def test_noise_gets_no_diagnosis(mark, variant):
    seeded = np.random.default_rng(int(variant))
    for key in ("K_V", "S", "dS", "d2S", "theta", "R", "psi", "rho"):
        answers = work(variant)
        law = answers["law"][str(answers["chosen_law"])]
        law[key] = (law[key] + seeded.normal(0, 0.2 * np.median(np.abs(law[key])), 43)).tolist()
        result = mark(answers)
        assert list(losses(result)) == [f"law.{answers['chosen_law']}.{key}"]
        assert {check["diagnosis"] for check in result["checks"]} == {None}


@pytest.mark.parametrize("filler", [None, 0, 1, 25.0])
def test_empty_and_constant_submissions_score_under_10(mark, filler):
    for variant in VARIANTS:
        answers = work(variant)
        answers["chosen_law"] = answers["roller_radius"] = filler
        for law in answers["law"].values():
            law.update(
                {
                    key: [filler] * 43 if isinstance(value, list) else filler
                    for key, value in law.items()
                }
            )
        assert mark(answers)["score"] < 10, variant


@pytest.mark.parametrize("variant", VARIANTS)
def test_another_variant_does_not_pass(mark, variant):
    def motion(name):
        return [VARIANTS[name][key] for key in ("laws", "rise_deg", "return_deg", "stroke_mm")]

    others = [name for name in VARIANTS if motion(name) != motion(variant)]
    same_laws = [name for name in others if laws_of(name) == laws_of(variant)]
    for other in [*same_laws, random.Random(variant).choice(others)]:
        result = mark(work(other) | {"variant": variant})
        assert (result["passed"], result["needs_review"]) == (False, True), (other, result["score"])
        assert "other_variant" in losses(result).values()


@pytest.mark.parametrize(
    ("own", "other"), [("2", "12"), ("13", "3"), ("14", "24"), ("25", "15"), ("34", "36")]
)
def test_a_variant_with_the_same_strokes_is_noticed(mark, own, other):
    assert mark(work(other) | {"variant": own})["needs_review"]


def test_the_manuals_example_has_a_stale_radius():
    checks = by_id(gradekit.check(DATA / "cam/worked-example.csv"))
    assert checks["law.12.theta"]["diagnosis"] == "stale_radius"
    assert "R0 ≈ 13.68" in checks["law.12.theta"]["message"]
    for key in ("R", "psi", "rho"):
        assert checks[f"law.12.{key}"]["message"].startswith("What is given is right.")


def test_the_slipped_sample():
    result = gradekit.check(DATA / "cam/return-slip.xls")
    assert losses(result) == {"law.1.dS": "return_uses_rise_angle"}
    assert by_id(result)["law.1.theta"]["status"] == "follow_through"


def test_absent_rows_earn_nothing_but_are_not_wrong(mark):
    answers = work("30")
    answers["law"]["4"]["dS"][21:] = [None] * 22
    check = by_id(mark(answers))["law.4.dS"]
    assert (check["status"], check["points"], check["diagnosis"]) == ("partial", 1, None)


def test_one_law_under_four_names_does_not_pass(mark):
    answers = work("30")
    result = mark(answers | {"law": dict.fromkeys(answers["law"], answers["law"]["11"])})
    assert (result["passed"], result["needs_review"]) == (False, True)
