"""Header rows: where tables start, and what their columns are."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from gradekit.submissions.cells import Place
from gradekit.submissions.labels import Label
from gradekit.submissions.sheet import Sheet

_HEADER_REACH = 6
"""Rows that may stand between a header and its first number: units, a caption, empty ones."""


@dataclass
class Table:
    row: int
    labels: dict[int, Label] = field(default_factory=dict)
    number_column: int | None = None
    section_column: int | None = None
    left_neighbour: "Table | None" = None
    parts: list[list[int]] = field(default_factory=list)

    @property
    def columns(self) -> list[int]:
        extra = (self.number_column, self.section_column)
        return sorted([*self.labels, *(column for column in extra if column is not None)])


def find_tables(sheet: Sheet) -> Iterator[Table]:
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


def _split_header_row(sheet: Sheet, row: int, columns: list[int]) -> Iterator[Table]:
    """A new table starts at a header that repeats one of the last, or after an empty column."""
    table, previous = Table(row), columns[0]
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
            table = Table(row, left_neighbour=table)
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


def _number_column_above(sheet: Sheet, table: Table) -> int | None:
    """In a header of two rows, «i» often spans both and is stored in the upper."""
    for column in range(max(table.columns[0] - 3, 0), table.columns[0]):
        above, own = (table.row - 1, column), (table.row, column)
        if sheet.meaning(above).is_row_number and own not in sheet.grid.cells:
            return column
    return None


def _with_unit_row(sheet: Sheet, place: Place, label: Label) -> Label:
    below = sheet.unit_factor((place[0] + 1, place[1]), label.quantity)
    return replace(label, factor=below or label.factor)


def axis_column_of(sheet: Sheet, table: Table) -> int | None:
    axis = (sheet.lexicon.vocabulary[sheet.lexicon.vocabulary.axis],)
    return next((c for c, label in table.labels.items() if label.quantities == axis), None)
