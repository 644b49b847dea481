"""A student's numbers for one quantity, placed on a section's positions."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gradekit.core.messages import Message
from gradekit.mechanics.arrays import Array, Mask, every
from gradekit.recognition.answers import Column, Value
from gradekit.records import entity

Rows = NDArray[np.intp]
_ENOUGH_DIGITS = 100


@entity
class Entries:
    """A position may have several entries: from two tables, or from an extra row."""

    size: int
    rows: Rows
    numbers: Array
    answers: Sequence[Column | Value]
    sources: Rows
    """Which of the answers each entry came from."""
    indices: Rows
    """And from which of its cells."""
    problems: tuple[tuple[int, Message], ...] = ()
    """Positions whose cell gave no number, and why."""
    is_plain: bool = False
    """Known to be one entry for each position, in their order, as most are."""

    def answer_of(self, entry: int) -> Column | Value:
        return self.answers[int(self.sources[entry])]

    def cell(self, entry: int) -> str:
        answer = self.answer_of(entry)
        return answer.cell if isinstance(answer, Value) else answer.cell(int(self.indices[entry]))

    def cells(self, entries: Iterable[int]) -> tuple[str, ...]:
        """The first one's, if none is named."""
        return tuple(map(self.cell, list(entries) or range(min(len(self.rows), 1))))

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

    @cached_property
    def column(self) -> Array:
        return self.numbers if self.is_plain else self.by_position(self.numbers)

    @cached_property
    def rounding(self) -> float:
        """Half the last digit of a column that is printed in a larger unit, to enough digits."""
        factor = abs(self.answers[0].factor)
        if factor <= 1 or len(self.numbers) < 2:
            return 0.0
        typed = self.numbers / factor
        coarsest = 10.0 ** np.floor(np.log10(np.abs(typed).max() / _ENOUGH_DIGITS + 1e-12))
        for digit in (coarsest, coarsest / 10, coarsest / 100):
            if np.abs(typed / digit - np.round(typed / digit)).max() < 1e-6:
                return float(0.501 * digit * factor)
        return 0.0

    @cached_property
    def is_flat(self) -> bool:
        return len(set(self.rows.tolist())) > 2 and len(set(self.numbers.tolist())) == 1

    @property
    def repeated(self) -> Mask:
        """Positions that one table gives twice."""
        counts = np.zeros((len(self.answers), self.size))
        np.add.at(counts, (self.sources, self.rows), 1)
        return np.asarray(counts.max(axis=0) > 1)


def column_entries(columns: Sequence[Column], raster: Array) -> Entries:
    if len(columns) == 1 and _fills(columns[0], raster):
        rows = np.arange(len(raster))
        sources = np.zeros(len(rows), dtype=np.intp)
        return Entries(len(rows), rows, columns[0].numbers, columns, sources, rows, is_plain=True)
    parts = []
    problems: list[tuple[int, Message]] = []
    for source, column in enumerate(columns):
        placed = raster.searchsorted(column.stations)
        is_placed = placed < len(raster)
        (kept,) = (is_placed & ~np.isnan(column.numbers)).nonzero()
        parts.append((placed[kept], column.numbers[kept], np.full(len(kept), source), kept))
        problems += [(int(placed[i]), why) for i, why in column.problems.items() if is_placed[i]]
    rows, numbers, sources, indices = map(np.concatenate, zip(*parts, strict=True))
    return Entries(len(raster), rows, numbers, columns, sources, indices, tuple(problems))


def _fills(column: Column, raster: Array) -> bool:
    is_in_step = len(column.stations) == len(raster) and every(column.stations == raster)
    return is_in_step and not column.problems and every(np.isfinite(column.numbers))


def value_entries(values: Sequence[Value]) -> Entries:
    first = np.zeros(len(values), dtype=np.intp)
    numbers = np.array([v.number for v in values])
    return Entries(
        1, first, numbers, values, np.arange(len(values)), first, is_plain=len(values) == 1
    )


def candidates(values: Sequence[Value], key: str) -> list[Value]:
    """The values given for a key, the likeliest last."""
    return [value for value in values if value.key == key]
