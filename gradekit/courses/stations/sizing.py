"""The reference's sizes, and the conditions that any sizes must meet."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

from gradekit.core.messages import InputError, Message
from gradekit.core.workings import Formula, Workings
from gradekit.courses.declared.verdicts import MET, Condition, Verdict, failed, halved
from gradekit.courses.stations.formulas import COMPARED, CONVENTIONS, DRIVES, FORMULAS, RODS

SIZES = {
    "tandem": ("bore",),
    "lever": ("bore", "ratio", "stroke"),
    "membrane": ("diameter",),
    "eccentric": ("bore", "ratio"),
    "booster": ("bore", "gain"),
}
LIMITS = {"lever_ratio": (3, 8), "eccentric_ratio": (10, 30), "booster_gain": (10, 40)}
_LARGEST_MEMBRANE = 1000
_ENOUGH, _WASTEFUL = 0.995, 1.25
_DATA = (
    *("force_kN", "H_mm", "h_mm", "p_MPa", "cycle_s", "spring_N", "lever_idle_mm"),
    *("idle_bore_mm", "idle_stroke_mm"),
)


def _options(w: Workings, drive: str) -> Iterator[tuple[float, ...]]:
    """Every design that the reference considers, the smallest first."""
    if drive == "membrane":
        yield from ((diameter,) for diameter in range(10, _LARGEST_MEMBRANE + 1, 5))
    elif drive == "tandem":
        yield from ((bore,) for bore in RODS)
    elif drive == "lever":
        low, high = LIMITS["lever_ratio"]
        for bore in RODS:
            needed = (w["lever_asked"] + w["spring_N"]) / (w["p_MPa"] * w["circle"] * bore**2)
            ratio = min(max(math.ceil(10 * needed - 1e-9) / 10, low), high)
            yield bore, ratio, 5 * math.ceil((w["lever_idle_mm"] + ratio * w["h_mm"]) / 5 - 1e-9)
    else:
        low, high = LIMITS[f"{drive}_{SIZES[drive][1]}"]
        yield from ((bore, ratio) for bore in RODS for ratio in range(low, high + 1))


def _reference(w: Workings, drive: str) -> Workings:
    # From the data alone, so that neither a slip nor a student's size moves it.
    plain = Workings(FORMULAS, {**CONVENTIONS, **{key: w[key] for key in _DATA}})
    keys, asked = [f"{drive}_{size}" for size in SIZES[drive]], plain[f"{drive}_asked"]

    def built(sizes: tuple[float, ...]) -> Workings:
        return plain.given(**dict(zip(keys, map(float, sizes), strict=True)))

    options = list(_options(plain, drive))
    enough = (each for each in map(built, options) if each[f"{drive}_force"] >= asked)
    if drive == "lever":
        best = min(enough, key=lambda each: each["lever_air"], default=None)
    else:
        best = next(enough, None)
    if best is None:
        most = math.floor(built(options[-1])[f"{drive}_force"] / 100) / 10
        facts = {"drive": Message(f"stations.stage.{drive}"), "force": asked / 1000, "most": most}
        raise InputError(Message("stations.no_size", **facts))
    return best


def _chosen(w: Workings, drive: str, key: str) -> float:
    return float(w[f"{drive}_reference"][key])


def _judge(w: Workings, drive: str) -> Verdict:
    force, asked = float(w[f"{drive}_force"]), w[f"{drive}_asked"]
    name = Message(f"stations.stage.{drive}")
    faults = [*_faults(w, drive, name)]
    if force < _ENOUGH * asked:
        faults.append(Message("stations.too_weak", drive=name, force=force, assigned=asked))
    if faults:
        return failed(*faults)
    usual = w[f"{drive}_reference"]
    if drive in COMPARED:
        excess = w[f"{drive}_volume"] / usual[f"{drive}_volume"]
    else:
        # Where even the smallest sizes give too much, they are not wasteful.
        excess = force / asked if force > usual[f"{drive}_force"] * (1 + 1e-9) else 1
    if excess <= _WASTEFUL + 1e-9:
        return MET
    kind = "air" if drive in COMPARED else "force"
    return halved(
        Message(f"stations.wastes_{kind}", drive=name, excess=100 * (round(excess, 3) - 1))
    )


def _faults(w: Workings, drive: str, name: Message) -> Iterator[Message]:
    for key in (f"{drive}_{size}" for size in SIZES[drive]):
        value = float(w[key])
        if key.endswith("_bore") and round(value, 3) not in RODS:
            yield Message("stations.odd_bore", drive=name, value=value, bores=tuple(RODS))
        low, high = LIMITS.get(key, (0, math.inf))
        if not low - 1e-9 <= value <= high + 1e-9:
            yield Message("stations.odd_ratio", drive=name, value=value, low=low, high=high)
    # A stroke may be written to fewer digits than its sum has.
    if drive == "lever" and w["lever_stroke"] < w["lever_least_stroke"] - 0.051:
        facts = {"value": float(w["lever_stroke"]), "least": float(w["lever_least_stroke"])}
        yield Message("stations.short_stroke", **facts)


REFERENCE: Mapping[str, Formula] = {
    **{f"{drive}_reference": partial(_reference, drive=drive) for drive in DRIVES},
    **{
        f"{drive}_{size}": partial(_chosen, drive=drive, key=f"{drive}_{size}")
        for drive, sizes in SIZES.items()
        for size in sizes
    },
}
CONDITIONS: Mapping[str, Condition] = {
    drive if sizes[1:] else f"{drive}_{sizes[0]}": partial(_judge, drive=drive)
    for drive, sizes in SIZES.items()
}
