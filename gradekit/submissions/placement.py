"""Which position each row of a column stands for: by its number, else its angle, else its order."""

import numpy as np
from numpy.typing import NDArray

from gradekit.mechanics.arrays import Array
from gradekit.submissions.answers import Column

Rows = NDArray[np.intp]
NOWHERE = -1
_AXIS_SLACK = 0.2
"""Degrees: enough for an angle that was rounded, or converted with π = 3.14."""


def place_rows(column: Column, axis: Array) -> Rows:
    """For each typed row, its position on the course's `axis`, or NOWHERE."""
    size, count = len(axis), len(column.numbers)
    by_number = None if column.row_numbers is None else _by_number(column.row_numbers, size)
    if by_number is not None and count == size:
        return by_number
    by_axis = None if column.axis is None else _by_axis(column.axis, axis)
    if by_number is not None:
        # Numbers that run on through an extra row, or skip a repeated one, mislead.
        if by_axis is not None and _disagree(by_number, by_axis, axis):
            return by_axis
        return by_number
    in_order = count == size and (column.axis is None or _is_one_run(column.axis))
    if by_axis is not None and not in_order:
        return by_axis
    rows = np.arange(count)
    return np.where(rows < size, rows, NOWHERE)


def _is_one_run(angles: Array) -> bool:
    """Ascending with no row twice, but for the two that may be one point."""
    steps = np.diff(angles[~np.isnan(angles)])
    return bool(np.sum(steps < 0) <= 2 and np.sum(steps == 0) <= 1)


def _disagree(first: Rows, second: Rows, axis: Array) -> bool:
    both = (first != NOWHERE) & (second != NOWHERE)
    return bool(np.sum(axis[first[both]] != axis[second[both]]) > 2)


def _by_number(numbers: Array, size: int) -> Rows | None:
    """None where the numbering starts again with each phase."""
    given = numbers[~np.isnan(numbers)]
    if len(set(given.tolist())) < 0.6 * len(given):
        return None
    rows = np.where(np.isnan(numbers), NOWHERE, numbers - min(given.min(), 1)).astype(np.intp)
    return np.where(rows < size, rows, NOWHERE)


def _by_axis(angles: Array, axis: Array) -> Rows | None:
    distance = np.abs(np.nan_to_num(np.abs(angles), nan=np.inf)[:, None] - axis)
    rows = np.where(distance.min(axis=1) <= _AXIS_SLACK, distance.argmin(axis=1), NOWHERE)
    placed = rows[rows != NOWHERE]
    # A table with finer steps than the course's holds all its positions among others.
    if len(placed) < min(0.9 * np.sum(~np.isnan(angles)), 0.9 * len(axis)) or not len(placed):
        return None
    for position in np.flatnonzero(np.diff(axis) == 0):
        rows[np.flatnonzero(rows == position)[1:]] = position + 1
    return rows
