"""Four multi-flow gearboxes, and each state's ratio and synchroniser torques in closed form.

I is the input and O the output. A ratio is the driving speed over the driven one. A differential
obeys ω_sun + k·ω_ring = (1 + k)·ω_carrier. A state names its engaged elements: pairs `i1`…`i7`,
brakes `Bx` of a link x, and locks `L1` and `L2` of the differentials.

The closed forms use nothing but arithmetic, so they take numbers, arrays and printable terms alike.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.records import entity, record

NEGATIVE_SIZES, POSITIVE_SIZES, K_SIZES = (0.25, 4.0), (0.15, 4.0), (1.5, 4.0)

State = tuple[str, ...]
Terms = Mapping[str, Any]
"""The signed ratios by name, with K = 1 + k of the first differential, and the last one's weights
w = 1/(1 + k) of its sun and v = 1 − w of its ring."""
Blend = Callable[[Sequence[tuple[Any, Any]]], Any]
"""The ratio of branches that meet in a differential, from the weight and the ratio of each."""


@record
class Pair:
    name: str
    driving: str
    driven: str
    box: int = 0
    """From 1; 0 for a pair that is always in mesh."""
    sign: int = -1
    """A positive pair has an idler."""
    is_synchronised_after: bool = False
    """Its synchroniser sits on the driven shaft."""


def joined(branches: Sequence[tuple[Any, Any]]) -> Any:
    """Into a differential's carrier the speeds add: 1/b = Σ weight/ratio.

    >>> joined([(0.25, 1.0), (0.75, 3.0)])
    2.0
    """
    (weight, ratio), *others = branches
    return 1 / (weight / ratio + others[0][0] / others[0][1]) if others else ratio / weight


def split(branches: Sequence[tuple[Any, Any]]) -> Any:
    """Out of a differential's carrier the ratios add: b = Σ weight·ratio.

    >>> split([(0.25, 1.0), (0.75, 3.0)])
    2.5
    """
    (weight, ratio), *others = branches
    return weight * ratio + others[0][0] * others[0][1] if others else weight * ratio


def _branches(q: Terms, by_sun: Any, by_ring: Any) -> list[tuple[Any, Any]]:
    """A braked branch drops out."""
    return [
        (q[name], ratio) for name, ratio in (("w", by_sun), ("v", by_ring)) if ratio is not None
    ]


def _id_ratio(state: State, q: Terms, boxes: Sequence[Any], blend: Blend) -> Any:
    x, y = boxes
    return blend(_branches(q, *(i if i is None else q[c] * i for c, i in (("id", x), ("ie", y)))))


def _id_torques(state: State, q: Terms, b: Any) -> Sequence[Any]:
    return q["w"] * b / q["id"], q["v"] * b / q["ie"]


def _do_ratio(state: State, q: Terms, boxes: Sequence[Any], blend: Blend) -> Any:
    branches = _branches(q, *boxes)
    return branches[0][1] if "L1" in state else blend(branches)


def _do_torques(state: State, q: Terms, b: Any) -> Sequence[Any]:
    return (1, 1) if "L1" in state else (q["w"], q["v"])


def _dd_ratio(state: State, q: Terms, boxes: Sequence[Any], blend: Blend) -> Any:
    x, y, z = boxes
    branches = _branches(q, y, z)
    stage = branches[0][1] if "L2" in state else blend(branches)
    if x is None:
        return stage if "L1" in state else q["K"] * stage
    loop = q["K"] * branches[0][1] - q["k1"] * x
    if "L2" in state:
        return loop
    return blend([(q["w"], loop)]) if z is None else loop / y * stage


def _dd_torques(state: State, q: Terms, b: Any) -> Sequence[Any]:
    on_sun, on_ring = (b, b) if "L2" in state else (q["w"] * b, q["v"] * b)
    if "i1" not in state:
        return 0, on_sun, on_ring
    by_loop = q["k1"] * q["i1"]
    return q["k1"], on_sun + by_loop, on_ring + by_loop if "L2" in state else on_ring


def _iddo_ratio(state: State, q: Terms, boxes: Sequence[Any], blend: Blend) -> Any:
    x, y, z = boxes
    if z is None:
        return x if "L2" in state else blend(_branches(q, x, y))
    if x is None:
        return (q["K"] * y - z) / q["k1"]
    return (q["K"] * y - q["v"] * z) / (q["K"] * q["w"] * y / x + q["v"] * q["k1"])


def _iddo_torques(state: State, q: Terms, b: Any) -> Sequence[Any]:
    x, y, z = SCHEMES["IDDO"].engaged(state, q)
    if z is None:
        return (1, 0, 0) if "L2" in state else (q["w"] * b / x, q["v"] * b / y, 0)
    if x is None:
        return 0, q["K"] / q["k1"], 1 / q["k1"]
    on_sun = q["K"] * y - q["v"] * z
    return q["K"] * q["w"] * y * b / (x * on_sun), q["K"] * q["v"] * b / on_sun, q["v"] * b / on_sun


@entity
class Scheme:
    name: str
    pairs: tuple[Pair, ...]
    """Those to be chosen."""
    differentials: tuple[tuple[str, str, str], ...]
    """The links of the sun, the ring and the carrier."""
    states: tuple[State, ...]
    reverse: tuple[State, ...]
    ratio_form: Callable[[State, Terms, Sequence[Any], Blend], Any]
    torque_form: Callable[[State, Terms, Any], Sequence[Any]]
    blend: Blend = joined
    fixed: tuple[tuple[Pair, float], ...] = ()
    """The constant pairs and the reverse pair, with their ratios."""
    is_sorted: bool = True
    """The gears are the states sorted by size; else they keep the order of `states`."""

    @cached_property
    def ks(self) -> tuple[str, ...]:
        return tuple(f"k{number}" for number in range(1, len(self.differentials) + 1))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """What is to be chosen: the pairs, then each differential's k."""
        return (*(pair.name for pair in self.pairs), *self.ks)

    @cached_property
    def boxes(self) -> tuple[tuple[Pair, ...], ...]:
        numbers = range(1, self.pairs[-1].box + 1)
        return tuple(tuple(pair for pair in self.pairs if pair.box == box) for box in numbers)

    @cached_property
    def signs(self) -> Array:
        return np.array([*(pair.sign for pair in self.pairs), *[1] * len(self.ks)], dtype=float)

    @cached_property
    def limits(self) -> Array:
        """The least and the greatest size, a row for each of `names`."""
        pairs = (NEGATIVE_SIZES if pair.sign < 0 else POSITIVE_SIZES for pair in self.pairs)
        return np.array([*pairs, *[K_SIZES] * len(self.ks)])

    def terms(self, sizes: Array) -> dict[str, Any]:
        """From the sizes of `names`, which lie along the last axis."""
        q = dict(zip(self.names, np.moveaxis(sizes * self.signs, -1, 0), strict=True))
        w = 1 / (1 + q[self.ks[-1]])
        fixed = {pair.name: ratio for pair, ratio in self.fixed}
        return {**q, **fixed, "K": 1 + q["k1"], "w": w, "v": 1 - w}

    def engaged(self, state: State, q: Terms) -> list[Any]:
        """Each box's engaged ratio, or None."""
        return [name and q[name] for name in self._engaged[state]]

    @cached_property
    def _engaged(self) -> dict[State, list[str | None]]:
        return {
            state: [next((p.name for p in box if p.name in state), None) for box in self.boxes]
            for state in self.states
        }

    def ratio(self, state: State, q: Terms, blend: Blend | None = None) -> Any:
        """ω_I/ω_O in a forward state."""
        return self.ratio_form(state, q, self.engaged(state, q), blend or self.blend)

    def ratios(self, q: Terms, blend: Blend | None = None) -> Array:
        """The ratio of each of `states`, along the last axis.

        >>> box = SCHEMES["DO"]
        >>> box.ratios(box.terms(np.array([1.339, 0.826, 2.997, 0.977, 1.5])))[:4].round(3)
        array([-2.997, -2.334, -2.129, -1.798])
        """
        return np.stack([self.ratio(state, q, blend) for state in self.states], axis=-1)

    def torques(self, state: State, q: Terms, b: Any) -> list[Any]:
        """The size of each box's synchroniser torque over the input torque, with no losses.

        >>> box = SCHEMES["DO"]
        >>> [float(m) for m in box.torques(("i4", "i6"), box.terms(np.full(5, 1.5)), -1.5)]
        [0.4, 0.6]
        """
        torques = zip(self._engaged[state], self.torque_form(state, q, b), strict=True)
        return [abs(torque) if name else 0 for name, torque in torques]

    def order(self, ratios: Array) -> Any:
        """Which state each gear is, counted from 0, along the last axis."""
        if self.is_sorted:
            return np.argsort(-np.abs(ratios), axis=-1, kind="stable")
        return np.broadcast_to(np.arange(len(self.states)), ratios.shape)

    def gears(self, sizes: Array) -> Array:
        """The size of each gear's ratio, from first gear up."""
        ratios = np.abs(self.ratios(self.terms(sizes)))
        return np.sort(ratios, axis=-1)[..., ::-1] if self.is_sorted else ratios


def _states(text: str) -> tuple[State, ...]:
    return tuple(tuple(state.split()) for state in text.split(","))


def _pairs(names: str, links: str, box: int, sign: int = -1, after: bool = False) -> list[Pair]:
    return [Pair(name, links[0], links[1], box, sign, after) for name in names.split()]


_ID = Scheme(
    "ID",
    (*_pairs("i3 i4", "Ip", 1, after=True), *_pairs("i5 i6", "Iq", 2, after=True)),
    (("d", "e", "O"),),
    _states("i3 Be, i5 Bd, i4 Be, i3 i5, i4 i5, i6 Bd, i3 i6, i4 i6"),
    _states("iR Be"),
    _id_ratio,
    _id_torques,
    fixed=(
        (Pair("id", "p", "d"), -0.6),
        (Pair("ie", "q", "e"), -1.5),
        (Pair("iR", "I", "p", 1, 1, is_synchronised_after=True), 2.0),
    ),
)
_DO = Scheme(
    "DO",
    (*_pairs("i4 i5", "bO", 1), *_pairs("i6 i7", "cO", 2)),
    (("b", "c", "I"),),
    _states("i6 L1, i4 i6, i5 i6, i6 Bb, i4 L1, i4 i7, i7 L1, i5 i7, i5 L1, i7 Bb, i4 Bc, i5 Bc"),
    _states("iR L1, iR Bc"),
    _do_ratio,
    _do_torques,
    blend=split,
    fixed=((Pair("iR", "b", "O", 1, 1), 3.0),),
)
_DD = Scheme(
    "DD",
    (*_pairs("i1", "bd", 1, 1), *_pairs("i2", "cd", 2, -1, True), *_pairs("i3", "ce", 3, -1, True)),
    (("I", "b", "c"), ("d", "e", "O")),
    _states(
        "i1 i2 Be, Bb i2 Be, i1 i2 L2, i1 i3 L2, i1 i2 i3, i2 Be L1, Bb i2 L2,"
        "Bb Bd i3, Bb i2 i3, Bb i3 L2, i2 L1 L2, Bd i3 L1, i2 i3 L1, i3 L1 L2"
    ),
    _states("i1 Be L1"),
    _dd_ratio,
    _dd_torques,
)
_IDDO = Scheme(
    "IDDO",
    (*_pairs("i1 i2", "Id", 1), *_pairs("i3 i4", "be", 2), *_pairs("i5 i6", "cO", 3, 1)),
    (("c", "I", "b"), ("d", "e", "O")),
    _states(
        "i3 i5 L2, i1 i3 i5, i1 i4 i5, i2 i4 i5, i2 i3 i5, i2 i3 i6, i2 i4 i6, i2 i4 L1, i2 i4 L2"
    ),
    _states("i2 i5 L1"),
    _iddo_ratio,
    _iddo_torques,
    is_sorted=False,
)
SCHEMES = {scheme.name: scheme for scheme in (_ID, _IDDO, _DO, _DD)}
"""By rising number of gears: 8, 9, 12 and 14."""
