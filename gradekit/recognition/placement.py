"""Which station each row of a table stands for: the reading under which its series make sense."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gradekit.core.track import Raster
from gradekit.mechanics.arrays import Array
from gradekit.recognition.subject import Subject
from gradekit.records import entity

_FEWEST_ROWS = 3
_SURE = 7.0
"""The merit of two series that have a reference's very shape."""
_SURE_OF_ONE = 3.5
_TIE, _WORTH_A_CHANGE, _WORTH_OVER_AN_AXIS = 0.3, 1.5, 4.2
_MOST_GUIDES = 6
_LEAST_STRETCH = 0.15
"""Of the turn: any few numbers that rise may pass for angles at some odd step."""


@entity
class Placement:
    stations: Array
    """For each row of the table; NaN for one that is not marked."""
    raster: Raster

    @cached_property
    def rows(self) -> NDArray[np.intp]:
        """The table's rows that are marked."""
        return np.flatnonzero(~np.isnan(self.stations))

    @cached_property
    def spots(self) -> NDArray[np.intp]:
        """Where those rows stand in the raster."""
        return np.searchsorted(self.raster, self.stations[self.rows])

    @cached_property
    def stretch(self) -> float:
        """The share of the whole table that lies between its first row and its last."""
        return float((self.spots.max() - self.spots.min()) / len(self.raster))

    @property
    def is_whole(self) -> bool:
        return len(self.covered) > 0.8 * len(self.raster)

    @cached_property
    def covered(self) -> frozenset[float]:
        return frozenset(self.stations[self.rows].tolist())


def shape_distance(given: Array, expected: Array) -> Array:
    """1 − cos between the sizes of each given row and each expected one, over the cells given."""
    known = ~np.isnan(given)
    sizes, expected = np.where(known, np.abs(given), 0.0), np.abs(expected)
    lengths = np.sqrt((sizes**2).sum(axis=1)[:, None] * (known @ (expected**2).T))
    distance = 1 - sizes @ expected.T / lengths
    return np.where(np.isnan(distance), 1.0, np.maximum(distance, 0.0))


def varies(numbers: Array) -> NDArray[np.bool_]:
    return np.asarray(np.fmax.reduce(numbers, axis=-1) > np.fmin.reduce(numbers, axis=-1))


def goes_by_steps(numbers: Array, rounding: float = 1e-9) -> NDArray[np.bool_]:
    """As row numbers, angles and c do. Such a series has no shape to go by."""
    steps = np.abs(numbers[..., 1:] - numbers[..., :-1])
    later = steps[..., 1:]
    is_even = np.abs(later - steps[..., :-1]) < rounding * later
    return np.asarray(np.add.reduce(is_even, axis=-1) > 0.8 * later.shape[-1])


class PlacedTable:
    """A table's best placements. A merit is costly, and is worked out only when it is asked for."""

    def __init__(self, subject: Subject, numbers: Array) -> None:
        self._subject, self._numbers = subject, numbers
        self._merits: dict[Placement, float] = {}
        self.placements: list[Placement] = []

    @cached_property
    def merit(self) -> float:
        return max(map(self.merit_of, self.placements), default=0.0)

    def merit_of(self, placement: Placement) -> float:
        if placement not in self._merits:
            self._merits[placement] = self._weigh(placement)
        return self._merits[placement]

    def is_sure_of(self, placement: Placement) -> bool:
        return self.merit_of(placement) >= min(_SURE, _SURE_OF_ONE * len(self._telling))

    @cached_property
    def _telling(self) -> Array:
        return self._numbers[varies(self._numbers) & ~goes_by_steps(self._numbers)]

    def _weigh(self, placement: Placement) -> float:
        numbers = self._telling
        if not len(numbers) or len(placement.rows) < _FEWEST_ROWS + 1:
            return 0.0
        expected = self._subject.shapes(placement.raster)[:, placement.spots]
        given = numbers[:, placement.rows]
        nearest = 1 - _correlations(np.abs(given), expected).max(axis=1)
        # Row numbers and angles grow evenly, as some part of any curve does.
        is_even = _correlations(given, np.arange(float(given.shape[1]))[None, :])[:, 0] ** 2 > 0.998
        merit = np.sum(np.clip(-np.log10(nearest.clip(0) + 1e-6) - 2, 0, None)[~is_even])
        # A few rows, or a short stretch, have the shape of almost anything.
        length = len(placement.rows) / min(numbers.shape[1], 12)
        return float(merit * min(1.0, length, (3 * placement.stretch) ** 2))


class Placer:
    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._placements: dict[bytes, Placement | None] = {}
        self._axes: dict[bytes, list[Array]] = {}

    def place(
        self, numbers: Array, axes: Sequence[Array], borrowed: Sequence[Array] = ()
    ) -> PlacedTable:
        """Where a table's series make most sense.

        `axes` are its series that are labelled as the axis; `borrowed` are the stations that its
        rows have in the tables beside it.
        """
        table = PlacedTable(self._subject, numbers)
        tried: list[Placement] = []
        for stations in self._candidates(numbers, axes, borrowed):
            placement = self.placement(stations)
            if placement is None or placement in tried:
                continue
            is_usual = placement.raster == self._subject.track.standard
            if placement.stretch < _LEAST_STRETCH and not (is_usual or axes):
                continue
            if axes and tried and _contradicts(placement, tried[0]):
                continue
            tried.append(placement)
            is_vouched_for = len(tried) == 1 and (
                self._is_own(stations, axes) and is_usual if axes else bool(borrowed)
            )
            if placement.is_whole and (is_vouched_for or table.is_sure_of(placement)):
                break
        worth = _WORTH_OVER_AN_AXIS if axes else _WORTH_A_CHANGE
        table.placements = _best(table, tried, worth) if len(tried) > 1 else tried
        return table

    def _is_own(self, stations: Array, axes: Sequence[Array]) -> bool:
        """Whether these are the stations that a labelled axis gives, if it gives any."""
        given = [each for axis in axes for each in self._by_axis(axis)][:1]
        return all(_agreement(each, stations) > 0.9 for each in given)

    def placement(self, stations: Array) -> Placement | None:
        """One object for equal stations, so that work on it is shared."""
        key = stations.tobytes()
        if key not in self._placements:
            given = stations[~np.isnan(stations)]
            is_table = 2 * len(set(given.tolist())) > len(given) >= min(_FEWEST_ROWS, len(stations))
            self._placements[key] = (
                Placement(stations, self._subject.track.completed(given)) if is_table else None
            )
        return self._placements[key]

    def _candidates(
        self, numbers: Array, axes: Sequence[Array], borrowed: Sequence[Array]
    ) -> Iterator[Array]:
        track, count = self._subject.track, numbers.shape[1]
        if count < 0.3 * len(track.standard) and not (axes or _may_be_a_stroke(numbers)):
            yield from borrowed
            return
        guides = list(numbers[:_MOST_GUIDES])
        usual = [each for each in track.by_count(count) if len(each) == len(track.standard)][:1]
        by_axis = [stations for axis in axes for stations in self._by_axis(axis)]
        # An angle that is a little off, or wrong on one stroke, must not move the usual rows.
        if usual and by_axis and _is_a_little_off(by_axis[0], usual[0]):
            yield usual[0]
        yield from by_axis
        yield from borrowed
        for guide in guides[:2]:
            yield from track.by_number(guide)
        yield from usual
        for guide in guides:
            yield from self._by_axis(guide)
        yield from () if usual else track.by_count(count)
        for guide in numbers[_MOST_GUIDES:]:
            if np.all(np.diff(guide) >= 0):
                yield from self._by_axis(guide)

    def _by_axis(self, numbers: Array) -> list[Array]:
        key = numbers.tobytes()
        if key not in self._axes:
            self._axes[key] = list(self._subject.track.by_axis(numbers))
        return self._axes[key]


def _best(table: PlacedTable, tried: Sequence[Placement], worth: float) -> list[Placement]:
    """The first one stays, unless another is better by `worth` or as good."""
    best = max(map(table.merit_of, tried))
    if best < _WORTH_A_CHANGE or best - _TIE > table.merit_of(tried[0]) > best - worth:
        return [tried[0]]
    return [placement for placement in tried if table.merit_of(placement) >= best - _TIE]


def _agreement(stations: Array, others: Array) -> float:
    """The share of rows that have one station in both."""
    return int(np.count_nonzero(np.abs(stations - others) < 1e-6)) / len(stations)


def _may_be_a_stroke(numbers: Array) -> bool:
    """Few rows are trials or a summary, unless they are counted and something else is at rest."""
    is_counter, sizes = goes_by_steps(numbers, 0.02), np.abs(numbers)
    at_rest = np.fmin(sizes[:, 0], sizes[:, -1]) < 1e-9
    return bool(is_counter.any() and (at_rest & ~is_counter).any())


def _is_a_little_off(stations: Array, usual: Array) -> bool:
    """A table that has the usual stations, and more between them, has as many rows by chance."""
    agreement = _agreement(stations, usual)
    return agreement > 0.8 or (
        agreement > 0.4 and len(set(usual.tolist()) - set(stations.tolist())) > 2
    )


def _contradicts(placement: Placement, by_axis: Placement) -> bool:
    """It runs the other way, or takes for a part what the labelled axis shows to be whole."""
    first, second = (each.spots[-1] - each.spots[0] for each in (placement, by_axis))
    return bool(first * second < 0) or (by_axis.is_whole and not placement.is_whole)


def _correlations(given: Array, expected: Array) -> Array:
    """Of each given row with each expected one, over the cells given."""
    known = (given == given).astype(float)
    count, filled = known.sum(axis=1, keepdims=True), np.where(known, given, 0.0)
    centred = known * (filled - filled.sum(axis=1, keepdims=True) / count)
    spread = known @ (expected * expected).T - (known @ expected.T) ** 2 / count
    lengths = np.sqrt((centred * centred).sum(axis=1, keepdims=True) * spread)
    return np.asarray(np.where(lengths > 1e-12, centred @ expected.T / lengths, 0.0))
