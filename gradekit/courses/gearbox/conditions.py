"""What the ratios and the teeth must meet."""

from collections.abc import Iterator

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.workings import Workings
from gradekit.courses.declared.verdicts import MET, Verdict, failed, halved
from gradekit.courses.gearbox.formulas import KS, TEETH_ALLOWANCE, true_error
from gradekit.mechanics import gear_teeth
from gradekit.mechanics.gear_synthesis import steps
from gradekit.mechanics.gearbox import Scheme

SMALL_STEP = 1.05
ROUNDING = 0.005
"""Of F2, in points: a design that prints as its limit meets it."""
_HELD_WITHIN = 0.005


def ratios(w: Workings) -> Verdict:
    if outside := list(_outside_limits(w)):
        return failed(*outside)
    found, limit = true_error(w, w["sizes"]), float(w["limit_percent"])
    if found <= limit + ROUNDING:
        return Verdict(1.0, close_gears(w))
    why = Message("gearbox.over_limit", value=round(found, 2), limit=limit)
    return halved(why) if found <= 2 * limit + ROUNDING else failed(why)


def _outside_limits(w: Workings) -> Iterator[Message]:
    box: Scheme = w["box"]
    for name, size, (low, high) in zip(box.names, w["sizes"], box.limits.tolist(), strict=True):
        facts = {"symbol": name, "value": float(size)}
        if name in w["held"] and abs(size / w["held"][name] - 1) > _HELD_WITHIN:
            yield Message("gearbox.not_held", **facts, held=w["held"][name])
        # A spreadsheet's solver may overstep its bound by a hair.
        elif not low - 1e-5 <= size <= high + 1e-5:
            yield Message("gearbox.outside", **facts, low=low, high=high)


def close_gears(w: Workings) -> list[Message]:
    """Remarks, which cost nothing."""
    return [
        Message("gearbox.small_step", lower=gear, upper=gear + 1, step=round(step, 3))
        for gear, step in enumerate(steps(w["box"].gears(w["sizes"])).tolist(), 1)
        if step < SMALL_STEP
    ]


def teeth(w: Workings) -> Verdict:
    """Each condition that the scheme has earns an equal share."""
    faults = _faults(w)
    why = [
        Message(f"gearbox.teeth.{name}", where=tuple(map(_place, at)))
        for name, at in faults.items()
        if at
    ]
    return Verdict(1 - len(why) / len(faults), why)


def _place(name: str) -> Message | str:
    return Message("gearbox.teeth.differential", number=name[1]) if name in KS else name


def _faults(w: Workings) -> dict[str, list[str]]:
    """For each condition, the pairs or differentials that break it."""
    box: Scheme = w["box"]
    wheels = w["wheels"]
    if broken := [name for name in box.names if np.any(np.mod(wheels[name], 1))]:
        return {"whole": broken}
    sums = {pair.name: sum(wheels[pair.name]) for pair in box.pairs}
    sets = {k: wheels[k] for k in box.ks}
    faults = {
        "fewest": [name for name in box.names if min(wheels[name]) < gear_teeth.FEWEST_TEETH],
        "sum": [name for name in sums if sums[name] > gear_teeth.GREATEST_SUM],
        "ring": [k for k, (_, _, ring) in sets.items() if ring > gear_teeth.GREATEST_RING],
        "coaxial": [k for k, (sun, planet, ring) in sets.items() if ring != sun + 2 * planet],
        "assembly": [k for k, (sun, _, ring) in sets.items() if (sun + ring) % gear_teeth.PLANETS],
        "neighbours": [k for k, z in sets.items() if gear_teeth.planet_clearance(*z[:2]) <= 0],
    }
    if shared := [group for group in gear_teeth.shared_sums(box) if len(group) > 1]:
        faults["shared"] = [
            pair.name
            for group in shared
            if np.ptp([sums[pair.name] for pair in group]) > gear_teeth.SUM_SLACK
            for pair in group
        ]
    return faults


def error_with_teeth(w: Workings) -> Verdict:
    if not w["has_teeth"]:
        return failed(Message("gearbox.no_teeth"))
    # Pairs that stand the wrong way round are paid for in `b_teeth`.
    w = w if w["meant_teeth"] is None else w.given(teeth_sizes=w["meant_teeth"])
    limit = float(w["limit_percent"] + TEETH_ALLOWANCE)
    if abs(w["F2_teeth"]) <= limit + ROUNDING:
        return MET
    return failed(Message("gearbox.teeth_over_limit", value=round(w["F2_teeth"], 2), limit=limit))


CONDITIONS = {"ratios": ratios, "teeth": teeth, "F2_teeth": error_with_teeth}
