"""Where the rows of a table over the crank's angle may stand."""

from collections.abc import Iterator

import numpy as np

from gradekit.core.track import Raster, Track
from gradekit.courses.engine.formulas import ANGLES
from gradekit.mechanics.arrays import Array
from gradekit.records import record

_STEP, _COARSEST_STEP = 10.0, 30.0
_STANDARD = tuple(ANGLES.tolist())
_ANGLE_SLACK = 0.5
"""Degrees: enough for 720° converted with π = 3.14."""


@record
class CrankTrack(Track):
    """A station is a crank angle. Of a finer table, the rows at the manual's step are marked."""

    period: float

    @property
    def standard(self) -> Raster:
        return _STANDARD

    def completed(self, stations: Array) -> Raster:
        return _STANDARD

    def by_axis(self, numbers: Array) -> Iterator[Array]:
        given = numbers[~np.isnan(numbers)]
        steps = np.diff(given)
        if len(given) < 3 or np.any(steps < 0) or not np.any(steps > 0) or given[-1] > 725:
            return
        angles = np.degrees(numbers) if given[-1] < 12.6 and np.any(given % 1) else numbers
        if np.nanmax(angles) - np.nanmin(angles) > 50:
            # A cycle may be counted from the top centre of its firing.
            yield _marked(angles + 360 * (given[0] < 0))

    def by_count(self, count: int) -> Iterator[Array]:
        tables = [
            (abs(step - _STEP), np.arange(float(count)) * step)
            for span in dict.fromkeys((720, 360, self.period))
            for step in (span / (count - 1 or 1), span / count)
            if step in (1, 2, 2.5, 5, 10, 15, 20, 30)
        ]
        yield from (_marked(angles) for _, angles in sorted(tables, key=lambda each: each[0]))


def _marked(angles: Array) -> Array:
    nearest = np.round(angles / _STEP) * _STEP + 0.0
    return np.where((np.abs(angles - nearest) < _ANGLE_SLACK) & (nearest >= 0), nearest, np.nan)


def crank_track(cylinders: int) -> CrankTrack:
    return CrankTrack(((0.0, 720.0),), _STEP, _COARSEST_STEP, 720 / cylinders)
