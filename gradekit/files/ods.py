"""OpenDocument spreadsheets: calamine's values, with the cells that it shows as empty."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import MOST_DENSE_AREA, Cell, Formulas, Grid, Unreadable, check_size
from gradekit.files.formulas import Place
from gradekit.files.package import Package
from gradekit.files.xlsx import read_with_calamine

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_REFERENCE = re.compile(r"\[\$?('(?:[^']|'')+'|[^.\]]*)\.([$\w]+)(?::[^\]]*\.([$\w]+))?\]")


def read_ods(package: Package) -> list[Grid]:
    # The survey comes first: a few bytes of XML can repeat a cell a billion times.
    names: dict[str, str] = {}
    surveyed = list(_survey(package.file, package, names))
    return [
        replace(
            grid,
            cells=grid.cells | missed,
            read_formulas=partial(_formulas, stored),
            read_names=names.copy,
        )
        for grid, (missed, stored) in zip(read_with_calamine(package.data), surveyed, strict=True)
    ]


def _formulas(stored: dict[Place, str]) -> Formulas:
    return {at: (_in_excel_spelling(text.partition("=")[2]), at) for at, text in stored.items()}


def _in_excel_spelling(formula: str) -> str:
    """
    >>> _in_excel_spelling("MAX([.A1:.A9];[$'J=1'.$B$2])")
    "MAX(A1:A9,'J=1'!$B$2)"
    """

    def reference(match: re.Match[str]) -> str:
        sheet = f"{match[1]}!" if match[1] else ""
        return f"{sheet}{match[2]}:{match[3]}" if match[3] else sheet + match[2]

    return _REFERENCE.sub(reference, formula).replace(";", ",")


def _survey(
    file: str, package: Package, names: dict[str, str]
) -> Iterator[tuple[dict[Place, Cell], dict[Place, str]]]:
    """For each sheet, the cells that calamine would not give as they show, and the formulas.

    The defined names go into `names`.
    """
    sheets = filled = row = width = 0
    missed: dict[Place, Cell] = {}
    formulas: dict[Place, str] = {}
    with package.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                for columns, cell in _filled(element):
                    filled += len(rows) * len(columns)
                    width = max(width, columns.stop)
                    check_size(file, cells=filled)
                    if rows.stop * width > MOST_DENSE_AREA:
                        where = Grid("", {}).address((rows.stop - 1, width - 1))
                        raise InputError(Message("limit.area", file=file, cell=where))
                    if (shown := _as_shown(cell)) is not None:
                        missed.update(dict.fromkeys(product(rows, columns), shown))
                    if formula := cell.get(f"{_TABLE}formula"):
                        formulas.update(dict.fromkeys(product(rows, columns), formula))
                row = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}named-range":
                cells = element.get(f"{_TABLE}cell-range-address")
                names[element.get(f"{_TABLE}name", "")] = _in_excel_spelling(f"[{cells}]")
            elif element.tag == f"{_TABLE}table" and element.get(f"{_TABLE}name") is not None:
                sheets += 1
                check_size(file, sheets=sheets)
                yield missed, formulas
                missed, formulas, row, width = {}, {}, 0, 0


def _filled(row: Element) -> Iterator[tuple[range, Element]]:
    column = 0
    for cell in row:
        columns = range(column, column + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        column = columns.stop
        if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
            yield columns, cell


def _as_shown(cell: Element) -> Cell | None:
    text = "".join(cell.itertext())
    if cell.get(f"{_CALC}value-type") == "error":
        return Unreadable("error", text)
    if cell.get(f"{_TABLE}formula") and not len(cell) and not cell.get(f"{_OFFICE}value-type"):
        return Unreadable("no_value")
    is_padded = re.fullmatch(r"0\d+", text) and cell.get(f"{_OFFICE}value") == text.lstrip("0")
    return text if is_padded else None
