"""The reference against the manual's tables, an independent student and a simulated roller."""

import csv
from dataclasses import replace

import numpy as np
import pytest

import gradekit
from gradekit.courses.registry import load_course
from tests.simulation import roller_height
from tests.students.cam import DATA, R40, VARIANTS, coefficients, work

COURSE = load_course("cam")


def printed_table(first_line, last_line):
    lines = (
        (DATA / "cam/worked-example.csv").read_text("utf-8-sig").splitlines()[first_line:last_line]
    )
    rows = np.array(
        [
            [float(cell.replace(",", ".")) for cell in row]
            for row in csv.reader(lines, delimiter=";")
        ]
    )
    return rows[:, 0].astype(int) - 1, rows.T


def example(offset, radius):
    return replace(COURSE.method.solution("0").cams[12], offset=offset, prime_radius=radius)


def test_table_4_1():
    rows, printed = printed_table(13, 28)
    for key, column in zip(
        ("K_A", "K_V", "K_S", "d2S", "dS", "S", "phi"), printed[2:], strict=True
    ):
        assert example(-1, 15.5).column(key)[rows] == pytest.approx(column, abs=5.1e-6), key


def test_table_4_2_with_its_stale_radius_and_its_signs():
    rows, (_, _, _, theta, radius, psi, rho) = printed_table(30, 51)
    assert -example(-1, 13.68).column("theta")[rows] == pytest.approx(theta, abs=5.1e-6)
    profile = example(1, 15.5)
    assert profile.column("R")[rows] == pytest.approx(radius, abs=5.1e-6)
    assert profile.column("psi")[rows] == pytest.approx(psi, abs=5.1e-6)
    assert profile.column("rho")[rows][1:] == pytest.approx(rho[1:], rel=5e-6)
    assert profile.column("rho")[0] == pytest.approx(15.578, abs=5e-4)


def test_the_examples_sizes():
    cam = example(-1, 15.5)
    assert cam.first_sizing.base_height == pytest.approx(13.643, abs=5e-4)
    assert (round(cam.value("theta_max"), 2), round(cam.value("efficiency"), 4)) == (29.88, 0.8276)


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_synthesis_meets_its_conditions(variant):
    answers, student = gradekit.solve(variant=variant), work(variant)
    allowed = float(VARIANTS[variant]["allowed_pressure_angle_deg"])
    for number, law in answers["law"].items():
        assert allowed - 0.03 <= law["theta_max"] <= allowed
        assert law["e"] == student["law"][number]["e"]
        assert law["R0"] == pytest.approx(student["law"][number]["R0"], abs=0.11)
        for key in ("K_V", "K_S", "phi", "S", "dS", "d2S"):
            assert law[key] == pytest.approx(student["law"][number][key], abs=1e-6)
    chosen, roller = answers["law"][str(answers["chosen_law"])], answers["roller_radius"]
    limit = min(0.35 * chosen["R0"], 0.7 * chosen["rho_min"])
    assert answers["chosen_law"] == student["chosen_law"]
    assert roller == pytest.approx(
        max(size * k for size in R40 for k in (1, 10) if size * k <= limit)
    )
    extremes = answers["reference"]
    assert (
        -1e-6
        <= extremes["true_theta_max"] - chosen["theta_max"]
        < (0.135 if variant != "0" else 0.24)
    )


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_simulated_roller_gives_back_the_motion(variant):
    solution, data = COURSE.method.solution(variant), VARIANTS[variant]
    rise, dwell, fall, stroke = (
        float(data[key]) for key in ("rise_deg", "upper_dwell_deg", "return_deg", "stroke_mm")
    )
    angles = np.arange(0.37, 360, 3)
    c = np.interp(angles, [0, rise, rise + dwell, rise + dwell + fall, 360], [0, 1, 1, 0, 0])
    for law, cam in solution.cams.items():
        profile = cam.profile(cam.largest_roller)
        heights = np.array(
            [roller_height(profile, angle, -cam.offset, cam.largest_roller) for angle in angles]
        )
        lift = heights - np.sqrt(cam.prime_radius**2 - cam.offset**2)
        assert lift == pytest.approx(stroke * coefficients(law, c)[2], abs=0.01)
