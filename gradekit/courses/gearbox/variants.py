"""A course file's own series, and fresh ones."""

from collections.abc import Mapping
from random import Random
from typing import Any, get_args

import numpy as np

from gradekit.core.messages import InputError, Message
from gradekit.courses.fresh import Entry, drawn
from gradekit.courses.gearbox.formulas import BY_GEARS
from gradekit.mechanics.gear_synthesis import Criterion

_LEAST_TARGET = 0.01
_SERIES: Mapping[int, Mapping[str, list[float]]] = {
    8: {"first": [3.8, 6, 0.1], "last": [0.6, 0.84, 0.02], "bow": [0.3, 0.6, 0.1]},
    9: {"first": [3.8, 5, 0.1], "last": [0.44, 0.6, 0.02], "bow": [0.1, 0.3, 0.1]},
    12: {"first": [2.6, 3.9, 0.1], "last": [0.34, 0.52, 0.02], "bow": [0, 0.2, 0.1]},
    14: {"first": [20, 28, 0.5], "last": [0.52, 0.78, 0.02], "bow": [0, 0, 1]},
}
"""By the number of gears, as [least, most, step]. `bow` makes the low gears' steps the wider."""


def check_series(data: Mapping[str, Any]) -> None:
    """Refuses what no search could mend. It runs none."""
    targets = [float(each) for each in data["targets"]]
    sizes = [abs(each) for each in targets]
    if len(targets) not in BY_GEARS:
        nearest = min(BY_GEARS, key=lambda count: abs(count - len(targets)))
        facts = {"count": len(targets), "nearest": nearest, "scheme": BY_GEARS[nearest].name}
        raise InputError(Message("gearbox.refusal.count", **facts, known=tuple(BY_GEARS)))
    if min(sizes) < _LEAST_TARGET:
        raise InputError(Message("gearbox.refusal.tiny", value=min(sizes), least=_LEAST_TARGET))
    if min(targets) < 0 < max(targets):
        raise InputError(Message("gearbox.refusal.signs"))
    if len(set(sizes)) < len(sizes):
        raise InputError(Message("gearbox.refusal.repeated", value=max(sizes, key=sizes.count)))
    if sizes != sorted(sizes, reverse=True):
        # As text, because a course file has decimal points in any language.
        mended = str(sorted(targets, key=abs, reverse=True))
        raise InputError(Message("gearbox.refusal.order", mended=mended))
    box = BY_GEARS[len(targets)]
    if data.get("scheme", box.name) != box.name:
        raise InputError(Message("gearbox.refusal.scheme", count=len(targets), scheme=box.name))
    if data.get("criterion", "minimax") not in get_args(Criterion):
        raise InputError(Message("gearbox.refusal.criterion", known=get_args(Criterion)))
    if len(data.get("k", ())) > len(box.ks):
        raise InputError(Message("gearbox.refusal.one_k", scheme=box.name))


def draw_series(chance: Random) -> Entry:
    """The logarithms of the targets lie on a parabola, so the steps narrow evenly."""
    count = chance.choice(list(_SERIES))
    first, last, bow = drawn(_SERIES[count], chance).values()
    share = np.linspace(0, 1, count)
    targets = first * (last / first) ** (share + bow * share * (1 - share))
    return {"scheme": BY_GEARS[count].name, "targets": targets.round(3).tolist()}
