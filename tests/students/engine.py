"""A made-up student of the engine course, who starts from the manual's printed pressures."""

from pathlib import Path

import numpy as np

from tests.students.cam import DATA

SIX = {
    "bore_mm": 130,
    "stroke_mm": 140,
    "power_kw": 190,
    "speed_rpm": 2000,
    "firing_order": [1, 5, 3, 6, 2, 4],
    "lambda": 0.264,
    "m_j": 4.9,
    "m2": 3.1,
    "m_throw": 4.5,
}


def printed(name):
    table = np.genfromtxt(
        DATA / f"engine/example-{name}.csv", delimiter=",", names=True, encoding="utf-8"
    )
    return {column: table[column] for column in table.dtype.names}


def own_engine(**changes):
    """Writes a course file with a made-up six, and returns the options that pick it."""
    lines = [
        "schema = 1",
        'base = "engine"',
        "[variants.own]",
        *(f"{key} = {value!r}" for key, value in (SIX | changes).items()),
    ]
    Path("course.toml").write_text("\n".join(lines), "utf-8")
    return "--course", "course.toml", "--variant", "own"


def work(mass=9.72, rod_mass=8.0, diameter=0.6, slip=""):
    angle, pressure = np.radians(np.arange(0, 721, 10)), printed("forces")["pressure_mpa"]
    radius, ratio = 0.205 if slip == "stroke_for_radius" else 0.1025, 0.267
    omega = 1250 if slip == "rpm_for_omega" else 3.14 * 1250 / 30
    j = radius * omega**2 * (np.cos(angle) + ratio * np.cos(2 * angle))
    gas = (pressure - (0 if slip == "crankcase_ignored" else 0.1013)) * 3.14 * 0.15**2 / 4 * 1000
    inertia = mass * j / (1000 if slip == "inertia_sign_lost" else -1000)
    total, beta = gas + inertia, np.arcsin(ratio * np.sin(angle))
    radial, tangential = (total * wave(angle + beta) / np.cos(beta) for wave in (np.cos, np.sin))
    summed = np.append(
        np.tile(tangential[:-1].reshape(4, 18).sum(axis=0), 4), tangential[::18][:4].sum()
    )
    load = np.hypot(tangential, radial - rod_mass * radius * omega**2 / 1000)
    excess = np.ptp(np.cumsum(summed[:-1] - summed[:-1].mean())) * radius * np.radians(10)
    moment = 1000 * excess / (0.01 * omega**2)
    columns = {
        "phi": np.degrees(angle),
        "p": pressure,
        "s": radius * (1 - np.cos(angle) + ratio / 4 * (1 - np.cos(2 * angle))),
        "v": radius * omega * (np.sin(angle) + ratio / 2 * np.sin(2 * angle)),
        "j": j,
        "P_g": gas,
        "P_j": inertia,
        "P_sum": total,
        "N": total * np.tan(beta),
        "P_rod": total / np.cos(beta),
        "Z": radial,
        "T": tangential,
        "T_sum": summed,
        "Q": load,
    }
    return {
        "course": "engine",
        "variant": "1",
        "m_j": mass,
        "m2": rod_mass,
        "T_k": 335.2,
        "p_a": 0.13,
        "gamma_r": 0.03,
        "T_a": 362,
        "p_i": 1.0,
        "eta_i": 0.45,
        "g_i": 189,
        "N_e": 136,
        "T_mean": summed[:-1].mean(),
        "torque_mean": summed[:-1].mean() * radius,
        "Q_mean": load.mean(),
        "excess_work": excess,
        "J0": moment,
        "flywheel_mass": 3.4 * moment / diameter**2,
        **{key: column.round(3).tolist() for key, column in columns.items()},
    }
