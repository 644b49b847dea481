"""Excel 97–2003 workbooks. xlrd comes first, since calamine shows error cells as empty."""

import io
import re
from functools import partial
from typing import Any

import xlrd

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import (
    Grid,
    Unreadable,
    check_size,
    filled_cells,
    first_that_reads,
    zero_padded,
)
from gradekit.files.xlsx import read_with_calamine


def read_xls(file: str, data: bytes) -> list[Grid]:
    return first_that_reads(
        [
            partial(_read_with_xlrd, file, data, has_formats=True),
            partial(_read_with_xlrd, file, data, has_formats=False),
            partial(read_with_calamine, data),
        ]
    )


def _read_with_xlrd(file: str, data: bytes, *, has_formats: bool) -> list[Grid]:
    def opened(code_page: str | None) -> Any:
        return xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            encoding_override=code_page,
            formatting_info=has_formats,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )

    try:
        book = opened(None if has_formats else "cp1251")
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(Message("kind.protected", file=file)) from error
        raise
    # Excel 95 took the system's code page where a file named none, or a Western one by mistake.
    if book.biff_version < 80 and book.codepage in (None, 1252):
        book = opened("cp1251")
    check_size(file, sheets=book.nsheets)
    grids: list[Grid] = []
    for sheet in book:
        rows = ([_stored_value(book, cell) for cell in row] for row in sheet.get_rows())
        grids.append(Grid(sheet.name, dict(filled_cells(rows)), bool(sheet.visibility)))
        check_size(file, cells=sum(len(grid.cells) for grid in grids))
    return grids


def _stored_value(book: Any, cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable("error", xlrd.error_text_from_code.get(cell.value, ""))
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        except OverflowError:
            return Unreadable("date")
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        has_format = book.formatting_info and cell.xf_index < len(book.xf_list)
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key) if has_format else None
        code = style.format_str if style else ""
        return zero_padded(cell.value, len(code)) if re.fullmatch("0{2,}", code) else cell.value
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
