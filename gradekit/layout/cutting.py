"""From grids to a layout."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import TypeVar

import numpy as np

from gradekit.core.words import all_units, squeezed
from gradekit.files.cells import Grid, Unreadable
from gradekit.files.formulas import Place
from gradekit.layout.orientation import laid_across
from gradekit.layout.pieces import Layout, Series, Table, Text
from gradekit.layout.singles import find_singles
from gradekit.layout.sorting import Cells, sort_cells
from gradekit.layout.tables import Rectangle, Scanner, by_line

_HEADER_REACH = 6
"""Rows that may stand between a header and its first number: units, a caption, empty ones."""
_NUMBERS = re.compile(r"[\d\s.,]+")
_Content = TypeVar("_Content")


def cut(grids: Sequence[Grid], shortest: int = 5) -> Layout:
    """A run of fewer than `shortest` numbers is no series."""
    layout = Layout(list(grids), [], [], [])
    for grid in grids:
        cells = sort_cells(grid)
        across = laid_across(cells.numbers)
        free = dict(cells.numbers)
        for place in across:
            del free[place]
        tables, free = _tables(grid, cells, free, shortest, is_across=False)
        # What a table leaves, such as its row of totals, may be a series the other way.
        turned = _turned(free | {place: cells.numbers[place] for place in across})
        tables_across, turned = _tables(grid, cells, turned, shortest, is_across=True)
        tables += tables_across
        free = _turned(turned)
        if across:
            tables_down, free = _tables(grid, cells, free, shortest, is_across=False)
            tables += tables_down
        layout.tables.extend(sorted(tables, key=lambda table: table.series[0].place))
        layout.singles.extend(find_singles(grid, cells, free))
        layout.texts.extend(Text(grid, *item) for item in sorted(cells.texts.items()))
    return layout


def _turned(cells: Mapping[Place, _Content]) -> dict[Place, _Content]:
    return {(column, row): cell for (row, column), cell in cells.items()}


def _tables(
    grid: Grid, cells: Cells, numbers: dict[Place, float], shortest: int, *, is_across: bool
) -> tuple[list[Table], dict[Place, float]]:
    """The tables among these numbers, and the numbers that they leave."""
    if len(numbers) < shortest:
        return [], numbers
    texts = _turned(cells.texts) if is_across else cells.texts
    lines, tables = by_line(numbers), []
    scanner = Scanner(lines, texts, shortest)
    ends: dict[tuple[range, int], tuple[int, tuple[str, ...]]] = {}
    for found in scanner.rectangles():
        caption = _caption(found, texts)
        table = Table(grid, is_across, found.rows, texts[caption] if caption else "")
        headers = {line: _header(found, line, texts, numbers, caption) for line in found.lines}
        is_headless = 2 * sum(map(bool, headers.values())) <= len(headers)
        for line, labels in headers.items():
            # A table's second part goes by the header of its first.
            end, earlier = ends.get((found.lines, line), (-math.inf, ()))
            if is_headless and found.rows[0] - end <= _HEADER_REACH and len(headers) > 1:
                labels += earlier
            ends[found.lines, line] = found.rows[-1], labels
            table.series.append(_series(table, line, labels, lines[line], cells))
        tables.append(table)
    return tables, scanner.left_over()


def _series(
    table: Table, line: int, labels: tuple[str, ...], by_row: Mapping[int, float], cells: Cells
) -> Series:
    values = np.fromiter(map(by_row.get, table.rows, repeat(math.nan)), float, len(table.rows))
    unreadable = {}
    for index in np.isnan(values).nonzero()[0].tolist():
        place = table.place(table.rows[index], line)
        if place in cells.texts or place in cells.unreadable:
            unreadable[index] = cells.unreadable.get(place) or Unreadable(
                "text", cells.texts[place]
            )
    typed = (cells.units.get(table.place(row, line)) for row in table.rows) if cells.units else ()
    units = {index: unit for index, unit in enumerate(typed) if unit}
    return Series(table, line, values, labels, units, unreadable)


def _caption(found: Rectangle, texts: Mapping[Place, str]) -> Place | None:
    has_header = False
    for row in range(found.top - 1, found.top - _HEADER_REACH - 1, -1):
        filled = [(row, line) for line in found.lines if (row, line) in texts]
        if has_header and len(filled) == 1 and len(found.lines) > 2:
            return filled[0]
        has_header |= len(filled) > max(1, len(found.lines) / 3)
    return None


def _header(
    found: Rectangle,
    line: int,
    texts: Mapping[Place, str],
    numbers: Mapping[Place, float],
    caption: Place | None,
) -> tuple[str, ...]:
    labels: list[str] = []
    top = found.top
    for row in range(found.top - 1, found.top - _HEADER_REACH - 1, -1):
        text = texts.get((row, line))
        is_by_a_value = (row, line + 1) in numbers or (row, line - 1) in numbers
        if is_by_a_value and row < found.top - 1:
            break
        if labels and caption and row <= caption[0] and line == found.lines[0]:
            break
        if (row, line) in numbers or (labels and top - row > 2):
            break
        if text:
            labels.append(text)
            top = row
    if labels:
        labels += _merged_over(labels, (top - 1, line), found.lines[0], texts)
    return tuple(labels[:3])


def _merged_over(
    labels: Sequence[str], place: Place, first_line: int, texts: Mapping[Place, str]
) -> list[str]:
    """One merged cell may name several lines that differ in their unit or in a number."""
    row, line = place
    owner = next((each for each in range(line, first_line - 1, -1) if (row, each) in texts), None)
    if owner is None:
        return []
    is_unit = all(squeezed(text[:40]) in all_units() for text in labels)
    is_sibling = _NUMBERS.sub("", labels[-1]) == _NUMBERS.sub("", texts.get((row + 1, owner), ""))
    return [texts[row, owner]] if is_unit or is_sibling else []
