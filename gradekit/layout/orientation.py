"""Which blocks of numbers run across the sheet. A series changes smoothly along its length."""

from collections.abc import Mapping
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from gradekit.files.formulas import Place
from gradekit.mechanics.arrays import Array, Mask

Indices = NDArray[np.intp]
_CLEARLY = 1.5
_LONGEST_LINE = 2**32


def laid_across(numbers: Mapping[Place, float]) -> set[Place]:
    if len(numbers) < 3 or not any((row, column + 1) in numbers for row, column in numbers):
        return set()
    rows, columns = np.fromiter(chain.from_iterable(numbers), np.intp).reshape(-1, 2).T
    values = np.fromiter(numbers.values(), float, len(numbers))
    (down, below), (across, beside) = _in_order(columns, rows), _in_order(rows, columns)
    runs = np.empty(len(values), dtype=np.intp)
    runs[down[0]], runs[down[1:]] = 0, (~below).cumsum()
    size, runs_across = int(runs[down[-1]]) + 1, runs[across]
    block = _blocks(runs_across[:-1][beside], runs_across[1:][beside], size)[runs]

    def count(order: Indices, chosen: Mask) -> Indices:
        return np.bincount(block[order[: len(chosen)][chosen]], minlength=size)

    smooth_down = count(down, _smooth(values[down], below))
    smooth_across = count(across, _smooth(values[across], beside))
    is_wide = count(across, beside) > count(down, below)
    is_across = np.where(
        is_wide, _CLEARLY * smooth_across > smooth_down, smooth_across > _CLEARLY * smooth_down
    )[block]
    return set(zip(rows[is_across].tolist(), columns[is_across].tolist(), strict=True))


def _in_order(lines: Indices, positions: Indices) -> tuple[Indices, Mask]:
    """The cells line by line, and whether each touches the next."""
    keys = lines * _LONGEST_LINE + positions
    order = keys.argsort(kind="stable")
    keys = keys[order]
    return order, keys[1:] - keys[:-1] == 1


def _smooth(values: Array, adjacent: Mask) -> Mask:
    """For each three cells in a row, whether both steps go one way and are of like size."""
    steps = values[1:] - values[:-1]
    sizes = np.abs(steps)
    bend, length = np.abs(steps[1:] - steps[:-1]), sizes[1:] + sizes[:-1]
    return np.asarray(adjacent[1:] & adjacent[:-1] & (bend < 0.6 * length))


def _blocks(left: Indices, right: Indices, size: int) -> Indices:
    """For each run, the first run of the block that it touches."""
    parents = list(range(size))

    def root(run: int) -> int:
        while parents[run] != run:
            parents[run] = parents[parents[run]]
            run = parents[run]
        return run

    for pair in set((left * size + right).tolist()):
        first, second = sorted(map(root, divmod(pair, size)))
        parents[second] = first
    return np.array([root(run) for run in range(size)])
