"""What each quantity is computed from. Lengths are in mm, pressures in MPa and forces in N."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from gradekit.core.workings import Formula, Workings

DRIVES = ("tandem", "lever", "membrane", "eccentric", "booster")
COMPARED = DRIVES[:3]
RODS = {32: 12, 40: 16, 50: 16, 63: 16, 80: 20, 100: 25, 125: 32, 160: 40, 200: 40}
"""By the bore."""
ATMOSPHERE = 0.1
CONVENTIONS = {"is_absolute": False, "is_rounded": False, "pistons": 1}
"""What the reference takes where a student may rightly take something else."""


def _rod(w: Workings, bore: str) -> float:
    return float(RODS[min(RODS, key=lambda each: abs(each - w[bore]))])


def _air(drive: str) -> Mapping[str, Formula]:
    def air(w: Workings) -> float:
        litres = float(w[f"{drive}_volume"] * 1e-6 * w["compression"])
        return round(litres, 1) or litres if w["is_rounded"] else litres

    return {
        f"{drive}_air": air,
        f"{drive}_flow": lambda w: 60 * w[f"{drive}_air"] / w["cycle_s"],
        f"{drive}_specific": lambda w: (
            w[f"{drive}_force"] / (w[f"{drive}_air"] * w["cycles_counted"])
        ),
    }


def _cylinder(name: str, bore: str) -> Mapping[str, Formula]:
    return {
        f"{name}_rod": partial(_rod, bore=bore),
        f"{name}_area": lambda w: w["circle"] * w[bore] ** 2,
        f"{name}_ring": lambda w: w[f"{name}_area"] - w["rod_circle"] * w[f"{name}_rod"] ** 2,
    }


def _asked(w: Workings, number: int) -> float:
    return 1000 * float(np.resize(w["force_kN"], len(DRIVES))[number])


FORMULAS: Mapping[str, Formula] = {
    # These constants have names so that a slip can change them.
    "circle": lambda w: math.pi / 4,
    "rod_circle": lambda w: w["circle"],
    "returns": lambda w: 1,
    "cycles_counted": lambda w: 1,
    "membrane_travel": lambda w: w["h_mm"],
    "compression": lambda w: w["p_MPa"] / ATMOSPHERE + w["is_absolute"],
    "bores": lambda w: np.array([*RODS], dtype=float),
    "rods": lambda w: np.array([*RODS.values()], dtype=float),
    **{f"{drive}_asked": partial(_asked, number=n) for n, drive in enumerate(DRIVES)},
    **_cylinder("tandem", "tandem_bore"),
    "tandem_force": lambda w: w["p_MPa"] * (w["tandem_area"] + w["tandem_ring"]),
    "tandem_volume": lambda w: (
        (w["tandem_area"] + (1 + 2 * w["returns"]) * w["tandem_ring"]) * (w["H_mm"] + w["h_mm"])
    ),
    **_cylinder("lever", "lever_bore"),
    "lever_least_stroke": lambda w: w["lever_idle_mm"] + w["lever_ratio"] * w["h_mm"],
    "lever_force": lambda w: w["p_MPa"] * w["lever_area"] * w["lever_ratio"] - w["spring_N"],
    "lever_volume": lambda w: (
        (w["lever_area"] + w["returns"] * w["lever_ring"]) * w["lever_stroke"]
    ),
    **_cylinder("idle", "idle_bore_mm"),
    "membrane_area": lambda w: w["circle"] * w["membrane_diameter"] ** 2,
    "membrane_force": lambda w: w["p_MPa"] * w["membrane_area"],
    "membrane_volume": lambda w: (
        w["membrane_area"] * w["membrane_travel"]
        + (w["idle_area"] + w["returns"] * w["idle_ring"]) * w["idle_stroke_mm"]
    ),
    **{key: formula for drive in COMPARED for key, formula in _air(drive).items()},
    "eccentric_area": lambda w: w["pistons"] * w["circle"] * w["eccentric_bore"] ** 2,
    "eccentric_force": lambda w: w["p_MPa"] * w["eccentric_area"] * w["eccentric_ratio"],
    "sector_radius": lambda w: w["eccentric_ratio"] * w["h_mm"] / 2,
    "eccentric_rack": lambda w: math.pi * w["sector_radius"],
    "booster_area": lambda w: w["circle"] * w["booster_bore"] ** 2,
    "booster_oil_pressure": lambda w: w["p_MPa"] * w["booster_gain"],
    "booster_force": lambda w: w["booster_oil_pressure"] * w["booster_area"],
    "best_drive": lambda w: 1.0 + int(np.argmax([w[f"{drive}_specific"] for drive in COMPARED])),
}
