"""A lab table of measured motion. Nothing is known of its numbers, so it is read by its labels."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from gradekit.core.messages import InputError, Message
from gradekit.core.quantities import Quantity, declare
from gradekit.core.resources import load_toml
from gradekit.core.words import unit_factors
from gradekit.files.cells import Grid, filled_cells
from gradekit.files.folders import read_bytes
from gradekit.files.formats import load
from gradekit.layout.cutting import cut
from gradekit.layout.pieces import Layout, Series
from gradekit.mechanics.arrays import Array
from gradekit.recognition.answers import unreadable_cell
from gradekit.recognition.labels import Level, Lexicon
from gradekit.recognition.scene import series_label
from gradekit.records import entity

_SHORTEST = 2
_MOST_PROBLEMS = 3


@entity
class Measurement:
    """In order of the angle, which is in degrees."""

    quantity: Quantity
    angle: Array
    values: Array


@entity
class _Column:
    quantity: Quantity
    series: Series
    numbers: Array
    has_unit: bool


def read_measurements(path: Path) -> tuple[list[Measurement], list[Message]]:
    """Each quantity, joined from the parts of its table, with notes on what was left out."""
    vocabulary, content = declare("", load_toml("fit.toml")), load(str(path), read_bytes(path))
    grids = content if isinstance(content, list) else [_as_grid(content)]
    named = list(_named_columns(cut(grids, _SHORTEST), Lexicon(vocabulary)))
    angles = [column for column in named if column.quantity.key == vocabulary.axis]
    in_radians = bool(angles) and all(
        not c.has_unit and not np.any(np.abs(c.numbers) > 6.3) and np.any(c.numbers % 1 > 0)
        for c in angles
    )
    found: dict[str, Measurement] = {}
    notes = [Message("fit.radians")] * in_radians
    for column in (column for column in named if column not in angles):
        quantity, cell = column.quantity, column.series.address_of(0)
        earlier, axis, values = found.get(quantity.key), _angles_of(column, angles), column.numbers
        if axis is None:
            notes.append(Message("fit.no_angle", cell=cell))
            continue
        angle = np.degrees(axis) if in_radians else axis
        if dropped := int(np.count_nonzero(np.isnan(angle) & ~np.isnan(values))):
            notes.append(Message("fit.rows_without_angle", symbol=quantity.symbol, count=dropped))
        if earlier and np.isin(angle, earlier.angle).sum() > 1:
            notes.append(Message("fit.repeated", cell=cell))
            continue
        if earlier:
            angle, values = np.append(earlier.angle, angle), np.append(earlier.values, values)
        unreadable = list(column.series.unreadable.items())[:_MOST_PROBLEMS]
        notes += [unreadable_cell(column.series.address_of(i), each) for i, each in unreadable]
        rows = np.flatnonzero(~np.isnan(angle + values))
        rows = rows[np.argsort(angle[rows], kind="stable")]
        if len(rows):
            found[quantity.key] = Measurement(quantity, angle[rows], values[rows])
    if not found:
        raise InputError(Message("fit.needs_columns", file=path))
    return [found[q.key] for q in vocabulary.quantities if q.key in found], notes


def _as_grid(document: Mapping[str, Any]) -> Grid:
    """Lists in JSON or TOML, each as a column under its key."""
    lists = [[key, *value] for key, value in document.items() if isinstance(value, list)]
    return Grid("", dict(filled_cells(zip_longest(*lists))))


def _named_columns(layout: Layout, lexicon: Lexicon) -> Iterator[_Column]:
    for series in (series for table in layout.tables for series in table.series):
        label = series_label(series, lexicon)
        if label.level > Level.HINT:
            key = max(label.namings, key=lambda key: label[key].level)
            quantity = lexicon.vocabulary[key]
            factor = unit_factors(quantity.unit)[label.unit]
            yield _Column(quantity, series, series.numbers * factor, bool(label.unit))


def _angles_of(column: _Column, angles: list[_Column]) -> Array | None:
    """The nearest angles on the same rows, those on the left first."""
    series = column.series
    beside = [
        each
        for each in angles
        if (each.series.grid, each.series.table.is_across) == (series.grid, series.table.is_across)
        and not set(each.series.table.rows).isdisjoint(series.table.rows)
    ]
    if not beside:
        return None
    axis = min(
        beside, key=lambda e: (e.series.line > series.line, abs(e.series.line - series.line))
    )
    by_row = dict(zip(axis.series.table.rows, axis.numbers.tolist(), strict=True))
    return np.array([by_row.get(row, np.nan) for row in series.table.rows])
