"""What each quantity is computed from. Forces are in kN, torques in kN·m and work in kJ."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from gradekit.core.workings import Formula, Workings
from gradekit.mechanics import combustion, crank, crankshaft
from gradekit.mechanics.arrays import Array

ANGLES = np.arange(0, 721, 10.0)
STROKES = 4
FLYWHEEL_SHARE = 0.85


def _cycle(w: Workings) -> combustion.Cycle:
    ignition = 360 - w["ignition"]
    angle, burn = combustion.cycle_angles(ignition, w["phi_z"])
    charge = combustion.Charge(
        w["p_a"], w["T_a"], w["n1"], w["n2"], w["q_z"], w["alpha"], w["beta_max"]
    )
    volume = combustion.specific_volume(angle, w["v_a"], w["epsilon"], w["lambda_cycle"])
    burnt = combustion.burnt_share(((angle - ignition) / w["phi_z"]).clip(0, 1), w["wiebe_m"])
    return combustion.run_cycle(charge, angle, volume, burn, burnt)


def _pressure(w: Workings) -> Array:
    working = np.interp(w["phi"], w["cycle"].angle, w["cycle"].pressure)
    is_working = w["phi"] <= 540 if w["exhausts_late"] else w["phi"] < 540
    return np.asarray(np.select([w["phi"] <= 180, is_working], [w["p_a"], working], w["p_r"]))


_CYCLE: Mapping[str, Formula] = {
    "T_k": lambda w: w["T0"] * (w["p_k"] / w["p0"]) ** ((w["n_k"] - 1) / w["n_k"]) - w["cooling"],
    "filling": lambda w: (w["epsilon"] - 1) * w["eta_v"] * w["p_k"],
    "p_a": lambda w: (
        (w["filling"] * (w["T_k"] + w["delta_T"]) / w["T_k"] + w["p_r"]) / w["epsilon"]
    ),
    "gamma_r": lambda w: w["p_r"] * w["T_k"] / (w["filling"] * w["T_r"]),
    "T_a": lambda w: (w["T_k"] + w["delta_T"] + w["gamma_r"] * w["T_r"]) / (1 + w["gamma_r"]),
    "v_a": lambda w: 0.008314 * w["T_a"] / (28.95 * w["p_a"]),
    "air_mass": lambda w: (8 * w["carbon"] / 3 + 8 * w["hydrogen"] - w["oxygen"]) / 0.232,
    "air_moles": lambda w: (w["carbon"] / 12 + w["hydrogen"] / 4 - w["oxygen"] / 32) / 0.21,
    "beta_max": lambda w: (
        1
        + (w["hydrogen"] / 4 + w["oxygen"] / 32)
        / (w["alpha"] * w["air_moles"] * (1 + w["gamma_r"]))
    ),
    "q_z": lambda w: w["xi"] * w["H_u"] / ((1 + w["gamma_r"]) * w["alpha"] * w["air_mass"]),
    "cycle": _cycle,
    "l_i": lambda w: sum(w["cycle"].works),
    "p_i": lambda w: w["l_i"] * w["epsilon"] / ((w["epsilon"] - 1) * w["v_a"]),
    "eta_i": lambda w: w["xi"] * w["l_i"] / w["q_z"],
    "g_i": lambda w: 3600 / (w["H_u"] * w["eta_i"]),
    "cylinders_count": lambda w: len(w["firing_order"]),
    "litres": lambda w: math.pi / 4 * w["bore_mm"] ** 2 * w["stroke_mm"] / 1e6,
    "N_e": lambda w: (
        (w["p_i"] - w["p_m"]) * w["cylinders_count"] * w["litres"] * w["speed_rpm"] / (30 * STROKES)
    ),
    "p": _pressure,
}

_CRANK: Mapping[str, Formula] = {
    "per_radius": lambda w: 1 / w["R"],
    "piston": lambda w: 1000 * w["area"],
    "turn": lambda w: w["phi"],
    "R": lambda w: w["stroke_mm"] / 2000,
    "omega": lambda w: math.pi * w["speed_rpm"] / 30,
    "mean_speed": lambda w: 2 * w["R"] * w["speed_rpm"] / 30,
    "s": lambda w: crank.travel(w["turn"], w["R"], w["lambda"]),
    "v": lambda w: crank.velocity(w["turn"], w["R"], w["lambda"], w["omega"]),
    "j": lambda w: crank.acceleration(w["turn"], w["R"], w["lambda"], w["omega"]),
    "beta": lambda w: crank.rod_angle(w["phi"], w["lambda"]),
    "lean": lambda w: np.radians(w["phi"]) + w["beta"],
    "P_g": lambda w: 1000 * (w["p"] - w["p0"]) * w["area"],
    "P_j": lambda w: -w["m_j"] * w["j"] / 1000,
    "P_sum": lambda w: w["P_g"] + w["P_j"],
    "N": lambda w: w["P_sum"] * np.tan(w["beta"]),
    "P_rod": lambda w: w["P_sum"] / np.cos(w["beta"]),
    "Z": lambda w: w["P_rod"] * np.cos(w["lean"]),
    "T": lambda w: w["P_rod"] * np.sin(w["lean"]),
}


def _mean(w: Workings, key: str) -> float:
    """Over the rows that the student's step keeps."""
    return crankshaft.cycle_mean(w[key][:: w["stride"]])


def _running_torque(w: Workings) -> Array:
    """On a main journal, counted from 0 at either end; by default the one that swings most."""
    lags = w["lags"][:: w["from_end"]]
    running = crankshaft.running_sums(w["phi"], w["T"], lags) * w["R"]
    journal = np.ptp(running, axis=1).round(9).argmax() if w["journal"] is None else w["journal"]
    return np.asarray(running[journal])


def _bearing_load(w: Workings) -> Array:
    loads = np.abs(w["bearing_loads"])
    journal = loads[:, :-1].mean(axis=1).round(6).argmax() if w["journal"] is None else w["journal"]
    return np.asarray(
        np.roll(loads[journal, :-1], -w["lead"])[np.arange(len(w["phi"])) % (len(w["phi"]) - 1)]
    )


def _free_force(w: Workings, mass: float, order: int) -> float:
    cylinders = 1 if w[f"one_cylinder_{order}"] else crankshaft.unbalance(w["lags"], order)[0]
    return float(mass * w["spin"] * cylinders)


_SHAFT: Mapping[str, Formula] = {
    "lags": lambda w: crankshaft.lags(w["firing_order"]),
    "running": lambda w: crankshaft.running_sums(w["phi"], w["T"], w["lags"]),
    "T_sum": lambda w: w["running"][-1],
    "T_mean": lambda w: _mean(w, "T_sum"),
    "true_T_mean": lambda w: crankshaft.cycle_mean(w["T_sum"]),
    "torque_mean": lambda w: w["T_mean"] * w["R"],
    "spin": lambda w: w["R"] * w["omega"] ** 2 / 1000,
    "rotating_mass": lambda w: w["m2"] + w["m_throw"] - w["m_counterweight"],
    "pin_load": lambda w: w["Z"] - w["m2"] * w["spin"] + 1j * w["T"],
    "Q": lambda w: np.abs(w["pin_load"]),
    "Q_mean": lambda w: _mean(w, "Q"),
    "true_Q_mean": lambda w: crankshaft.cycle_mean(w["Q"]),
    "true_torque_mean": lambda w: w["true_T_mean"] * w["R"],
    "big_end_load": lambda w: crankshaft.in_turned_axes(w["pin_load"], w["lean"]),
    "rays": lambda w: crankshaft.wear(w["pin_load"][:: w["stride"]]),
    "wear": lambda w: np.roll(w["rays"][:: w["ray_order"]], w["first_ray"]),
    "bearing_loads": lambda w: crankshaft.main_bearing_loads(
        w["phi"], w["Z"] - w["rotating_mass"] * w["spin"] + 1j * w["T"], w["lags"]
    ),
    "surplus": lambda w: crankshaft.surplus_work(w["phi"], (w["T_sum"] - w["T_mean"]) * w["R"]),
    "excess_work": lambda w: float(np.ptp(w["surplus"][w["phi"] <= w["surplus_span"]])),
    "running_torque": _running_torque,
    "bearing_load": _bearing_load,
    "first_order_force": lambda w: _free_force(w, w["m_j"], 1),
    "second_order_force": lambda w: _free_force(w, w["m_j"] * w["lambda"], 2),
    "centrifugal_force": lambda w: _free_force(w, abs(w["rotating_mass"]), 1),
    "J0": lambda w: 1000 * w["excess_work"] / (w["delta"] * w["omega"] ** 2),
    "flywheel_mass": lambda w: 4 * FLYWHEEL_SHARE * w["J0"] / w["flywheel_diameter"] ** 2,
}

FORMULAS = {**_CYCLE, **_CRANK, **_SHAFT}
CONVENTIONS = {
    "exhausts_late": False,
    "stride": 1,
    "own_stride": 1,
    "surplus_span": 720,
    "journal": None,
    "from_end": 1,
    "lead": 0,
    "first_ray": 0,
    "ray_order": 1,
    "one_cylinder_1": False,
    "one_cylinder_2": False,
}
"""What the reference takes where a student may rightly take something else."""


def workings_of(data: Mapping[str, Any]) -> Workings:
    return Workings(FORMULAS, {**CONVENTIONS, **data, "phi": ANGLES})
