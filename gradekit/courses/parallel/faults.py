"""Data that make no task, each refused by name with the nearest values that work."""

from collections.abc import Callable, Mapping

import numpy as np

from gradekit.core.messages import InputError, Message
from gradekit.core.workings import Workings
from gradekit.mechanics import sliders

_LEAST_DETERMINANT = 0.1
"""Nearer a singular position than this, the forces hang on the last digit of the data."""
_STEEPEST = 89.5
_POSITION = ("x0_mm", "y0_mm", "z0_mm", "R_mm")
_SWINGS = ("Ax_mm", "Ay_mm", "Az_mm")
_MOST_OFFERS = 3


def _is_clear(w: Workings) -> bool:
    return bool(w["determinants"].min() >= _LEAST_DETERMINANT and w["q_greatest"] < 0)


def _is_workable(w: Workings) -> bool:
    """For every start of the travel that holds the motion, since a student may take any."""
    travel = w["travel_mm"]
    farthest = sliders.determinant_at(sliders.cube(w["q_greatest"] - travel, travel, 2), w["R_mm"])
    return bool(w["q_least"] + travel < 0 and farthest.min() >= _LEAST_DETERMINANT)


_NEEDS: dict[str, tuple[Callable[[Workings], bool], tuple[str, ...]]] = {
    "out_of_reach": (lambda w: bool(np.isfinite(w["spans"]).all()), (*_POSITION, *_SWINGS)),
    "singular": (_is_clear, (*_POSITION, *_SWINGS)),
    "no_room": (lambda w: w["margin"] >= 0, ("travel_mm", *_SWINGS)),
    "singular_corner": (_is_workable, ("travel_mm", *_POSITION)),
    "no_error": (lambda w: w["Ax_mm"] != 0, ("Ax_mm",)),
    "steep": (lambda w: max(map(abs, w["angles"])) <= _STEEPEST, ("theta_deg", "phi_deg")),
}
"""By the message for its lack: what is needed, in order, and the data that can mend it."""


def _needs_met(w: Workings) -> int:
    return next((n for n, (need, _) in enumerate(_NEEDS.values()) if not need(w)), len(_NEEDS))


def _nearest(w: Workings, key: str, needs: int, limits: Mapping[str, float]) -> float | None:
    """The whole value of one datum, nearest its own, with which so many needs are met."""

    def works(value: int) -> bool:
        is_allowed = limits["least"] <= value <= limits["most"]
        return is_allowed and _needs_met(w.given(**{key: float(value)})) >= needs

    start, last, reach = round(w[key]), 0, limits["most"] - limits["least"]
    # Steps grow with the distance; the one that succeeds is then walked again by ones.
    for distance in sorted({0, *np.geomspace(1, reach, 150).round().astype(int).tolist()}):
        for way in (-1, 1):
            if works(start + way * distance):
                values = (start + way * each for each in range(last, distance + 1))
                return float(next(filter(works, values)))
        last = distance
    return None


def refuse_faults(w: Workings, limits: Mapping[str, Mapping[str, float]]) -> None:
    """`limits` are those that the course declares for its data."""
    met = _needs_met(w)
    if met == len(_NEEDS):
        return
    name, (_, keys) = list(_NEEDS.items())[met]
    # If no one datum mends everything, one is offered that mends this fault.
    for needs in (len(_NEEDS), met + 1):
        tried = {key: _nearest(w, key, needs, limits[key]) for key in keys}
        found = {key: value for key, value in tried.items() if value is not None}
        if found:
            break
    nearest = sorted(found, key=lambda key: abs(found[key] - w[key]))[:_MOST_OFFERS]
    offers = tuple(
        Message("parallel.offer", key=key, value=float(w[key]), nearest=found[key])
        for key in nearest
    )
    remedy = (
        Message("parallel.offers", offers=offers)
        if offers
        else Message("parallel.no_offer", keys=keys)
    )
    raise InputError(Message(f"parallel.fault.{name}", remedy=remedy))
