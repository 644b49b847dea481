"""The grid that every spreadsheet format becomes, and the limits on its size."""

import datetime
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import PurePosixPath
from typing import Literal, TypeVar

from gradekit.core.messages import InputError, Location, Message
from gradekit.files.formulas import Place, column_letters, filled_to, without_names
from gradekit.records import entity, record

MOST_BYTES = 20 * 2**20
MOST_UNPACKED_BYTES = 200 * 2**20
MOST_SHEETS = 100
MOST_PAGES = 300
MOST_CELLS = 1_000_000
MOST_DENSE_AREA = 4 * MOST_CELLS
"""calamine holds a sheet's whole bounding box in memory, empty cells too."""


@record
class Unreadable:
    """A cell that was meant to hold a number and does not."""

    cause: Literal["date", "error", "no_value", "text"]
    text: str = ""


Cell = float | str | Unreadable
_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
Formulas = Mapping[Place, tuple[str, Place]]
"""A cell's formula without its «=», and the cell that it was written for and filled from."""


@entity
class Grid:
    """The filled cells of a sheet. A text file or a note is one grid with no name."""

    name: str
    cells: dict[Place, Cell]
    is_hidden: bool = False
    read_formulas: Callable[[], Formulas] = dict
    """Called only when a formula is wanted."""
    read_names: Callable[[], Mapping[str, str]] = dict
    """The reference that each defined name stands for."""

    file: str = ""
    """Its path within a work of several files."""
    locate: Callable[[Place, Place], Message] | None = None
    """For running text, the words for a run of cells: its rows are not the note's own."""
    sentence_rows: Collection[int] = ()
    is_note: bool = False
    is_outranked: bool = False
    """A note beside a workbook, or a workbook beside a newer one."""
    unread: Sequence[Place] = ()
    """Where a note has objects, such as MathType's equations, whose text cannot be had."""
    pictured: Sequence[Place] = ()
    """Where it has a table or a page that is only a picture."""

    @property
    def is_secondary(self) -> bool:
        """What it holds counts only where no other grid has the answer."""
        return self.is_hidden or self.is_outranked

    @property
    def has_formulas(self) -> bool:
        """Whether its format lets them be read."""
        return self.read_formulas is not dict

    def is_prose(self, place: Place) -> bool:
        return place[0] in self.sentence_rows

    @cached_property
    def prefix(self) -> str:
        return (self.file and f"[{self.file}]") + (self.name and f"{self.name}!")

    @cached_property
    def titles(self) -> list[str]:
        """The names of its sheet, its file and the folders around that, the nearest first."""
        path = PurePosixPath(self.file)
        return [title for title in (self.name, path.stem, *path.parent.parts[::-1]) if title]

    def address(self, place: Place, last: Place | None = None) -> str:
        """
        >>> Grid("J=11", {}).address((4, 27)), Grid("", {}, file="a.csv").address((0, 0), (2, 0))
        ('J=11!AB5', '[a.csv]A1:A3')
        """
        if self.locate:
            words = self.locate(place, last or place)
            return Location(
                Message("place.in", file=self.file, place=words) if self.file else words
            )
        first = f"{self.prefix}{column_letters(place[1])}{place[0] + 1}"
        return f"{first}:{column_letters(last[1])}{last[0] + 1}" if last else first

    def typed_formula(self, place: Place) -> str:
        """In Excel's English spelling; empty where there is none."""
        text, origin = self._formulas.get(place, ("", place))
        return filled_to(text, place[0] - origin[0], place[1] - origin[1])

    def formula(self, place: Place) -> str:
        """The same, with references in place of defined names."""
        typed = self.typed_formula(place)
        return without_names(typed, self._names) if typed and self._names else typed

    @cached_property
    def _names(self) -> dict[str, str]:
        return {name.casefold(): target for name, target in _spared(self.read_names).items()}

    @cached_property
    def _formulas(self) -> Formulas:
        return _spared(self.read_formulas)


class Sheets:
    """Finds the sheet that a formula refers to."""

    def __init__(self, grids: Iterable[Grid]) -> None:
        self._by_name = {(grid.file, grid.name): grid for grid in grids}

    def named(self, sheet: str, within: Grid) -> Grid | None:
        return self._by_name.get((within.file, sheet)) if sheet else within


def _spared(read: Callable[[], Mapping[_Key, _Value]]) -> Mapping[_Key, _Value]:
    try:
        return read()
    # The values are read already, and no fault in the formulas may lose them.
    except Exception:
        return {}


def filled_cells(
    rows: Iterable[Iterable[object]], start: Place = (0, 0)
) -> Iterator[tuple[Place, Cell]]:
    for row, values in enumerate(rows, start[0]):
        for column, value in enumerate(values, start[1]):
            if type(value) is float:
                yield (row, column), value
            elif value == "":
                continue
            elif type(value) is int:
                yield (row, column), float(value)
            elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
                yield (row, column), Unreadable("date", str(value).removesuffix(" 00:00:00"))
            elif isinstance(value, Unreadable):
                yield (row, column), value
            elif value is not None and (text := str(value).strip()):
                yield (row, column), text


def zero_padded(number: float, digits: int) -> float | str:
    """A record book typed as a number keeps the leading zeros that its format shows."""
    return f"{int(number):0{digits}}" if number % 1 == 0 else number


def first_that_reads(readers: Sequence[Callable[[], list[Grid]]]) -> list[Grid]:
    """One library may refuse a file that another opens."""
    for read in readers[:-1]:
        try:
            return read()
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        # A Rust panic is no Exception at all.
        except BaseException:
            continue
    return readers[-1]()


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
