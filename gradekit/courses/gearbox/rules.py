"""What is accepted for each computed quantity, and which slips are looked for in it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from operator import methodcaller
from typing import Any

import numpy as np

from gradekit.core.quantities import Tolerance
from gradekit.core.rules import (
    PLAIN,
    REVERSED,
    UNSIGNED,
    Givens,
    Guess,
    Rule,
    guess,
    plain_distance,
)
from gradekit.core.workings import Workings
from gradekit.courses.gearbox.formulas import TORQUES
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.gearbox import Scheme, Terms, joined, split


def _short_weights(q: Terms) -> Terms:
    w = q["w"] / q["v"]
    return {**q, "w": w, "v": 1 - w}


_MISREADINGS: Sequence[tuple[str, Callable[[Terms], Terms]]] = (
    ("weights_swapped", lambda q: {**q, "w": q["v"], "v": q["w"]}),
    ("constant_pair_lost", lambda q: {**q, "id": -1, "ie": -1}),
    ("constant_pair_lost", lambda q: {**q, "id": -1}),
    ("constant_pair_lost", lambda q: {**q, "ie": -1}),
    # In the weights, in K, in both, or in the differential's equation itself.
    ("k_for_one_plus_k", _short_weights),
    ("k_for_one_plus_k", lambda q: {**q, "K": q["k1"]}),
    ("k_for_one_plus_k", lambda q: {**_short_weights(q), "K": q["k1"]}),
    ("k_for_one_plus_k", lambda q: {**_short_weights(q), "K": q["k1"], "v": 1}),
)


def formula_slips(w: Workings, key: str, given: Array | None = None) -> Iterator[Guess]:
    """Wrong closed forms. A torque may have the slip although the ratios did not."""
    box: Scheme = w["box"]
    other = joined if box.blend is split else split
    slips: list[tuple[str, dict[str, Any]]] = [
        *((name, {"misread": misread}) for name, misread in _MISREADINGS),
        ("ratios_for_speeds", {"blend": other}),
        ("ratios_for_speeds", {"blend": lambda each: (other if each[1:] else box.blend)(each)}),
    ]
    for name, changes in slips:
        yield guess(name, methodcaller("given", **changes))
        if key in TORQUES:
            yield guess(name, methodcaller("given", **changes, order=w["order"], b=w["b"]))


def deviation_over_actual(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("deviation_over_actual", methodcaller("given", deviate=lambda a, b: a / b - 1))


def pair_inverted(w: Workings, key: str, given: Array | None = None) -> Iterable[Guess]:
    """Driving over driven: in every pair, or in those whose teeth are the wrong way round."""
    sizes, count = w["teeth_sizes"], len(w["box"].pairs)
    is_pair = np.arange(len(sizes)) < count
    for inverted in (is_pair, is_pair & (np.log(sizes) * np.log(w["sizes"]) < 0)):
        wrong = np.where(inverted, 1 / sizes, sizes)
        yield guess("pair_inverted", methodcaller("given", teeth_sizes=wrong))


def _by_size(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
    return plain_distance(np.abs(given), expected, tolerance, w)


_SIGNS = (PLAIN, REVERSED)
_ROWS_KEPT_OR_NOT: tuple[Givens, ...] = ({}, {"keeps_order": True})


def rules_for(box: Scheme) -> Mapping[str, Rule]:
    return {
        "b": Rule(_SIGNS, slips=(formula_slips,)),
        "step": Rule(slips=(formula_slips,)),
        "deviation": Rule((*_SIGNS, UNSIGNED), slips=(deviation_over_actual, formula_slips)),
        "F1": Rule(slips=(deviation_over_actual,)),
        "F2": Rule(_SIGNS, slips=(deviation_over_actual,)),
        "F3": Rule(),
        **dict.fromkeys(TORQUES[: len(box.boxes)], Rule(slips=(formula_slips,), distance=_by_size)),
        "b_teeth": Rule(_SIGNS, slips=(pair_inverted, formula_slips)),
        "F2_teeth": Rule(_SIGNS, _ROWS_KEPT_OR_NOT, slips=(deviation_over_actual, pair_inverted)),
    }
