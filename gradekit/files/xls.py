"""Excel 97–2003 workbooks. Read by xlrd, since calamine shows their error cells as empty."""

import io
import re
from typing import Any

import xlrd

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import Grid, Unreadable, check_size, filled_cells, zero_padded


def read_xls(file: str, data: bytes) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(Message("kind.protected", file=file)) from error
        raise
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
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        code = style.format_str if style else ""
        return zero_padded(cell.value, len(code)) if re.fullmatch("0{2,}", code) else cell.value
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
