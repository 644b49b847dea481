"""Where the rows of a table may stand. A *station* is a number that names one such place."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from gradekit.mechanics.arrays import Array, Mask, middle
from gradekit.records import record

Raster = tuple[float, ...]
"""The stations of a whole table, in order."""
DECIMALS = 10
_SLACK = 1.001


class HashedRaster(tuple[float, ...]):
    """Much is looked up by raster, and a plain tuple would hash all its stations each time."""

    @cached_property
    def _hash(self) -> int:
        return super().__hash__()

    def __hash__(self) -> int:
        return self._hash


@record
class Track(ABC):
    spans: tuple[tuple[float, float], ...]
    """The stretches that a table steps through, such as the two strokes."""
    asked_step: float
    coarsest_step: float

    @property
    @abstractmethod
    def standard(self) -> Raster:
        """The stations of the manual's own tables."""

    @abstractmethod
    def by_axis(self, numbers: Array) -> Iterator[Array]:
        """Each row's station, or NaN, if these numbers are the axis or stand in for it."""

    @abstractmethod
    def by_count(self, count: int) -> Iterator[Array]:
        """The stations that a table of so many rows may have, the likeliest first."""

    @abstractmethod
    def completed(self, stations: Array) -> Raster:
        """The whole table that these stations are part of."""

    def by_number(self, numbers: Array) -> Iterator[Array]:
        """Each row's station, if these are row numbers. They may skip rows, or give one twice."""
        given = numbers[~np.isnan(numbers)]
        if len(given) < 3 or np.any(given % 1) or not 0 <= given.min() < given.max() < 1000:
            return
        rows = numbers - min(given.min(), 1)
        count = int(np.nanmax(rows)) + 1
        if len(set(given.tolist())) < 0.6 * max(len(given), given.max() - given.min()):
            return
        for whole in (*self.by_count(count), np.array(self.standard)):
            if count <= len(whole):
                yield np.append(whole, np.nan)[np.nan_to_num(rows, nan=-1).astype(int)]

    def _within_spans(self, stations: Array) -> Iterator[tuple[float, float, Array]]:
        for start, end in self.spans:
            yield start, end, stations[(stations >= start) & (stations <= end)]

    def passed_over(self, raster: Array, given: Mask) -> Mask:
        """The stations that a table's own step skips, as opposed to those that it lacks."""
        passed = np.zeros(len(raster), dtype=bool)
        for start, end, own in self._within_spans(raster[given]):
            if len(own) > 2:
                step = middle(np.diff(own))
                widest = _SLACK * min(max(1.5 * step, self.asked_step), self.coarsest_step)
                marks = np.concatenate([[start], own, [end]])
                gaps = np.diff(marks)[np.searchsorted(marks, raster).clip(1, len(marks) - 1) - 1]
                passed |= (raster >= start) & (raster <= end) & (gaps <= widest)
        return passed & ~given

    def is_coarse(self, stations: Array) -> bool:
        """Whether a table's step is over the manual's, though not so far as to leave rows out."""
        if len(stations) >= len(self.standard):
            return False
        steps = [np.diff(own) for _, _, own in self._within_spans(stations) if len(own) > 2]
        if not steps:
            return False
        density = np.mean([1 / middle(each) for each in steps])
        return bool(_SLACK * self.asked_step < 1 / density <= _SLACK * self.coarsest_step)


def stations_between(given: Sequence[float], start: float, end: float, step: float) -> list[float]:
    """The given stations and both ends, with every gap of several steps filled evenly.

    >>> stations_between([0.0, 0.25, 0.75], 0.0, 1.0, 0.25)
    [0.0, 0.25, 0.5, 0.75, 1.0]
    """
    filled = [start]
    for station in sorted({*given, end} - {start}):
        last, parts = filled[-1], max(round((station - filled[-1]) / step), 1)
        filled += [round(last + (station - last) * n / parts, DECIMALS) for n in range(1, parts)]
        filled.append(station)
    return filled


@record
class EvenTrack(Track):
    """A station is an angle in degrees. A finer table than the task's is marked on its own rows."""

    @cached_property
    def standard(self) -> Raster:
        return self._filled((), self.asked_step)

    def by_axis(self, numbers: Array) -> Iterator[Array]:
        given, (start, end) = numbers[~np.isnan(numbers)], self.spans[0]
        if len(given) < 3 or np.any(np.diff(given) <= 0):
            return
        # In degrees; in radians; or a time that runs through the whole span.
        scales = (1, 180 / np.pi, end / given[-1] if given[0] == start else 0)
        for angles in (numbers * scale for scale in scales):
            step = round(2 * middle(np.diff(angles[~np.isnan(angles)]))) / 2
            if step < 1 or (end - start) % step or np.nanmax(angles) < end / 5:
                continue
            nearest = np.round(angles / step) * step + 0.0
            if np.nanmax(np.abs(angles - nearest)) < min(0.6, step / 4):
                yield np.where((nearest >= start) & (nearest <= end), nearest, np.nan)

    def by_count(self, count: int) -> Iterator[Array]:
        start, end = self.spans[0]
        for step in ((end - start) / (count - 1 or 1), (end - start) / count):
            if step % 0.5 == 0 and step <= self.coarsest_step:
                yield start + step * np.arange(float(count))

    def completed(self, stations: Array) -> Raster:
        given = sorted(set(stations.tolist()))
        step = middle(np.diff(given)) if len(given) > 2 else self.asked_step
        if set(given) <= set(self.standard):
            return self.standard
        return self._filled(given, step)

    def _filled(self, given: Sequence[float], step: float) -> Raster:
        start, end = map(float, self.spans[0])
        return HashedRaster(stations_between(given, start, end, step))
