"""One quantity's entries held against lines of reasoning, under one reading."""

from dataclasses import field, replace
from functools import cached_property

import numpy as np

from gradekit.core.quantities import Quantity, Tolerance
from gradekit.core.rules import Givens, Reading, Rule
from gradekit.grading.entries import Entries, Rows
from gradekit.grading.lines import Line
from gradekit.mechanics.arrays import Array, Mask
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

    @cached_property
    def numbers(self) -> Array:
        """The entries in the reference's signs and units."""
        factor = self.factor
        return self.entries.numbers / (
            factor if isinstance(factor, float) else factor[self.entries.rows]
        )

    @cached_property
    def _at_best(self) -> Array:
        return np.where(self.free[self.entries.rows], 0.0, np.inf)

    def expected(self, line: Line, alternative: Givens | None = None) -> Array:
        return _as_column(line.under({**self.givens, **(alternative or {})})[self.quantity.key])

    def as_written(self, column: Array) -> Array:
        """A column of the reference as this reading writes it."""
        return (np.abs(column) if self.reading.unsigned else column) * self.factor

    def distances(self, line: Line, *, hopeless_under: float = 0.0, scaled: bool = False) -> Array:
        """How many tolerances each entry is from the nearest value that the line allows.

        Alternatives move a few cells only, so they are not tried when the share of right entries
        is `hopeless_under`. `scaled` shrinks the tolerance with a column that a slip made tiny.
        """
        nearest, rows = self._at_best, self.entries.rows
        for alternative in self.rule.alternatives:
            nearest = np.fmin(
                nearest, self._distance(self.numbers, rows, line, alternative, scaled)
            )
            right = np.count_nonzero(nearest <= _WITHIN)
            if right == len(nearest) or right < hopeless_under * len(nearest):
                break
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
            share = tolerance.of_greatest * float(np.max(np.abs(expected)))
            share = max(share, self.entries.rounding)
            tolerance = Tolerance(max(tolerance.absolute, share), tolerance.relative)
        if scaled:
            shrunk = max(_FINEST, float(np.max(np.abs(expected))) / 300)
            tolerance = Tolerance(min(tolerance.absolute, shrunk), tolerance.relative)
        distance = self.rule.distance(numbers, expected[rows], tolerance, workings)
        if not scaled and np.count_nonzero(distance <= _WITHIN) == len(distance):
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
