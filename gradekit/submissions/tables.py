"""The columns of the tables that stand anywhere on a sheet."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.submissions.answers import Column
from gradekit.submissions.cells import Place, Unreadable
from gradekit.submissions.headers import Table, axis_column_of, find_tables
from gradekit.submissions.sheet import Sheet, plain_numbers, read_number, unreadable_cell
from gradekit.submissions.table_rows import data_rows, row_number

_FEWEST_ALONE = 5
"""A lone header over fewer numbers than this is a label among other data."""


@dataclass(frozen=True)
class Found:
    """A column with where it stands, so that the labels around it can claim it."""

    column: Column
    place: Place
    """Its header's column, and the row above its first number."""
    table: tuple[int, int]
    """The first and last column of its table."""
    section: int | None
    """Named by its own header, or by a column of the table."""
    shared_axis: Column | None
    """The axis that it borrows from a table on its left."""


def find_columns(sheet: Sheet) -> list[Found]:
    filled_rows = sorted({row for row, _ in sheet.grid.cells})
    found: list[Found] = []
    for table in find_tables(sheet):
        below = filled_rows[bisect_right(filled_rows, table.row) :]
        parts = list(data_rows(sheet, table, below))
        table.parts = [rows for _, rows in parts]
        is_table = len(table.columns) > 1 or table.left_neighbour is not None
        if is_table or sum(len(rows) for _, rows in parts) >= _FEWEST_ALONE:
            sheet.taken.update((table.row, column) for column in table.columns if parts)
            for section, rows in parts:
                found += _read_part(sheet, table, section, rows)
    return found


def _runs_level(rows: list[int], neighbour: Table) -> bool:
    """A table as long as its neighbour but on other rows cannot borrow from it."""
    beside = [part for part in neighbour.parts if len(part) == len(rows)]
    return rows in beside or not beside


def _read_part(sheet: Sheet, table: Table, section: int | None, rows: list[int]) -> list[Found]:
    numbered, placed = table, table
    while numbered.number_column is None and numbered.left_neighbour:
        numbered = numbered.left_neighbour
    while axis_column_of(sheet, placed) is None and placed.left_neighbour:
        placed = placed.left_neighbour
    numbered, placed = (each if _runs_level(rows, each) else table for each in (numbered, placed))
    axis_column = axis_column_of(sheet, placed)
    row_numbers = None
    # A table with an axis of its own need not run level with its neighbour.
    if numbered is table or placed is not table or axis_column is None:
        row_numbers = np.array([row_number(sheet, r, numbered.number_column) for r in rows], float)
        if np.isnan(row_numbers).mean() > 0.5:
            row_numbers = None
    axis = None
    if axis_column is not None:
        axis = _column(sheet, placed, axis_column, rows, row_numbers, None)
        axis = replace(axis, axis=axis.numbers)
    span = (table.columns[0], table.columns[-1])
    kept = rows if row_numbers is None else np.array(rows)[~np.isnan(row_numbers)].tolist()
    sheet.taken.update(product(kept, range(span[0], span[1] + 1)))
    return [
        Found(
            _column(sheet, table, column, rows, row_numbers, axis.numbers if axis else None),
            (rows[0] - 1, column),
            span,
            sheet.meaning((table.row, column)).section or section,
            axis,
        )
        for column in table.labels
    ]


def _column(
    sheet: Sheet,
    table: Table,
    column: int,
    rows: list[int],
    row_numbers: Array | None,
    axis: Array | None,
) -> Column:
    label = table.labels[column]
    addresses = sheet.grid.addresses(rows, column)
    cells, problems = [sheet.grid.cells.get((row, column), "") for row in rows], {}
    numbers = plain_numbers(cells) * (label.factor or 1.0)
    for index in np.flatnonzero(np.isnan(numbers)).tolist():
        if (rows[index], column) in sheet.numeric or (rows[index], column) in sheet.texts:
            number = read_number(cells[index], label.quantity, label.factor)
            if isinstance(number, Unreadable):
                problems[index] = unreadable_cell(addresses[index], number)
            else:
                numbers[index] = number
    keys = tuple(quantity.key for quantity in label.quantities)
    header = sheet.texts[table.row, column]
    return Column(
        keys,
        header,
        numbers,
        addresses,
        row_numbers,
        axis,
        problems,
        label.factor is not None,
        sheet.standing(label, (table.row, column)),
    )
