"""Which rows under a header belong to its table."""

import re
from collections.abc import Iterator

from gradekit.submissions.cells import Place, cell_text
from gradekit.submissions.headers import Table, axis_column_of
from gradekit.submissions.sheet import Sheet
from gradekit.submissions.words import all_units, fold, squeezed

_LONG_GAP = 3
_ROW_NUMBER = re.compile(r"(\d{1,3})(?:[.,]0+)?\s*(?:['*+.)-]+|[^\W\d])?")


def data_rows(
    sheet: Sheet, table: Table, rows: list[int]
) -> Iterator[tuple[int | None, list[int]]]:
    """The table's rows of data, parted wherever they pass to another section."""
    columns = table.columns
    key = table.number_column if table.number_column is not None else axis_column_of(sheet, table)
    part: list[int] = []
    section, last, interrupted = None, table.row, False
    for row in rows:
        places = [(row, column) for column in columns]
        numbers = len(sheet.numeric.intersection(places))
        texts = [place for place in places if place in sheet.texts] if numbers < len(places) else []
        numbered = numbers > 0 and row_number(sheet, row, table.number_column) is not None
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
    if is_counted and row_number(sheet, row, key) in (None, 0):
        return False
    return (row, key) in cells and cells[row, key] not in [cells.get((r, key)) for r in part[:-1]]


def row_number(sheet: Sheet, row: int, column: int | None) -> int | None:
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
