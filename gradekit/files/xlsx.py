"""xlsx and xlsm. calamine reads them fast; openpyxl reads what calamine cannot."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from xml.etree.ElementTree import Element

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gradekit.files.cells import (
    MOST_DENSE_AREA,
    Grid,
    check_size,
    filled_cells,
    first_that_reads,
    zero_padded,
)
from gradekit.files.package import Package
from gradekit.files.sheet_xml import CHUNK, SheetFormulas, Survey, survey

_STYLES = "xl/styles.xml"


def read_xlsx(package: Package) -> list[Grid]:
    file, book = package.file, package.tree(package.main_part)
    parts = dict(_sheet_parts(package, book))
    check_size(file, sheets=len(parts))
    is_large = sum(map(package.size_of, parts.values())) > CHUNK
    padded, surveys = _padded_styles(package), dict[str, Survey]()
    for name, part in parts.items():
        counted = sum(each.cells for each in surveys.values()) if is_large else None
        surveys[name] = survey(file, package, part, padded, counted=counted)
    is_sparse = any(each.rows * each.columns > MOST_DENSE_AREA for each in surveys.values())
    readers: list[Callable[[], list[Grid]]] = [
        partial(read_with_calamine, package.data),
        lambda: read_with_calamine(package.repacked()),
        lambda: _read_with_openpyxl(package.repacked(), surveys),
    ]
    grids = [grid for grid in first_that_reads(readers[2 * is_sparse :]) if grid.name in parts]
    for grid in grids:
        grid.cells.update(surveys[grid.name].unreadable)
        for place, digits in surveys[grid.name].digits.items():
            if isinstance(cell := grid.cells.get(place), float):
                grid.cells[place] = zero_padded(cell, digits)
    return [
        replace(
            grid,
            read_formulas=partial(SheetFormulas, package, parts[grid.name], surveys[grid.name]),
            read_names=partial(_defined_names, book, grid.name),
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


def _read_with_openpyxl(data: bytes, surveys: dict[str, Survey]) -> list[Grid]:
    import openpyxl

    grids = []
    with warnings.catch_warnings(action="ignore"):
        for sheet in openpyxl.load_workbook(io.BytesIO(data), True, data_only=True).worksheets:
            sheet.reset_dimensions()
            rows = sheet.iter_rows(max_row=surveys[sheet.title].rows, values_only=True)
            grids.append(
                Grid(sheet.title, dict(filled_cells(rows)), sheet.sheet_state != "visible")
            )
    return grids


def _sheet_parts(package: Package, book: Element) -> Iterator[tuple[str, str]]:
    links = package.links(package.main_part)
    for sheet in book.iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if links.get(link, "") in package:
            yield sheet.attrib["name"], links[link]


def _padded_styles(package: Package) -> dict[int, int]:
    if not re.search(rb'formatCode="0{2,}"', package.read(_STYLES)):
        return {}
    styles = package.tree(_STYLES)
    digits = {
        each.get("numFmtId"): len(code)
        for each in styles.iterfind("{*}numFmts/*")
        if re.fullmatch("0{2,}", code := each.get("formatCode", ""))
    }
    formats = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/*"))
    return {index: digits[each] for index, each in enumerate(formats) if each in digits}


def _defined_names(book: Element, sheet: str) -> dict[str, str]:
    """The workbook's, and over them this sheet's own."""
    number = str([each.get("name") for each in book.iterfind(".//{*}sheet")].index(sheet))
    entries = sorted(book.iterfind(".//{*}definedName"), key=lambda e: e.get("localSheetId", ""))
    return {
        entry.attrib["name"]: entry.text
        for entry in entries
        if entry.text and entry.get("localSheetId", number) == number
    }
