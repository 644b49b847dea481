"""One quantity's entries held against lines of reasoning, under one reading."""

from dataclasses import field, replace

import numpy as np

from gradekit.core.quantities import Quantity, Tolerance
from gradekit.core.rules import Givens, Reading, Rule
from gradekit.grading.entries import Entries, Rows
from gradekit.grading.lines import Line
from gradekit.mechanics.arrays import Array, Mask, every
from gradekit.records import entity

_WITHIN = 1 + 1e-9
_FEW, _HOPELESS = 12, 0.25
_FINEST = 0.0051
"""A slip that shrinks a column is still rounded to two decimals."""


@entity
class Comparison:
    quantity: Quantity
    rule: Rule
    entries: Entries
    reading: Reading
    factor: float | Array
    givens: Givens
    twin: Rows | None
    """For each position, the other one that is the same point, or itself; None if no two are."""
    free: Mask
    _agreements: dict[Line, Mask] = field(default_factory=dict, init=False)

    @property
    def numbers(self) -> Array:
        """The entries in the reference's signs and units."""
        numbers, factor = self.entries.numbers, self.factor
        if isinstance(factor, float):
            return numbers if factor == 1 else numbers / factor
        return numbers / factor[self.entries.rows]

    def expected(self, line: Line) -> Array:
        return _as_column(line.under(self.givens)[self.quantity.key])

    def as_written(self, column: Array) -> Array:
        """A column of the reference as this reading writes it."""
        return (np.abs(column) if self.reading.unsigned else column) * self.factor

    def distances(self, line: Line, *, hopeless_under: float = 0.0, scaled: bool = False) -> Array:
        """How many tolerances each entry is from the nearest value that the line allows.

        Alternatives move a few cells only, so they are not tried when the share of right entries
        is `hopeless_under`. `scaled` shrinks the tolerance with a column that a slip made tiny.
        """
        numbers, rows = self.numbers, self.entries.rows
        first, *others = self.rule.alternatives
        nearest = self._distance(numbers, rows, line, first, scaled)
        for alternative in others:
            right = within(nearest)
            if every(right) or np.count_nonzero(right) < hopeless_under * len(right):
                break
            nearest = np.fmin(nearest, self._distance(numbers, rows, line, alternative, scaled))
        return nearest

    def agrees(self, line: Line) -> Mask:
        if line not in self._agreements:
            hopeless = _HOPELESS * (len(self.entries.rows) > _FEW)
            self._agreements[line] = within(self.distances(line, hopeless_under=hopeless))
        return self._agreements[line]

    def informative(self, truth: Line) -> Mask:
        """Positions where 0 is not a right answer."""
        rows = np.arange(self.entries.size)
        if self.quantity.shape != "column":
            return np.ones(len(rows), dtype=bool)
        zero = np.zeros(len(rows))
        plain = replace(self, rule=replace(self.rule, truer=""))
        allowed = [plain._distance(zero, rows, truth, a, False) for a in self.rule.alternatives]
        telling = ~within(np.fmin.reduce(allowed)) & ~self.free
        telling[list(self.rule.optional_rows)] = False
        return telling

    def _distance(
        self, numbers: Array, rows: Rows, line: Line, alternative: Givens, scaled: bool
    ) -> Array:
        workings = line.under({**self.givens, **alternative})
        expected = _as_column(workings[self.quantity.key])
        expected = np.abs(expected) if self.reading.unsigned else expected
        tolerance = self.quantity.tolerance
        if tolerance.of_greatest or self.entries.rounding:
            share = tolerance.of_greatest * float(np.abs(expected).max())
            share = max(share, self.entries.rounding)
            tolerance = Tolerance(max(tolerance.absolute, share), tolerance.relative)
        if scaled:
            shrunk = max(_FINEST, float(np.abs(expected).max()) / 300)
            tolerance = Tolerance(min(tolerance.absolute, shrunk), tolerance.relative)
        distance = self.rule.distance(numbers, expected[rows], tolerance, workings)
        if self.rule.free_rows:
            distance = np.where(self.free[rows], 0.0, distance)
        has_leeway = self.rule.truer or self.twin is not None
        if not has_leeway or (not scaled and every(within(distance))):
            return distance
        if self.rule.truer and not scaled:
            truer = _as_column(workings[self.rule.truer])[rows]
            truer = np.abs(truer) if self.reading.unsigned else truer
            low, high = np.fmin(truer, expected[rows]), np.fmax(truer, expected[rows])
            nearest = np.where(low * high > 0, np.clip(numbers, low, high), truer)
            distance = np.fmin(distance, self.rule.distance(numbers, nearest, tolerance, workings))
        if self.twin is not None:
            other = self.rule.distance(numbers, expected[self.twin[rows]], tolerance, workings)
            return np.fmin(distance, other)
        return distance


def _as_column(value: Array | float) -> Array:
    return value if isinstance(value, np.ndarray) and value.ndim else np.array([value])


def within(distances: Array) -> Mask:
    return distances <= _WITHIN
