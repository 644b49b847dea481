"""OpenDocument spreadsheets: calamine's values, with the cells that it shows as empty."""

import re
import zipfile
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from gradekit.core.messages import InputError, Message
from gradekit.submissions.cells import MOST_DENSE_AREA, Cell, Grid, Place, Unreadable, check_size
from gradekit.submissions.xlsx import read_with_calamine

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def read_ods(file: str, data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    # The survey comes first: a few bytes of XML can repeat a cell a billion times.
    missed = list(_survey(file, archive))
    grids = read_with_calamine(data)
    for grid, cells in zip(grids, missed, strict=True):
        grid.cells.update(cells)
    return grids


def _survey(file: str, archive: zipfile.ZipFile) -> Iterator[dict[Place, Cell]]:
    """For each sheet, the cells that calamine would not give as they show."""
    sheets = filled = row = width = 0
    missed: dict[Place, Cell] = {}
    with archive.open("content.xml") as stream:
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
                row = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}table" and element.get(f"{_TABLE}name") is not None:
                sheets += 1
                check_size(file, sheets=sheets)
                yield missed
                missed, row, width = {}, 0, 0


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
