"""What each quantity is computed from. Ratios carry their signs; errors are in per cent.

The scheme fixes each pair's sign, so only the size of a stated ratio is taken.
"""

import math
from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np

from gradekit.core.messages import InputError, Message
from gradekit.core.workings import Formula, Workings
from gradekit.mechanics import gear_synthesis, gear_teeth
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.gear_synthesis import Criterion, error
from gradekit.mechanics.gearbox import SCHEMES, Scheme

BY_GEARS = {len(scheme.states): scheme for scheme in SCHEMES.values()}
PAIRS, KS = tuple(f"i{number}" for number in range(1, 8)), ("k1", "k2")
TORQUES = ("M1", "M2", "M3")
TEETH = {
    **{name: (f"z_{name}_driving", f"z_{name}_driven") for name in PAIRS},
    **{k: (f"z_sun{k[1]}", f"z_planet{k[1]}", f"z_ring{k[1]}") for k in KS},
}
"""The keys of each pair's and each differential's wheels."""
TEETH_ALLOWANCE = 1.0
"""By so many points F2 may pass its limit once the teeth are whole."""
PRINTED = {
    "ID": (2.536, 1.177, 1.317, 0.426, 1.979),
    "DO": (1.339, 0.826, 2.997, 0.977, 1.5),
    "DD": (3.595, 1.718, 0.866, 1.5, 2.0),
    "IDDO": (1.342, 0.421, 2.034, 0.654, 2.109, 0.16, 1.5, 1.5),
}
"""The sizes of the dissertation's four designs."""
CONVENTIONS = {
    "criterion": "minimax",
    "k": (),
    "misread": dict,
    "deviate": gear_synthesis.deviations,
    "numbering": None,
    "keeps_order": False,
    "has_teeth": True,
    "meant_teeth": None,
}
"""`misread` and `deviate` are where slips go in. A work may keep its own `numbering` of two close
gears, and may leave them in their rows where whole teeth swap them. The last two tell the condition
on `F2_teeth` what the work has shown."""


@lru_cache(maxsize=64)
def _search(targets: tuple[float, ...], criterion: Criterion, ks: tuple[float, ...]) -> Array:
    box, held = BY_GEARS[len(targets)], dict(zip(KS, ks, strict=False))
    return gear_synthesis.synthesise(box, np.array(targets), criterion, held)


def _held(w: Workings) -> dict[str, float]:
    """One k stands for both differentials."""
    ks = np.atleast_1d(w["k"]).astype(float).tolist()
    return dict(zip(w["box"].ks, ks * len(KS), strict=False))


def _chosen(name: str, w: Workings) -> float:
    index = w["box"].names.index(name)
    return float(w["box"].signs[index] * w["optimum"][index])


def true_error(w: Workings, sizes: Array) -> float:
    """F2 of a design, whatever a student has computed."""
    return 100 * float(error("minimax", w["a"], w["box"].gears(sizes)))


def _least_limit(w: Workings) -> float:
    """That the search's design meets, with its teeth too."""
    box, found = w["box"], w["found"]
    teeth = gear_teeth.choose_teeth(box, found, w["a"], w["criterion"], w["held"])
    after = true_error(w, gear_teeth.sizes_of(box, teeth))
    return max(true_error(w, found), after - TEETH_ALLOWANCE)


def _optimum(w: Workings) -> Array:
    if w["least_limit"] > w["limit_percent"]:
        facts = {
            "limit": float(w["limit_percent"]),
            "least": math.ceil(100 * w["least_limit"]) / 100,
        }
        raise InputError(Message("gearbox.limit_unmet", **facts))
    return np.asarray(w["found"])


def _order(w: Workings) -> Any:
    return w["box"].order(w["state_ratios"]) if w["numbering"] is None else np.array(w["numbering"])


def _torques(w: Workings) -> Array:
    """A row for each box. They rest on the gears' ratios, so that an error there is carried."""
    box: Scheme = w["box"]
    states = (box.states[number] for number in w["order"])
    ratios = np.copysign(w["b"], w["state_ratios"][w["order"]])
    rows = [box.torques(state, w["terms"], b) for state, b in zip(states, ratios, strict=True)]
    return np.array(rows, dtype=float).T


def _teeth_deviation(w: Workings) -> Array:
    ratios = w["b_teeth"]
    if w["keeps_order"]:
        ratios = ratios[np.argsort(w["teeth_order"])[w["order"]]]
    return np.asarray(100 * w["deviate"](w["a"], np.abs(ratios)))


def _terms(w: Workings, sizes: Array) -> Mapping[str, Any]:
    return dict(w["misread"](w["box"].terms(sizes)))


def _tooth(name: str, wheel: int, w: Workings) -> int:
    return int(w["best_teeth"][name][wheel])


_SYNTHESIS: Mapping[str, Formula] = {
    "box": lambda w: BY_GEARS[len(w["targets"])],
    "scheme": lambda w: w["box"].name,
    "a": lambda w: np.abs(np.array(w["targets"], dtype=float)),
    "held": _held,
    "found": lambda w: _search(tuple(w["a"].tolist()), w["criterion"], tuple(w["held"].values())),
    "least_limit": _least_limit,
    # The best plus one point, rounded up to a half.
    "limit_percent": lambda w: math.ceil(2 * (w["least_limit"] + 1)) / 2,
    "optimum": _optimum,
    "hint": lambda w: w["box"].order(w["box"].ratios(w["box"].terms(w["optimum"]))),
    **{name: partial(_chosen, name) for name in (*PAIRS, *KS)},
}

_SERIES: Mapping[str, Formula] = {
    "blend": lambda w: w["box"].blend,
    "sizes": lambda w: np.abs(np.array([w[name] for name in w["box"].names], dtype=float)),
    "terms": lambda w: _terms(w, w["sizes"]),
    "state_ratios": lambda w: w["box"].ratios(w["terms"], w["blend"]),
    "order": _order,
    "b": lambda w: w["state_ratios"][w["order"]],
    "step": lambda w: gear_synthesis.steps(np.abs(w["b"])),
    "deviation": lambda w: 100 * w["deviate"](w["a"], np.abs(w["b"])),
    "F1": lambda w: float(np.sum(np.square(w["deviation"] / 100))),
    "F2": lambda w: float(np.abs(w["deviation"]).max()),
    "F3": lambda w: float(np.sum(np.square(1 - gear_synthesis.steps(w["a"]) / w["step"]))),
    "torques": _torques,
    "M1": lambda w: w["torques"][0],
    "M2": lambda w: w["torques"][1],
    "M3": lambda w: w["torques"][2],
}

_TEETH: Mapping[str, Formula] = {
    "best_teeth": lambda w: gear_teeth.choose_teeth(
        w["box"], w["sizes"], w["a"], w["criterion"], w["held"]
    ),
    **{
        key: partial(_tooth, name, wheel)
        for name, keys in TEETH.items()
        for wheel, key in enumerate(keys)
    },
    "wheels": lambda w: {name: tuple(w[key] for key in TEETH[name]) for name in w["box"].names},
    "teeth_sizes": lambda w: gear_teeth.sizes_of(w["box"], w["wheels"]),
    "teeth_terms": lambda w: _terms(w, w["teeth_sizes"]),
    "teeth_state_ratios": lambda w: w["box"].ratios(w["teeth_terms"], w["blend"]),
    "teeth_order": lambda w: w["box"].order(w["teeth_state_ratios"]),
    "b_teeth": lambda w: w["teeth_state_ratios"][w["teeth_order"]],
    "teeth_deviation": _teeth_deviation,
    "F2_teeth": lambda w: float(np.abs(w["teeth_deviation"]).max()),
}

FORMULAS = {**_SYNTHESIS, **_SERIES, **_TEETH}
