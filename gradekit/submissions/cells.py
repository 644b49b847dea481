"""The grid that every spreadsheet format becomes, and the limits on its size."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Literal

from gradekit.core.messages import InputError, Message

MOST_BYTES = 20 * 2**20
MOST_UNPACKED_BYTES = 200 * 2**20
MOST_SHEETS = 100
MOST_CELLS = 1_000_000
MOST_DENSE_AREA = 4 * MOST_CELLS
"""calamine holds a sheet's whole bounding box in memory, empty cells too."""


@dataclass(frozen=True)
class Unreadable:
    """A cell that was meant to hold a number and does not."""

    cause: Literal["date", "error", "no_value", "text"]
    text: str = ""


Cell = float | str | Unreadable
Place = tuple[int, int]
"""Row and column, from 0."""


@dataclass(frozen=True)
class Grid:
    """The filled cells of a sheet. A text file is one grid with no name."""

    name: str
    cells: dict[Place, Cell]
    transposed: bool = False

    def address(self, place: Place) -> str:
        """
        >>> Grid("J=11", {}).address((4, 27))
        'J=11!AB5'
        """
        row, column = place[::-1] if self.transposed else place
        prefix = f"{self.name}!" if self.name else ""
        return f"{prefix}{_column_letters(column)}{row + 1}"

    def addresses(self, rows: Iterable[int], column: int) -> tuple[str, ...]:
        if self.transposed:
            return tuple(self.address((row, column)) for row in rows)
        start = self.address((0, column)).removesuffix("1")
        return tuple([f"{start}{row + 1}" for row in rows])


@cache
def _column_letters(column: int) -> str:
    higher, letter = divmod(column, 26)
    return (_column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


def filled_cells(
    rows: Iterable[Iterable[object]], start: Place = (0, 0)
) -> Iterator[tuple[Place, Cell]]:
    for row, values in enumerate(rows, start[0]):
        for column, value in enumerate(values, start[1]):
            if type(value) is float or type(value) is int:
                yield (row, column), float(value)
            elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
                yield (row, column), Unreadable("date", str(value).removesuffix(" 00:00:00"))
            elif isinstance(value, Unreadable):
                yield (row, column), value
            elif value is not None and (text := str(value).strip()):
                yield (row, column), text


def check_size(file: str, *, sheets: int = 0, cells: int = 0) -> None:
    if sheets > MOST_SHEETS:
        raise InputError(Message("limit.sheets", file=file, limit=MOST_SHEETS))
    if cells > MOST_CELLS:
        raise InputError(Message("limit.cells", file=file))


def cell_text(cell: Cell | None) -> str:
    """A cell as a name or a code: 12.0 is «12», and an unreadable cell is empty."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell if isinstance(cell, str) else ""
