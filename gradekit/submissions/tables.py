"""Tables: a header row over rows of numbers, anywhere on a sheet."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, product

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.submissions.answers import Column
from gradekit.submissions.cells import Place, Unreadable, cell_text
from gradekit.submissions.labels import Label
from gradekit.submissions.sheet import Sheet, plain_numbers, read_number, unreadable_cell
from gradekit.submissions.words import all_units, fold, squeezed

_HEADER_REACH = 6
"""Rows that may stand between a header and its first number: units, a caption, empty ones."""
_LONG_GAP = 3
_FEWEST_ALONE = 5
"""A lone header over fewer numbers than this is a label among other data."""
_ROW_NUMBER = re.compile(r"(\d{1,3})(?:[.,]0+)?\s*(?:['*+.)-]+|[^\W\d])?")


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


@dataclass
class _Table:
    row: int
    labels: dict[int, Label] = field(default_factory=dict)
    number_column: int | None = None
    section_column: int | None = None
    left_neighbour: "_Table | None" = None
    parts: list[list[int]] = field(default_factory=list)

    @property
    def columns(self) -> list[int]:
        extra = (self.number_column, self.section_column)
        return sorted([*self.labels, *(column for column in extra if column is not None)])


def find_columns(sheet: Sheet) -> list[Found]:
    filled_rows = sorted({row for row, _ in sheet.grid.cells})
    found: list[Found] = []
    for table in _tables(sheet):
        below = filled_rows[bisect_right(filled_rows, table.row) :]
        parts = list(_parts(sheet, table, below))
        table.parts = [rows for _, rows in parts]
        is_table = len(table.columns) > 1 or table.left_neighbour is not None
        if is_table or sum(len(rows) for _, rows in parts) >= _FEWEST_ALONE:
            sheet.taken.update((table.row, column) for column in table.columns if parts)
            for section, rows in parts:
                found += _read_part(sheet, table, section, rows)
    return found


def _tables(sheet: Sheet) -> Iterator[_Table]:
    header_rows: dict[int, list[int]] = defaultdict(list)
    for place in sheet.texts:
        meaning = sheet.meaning(place)
        is_header = meaning.column or meaning.is_row_number or meaning.is_section_word
        if is_header and _heads_numbers(sheet, place):
            header_rows[place[0]].append(place[1])
    for row, columns in header_rows.items():
        yield from (table for table in _split_header_row(sheet, row, columns) if table.labels)


def _heads_numbers(sheet: Sheet, place: Place) -> bool:
    row, column = place
    if (row, column + 1) in sheet.numeric and (row + 1, column) not in sheet.numeric:
        return False
    for below in ((row + step, column) for step in range(1, _HEADER_REACH + 1)):
        if below in sheet.numeric:
            return True
        meaning = sheet.meaning(below)
        if meaning.column or meaning.is_row_number:
            return False
    # Its first rows may be left empty, as ρ's is.
    beside = (sheet.meaning((row, column + step)) for step in (-1, 1))
    return any(meaning.column or meaning.is_row_number for meaning in beside)


def _split_header_row(sheet: Sheet, row: int, columns: list[int]) -> Iterator[_Table]:
    """A new table starts at a header that repeats one of the last, or after an empty column."""
    table, previous = _Table(row), columns[0]
    for column in columns:
        meaning = sheet.meaning((row, column))
        label = meaning.column and _with_unit_row(sheet, (row, column), meaning.column)
        if meaning.is_row_number and _counts(sheet, (row, column)):
            label = None
        between = range(previous + 1, column)
        gap = any(
            (row, c) not in sheet.texts and (row + 1, c) not in sheet.numeric for c in between
        )
        repeats = (
            (meaning.is_row_number and not label and table.number_column is not None)
            or (meaning.is_section_word and table.section_column is not None)
            or (label is not None and len(label.quantities) == 1 and label in table.labels.values())
        )
        if gap or repeats:
            yield table
            table = _Table(row, left_neighbour=table)
        if label:
            table.labels[column] = label
        elif meaning.is_row_number:
            table.number_column = column
        else:
            table.section_column = column
        previous = column
    if table.number_column is None and not table.left_neighbour:
        table.number_column = _number_column_above(sheet, table)
    yield table


def _counts(sheet: Sheet, header: Place) -> bool:
    below = (sheet.whole_number((header[0] + step, header[1])) for step in range(1, _HEADER_REACH))
    return any(first is not None and second == first + 1 for first, second in pairwise(below))


def _number_column_above(sheet: Sheet, table: _Table) -> int | None:
    """In a header of two rows, «i» often spans both and is stored in the upper."""
    for column in range(max(table.columns[0] - 3, 0), table.columns[0]):
        above, own = (table.row - 1, column), (table.row, column)
        if sheet.meaning(above).is_row_number and own not in sheet.grid.cells:
            return column
    return None


def _with_unit_row(sheet: Sheet, place: Place, label: Label) -> Label:
    below = sheet.unit_factor((place[0] + 1, place[1]), label.quantity)
    return replace(label, factor=below or label.factor)


def _axis_column(sheet: Sheet, table: _Table) -> int | None:
    axis = (sheet.lexicon.vocabulary[sheet.lexicon.vocabulary.axis],)
    return next((c for c, label in table.labels.items() if label.quantities == axis), None)


def _parts(sheet: Sheet, table: _Table, rows: list[int]) -> Iterator[tuple[int | None, list[int]]]:
    """The table's rows of data, parted wherever they pass to another section."""
    columns = table.columns
    key = table.number_column if table.number_column is not None else _axis_column(sheet, table)
    part: list[int] = []
    section, last, interrupted = None, table.row, False
    for row in rows:
        places = [(row, column) for column in columns]
        numbers = len(sheet.numeric.intersection(places))
        texts = [place for place in places if place in sheet.texts] if numbers < len(places) else []
        numbered = numbers > 0 and _row_number(sheet, row, table.number_column) is not None
        meanings = [sheet.meaning(place) for place in texts]
        if not numbered and any(m.column or m.is_row_number for m in meanings):
            if not _is_unit_row(sheet, texts):
                break
        elif not numbered and _holds_labelled_value(sheet, row, columns):
            interrupted = True
        elif not numbered and numbers <= len(texts) and (texts or not numbers):
            interrupted |= len(texts) > 1 and not _is_unit_row(sheet, texts)
            if part and _names_section(sheet, row, columns):
                yield section, part
                part, interrupted = [], False
        elif numbers and not (not part and _numbers_the_columns(sheet, row, columns)):
            is_apart = interrupted or row - last > _LONG_GAP + 1
            if is_apart and not _continues(sheet, key, part, row, interrupted=interrupted):
                break
            named = _row_section(sheet, row, table.section_column)
            if part and named not in (None, section):
                yield section, part
                part = []
            section = named if named is not None else section
            part.append(row)
            last, interrupted = row, False
    if part:
        yield section, part


def _holds_labelled_value(sheet: Sheet, row: int, columns: list[int]) -> bool:
    """A value under a table may stand in its columns, with its label or «max» beside them."""
    first = columns[0]
    if any(
        sheet.lexicon.extreme_of(sheet.texts.get((row, c), ""))
        for c in range(first - 1, columns[-1])
    ):
        return True
    return (row, first) in sheet.numeric and sheet.meaning((row, first - 1)).value is not None


def _runs_level(rows: list[int], neighbour: _Table) -> bool:
    """A table as long as its neighbour but on other rows cannot borrow from it."""
    beside = [part for part in neighbour.parts if len(part) == len(rows)]
    return rows in beside or not beside


def _is_unit_row(sheet: Sheet, texts: list[Place]) -> bool:
    return all(squeezed(sheet.texts[place]) in all_units() for place in texts)


def _names_section(sheet: Sheet, row: int, columns: list[int]) -> bool:
    meanings = (sheet.meaning((row, c)) for c in range(columns[0] - 2, columns[-1] + 1))
    return any(m.section is not None or m.is_section_word for m in meanings)


def _numbers_the_columns(sheet: Sheet, row: int, columns: list[int]) -> bool:
    """GOST tables put 1, 2, 3… under the header."""
    numbers = [sheet.whole_number((row, column)) for column in columns]
    offsets = {
        None if n is None else n - column for n, column in zip(numbers, columns, strict=True)
    }
    return len(columns) > 2 and len(offsets) == 1 and None not in offsets


def _continues(
    sheet: Sheet, key: int | None, part: list[int], row: int, *, interrupted: bool
) -> bool:
    """After a gap or a strange header, only rows that the table lacks so far can be its own."""
    if key is None or not part:
        return not interrupted or not part
    cells = sheet.grid.cells
    is_counted = all(sheet.whole_number((r, key)) is not None for r in part[:3])
    if is_counted and _row_number(sheet, row, key) in (None, 0):
        return False
    return (row, key) in cells and cells[row, key] not in [cells.get((r, key)) for r in part[:-1]]


def _row_number(sheet: Sheet, row: int, column: int | None) -> int | None:
    """11, and the 11′ or 11а of an extra row."""
    if column is None:
        return None
    cell = sheet.grid.cells.get((row, column))
    if isinstance(cell, float):
        return int(cell) if 0 <= cell < 1000 else None
    match = _ROW_NUMBER.fullmatch(fold(cell_text(cell)))
    return int(match[1]) if match else None


def _row_section(sheet: Sheet, row: int, column: int | None) -> int | None:
    if column is None:
        return None
    return sheet.whole_number((row, column)) or sheet.meaning((row, column)).section


def _read_part(sheet: Sheet, table: _Table, section: int | None, rows: list[int]) -> list[Found]:
    numbered, placed = table, table
    while numbered.number_column is None and numbered.left_neighbour:
        numbered = numbered.left_neighbour
    while _axis_column(sheet, placed) is None and placed.left_neighbour:
        placed = placed.left_neighbour
    numbered, placed = (each if _runs_level(rows, each) else table for each in (numbered, placed))
    axis_column = _axis_column(sheet, placed)
    row_numbers = None
    # A table with an axis of its own need not run level with its neighbour.
    if numbered is table or placed is not table or axis_column is None:
        row_numbers = np.array([_row_number(sheet, r, numbered.number_column) for r in rows], float)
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
    table: _Table,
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
