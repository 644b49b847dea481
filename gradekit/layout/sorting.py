"""A grid's cells sorted into numbers and texts."""

import math
import re
from dataclasses import dataclass, field

from gradekit.core.words import all_units, squeezed
from gradekit.files.cells import Cell, Grid, Unreadable
from gradekit.files.formulas import Place
from gradekit.layout.numbers import parse_number

_PLACEHOLDER = "-–—−.…_"
LARGEST = 1e100
"""Beyond this a number is a fault, and would overflow when squared."""
_MARKED_ROW = re.compile(r"(\d{1,3})\s*['′″’\"*)]+")
"""The 11′ of an extra row."""
_ERROR = re.compile(r"#[A-ZА-Я/0]+[!?]?|Err:\d+")


@dataclass
class Cells:
    numbers: dict[Place, float] = field(default_factory=dict)
    """NaN for a cell that was meant to hold a number and does not."""
    texts: dict[Place, str] = field(default_factory=dict)
    units: dict[Place, str] = field(default_factory=dict)
    unreadable: dict[Place, Unreadable] = field(default_factory=dict)


def sort_cells(grid: Grid) -> Cells:
    cells = Cells()
    for place, cell in grid.cells.items():
        if type(cell) is float and abs(cell) <= LARGEST:
            cells.numbers[place] = cell
        elif not isinstance(cell, str) or _ERROR.fullmatch(cell):
            cause = Unreadable("error" if isinstance(cell, str) else "text", str(cell))
            cells.numbers[place] = math.nan
            cells.unreadable[place] = cell if isinstance(cell, Unreadable) else cause
        elif typed := typed_number(cell):
            cells.numbers[place] = typed[0]
            if typed[1]:
                cells.units[place] = typed[1]
        elif cell.strip(_PLACEHOLDER):
            cells.texts[place] = cell
    return cells


def is_number(cell: Cell | None) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and typed_number(cell) is not None)


def typed_number(text: str) -> tuple[float, str] | None:
    """A text that is a number, with or without a unit."""
    if marked := _MARKED_ROW.fullmatch(text):
        return float(marked[1]), ""
    parsed = parse_number(text.lstrip("Øø⌀∅"))
    if parsed is None or abs(parsed[0]) > LARGEST or squeezed(parsed[1]) not in all_units():
        return None
    return parsed
