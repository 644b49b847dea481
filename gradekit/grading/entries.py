"""A student's numbers for one quantity, placed on the course's positions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from gradekit.core.messages import Message
from gradekit.mechanics.arrays import Array, Mask
from gradekit.submissions.answers import Column, Value
from gradekit.submissions.placement import NOWHERE, Rows, place_rows

_Answer = TypeVar("_Answer", Value, Column)


@dataclass(frozen=True, eq=False)
class Entries:
    """A position may have several entries: from two tables, or from an extra row."""

    size: int
    rows: Rows
    numbers: Array
    cells: tuple[str, ...]
    sources: Rows
    """Which column of the file each entry came from."""
    has_unit: bool
    problems: tuple[tuple[int, Message], ...] = ()
    """Positions whose cell gave no number, and why."""

    def by_position(self, numbers: Array, preferred: Mask | None = None) -> Array:
        """One number a position, NaN where there is none."""
        column = np.full(self.size, np.nan)
        column[self.rows[::-1]] = numbers[::-1]
        if preferred is not None:
            column[self.rows[preferred]] = numbers[preferred]
        return column

    def positions(self, chosen: Mask | None = None) -> Mask:
        """The positions that have an entry, or one of the chosen entries."""
        held = np.zeros(self.size, dtype=bool)
        held[self.rows if chosen is None else self.rows[chosen]] = True
        return held

    @property
    def column(self) -> Array:
        return self.by_position(self.numbers)

    @cached_property
    def is_flat(self) -> bool:
        return len(set(self.rows.tolist())) > 2 and len(set(self.numbers.tolist())) == 1

    @property
    def repeated(self) -> Mask:
        """Positions that one table gives twice."""
        pairs, counts = np.unique(self.sources * self.size + self.rows, return_counts=True)
        twice = np.zeros(self.size, dtype=bool)
        twice[pairs[counts > 1] % self.size] = True
        return twice


def column_entries(columns: Sequence[Column], axis: Array) -> Entries:
    rows, numbers, sources = [], [], []
    cells: list[str] = []
    problems: list[tuple[int, Message]] = []
    for source, column in enumerate(columns):
        placed = place_rows(column, axis)
        kept = np.flatnonzero((placed != NOWHERE) & ~np.isnan(column.numbers))
        rows.append(placed[kept])
        numbers.append(column.numbers[kept])
        sources.append(np.full(len(kept), source))
        cells += [column.cells[index] for index in kept.tolist()]
        problems += [
            (int(placed[i]), why) for i, why in column.problems.items() if placed[i] != NOWHERE
        ]
    return Entries(
        len(axis),
        np.concatenate(rows),
        np.concatenate(numbers),
        tuple(cells),
        np.concatenate(sources),
        all(column.has_unit for column in columns),
        tuple(problems),
    )


def value_entries(values: Sequence[Value]) -> Entries:
    return Entries(
        1,
        np.zeros(len(values), dtype=np.intp),
        np.array([value.number for value in values]),
        tuple(value.cell for value in values),
        np.arange(len(values)),
        all(value.has_unit for value in values),
    )


def candidates(values: Sequence[Value], key: str) -> list[Value]:
    """The most final of the values given for a key."""
    return most_final([value for value in values if value.key == key])


def most_final(answers: Sequence[_Answer]) -> list[_Answer]:
    top = max((answer.standing for answer in answers), default=None)
    return [answer for answer in answers if answer.standing == top]
