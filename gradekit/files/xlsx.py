"""xlsx and xlsm. calamine reads them fast; openpyxl is asked for what calamine leaves out."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gradekit.files.cells import (
    MOST_DENSE_AREA,
    Grid,
    Unreadable,
    check_size,
    filled_cells,
)
from gradekit.files.formulas import column_index
from gradekit.files.xlsx_formulas import defined_names, sheet_formulas

_CHUNK = 2**22
_FILLED = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</)')
_NO_VALUE = re.compile(
    rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*(?!\s|<(?:\w+:)?v(?: [^>]*)?>[^<])"
)
_ZERO_PADDED = re.compile(r"0{2,}")


@dataclass
class _Survey:
    """What a quick look at the sheets' XML shows before anything is built in memory."""

    cells: int = 0
    last_row: int = 0
    sparse: bool = False
    has_errors: bool = False
    has_bare_formulas: bool = False


def read_xlsx(file: str, data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    survey = _survey(file, archive)
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    pads_zeros = re.search(rb'formatCode="0{2,}"', styles)
    if survey.sparse or survey.has_errors or survey.has_bare_formulas or pads_zeros:
        grids = _read_closely(data, survey)
    else:
        grids = read_with_calamine(data)
    return [
        replace(
            grid,
            read_formulas=partial(sheet_formulas, data, grid.name),
            read_names=partial(defined_names, data, grid.name),
        )
        for grid in grids
    ]


def read_with_calamine(data: bytes) -> list[Grid]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
        sheets = (
            (workbook.get_sheet_by_name(sheet.name), sheet.visible != SheetVisibleEnum.Visible)
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        )
        return [
            Grid(sheet.name, dict(filled_cells(sheet.to_python(), sheet.start or (0, 0))), hidden)
            for sheet, hidden in sheets
        ]


def _survey(file: str, archive: zipfile.ZipFile) -> _Survey:
    members = [name for name in archive.namelist() if re.match(r"xl/worksheets/[^/]+\.xml$", name)]
    check_size(file, sheets=len(members))
    survey = _Survey()
    for member in members:
        rows = columns = 0
        for xml in _whole_rows(archive, member):
            if filled := _FILLED.findall(xml):
                survey.cells += len(filled)
                check_size(file, cells=survey.cells)
                rows = max(rows, int(filled[-1][1]))
                used = {letters for letters, _ in filled}
                columns = max(columns, *(column_index(letters.decode()) + 1 for letters in used))
            survey.has_errors |= b't="e"' in xml
            survey.has_bare_formulas |= _NO_VALUE.search(xml) is not None
        survey.last_row = max(survey.last_row, rows)
        survey.sparse |= rows * columns > MOST_DENSE_AREA
    return survey


def _whole_rows(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    with archive.open(member) as stream:
        rest = b""
        while chunk := stream.read(_CHUNK):
            xml = rest + chunk
            last_row = xml.rfind(b"<row ")
            cut = last_row if last_row > 0 else len(xml)
            yield xml[:cut]
            rest = xml[cut:]
        yield rest


def _read_closely(data: bytes, survey: _Survey) -> list[Grid]:
    def rows_by_sheet(*, values: bool) -> Iterator[tuple[Any, Any]]:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                yield sheet, sheet.iter_rows(max_row=survey.last_row or None)

    grids, empty_texts = [], set()
    for sheet, rows in rows_by_sheet(values=True):
        name = sheet.title
        grid = Grid(name, {}, sheet.sheet_state != "visible")
        for index, row in enumerate(rows):
            if row:
                grid.cells.update(filled_cells([map(_stored_value, row)], (index, 0)))
                empty_texts |= {(name, cell.coordinate) for cell in row if cell.data_type == "str"}
        grids.append(grid)
    if survey.has_bare_formulas:
        for grid, (_, rows) in zip(grids, rows_by_sheet(values=False), strict=True):
            for cell in (cell for row in rows for cell in row if cell.data_type == "f"):
                if (grid.name, cell.coordinate) not in empty_texts:
                    grid.cells.setdefault((cell.row - 1, cell.column - 1), Unreadable("no_value"))
    return grids


def _stored_value(cell: Any) -> object:
    if cell.data_type == "e":
        return Unreadable("error", str(cell.value))
    return zero_padded(cell.value, cell.number_format) if cell.value is not None else None


def zero_padded(value: object, number_format: str) -> object:
    """A record book typed as a number keeps the leading zeros that its format shows."""
    if isinstance(value, int | float) and value % 1 == 0 and _ZERO_PADDED.fullmatch(number_format):
        return f"{int(value):0{len(number_format)}}"
    return value
