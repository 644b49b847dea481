import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from gradekit.mechanics import sliders, spherical, tracking

with (Path(__file__).parents[1] / "data/parallel/variants.csv").open() as file:
    ROWS = [
        {key: float(text) for key, text in row.items() if key != "source"}
        for row in csv.DictReader(file)
    ]
each_variant = pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['variant']:.0f}")


def triple(row, pattern):
    return np.array([row[pattern.format(axis)] for axis in "xyz"]) / 1000


def motion(row, time):
    """The platform's place, velocity and acceleration, in SI."""
    swing, turn = triple(row, "A{}_mm"), row["omega"] * time
    return (
        triple(row, "{}0_mm") + swing * np.sin(turn),
        swing * row["omega"] * np.cos(turn),
        -swing * row["omega"] ** 2 * np.sin(turn),
    )


def places(point, rod):
    x, y, z = point
    return point - np.sqrt(rod**2 - np.array([y * y + z * z, x * x + z * z, x * x + y * y]))


def derivative(function, at, step):
    near, far = (function(at + n * step) - function(at - n * step) for n in (1, 2))
    return (8 * near - far) / (12 * step)


def gradient(function, at, step):
    return np.array([derivative(lambda s, u=u: function(at + s * u), 0, step) for u in np.eye(3)])


def slider_motion(row, time):
    point, velocity, acceleration = motion(row, time)
    span = sliders.spans(point, row["R_mm"] / 1000)
    matrix = sliders.jacobian(point, span)
    speeds = sliders.times(matrix, velocity)
    terms = sliders.velocity_terms(span, velocity, speeds)
    return point - span, speeds, sliders.times(matrix, acceleration) + terms, matrix


@each_variant
def test_the_rods_keep_their_length_both_ways(row):
    point, rod = motion(row, 0.07)[0], row["R_mm"] / 1000
    q = slider_motion(row, 0.07)[0]
    assert np.linalg.norm(point - np.diag(q), axis=1) == pytest.approx([rod] * 3)
    assert sliders.platform_at(q, rod) == pytest.approx(point)


@each_variant
def test_speeds_and_accelerations_are_derivatives(row):
    def place(time):
        return places(motion(row, time)[0], row["R_mm"] / 1000)

    for time in (0.0, 0.07, 0.31):
        _, speeds, accelerations, _ = slider_motion(row, time)
        assert speeds == pytest.approx(derivative(place, time, 1e-4), abs=1e-9)
        second = derivative(lambda t: derivative(place, t, 1e-4), time, 1e-4)
        assert accelerations == pytest.approx(second, abs=1e-6)


@each_variant
def test_forces_against_lagranges_equations(row):
    """In the platform's coordinates, with each rod's energy summed over Gauss's points on it."""
    rod, mass = row["R_mm"] / 1000, row["rod_mass_kg"]

    def rates(point):
        return np.array([places(point + 1e-20j * u, rod).imag / 1e-20 for u in np.eye(3)]).T

    def energy(point, velocity):
        ends = np.diag(rates(point) @ velocity)
        shares = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
        return sum(mass / 4 * ((ends + share * (velocity - ends)) ** 2).sum() for share in shares)

    def momentum(time):
        point, velocity, _ = motion(row, time)
        return gradient(lambda v: energy(point, v), velocity, 0.1)

    for time in (0.0, 0.07, 0.31):
        point, velocity, acceleration = motion(row, time)
        pull = gradient(lambda p, v=velocity: energy(p, v), point, 1e-4)
        expected = np.linalg.solve(rates(point).T, derivative(momentum, time, 1e-4) - pull)
        *_, accelerations, matrix = slider_motion(row, time)
        transfer = sliders.inverse_transposed(matrix)
        forces = sliders.drive_forces(mass, transfer, acceleration, accelerations)
        assert forces == pytest.approx(expected, abs=1e-6)


@each_variant
def test_the_volume_against_sampling(row):
    rod, travel = row["R_mm"], row["travel_mm"]
    centre = 1000 * triple(row, "{}0_mm")
    start = places(centre, rod).mean() - travel / 2
    edges = sliders.platform_at(sliders.cube(start, travel, 9), rod)
    low, high = edges.min() - 2, edges.max() + 2
    q = places(np.random.default_rng(1).uniform(low, high, (3, 400_000)), rod)
    sampled = ((q >= start) & (q <= start + travel)).all(axis=0).mean() * (high - low) ** 3
    coarse, fine = (sliders.workspace_volume(start, travel, rod, count) for count in (3, 9))
    assert (fine, coarse) == (pytest.approx(sampled, rel=0.01), pytest.approx(fine, rel=0.001))


def test_the_determinant_falls_to_zero_where_the_rods_lie_in_one_plane():
    flat = -440 * np.sqrt(1.5)
    assert 0 < sliders.determinant_at(np.full(3, flat + 1e-9), 440) < 1e-4
    assert np.isnan(sliders.determinant_at(np.full(3, flat - 1), 440))
    assert np.isnan(sliders.spans(np.array([0.0, 400, 400]), 440)).tolist() == [True, False, False]


@pytest.mark.parametrize(
    ("k1", "k2"),
    [(120, 7202), (120, 3600.001), (120, 3600), (120, 3599.999), (240, 3600), (30_000, 7202)],
)
def test_the_error_against_integration_under_at_and_over_critical_damping(k1, k2):
    """The platform itself is integrated: from rest, 10 mm off, under the printed law."""
    swing, omega, time = 0.01, 10, np.linspace(0, 0.5, 101)

    def law(t, state):
        lag, slip = (
            swing * np.sin(omega * t) - state[0],
            swing * omega * np.cos(omega * t) - state[1],
        )
        return state[1], k1 * slip + k2 * lag

    actual = solve_ivp(law, (0, 0.5), (0.01, 0), "LSODA", time, rtol=1e-11, atol=1e-14).y[0]
    steady = tracking.steady_error(swing, omega, k1, k2)
    error = tracking.error(time, steady, omega, k1, k2, -0.01, swing * omega)
    assert error == pytest.approx(swing * np.sin(omega * time) - actual, abs=1e-8)


@each_variant
def test_the_drive_angles_are_ratios_in_the_matrix_of_the_turn(row):
    euler = [row[f"{name}_deg"] for name in ("psi", "theta", "phi")]
    turn = Rotation.from_euler("ZXZ", euler, degrees=True).as_matrix()
    tangents = -turn[1, 2] / turn[2, 2], turn[0, 2] / turn[2, 2], -turn[1, 0] / turn[0, 0]
    assert spherical.drive_angles(*euler) == pytest.approx(np.degrees(np.arctan(tangents)))
