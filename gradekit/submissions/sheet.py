"""A grid with its cells sorted into numbers and labels."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Quantity
from gradekit.mechanics.arrays import Array
from gradekit.submissions.cells import Cell, Grid, Place, Unreadable
from gradekit.submissions.labels import Label, Lexicon, Meaning
from gradekit.submissions.numbers import parse_number
from gradekit.submissions.standing import Standing, text_standing
from gradekit.submissions.words import all_units, squeezed, unit_factors

_PLACEHOLDER = "-–—−.…_"
_CAPTION_REACH = 8
_LARGEST = 1e100
"""Beyond this a number is a fault, and would overflow when squared."""


class Sheet:
    def __init__(self, grid: Grid, lexicon: Lexicon) -> None:
        self.grid = grid
        self.lexicon = lexicon
        self.numeric: set[Place] = set()
        """Numbers, and cells that were meant to be numbers."""
        self.texts: dict[Place, str] = {}
        self.taken: set[Place] = set()
        """Cells that an answer has already been read from."""
        for place, cell in sorted(grid.cells.items()):
            if not isinstance(cell, str) or _is_number(cell):
                self.numeric.add(place)
            elif cell.strip(_PLACEHOLDER):
                self.texts[place] = cell

    def meaning(self, place: Place) -> Meaning:
        return self.lexicon.meaning(self.texts.get(place, ""))

    def is_free_number(self, place: Place) -> bool:
        return place in self.numeric and place not in self.taken

    def whole_number(self, place: Place) -> int | None:
        number = read_number(self.grid.cells.get(place, ""), None, None)
        return int(number) if isinstance(number, float) and number % 1 == 0 else None

    def unit_factor(self, place: Place, quantity: Quantity) -> float | None:
        """The factor of a cell that holds just a unit of this quantity."""
        unit = squeezed(self.texts.get(place, ""))
        return unit_factors(quantity.unit).get(unit) if unit else None

    def standing(self, label: Label, place: Place) -> Standing:
        """By the label's own words, else by the nearest caption above that tells."""
        if label.standing is not Standing.PLAIN:
            return label.standing
        above = [
            standing
            for row, standing in self._captions
            if place[0] - _CAPTION_REACH <= row < place[0]
        ]
        return Standing.DRAFT if above and above[-1] is Standing.DRAFT else Standing.PLAIN

    @cached_property
    def _captions(self) -> list[tuple[int, Standing]]:
        filled = Counter(row for row, _ in self.grid.cells)
        return [
            (row, standing)
            for (row, _), text in self.texts.items()
            if filled[row] == 1
            and (standing := text_standing(text))
            and not self.lexicon.meaning(text).value
        ]

    def turned(self) -> "Sheet":
        """What has not been read yet, with rows for columns."""
        cells = {
            (column, row): cell
            for (row, column), cell in self.grid.cells.items()
            if (row, column) not in self.taken
        }
        return Sheet(replace(self.grid, cells=cells, transposed=True), self.lexicon)


def _is_number(text: str) -> bool:
    parsed = parse_number(text)
    return parsed is not None and squeezed(parsed[1]) in all_units()


def plain_numbers(cells: Sequence[Cell]) -> Array:
    """The cells that are numbers already, at once; NaN where `read_number` must look."""
    numbers = np.array([cell if type(cell) is float else math.nan for cell in cells])
    return np.where(np.abs(numbers) <= _LARGEST, numbers, math.nan)


def read_number(cell: Cell, quantity: Quantity | None, factor: float | None) -> float | Unreadable:
    """A cell in the quantity's unit. A unit in the cell wins over the header's `factor`."""
    if isinstance(cell, Unreadable):
        return cell
    if isinstance(cell, str):
        parsed = parse_number(cell)
        units = unit_factors(quantity.unit) if quantity else {"": 1.0}
        if parsed is None or squeezed(parsed[1]) not in units:
            return Unreadable("error" if cell.startswith("#") else "text", cell)
        cell, factor = parsed[0], units[squeezed(parsed[1])] if parsed[1] else factor
    if not math.isfinite(cell) or abs(cell) > _LARGEST:
        return Unreadable("text", str(cell))
    return cell * (factor or 1.0)


def unreadable_cell(address: str, cell: Unreadable) -> Message:
    return Message(f"cell.{cell.cause}", cell=address, text=cell.text[:40])
