"""Puts the rows of a work's columns in the order of gears.

They may stand in that order or its reverse, in the order of the task's states, or in any order that
the work's own column `b` shows. An order is the gear of each row, counted from 0.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from gradekit.core.workings import Workings
from gradekit.courses.gearbox.formulas import TORQUES
from gradekit.courses.gearbox.rules import formula_slips, pair_inverted
from gradekit.grading.entries import Rows
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.gear_synthesis import deviations
from gradekit.recognition.answers import Column

_SAME_RATIO = 0.005
_FAR_BETTER = 0.5
_RATIOS = ("b", "b_teeth")


def in_gear_order(columns: Sequence[Column], w: Workings) -> list[Column]:
    """`w` has the student's decisions. Columns that the scheme lacks are left out."""
    count = len(w["a"])
    columns = [c for c in columns if c.key not in TORQUES[len(w["box"].boxes) :]]
    shown: dict[Column, Rows] = {}
    line = w
    for column in (c for key in _RATIOS for c in columns if c.key == key):
        shown[column], line = _by_ratios(_sizes(column, count), column.key, line)
    ranked = [_by_rank(_sizes(column, count), line[column.key]) for column in shown]
    orders = _with_ties([*_usual(line), *shown.values(), *ranked], line)

    def placed(column: Column) -> Column:
        if column in shown:
            return _with_rows(column, shown[column])
        beside = [order for other, order in shown.items() if _share_rows(column, other)]
        own = [*beside[:1], *orders]
        expected = line[column.key]
        if column.key == "step":
            own = [each for order in own for each in _of_steps(order, len(column.numbers))]
        rows = _nearest(column.numbers, own, expected)
        return _with_rows(column, rows, expected if column.key in TORQUES else None)

    return [placed(column) for column in columns]


def own_numbering(columns: Sequence[Column], w: Workings, slack: float) -> tuple[int, ...] | None:
    """The state of each gear, in a work that keeps the task's hint although two gears have crossed.

    Each row's deviation, within `slack`, shows the target that its ratio was set against. The
    limit must be met even so.
    """
    count, true = len(w["a"]), np.abs(w["b"])
    ratios, stated = ([c for c in columns if c.key == key] for key in ("b", "deviation"))
    for column, beside in product(ratios, stated) if w["box"].is_sorted else ():
        typed, errors = _sizes(column, count), _first(beside, count)
        rows = _by_rank(typed, true)
        if _same(typed, true[rows]) < count or not _share_rows(column, beside):
            continue
        against = 100 * deviations(w["a"], true[rows, None])
        for possible in (against, -against, np.abs(against)):
            misses = np.abs(possible - errors[:, None])
            if np.all(misses[np.arange(count), rows] <= slack):
                return None
            gears = misses.argmin(axis=1)
            is_shown = len(set(gears.tolist())) == count and np.all(misses.min(axis=1) <= slack)
            if is_shown and np.abs(errors).max() <= w["limit_percent"] + slack:
                return tuple(w["order"][rows[np.argsort(gears)]].tolist())
    return None


def meant_teeth(columns: Sequence[Column], w: Workings) -> Array | None:
    """The sizes that a work's `b_teeth` rests on, if it has pairs the wrong way round."""
    for column in (c for c in columns if c.key == "b_teeth"):
        sizes: Array = _by_ratios(_sizes(column, len(w["a"])), "b_teeth", w)[1]["teeth_sizes"]
        if not np.array_equal(sizes, w["teeth_sizes"]):
            return sizes
    return None


def _first(column: Column, count: int) -> Array:
    return np.append(column.numbers, np.full(count, np.nan))[:count]


def _sizes(column: Column, count: int) -> Array:
    return np.abs(_first(column, count))


def _usual(w: Workings) -> list[Rows]:
    gears = np.arange(len(w["a"]))
    return [gears, gears[::-1], np.argsort(w["order"])]


def _by_rank(typed: Array, expected: Array) -> Rows:
    """The greatest typed ratio is the greatest expected one, and so on down."""
    return np.argsort(-np.abs(expected), kind="stable")[
        np.argsort(np.argsort(-typed, kind="stable"))
    ]


def _same(typed: Array, expected: Array) -> int:
    return int(np.count_nonzero(np.abs(typed / np.abs(expected) - 1) <= _SAME_RATIO))


def _by_ratios(typed: Array, key: str, w: Workings) -> tuple[Rows, Workings]:
    """A column of ratios shows its own order. A slip sorts the states anew, so it is found too."""

    def attempts() -> Iterator[Workings]:
        yield w
        for slip in (pair_inverted, formula_slips)[key == "b" :]:
            yield from (guess.change(w) for guess in slip(w, key))

    tried = []
    for line in attempts():
        expected = line[key]
        # Where whole teeth swap two close gears, a work may leave them in their rows.
        kept = np.argsort(line["order" if key == "b" else "teeth_order"])[line["order"]]
        usual = _usual(line)
        orders = [*usual[:2], *(kept[rows] for rows in usual), _by_rank(typed, expected)]
        counts = [_same(typed, expected[order]) for order in orders]
        best = orders[int(np.argmax(counts))]
        if max(counts) >= len(typed) - (line is not w):
            return best, line
        tried.append((max(counts), best, orders[-1]))
    right, best, by_rank = tried[0]
    if right > len(typed) / 3:
        return best, w
    # Mostly wrong for no known reason: the student's own sizes say which gear is which.
    is_whole = w["box"].is_sorted and not np.isnan(typed).any()
    return by_rank if is_whole else _nearest(typed, _usual(w), w[key]), w


def _with_ties(orders: Sequence[Rows], w: Workings) -> list[Rows]:
    """Two gears of all but the same ratio may stand either way round."""
    orders = list(orders)
    for gear in np.flatnonzero(np.abs(w["step"] - 1) < _SAME_RATIO).tolist()[:3]:
        orders += [order + (order == gear) - (order == gear + 1) for order in orders]
    return orders


def _share_rows(column: Column, other: Column) -> bool:
    if column.source is None or other.source is None:
        return column.source is other.source
    return column.source.table == other.source.table


def _of_steps(order: Rows, length: int) -> list[Rows]:
    """A step stands beside its higher gear or its lower one, or in a list that is a row shorter."""
    beside = [order - 1, np.where(order < len(order) - 1, order, -1)]
    packed = [rows[rows >= 0] for rows in beside]
    return [*packed, *beside] if length < len(order) else [*beside, *packed]


def _miss(typed: Array, expected: Array) -> float:
    """One wild cell must not outweigh the rest, so each cell's miss is capped."""
    sizes = np.abs(expected)
    misses = np.minimum(np.abs(np.abs(typed) - sizes) / (np.nanmax(sizes) / 4 + 1e-9), 1)
    return float(np.where(np.isnan(sizes), np.isfinite(typed) / 2, np.nan_to_num(misses)).sum())


def _nearest(numbers: Array, orders: Sequence[Rows], expected: Array) -> Rows:
    """The first order, unless another fits far better. A row of no gear is −1."""
    count = len(expected) + 1
    typed, known = np.append(numbers, np.full(count, np.nan))[:count], np.append(expected, np.nan)
    misses = [_miss(typed, known[np.append(rows, [-1] * count)[:count]]) for rows in orders]
    best = int(np.argmin(misses))
    return orders[best if misses[best] < _FAR_BETTER * misses[0] else 0]


def _with_rows(column: Column, rows: Rows, torques: Array | None = None) -> Column:
    """An idle box's torque may be left empty, or be a dash."""
    length = len(column.numbers)
    rows = np.append(rows, [-1] * length)[:length]
    column = replace(column, stations=np.where(rows < 0, np.nan, rows))
    if torques is None or np.isnan(column.numbers).all():
        return column
    is_idle = np.isnan(column.numbers) & (np.append(torques, 1)[rows] == 0)
    problems = {row: why for row, why in column.problems.items() if not is_idle[row]}
    return replace(column, numbers=np.where(is_idle, 0.0, column.numbers), problems=problems)
