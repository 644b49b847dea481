"""What each quantity is computed from. Lengths are in mm, and the rest in SI.

A key in the plural, or of the platform, holds a row for each phase and a column for each axis.
"""

from collections.abc import Mapping

import numpy as np

from gradekit.core.workings import Formula, Workings
from gradekit.mechanics import sliders, spherical, tracking
from gradekit.mechanics.arrays import Array

_MOMENTS = 21
_DAMPING = 0.707
"""With it, the reference's gains are the two that the dissertation prints."""
_K1_RANGE, _DAMPING_RANGE = (6.0, 12.0), (0.6, 0.9)
"""The limits of k1·t_s and of ζ."""
_ROUNDING = 0.005
"""A gain chosen on its limit may be rounded to three figures."""
_FINE_GRID = 9


def columns(source: str, *keys: str) -> dict[str, Formula]:
    """A formula for each of the three columns of another."""

    def column(index: int) -> Formula:
        return lambda w: w[source][:, index]

    return {key: column(index) for index, key in enumerate(keys)}


def together(w: Workings, letter: str) -> Array:
    """Three answers side by side, so that what follows rests on a student's own."""
    return np.stack([w[f"{letter}{number}"] for number in (1, 2, 3)], axis=-1)


_KINEMATICS: Mapping[str, Formula] = {
    "centre": lambda w: np.array([w["x0_mm"], w["y0_mm"], w["z0_mm"]], dtype=float),
    "swing": lambda w: np.array([w["Ax_mm"], w["Ay_mm"], w["Az_mm"]], dtype=float),
    "turn": lambda w: np.radians(w["phase"])[:, None],
    "point": lambda w: w["centre"] + w["swing"] * np.sin(w["turn"]),
    "velocity": lambda w: w["swing"] / 1000 * w["omega"] * np.cos(w["turn"]),
    "acceleration": lambda w: -w["swing"] / 1000 * w["omega"] ** 2 * np.sin(w["turn"]),
    "spans": lambda w: sliders.spans(w["point"], w["R_mm"]),
    "places": lambda w: w["point"] - w["spans"],
    "jacobian": lambda w: sliders.jacobian(w["point"], w["spans"]),
    "determinants": lambda w: sliders.determinant(w["jacobian"]),
    "speeds": lambda w: sliders.times(w["jacobian"], w["velocity"]),
    "velocity_terms": lambda w: sliders.velocity_terms(
        w["spans"] / 1000, w["velocity"], together(w, "v")
    ),
    "accelerations": lambda w: (
        sliders.times(w["jacobian"], w["acceleration"]) + w["velocity_terms"]
    ),
    **columns("places", "q1", "q2", "q3"),
    **columns("speeds", "v1", "v2", "v3"),
    **columns("accelerations", "a1", "a2", "a3"),
}


def _on_diagonal(w: Workings, key: str) -> float:
    return float(sliders.platform_at(np.full(3, float(w[key])), w["R_mm"])[0])


def _volume(w: Workings, count: int) -> float:
    return sliders.workspace_volume(w["q_min"], w["travel_mm"], w["R_mm"], count) / 1e6


_WORKSPACE: Mapping[str, Formula] = {
    "q_least": lambda w: float(together(w, "q").min()),
    "q_greatest": lambda w: float(together(w, "q").max()),
    "q_min": lambda w: float(np.round((w["q_least"] + w["q_greatest"] - w["travel_mm"]) / 2)),
    "q_end": lambda w: w["q_min"] + w["travel_mm"],
    "margin": lambda w: min(w["q_least"] - w["q_min"], w["q_end"] - w["q_greatest"]),
    "P_low": lambda w: _on_diagonal(w, "q_min"),
    "P_high": lambda w: _on_diagonal(w, "q_end"),
    "corner_places": lambda w: sliders.cube(w["q_min"], w["travel_mm"], 2),
    "corners": lambda w: sliders.platform_at(w["corner_places"], w["R_mm"]),
    "corner_determinants": lambda w: sliders.determinant_at(w["corner_places"], w["R_mm"]),
    "det_min": lambda w: float(w["corner_determinants"].min()),
    "volume": lambda w: _volume(w, 3),
    "true_volume": lambda w: _volume(w, _FINE_GRID),
}

_FORCES: Mapping[str, Formula] = {
    "transfer": lambda w: sliders.inverse_transposed(w["jacobian"]),
    "forces": lambda w: sliders.drive_forces(
        w["rod_mass_kg"], w["transfer"], w["acceleration"], together(w, "a")
    ),
    **columns("forces", "F1", "F2", "F3"),
    "F_max": lambda w: float(np.abs(together(w, "F")).max()),
}


def _is_within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] * (1 - _ROUNDING) <= value <= limits[1] * (1 + _ROUNDING)


_CONTROL: Mapping[str, Formula] = {
    "k1_range": lambda w: _K1_RANGE,
    "damping_range": lambda w: _DAMPING_RANGE,
    "k1": lambda w: w["k1_range"][0] / w["settling_s"],
    "k2": lambda w: (w["k1"] / (2 * _DAMPING)) ** 2,
    "damping": lambda w: tracking.damping(w["k1"], w["k2"]),
    "k1_fits": lambda w: _is_within(w["k1"] * w["settling_s"], w["k1_range"]),
    "damping_fits": lambda w: _is_within(w["damping"], w["damping_range"]),
    "t": lambda w: np.linspace(0, 2 * w["settling_s"], _MOMENTS),
    "start_speed": lambda w: w["Ax_mm"] * w["omega"],
    "steady": lambda w: tracking.steady_error(w["Ax_mm"], w["omega"], w["k1"], w["k2"]),
    "e": lambda w: tracking.error(
        w["t"], w["steady"], w["omega"], w["k1"], w["k2"], -w["start_offset_mm"], w["start_speed"]
    ),
    "e_steady": lambda w: abs(w["steady"]),
}

_SPHERICAL: Mapping[str, Formula] = {
    "angles": lambda w: spherical.drive_angles(w["psi_deg"], w["theta_deg"], w["phi_deg"]),
    "alpha": lambda w: w["angles"][0],
    "xi": lambda w: w["angles"][1],
    "epsilon": lambda w: w["angles"][2],
}

FORMULAS = {**_KINEMATICS, **_WORKSPACE, **_FORCES, **_CONTROL, **_SPHERICAL}
