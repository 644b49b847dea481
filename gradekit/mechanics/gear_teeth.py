"""Whole numbers of teeth for a gearbox's pairs and differentials."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import product

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.gear_synthesis import Criterion, error
from gradekit.mechanics.gearbox import K_SIZES, Pair, Scheme

FEWEST_TEETH, GREATEST_SUM, GREATEST_RING = 17, 140, 150
SUM_SLACK = 2
"""By so many teeth the sums in one box may differ: profile shift takes it up."""
PLANETS = 3
_K_WITHIN = 0.005
_ROUNDS = 2

Teeth = dict[str, tuple[int, ...]]
"""By a pair's name its driving and driven wheels; by a k's name the sun, planet and ring."""


def planet_clearance(sun: float, planet: float) -> float:
    """Between the tips of neighbouring planets, in modules: (sun + planet)·sin 60° − planet − 2.

    >>> round(planet_clearance(34, 17), 1)
    25.2
    """
    return (sun + planet) * math.sin(math.pi / PLANETS) - planet - 2


def planetary_set(k: float, within: float = _K_WITHIN) -> tuple[int, int, int]:
    """The smallest sun, planet and ring whose k is within this share of the wanted, or the nearest.

    Each is coaxial, can be assembled, has room for its planets and keeps k within its limits.

    >>> planetary_set(2)
    (34, 17, 68)
    """
    sets = [
        (sun, planet, ring)
        for sun in range(FEWEST_TEETH, GREATEST_RING)
        for planet in range(FEWEST_TEETH, (GREATEST_RING - sun) // 2 + 1)
        if (sun + (ring := sun + 2 * planet)) % PLANETS == 0
        and K_SIZES[0] <= ring / sun <= K_SIZES[1]
        and planet_clearance(sun, planet) > 0
    ]

    def rank(teeth: tuple[int, int, int]) -> tuple[float, int, float]:
        miss = round(abs(teeth[2] / teeth[0] / k - 1), 12)
        return max(miss, within), teeth[2], miss

    return min(sets, key=rank)


def sizes_of(scheme: Scheme, teeth: Teeth) -> Array:
    """Driven over driving, and ring over sun."""
    return np.array([teeth[name][-1] / teeth[name][0] for name in scheme.names])


def shared_sums(scheme: Scheme) -> list[tuple[Pair, ...]]:
    """The pairs, grouped by centre distance. An idler frees a positive pair from its box's."""
    return [
        group
        for box in scheme.boxes
        for group in ([box] if box[0].sign < 0 else [(pair,) for pair in box])
    ]


def choose_teeth(
    scheme: Scheme,
    sizes: Array,
    targets: Array,
    criterion: Criterion = "minimax",
    held: Collection[str] = (),
) -> Teeth:
    """Teeth near the sizes that leave the least error. A `held` k is matched as nearly as can be.

    Box by box, and twice over, every tooth sum is tried with each pair rounded both ways.

    >>> from gradekit.mechanics.gearbox import SCHEMES
    >>> box, sizes = SCHEMES["DO"], np.array([2, 1, 3, 0.5, 2])
    >>> choose_teeth(box, sizes, box.gears(sizes))
    {'i4': (18, 36), 'i5': (27, 27), 'i6': (18, 54), 'i7': (48, 24), 'k1': (34, 17, 68)}
    """
    teeth: Teeth = {}
    now = sizes.copy()
    for index, name in enumerate(scheme.ks, len(scheme.pairs)):
        sun, _, ring = teeth[name] = planetary_set(sizes[index], 0 if name in held else _K_WITHIN)
        now[index] = ring / sun
    for group in shared_sums(scheme) * _ROUNDS:
        columns = [scheme.names.index(pair.name) for pair in group]
        wheels = np.array(list(_roundings(sizes[columns], scheme.limits[columns[0]])))
        tried = np.tile(now, (len(wheels), 1))
        tried[:, columns] = wheels[..., 1] / wheels[..., 0]
        gears = scheme.gears(tried)
        errors = [error(name, targets, gears).round(9) for name in ("squares", criterion)]
        # The sort is stable, so of equals the smallest wheels win.
        best = np.lexsort(errors)[0]
        now = tried[best]
        teeth.update((p.name, tuple(z)) for p, z in zip(group, wheels[best].tolist(), strict=True))
    return {name: teeth[name] for name in scheme.names}


def _roundings(sizes: Array, limits: Array) -> Iterator[Sequence[tuple[int, int]]]:
    """Driving and driven wheels for pairs of one sum, by rising sum."""
    low, high = limits.tolist()
    for total in range(2 * FEWEST_TEETH, GREATEST_SUM + 1):
        exact = (total / (1 + size) for size in sizes.clip(low, high).tolist())
        yield from product(
            *(
                [
                    (z, total - z)
                    for z in sorted({math.floor(each), math.ceil(each)})
                    if min(z, total - z) >= FEWEST_TEETH and low <= (total - z) / z <= high
                ]
                for each in exact
            )
        )
