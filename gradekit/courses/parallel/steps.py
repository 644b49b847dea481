"""Steps on the way to the answers, which only the note and the workbook show."""

import math
from collections.abc import Mapping

import numpy as np

from gradekit.core.workings import Formula, Workings
from gradekit.courses.parallel.formulas import columns
from gradekit.mechanics import sliders
from gradekit.mechanics.arrays import Array

_NUDGE = 1e-3
"""Degrees of phase."""


def _energy_rate(w: Workings) -> Array:
    """dT/dt by differences, so that it owes nothing to the accelerations or the forces."""

    def energy(phase: Array) -> Array:
        there = w.given(phase=phase)
        own, ends = there["velocity"], there["speeds"]
        return np.asarray(w["rod_mass_kg"] / 6 * (3 * own**2 + own * ends + ends**2).sum(axis=1))

    rise = energy(w["phase"] + _NUDGE) - energy(w["phase"] - _NUDGE)
    return np.asarray(rise * w["omega"] / math.radians(2 * _NUDGE))


def _printed_forces(w: Workings) -> Array:
    """The dissertation's equation 7 as it reads: JᵀF = (m/6)(10P̈ + Jᵀ(2Ṗ²/d − J·P̈))."""
    pace = w["acceleration"]
    turning = 2000 * (w["velocity"] ** 2).sum(axis=1, keepdims=True) / w["spans"]
    total = 10 * sliders.times(w["transfer"], pace) + turning - sliders.times(w["jacobian"], pace)
    return np.asarray(w["rod_mass_kg"] / 6 * total)


_MOTION: Mapping[str, Formula] = {
    "phases": lambda w: np.arange(float(len(w["phase"]))),
    **columns("point", "x", "y", "z"),
    **columns("velocity", "vx", "vy", "vz"),
    **columns("acceleration", "ax", "ay", "az"),
    **columns("spans", "d1", "d2", "d3"),
    "loads": lambda w: 6 * w["acceleration"] + w["accelerations"],
    "shares": lambda w: sliders.times(w["transfer"], w["loads"]),
    **columns("loads", "b1", "b2", "b3"),
    **columns("shares", "u1", "u2", "u3"),
    "share_sum": lambda w: 1000 * (w["shares"] / w["spans"]).sum(axis=1),
    "energy_rate": _energy_rate,
    "printed_forces": _printed_forces,
}

_NODES: Mapping[str, Formula] = {
    "node_shares": lambda w: sliders.cube(0, 1, 3),
    "nodes": lambda w: sliders.cube(w["q_min"], w["travel_mm"], 3),
    "node_points": lambda w: sliders.platform_at(w["nodes"], w["R_mm"]),
    "node_roots": lambda w: (w["node_points"] ** 2).sum(axis=1) - w["R_mm"] ** 2,
    "node_weights": lambda w: sliders.simpson_weights(3),
    "node_determinants": lambda w: sliders.determinant_at(w["nodes"], w["R_mm"]),
    "node_terms": lambda w: w["node_weights"] / w["node_determinants"],
    **columns("node_shares", "h1", "h2", "h3"),
    **columns("nodes", "n1", "n2", "n3"),
    **columns("node_points", "nx", "ny", "nz"),
}

_ERROR: Mapping[str, Formula] = {
    "moments": lambda w: np.arange(float(len(w["t"]))),
    "decay": lambda w: w["k1"] / 2,
    "frequency": lambda w: math.sqrt(abs(w["k2"] - w["decay"] ** 2)),
    "Delta": lambda w: (w["k2"] - w["omega"] ** 2) ** 2 + (w["k1"] * w["omega"]) ** 2,
    "B1": lambda w: w["steady"].real,
    "B2": lambda w: w["steady"].imag,
    "C1": lambda w: -w["start_offset_mm"] - w["B2"],
    "C2": lambda w: (
        (w["start_speed"] - w["B1"] * w["omega"] + w["decay"] * w["C1"]) / (w["frequency"] or 1)
    ),
}

STEPS = {**_MOTION, **_NODES, **_ERROR}
