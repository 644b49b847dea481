"""Excel's binary workbooks. calamine reads them, once their records show that it may."""

import struct
from collections.abc import Iterator

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import MOST_DENSE_AREA, Grid, Unreadable, check_size
from gradekit.files.formulas import Place
from gradekit.files.package import Package
from gradekit.files.xlsx import read_with_calamine

_ROW, _FIRST_FILLED, _LAST_FILLED, _SHEET = 0, 2, 11, 156
_ERROR_RECORDS = (3, 11)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_MOST_RECORDS = 5_000_000


def read_xlsb(package: Package) -> list[Grid]:
    book, links = package.main_part, package.links(package.main_part)
    sheets = dict(_sheet(body) for kind, body in _records(package, book) if kind == _SHEET)
    check_size(package.file, sheets=len(sheets))
    errors, count = {}, 0
    for name, link in sheets.items():
        errors[name], filled = _survey(package, links.get(link, ""))
        count += filled
        check_size(package.file, cells=count)
    grids = read_with_calamine(package.data)
    for grid in grids:
        grid.cells.update(errors.get(grid.name, {}))
    return grids


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    """Each has its kind and its length in groups of seven bits."""
    data, at = package.read(part), 0
    for _ in range(_MOST_RECORDS):
        if at >= len(data):
            return
        head = []
        for _ in range(2):
            number = shift = 0
            while True:
                number |= (data[at] & 0x7F) << shift
                at, shift = at + 1, shift + 7
                if data[at - 1] < 0x80 or shift > 21:
                    break
            head.append(number)
        yield head[0], data[at : at + head[1]]
        at += head[1]
    raise InputError(Message("limit.cells", file=package.file))


def _sheet(body: bytes) -> tuple[str, str]:
    """Its name, and the id of its part."""
    texts, at = [], 8
    for _ in range(2):
        (length,) = struct.unpack_from("<i", body, at)
        end = at + 4 + 2 * max(length, 0)
        texts.append(body[at + 4 : end].decode("utf-16-le"))
        at = end
    return texts[1], texts[0]


def _survey(package: Package, part: str) -> tuple[dict[Place, Unreadable], int]:
    """The error cells, which calamine shows as empty, and the count of all that are filled."""
    errors, count, row, width = {}, 0, 0, 0
    for kind, body in _records(package, part):
        if kind == _ROW:
            row = int.from_bytes(body[:4], "little")
        elif _FIRST_FILLED <= kind <= _LAST_FILLED:
            column = int.from_bytes(body[:4], "little")
            count, width = count + 1, max(width, column + 1)
            check_size(package.file, cells=count)
            if (row + 1) * width > MOST_DENSE_AREA:
                cell = Grid("", {}).address((row, min(width, 16384) - 1))
                raise InputError(Message("limit.area", file=package.file, cell=cell))
            if kind in _ERROR_RECORDS:
                errors[row, column] = Unreadable("error", _ERRORS.get(body[8], "#N/A"))
    return errors, count
