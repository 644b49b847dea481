"""Short series of their own length, such as a sum for each of twelve rays."""

from collections.abc import Iterator, Sequence

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.mechanics.arrays import Array
from gradekit.recognition.desk import Claim, Desk
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import RIGHT, Match, factors, slack
from gradekit.recognition.placement import Placement
from gradekit.recognition.scene import Strand

_FEWEST_ROWS = 0.3
"""Of those asked for, in a table at another step or in a part of one."""


def claim_list(desk: Desk, quantity: Quantity) -> None:
    """By its values, else by its label. One with no axis may be in any order."""
    whole, found = np.abs(desk.own()[quantity.key]), []
    raster = tuple(map(float, range(len(whole))))
    for strand in (
        strand for strand in desk.strands if not (strand.taken_for or strand.is_counter)
    ):
        for stations in _stations(desk, quantity, strand, len(whole)):
            placement = Placement(stations, raster)
            numbers, expected = (
                np.abs(strand.series.numbers[placement.rows]),
                whole[placement.spots],
            )
            if not quantity.along:
                numbers, expected = np.sort(numbers), np.sort(expected)
            is_named = strand.label[quantity.key].level > Level.HINT
            for factor in factors(quantity, strand.label, desk.truth()):
                given = abs(factor) * numbers
                share = float(np.mean(np.abs(given - expected) <= slack(quantity, expected)))
                if share >= RIGHT or (is_named and 0.3 < np.nansum(given) / expected.sum() < 3):
                    found.append(Match(strand, placement, factor, share))
    taken: list[Match] = []
    for match in sorted(found, key=lambda match: -match.share):
        # One with an axis may be printed in halves.
        if not taken or (quantity.along and _goes_on(match, taken)):
            taken.append(match)
            match.strand.taken_for = quantity.key
    if taken:
        desk.claims[quantity.key] = [
            Claim(match, ("numbers",) if match.is_right else ("label",)) for match in taken
        ]


def _goes_on(match: Match, taken: Sequence[Match]) -> bool:
    is_alike = match.strand.label.name == taken[0].strand.label.name
    return is_alike and all(len(match.given & each.given) < 2 for each in taken)


def _stations(desk: Desk, quantity: Quantity, strand: Strand, size: int) -> Iterator[Array]:
    """Which of the list's rows each row of a series may be."""
    count = len(strand.series.numbers)
    before = [series for series in strand.series.table.series if series.line < strand.series.line]
    asked = desk.truth()[quantity.along] if quantity.along else None
    axes = (rows_along(each.numbers, asked) for each in before[::-1] if asked is not None)
    # Row numbers pass for milliseconds at some rows, so the nearest full axis is taken.
    if found := [rows for rows in axes if rows is not None]:
        most = max(np.count_nonzero(~np.isnan(rows)) for rows in found)
        yield next(rows for rows in found if np.count_nonzero(~np.isnan(rows)) >= most - 1)
        return
    # A closed diagram may repeat its first value at the end.
    if count in (size, size + 1):
        yield np.where(np.arange(count) < size, np.arange(count), np.nan)


def rows_along(axis: Array, asked: Array) -> Array | None:
    """Which of the asked rows each row of a table is, if this is its axis, in a thousandth too."""
    for scale in (1, 0.001):
        rows = (axis * scale - asked[0]) / (asked[1] - asked[0])
        nearest = np.round(rows) + 0.0
        is_asked = (np.abs(rows - nearest) < 0.02) & (nearest >= 0) & (nearest < len(asked))
        if len(set(nearest[is_asked].tolist())) >= _FEWEST_ROWS * len(asked):
            return np.where(is_asked, nearest, np.nan)
    return None
