"""Short lists, such as a number for each gear. Their rows may be in any order, and have gaps."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product, takewhile

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.core.workings import Workings
from gradekit.files.cells import Grid, Unreadable
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Series, Table
from gradekit.mechanics.arrays import Array
from gradekit.recognition.labels import Label, Level
from gradekit.recognition.matching import factors
from gradekit.recognition.short.labelling import Labeller
from gradekit.recognition.short.surroundings import Surroundings
from gradekit.recognition.standing import Standing

_EXTRA_ROWS = 3
"""That a table may have before its own: the numbers of its columns, or reverse gears."""
_WIDEST_GAP = 4
RIGHT = 0.85


@dataclass(eq=False)
class Run:
    pieces: Sequence[Series]
    """Several where a table is printed in halves, or goes on under a repeated header."""
    label: Label
    is_whole: bool
    """It starts where its table does."""
    taken_for: str = ""

    @cached_property
    def numbers(self) -> Array:
        return np.concatenate([piece.numbers for piece in self.pieces])

    @cached_property
    def cells(self) -> list[tuple[Grid, Place]]:
        return [(piece.grid, place) for piece in self.pieces for place in piece.places]

    def cell(self, index: int) -> str:
        grid, place = self.cells[index]
        return grid.address(place)

    @cached_property
    def unreadable(self) -> dict[int, Unreadable]:
        cells = (grid.cells.get(place) for grid, place in self.cells)
        return {at: cell for at, cell in enumerate(cells) if isinstance(cell, Unreadable)}

    @cached_property
    def sizes(self) -> list[float]:
        """In rising order, with no zeros."""
        return sorted(size for size in np.abs(self.numbers).tolist() if size > 1e-12)


def runs_of(places: Sequence[Surroundings], labeller: Labeller, size: int) -> list[Run]:
    return [
        run
        for around in places
        for is_across in (False, True)
        for find in (_runs, _joined)
        for run in find(around, labeller, size, is_across)
    ]


def _joined(around: Surroundings, labeller: Labeller, size: int, is_across: bool) -> Iterator[Run]:
    numbers = {(p[::-1] if is_across else p): n for p, n in around.cells.numbers.items()}
    alike: dict[str, list[Series]] = {}
    for row, line in sorted(numbers, key=lambda at: at[::-1] if is_across else at):
        rows = [
            at for at, _ in takewhile(numbers.__contains__, product(range(row, row + size), [line]))
        ]
        if (row - 1, line) in numbers or len(rows) == size:
            continue
        table = Table(around.grid, is_across, rows)
        if labels := around.header(table.place(row, line), (0, -1) if is_across else (-1, 0)):
            column = np.array([numbers[each, line] for each in rows])
            alike.setdefault(labels[0], []).append(Series(table, line, column, labels, {}, {}))
    for pieces in alike.values():
        for pair in pairwise(pieces):
            if size - 1 <= sum(len(piece.numbers) for piece in pair) <= size + _EXTRA_ROWS:
                yield Run(pair, labeller.label(pair[0].labels, True), is_whole=True)


def _runs(around: Surroundings, labeller: Labeller, size: int, is_across: bool) -> Iterator[Run]:
    numbers = {(p[::-1] if is_across else p): n for p, n in around.cells.numbers.items()}
    starts: dict[tuple[int, bool], set[int]] = {}
    for row, line in numbers:
        if (row - 1, line) not in numbers and all((row + n, line) in numbers for n in range(size)):
            for offset in range(_EXTRA_ROWS + 1):
                if (row + offset + size - 1, line) in numbers:
                    starts.setdefault((row + offset, not offset), set()).add(line)
    texts = {(p[::-1] if is_across else p) for p in around.cells.texts}
    for row, line in texts:
        # Where a box is idle, every column of a table may have gaps.
        under = list(product(range(row + 1, row + 1 + size), [line]))
        if 2 * sum(at in numbers for at in under) > size and texts.isdisjoint(under):
            starts.setdefault((row + 1, True), set()).add(line)
    seen = set()
    for (start, is_whole), full in sorted(starts.items(), key=lambda each: not each[0][1]):
        table = Table(around.grid, is_across, list(range(start, start + size)))
        for line in sorted(_table_lines(full, table.rows, numbers)):
            is_header = (start, line) in texts and (start + size, line) in numbers
            if (start, line) in seen or is_header:
                continue
            seen.add((start, line))
            column = np.array([numbers.get((row, line), np.nan) for row in table.rows])
            labels = around.header(table.place(start, line), (0, -1) if is_across else (-1, 0))
            table.series.append(Series(table, line, column, labels, {}, {}))
            yield Run(table.series[-1:], labeller.label(labels, True), is_whole)


def _table_lines(full: set[int], rows: Sequence[int], numbers: dict[Place, float]) -> set[int]:
    """Beside a line that is full, one may have gaps."""
    near = {line + step for line in full for step in range(-_WIDEST_GAP, 3 * _WIDEST_GAP)}
    return {line for line in near if sum((row, line) in numbers for row in rows) > 1}


class Wanted:
    """A list as some workings give it."""

    def __init__(self, quantity: Quantity, w: Workings) -> None:
        self.quantity, self.w, tolerance = quantity, w, quantity.tolerance
        self._expected = np.abs(w[quantity.key])
        self._sizes: list[float] = sorted(x for x in self._expected.tolist() if x > 1e-12)
        least = max(tolerance.absolute, 1e-9)
        self._allowed = [max(least, tolerance.relative * size) for size in self._sizes]

    def fit(self, run: Run) -> tuple[float, float, float]:
        """The share of its numbers that a run has in any order, their mean miss, and the unit."""
        best = (0.0, 1.0, 1.0)
        # A table has a row more than a list of steps, and may fill it with anything.
        count = max(len(self._sizes), len(run.sizes) - len(run.numbers) + len(self._expected), 1)
        for factor in factors(self.quantity, run.label, self.w):
            misses = self._paired(run.sizes, abs(factor))
            if len(misses) / count > best[0]:
                best = len(misses) / count, sum(misses) / len(misses), factor
        return best

    def _paired(self, sizes: Sequence[float], factor: float) -> list[float]:
        """Each pair's distance, in tolerances."""
        misses, at = [], 0
        for value, allowed in zip(self._sizes, self._allowed, strict=True):
            at = bisect_left(sizes, (value - allowed) / factor, at)
            if at < len(sizes) and (miss := abs(sizes[at] * factor - value)) <= allowed:
                misses.append(miss / allowed)
                at += 1
        return misses

    def merit(self, run: Run) -> float:
        """How strongly a run claims to be this list. Under 1 it does not."""
        (share, miss, _), label, key = self.fit(run), run.label, self.quantity.key
        is_another = label.names_another(key) or label.is_other or label.standing is Standing.LIMIT
        said = (0, 0.15, 0.5, 0.8)[label[key].level] - 0.3 * is_another
        place = 0.05 * run.is_whole - 0.5 * run.pieces[0].grid.is_secondary
        if share >= RIGHT:
            return 1.5 + share - 0.3 * miss + said + place
        if not run.is_whole or not (label[key].level > Level.HINT or share > 0.6):
            return 0.0
        return 1 + share * 0.5 + said / 2 + place

    def as_typed(self, run: Run) -> tuple[Array, float]:
        """In the quantity's unit. Where a list has zeros, an empty cell is one."""
        (share, _, factor), numbers = self.fit(run), run.numbers
        if share < 0.3:
            ratio = max(run.sizes, default=0) / self._expected.max()
            units = factors(self.quantity, run.label, self.w)
            factor = next((unit for unit in units if 0.2 < ratio * unit < 5), units[0])
        if len(self._sizes) < len(self._expected):
            is_empty = [at not in run.unreadable for at in range(len(numbers))]
            numbers = np.where(np.isnan(numbers) & is_empty, 0.0, numbers)
        return numbers * factor, factor
