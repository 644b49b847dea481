"""Which blocks of numbers run across the sheet. A series changes smoothly along its length."""

from collections.abc import Mapping
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from gradekit.files.formulas import Place
from gradekit.mechanics.arrays import Array

Indices = NDArray[np.intp]
_CLEARLY = 1.5


def laid_across(numbers: Mapping[Place, float]) -> set[Place]:
    if len(numbers) < 3:
        return set()
    rows, columns = np.fromiter(chain.from_iterable(numbers), np.intp).reshape(-1, 2).T
    values = np.fromiter(numbers.values(), float, len(numbers))
    down, across = np.lexsort((rows, columns)), np.lexsort((columns, rows))
    below, beside = _adjacent(columns[down], rows[down]), _adjacent(rows[across], columns[across])
    runs = np.empty(len(values), dtype=np.intp)
    runs[down] = np.append(0, np.cumsum(~below))
    block = _blocks(runs[across][:-1][beside], runs[across][1:][beside], int(runs.max()) + 1)[runs]

    def count(order: Indices, chosen: NDArray[np.bool_]) -> NDArray[np.intp]:
        return np.bincount(block[order][: len(chosen)][chosen], minlength=block.max() + 1)

    smooth_down = count(down, _smooth(values[down], below))
    smooth_across = count(across, _smooth(values[across], beside))
    is_wide = count(across, beside) > count(down, below)
    is_across = np.where(
        is_wide, _CLEARLY * smooth_across > smooth_down, smooth_across > _CLEARLY * smooth_down
    )[block]
    return set(zip(rows[is_across].tolist(), columns[is_across].tolist(), strict=True))


def _adjacent(lines: Indices, positions: Indices) -> NDArray[np.bool_]:
    return np.asarray((lines[1:] == lines[:-1]) & (positions[1:] == positions[:-1] + 1))


def _smooth(values: Array, adjacent: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each three cells in a row, whether both steps go one way and are of like size."""
    steps = values[1:] - values[:-1]
    bend, length = np.abs(steps[1:] - steps[:-1]), np.abs(steps[1:]) + np.abs(steps[:-1])
    return np.asarray(adjacent[1:] & adjacent[:-1] & (bend < 0.6 * length))


def _blocks(left: Indices, right: Indices, size: int) -> Indices:
    """For each run, the first run of the block that it touches."""
    parents = list(range(size))

    def root(run: int) -> int:
        while parents[run] != run:
            parents[run] = parents[parents[run]]
            run = parents[run]
        return run

    for pair in set(zip(left.tolist(), right.tolist(), strict=True)):
        first, second = sorted(map(root, pair))
        parents[second] = first
    return np.array([root(run) for run in range(size)])
