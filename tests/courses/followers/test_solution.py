import math
from pathlib import Path

import numpy as np
import pytest

import gradekit
from gradekit.courses.registry import load_course
from tests.simulation import arm_angle, face_height, roller_height
from tests.students.followers import (
    VARIANTS,
    best_distance,
    least_curvature_radius,
    motion,
    pressure_angles,
)

COURSE = load_course("followers")


@pytest.mark.parametrize(
    ("variant", "radius", "distance"),
    [
        ("1.0", 133.17, 225.5),
        ("2.0", 103.77, 187.3),
        ("3.0", 205.48, 388.8),
        ("4.0", 34.98, 129.0),
        ("5.0", 38.58, 0),
    ],
)
def test_known_least_radii(variant, radius, distance):
    assert gradekit.solve(variant=variant, course="followers")["R0_least"] == pytest.approx(
        radius, abs=0.006
    )
    assert COURSE.method.solution(variant).least.centre_distance == pytest.approx(
        distance, abs=0.06
    )


def own_course(**data):
    lines = ["schema = 1", 'base = "followers"', "rules.least_curvature_radius_mm = 6.35"]
    lines += [
        f"variants.own.{key} = {value}" for key, value in {"upper_dwell_deg": 0, **data}.items()
    ]
    Path("course.toml").write_text("\n".join(lines), "utf-8")
    return "--course", "course.toml", "--variant", "own"


def test_the_published_flat_face(cli):
    answers = cli("solve", "--json", *own_course(scheme=5, stroke_mm=25.4, phase_deg=90)).json
    assert (round(answers["R0_required"], 2), round(2 * max(answers["dS"]), 1)) == (48.07, 64.7)


def test_with_unequal_phases_the_offset_balances_the_strokes(cli):
    answers = cli(
        "solve",
        "--json",
        *own_course(
            scheme=6,
            law=7,
            stroke_mm=20,
            phase_deg=120,
            return_deg=60,
            allowed_pressure_angle_deg=30,
        ),
    ).json
    assert answers["e"] < -5
    assert max(answers["theta"]) == pytest.approx(-min(answers["theta"]), abs=0.6)


def test_a_geometry_with_no_solution_names_its_condition(cli):
    outcome = cli(
        "solve",
        *own_course(
            scheme=3, arm_mm=100, swing_deg=90, phase_deg=20, allowed_pressure_angle_deg=10
        ),
    )
    assert (outcome.status, "pressure angle within 10°" in outcome.err) == (2, True)


def test_variants_and_the_law_option(cli):
    assert "6.9" in cli("variant", "--course", "followers", "--variant", "7.1").err
    assert "instructor" in cli("variant", "Иванов", "1", "--course", "followers").err
    assumed, chosen = (
        cli("variant", "--course", "followers", "--variant", "2,7", "--json", *law).json
        for law in ((), ("--law", 4))
    )
    assert (
        assumed["data"]["law"],
        len(assumed["notes"]),
        chosen["data"]["law"],
        len(chosen["notes"]),
    ) == (7, 3, 4, 2)
    assert cli("solve", "--variant", "1", "--law", "4").status == 2


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_simulated_follower_gives_back_the_motion_within_the_limit(variant):
    data, solution = VARIANTS[variant], COURSE.method.solution(variant)
    assert data.items() - {("column", data["column"])} <= COURSE.by_number(variant).data.items()
    angles, lift, _, _ = motion(data, 23)
    radius, distance, profiles = (
        solution.sizes.prime_radius,
        solution.sizes.centre_distance,
        solution.outlines,
    )
    for layer in profiles.keys() - {"PITCH_CURVE"}:
        profile = profiles[layer]
        if arm := data.get("arm_mm"):
            found = [
                arm
                * arm_angle(
                    profile, a, arm, distance, solution.tip, is_outer=layer == "OUTER_PROFILE"
                )
                for a in angles
            ]
            start = arm * math.acos((distance**2 + arm**2 - radius**2) / (2 * distance * arm))
        elif data["scheme"] == 5:
            found, start = [face_height(profile, a) for a in angles], radius
        else:
            found = [roller_height(profile, a, -data["offset_mm"], solution.tip) for a in angles]
            start = math.sqrt(radius**2 - data["offset_mm"] ** 2)
        assert np.array(found) - start == pytest.approx(lift, abs=0.01)
    assert ("OUTER_PROFILE" in profiles) == (data["scheme"] == 2)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_limit_holds_and_fails_one_per_cent_under_the_least_radius(variant):
    data, answers = VARIANTS[variant], gradekit.solve(variant=variant, course="followers")
    distance, smaller = answers.get("center_distance", 0), 0.99 * answers["R0_least"]
    assert answers["rho_min"] == pytest.approx(
        least_curvature_radius(data, answers["R0"], distance), rel=0.005
    )
    if data["scheme"] == 5:
        assert answers["rho_min"] >= 5
        assert least_curvature_radius(data, smaller, 0) < 0
        return
    _, lift, velocity, _ = motion(data, 3000)
    assert (
        np.abs(pressure_angles(data, lift, velocity, answers["R0"], distance)).max()
        <= data["allowed_pressure_angle_deg"]
    )
    assert best_distance(data, smaller)[0] > data["allowed_pressure_angle_deg"]
