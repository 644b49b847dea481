"""Where the rows of a motion table stand, at any step and in any of the usual arrangements.

A station runs from 0 to 1 over the rise and from 2 to 3 over the return; 4 is the end of the turn.
"""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache

import numpy as np

from gradekit.core.track import DECIMALS, HashedRaster, Raster, Track, stations_between
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.motion import Phases
from gradekit.records import record

RISE, RETURN, END = (0.0, 1.0), (2.0, 3.0), 4.0
FEWEST_STEPS = 6
_MOST_STEPS = 400
_ANGLE_SLACK = 0.21
"""Degrees: enough for an angle that was rounded, or converted with π = 3.14."""


def _stroke(steps: int) -> Array:
    return np.arange(steps + 1) / steps


@cache
def even_raster(steps: int) -> Raster:
    """Both strokes in equal steps, ends included, and then the end of the turn."""
    return HashedRaster(np.r_[_stroke(steps), 2 + _stroke(steps), END].round(DECIMALS).tolist())


@record
class MotionTrack(Track):
    phases: Phases
    steps: int
    joints: tuple[float, ...] = ()
    """Values of c between the rows where acceleration jumps; a table may add a row there."""

    @cached_property
    def standard(self) -> Raster:
        return even_raster(self.steps)

    def by_count(self, count: int) -> Iterator[Array]:
        return iter(_likeliest_first(count, self.steps))

    def by_axis(self, numbers: Array) -> Iterator[Array]:
        sizes = np.abs(numbers)
        given = sizes[~np.isnan(sizes)]
        if len(given) < 3 or not 0 < (greatest := given.max()) < 360 + _ANGLE_SLACK:
            return
        if greatest < 1.001:
            yield from self._by_share(sizes)
        steps = np.diff(given[:-1] if given[-1] == 0 else given)
        falls, rises = steps.min() < 0, steps.max() > 0
        if falls and not rises:
            yield from (stations[::-1] for stations in self.by_axis(numbers[::-1]))
        elif rises and not falls:
            in_radians = greatest < 6.3 and np.any(given % 1)
            yield from self._by_angle(np.degrees(sizes) if in_radians else sizes)

    def _by_angle(self, angles: Array) -> Iterator[Array]:
        _, top, turn, bottom, _ = self.phases.bounds
        # Whole degrees may be the angles rounded.
        slack = _ANGLE_SLACK if (angles % 1 > 0).any() else 0.51
        on_return = angles > top + slack
        tops = np.flatnonzero(np.abs(angles - top) <= slack)
        if turn == top and len(tops) and (len(tops) > 1 or tops[0] == 0):
            on_return[tops[-1]] = True
        stations = np.full(len(angles), np.nan)
        rise = ~on_return & (angles <= top + slack)
        fall = on_return & (angles >= turn - slack) & (angles <= bottom + slack)
        stations[rise] = self._snapped(angles[rise] / top, slack / top)
        stations[fall] = 2 + self._snapped(
            (angles[fall] - turn) / self.phases.fall, slack / self.phases.fall, mirrored=True
        )
        stations[(angles > 360 - slack) & ~fall] = END
        yield stations.round(DECIMALS)
        # A table of the return alone may count its angle from the start of the return.
        within = angles <= self.phases.fall + slack
        if np.count_nonzero(~within) < 2 and np.nanmin(angles) < self.phases.fall / 4:
            stations = np.full(len(angles), END)
            stations[within] = 2 + self._snapped(
                angles[within] / self.phases.fall, slack / self.phases.fall, mirrored=True
            )
            yield stations.round(DECIMALS)

    def _by_share(self, shares: Array) -> Iterator[Array]:
        """c goes up over the rise and down over the return, or up over each."""
        steps = np.diff(np.nan_to_num(shares))
        top = int(np.nanargmax(shares))
        if np.any(steps[:top] < 0) or np.any(steps[top:] > 0):
            return
        along = self._snapped(shares, 0.0051)
        on_return = np.arange(len(shares)) > top if top else np.ones(len(shares), dtype=bool)
        stations = np.where(on_return, 3 - along, along)
        if len(shares) > 2 and on_return[-2] and not shares[-2] > 0:
            stations[-1] = END
        yield stations.round(DECIMALS)
        if not on_return.any():
            yield (2 + along).round(DECIMALS)
            yield (3 - along).round(DECIMALS)

    def _snapped(self, shares: Array, slack: float, *, mirrored: bool = False) -> Array:
        """Shares of a stroke, freed of rounding where they lie on equal steps or on a joint."""
        shares = shares.clip(0, 1)
        gaps = np.sort(np.abs(np.diff(shares)))
        gaps = gaps[gaps > 0]
        if not len(gaps):
            return shares.round()
        usual = round(1 / gaps[len(gaps) // 2])
        slack = min(slack, 0.3 / max(usual, 1))
        for steps in (self.steps, usual, usual + 1, usual - 1):
            nearest = (shares * steps).round() / max(steps, 1)
            apart = np.abs(shares - nearest)
            on_step = apart <= slack
            if steps > 0 and np.count_nonzero(apart > slack) <= min(2, len(shares) // 5):
                shares = np.where(on_step, nearest, shares)
                break
        else:
            on_step = np.zeros(len(shares), dtype=bool)
        for joint in (1 - each if mirrored else each for each in self.joints):
            shares = np.where(~on_step & (np.abs(shares - joint) <= slack), joint, shares)
        return shares

    def completed(self, stations: Array) -> Raster:
        given = tuple(stations.tolist())
        if given == self.standard:
            return self.standard
        return _completed(self, tuple(sorted(set(given))))


@lru_cache(maxsize=256)
def _completed(track: MotionTrack, stations: tuple[float, ...]) -> Raster:
    if set(stations) <= set(track.standard) and len(stations) > 1.5 * track.steps:
        return track.standard
    strokes = [[each for each in stations if start <= each <= end] for start, end in track.spans]
    steps = [float(np.sort(np.diff(own))[(len(own) - 1) // 2]) for own in strokes if len(own) > 2]
    if max(steps, default=1) > 1.001 * track.coarsest_step:
        return HashedRaster(sorted({*stations, *track.standard}))
    raster = [END]
    for (start, end), own, step in zip(track.spans, strokes, (steps[0], steps[-1]), strict=True):
        raster += stations_between(own, start, end, max(step, 1 / _MOST_STEPS))
    return HashedRaster(sorted(raster))


@lru_cache(maxsize=256)
def _likeliest_first(count: int, steps: int) -> list[Array]:
    """The manual's own step comes first."""
    usual = set(even_raster(steps))
    return sorted(
        (each for each in _arrangements(count) if len(each) == count),
        key=lambda each: not usual.issuperset(each.tolist()) or len(each) < steps,
    )


def _arrangements(count: int) -> list[Array]:
    """Whole tables with the top written twice or once, and then single strokes."""
    found = []
    for steps in ((count - 3) // 2, (count - 2) // 2, (count - 1) // 2):
        if steps >= 3:
            rise, fall = _stroke(steps), 2 + _stroke(steps)
            found += [np.r_[rise, fall, END], np.r_[rise, fall], np.r_[rise, fall[1:]]]
            found.append(np.r_[rise, fall[1:], END])
    if count > 3:
        found += [_stroke(count - 1), 2 + _stroke(count - 1), 3 - _stroke(count - 1)]
        found += [np.r_[2 + _stroke(count - 2), END], 2 + _stroke(count)[1:]]
        found.append(np.r_[2 + _stroke(count - 1)[1:], END])
    unique = {each.tobytes(): each.round(DECIMALS) for each in found}
    return list(unique.values())


def motion_track(
    phases: Phases, steps: int, asked: int, joints: tuple[float, ...] = ()
) -> MotionTrack:
    """`steps` is what the reference takes, and `asked` the fewest that the manual accepts."""
    return MotionTrack((RISE, RETURN), 1 / asked, 1 / FEWEST_STEPS, phases, steps, joints)
