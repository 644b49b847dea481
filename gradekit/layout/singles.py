"""Numbers that stand outside tables, with the texts around them."""

import re
from collections.abc import Iterable, Iterator, Mapping

from gradekit.core.words import all_units, squeezed
from gradekit.files.cells import Grid, Unreadable
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Single
from gradekit.layout.sorting import Cells, typed_number
from gradekit.layout.statements import stated_numbers

REACH = 8
"""How far from its label a value may stand: merged cells look empty."""
_WIDEST_TABLE = 40
_MOST_MATES = 16
_MOST_TEXTS = 4
_LONGEST_LEAD = 120
_MEANT_AS_NUMBER = re.compile(r"\W{0,2}\d[\d.,\s]*\S{0,6}")


def find_singles(grid: Grid, cells: Cells, free: Mapping[Place, float]) -> Iterator[Single]:
    finder = _Finder(grid, cells, free)
    for place in sorted(free):
        yield finder.at(place, cells.unreadable.get(place, free[place]))
    for place, text in cells.texts.items():
        is_label = (place[0], place[1] + 1) in cells.numbers
        if _MEANT_AS_NUMBER.fullmatch(text) and not (is_label or grid.is_prose(place)):
            yield finder.at(place, Unreadable("text", text))
        elif ";" in text and (several := finder.several(place, text)):
            yield from several
        elif any(map(str.isdigit, text)):
            # A formula on a line of its own is led to by the line above.
            above = cells.texts.get((place[0] - 1, 0), "") if grid.is_prose(place) else ""
            for lead, number, unit, earlier in stated_numbers(text):
                context = earlier or above[-_LONGEST_LEAD:] * (not above.endswith("."))
                yield Single(grid, place, number, unit, (lead,), (context,), is_in_text=True)


class _Finder:
    def __init__(self, grid: Grid, cells: Cells, free: Mapping[Place, float]) -> None:
        self._grid = grid
        self._cells = cells
        self._free = free

    def at(self, place: Place, number: float | Unreadable) -> Single:
        left, right, up, down = (
            self._mates(place, way) for way in ((0, -1), (0, 1), (-1, 0), (1, 0))
        )
        row, column = place
        return Single(
            self._grid,
            place,
            number,
            self._cells.units.get(place, ""),
            own_names(self._before(row, column - left), left, left + right + 1),
            self._above(row - up, column),
            self._after(row, column + right),
            (left + right + 1, up + down + 1),
        )

    def several(self, place: Place, text: str) -> list[Single]:
        """«150; 10000» by «k1; k2», each with the name and the unit in its own place."""
        numbers = [typed for piece in text.split(";") if (typed := typed_number(piece.strip()))]

        def pieces(texts: Iterable[str], marks: str) -> list[str]:
            split = (re.split(mark, each) for each in texts for mark in marks)
            return next((each for each in split if len(each) == len(numbers)), [])

        if len(numbers) <= text.count(";"):
            return []
        names = pieces((*self._before(*place), *self._above(*place)[:1]), ";,")
        after = self._after(*place)[:1]
        units = pieces(after, ";") or [*(after or ("",))] * len(numbers)
        units = [unit.strip() * _is_unit(unit.strip()) for unit in units]
        return [
            Single(self._grid, place, number, own or unit, (name.strip(),), ("",), is_in_text=True)
            for (number, own), name, unit in zip(numbers, names, units, strict=False)
        ]

    def _mates(self, place: Place, way: Place) -> int:
        count = 1
        while (
            count <= _MOST_MATES
            and (place[0] + count * way[0], place[1] + count * way[1]) in self._free
        ):
            count += 1
        return count - 1

    def _before(self, row: int, column: int) -> tuple[str, ...]:
        found: list[str] = []
        blanks = 0
        # A total stands under its column, however far from the row's name.
        is_total = (row - 1, column) in self._cells.numbers and (row - 1, column) not in self._free
        reach = _WIDEST_TABLE if is_total else REACH
        while (column := column - 1) >= 0 and len(found) < _MOST_TEXTS:
            if (row, column) in self._cells.numbers:
                # A unit after another number is that number's.
                if len(found) > 1 and not blanks and _is_unit(found[-1]):
                    found.pop()
                break
            if text := self._cells.texts.get((row, column)):
                found.append(text)
                blanks = 0
            elif (blanks := blanks + 1) > (reach if all(map(_is_unit, found)) else 0):
                break
        return tuple(found)

    def _above(self, row: int, column: int) -> tuple[str, ...]:
        found: list[str] = []
        for above in range(row - 1, max(row - _MOST_MATES, -1), -1):
            if text := self._cells.texts.get((above, column)):
                found.append(text)
                continue
            is_adrift = above < row - 2 and (above, column - 1) not in self._grid.cells
            is_in_table = (above, column) in self._cells.numbers and (
                above,
                column,
            ) not in self._free
            if found or is_adrift or is_in_table:
                break
        return tuple(found[:3])

    def _after(self, row: int, column: int) -> tuple[str, ...]:
        found: list[str] = []
        for step in (1, 2):
            text = self._cells.texts.get((row, column + step))
            is_next_label = (row, column + step + 1) in self._cells.numbers
            # A number with no unit leaves that cell empty, and its description stands beyond.
            if (row, column + step) not in self._grid.cells:
                continue
            if text is None or (is_next_label and not _is_unit(text)):
                break
            found.append(text)
        return tuple(found)


def own_names(texts: tuple[str, ...], index: int, count: int) -> tuple[str, ...]:
    """One label may name each of several numbers in turn, and end with their unit.

    >>> own_names(("Углы α; ξ; ε, град",), 1, 3)
    ('ξ, град',)
    """
    pieces = texts[0].split(";") if texts and count > 1 else []
    if len(pieces) != count:
        return texts
    name, comma, unit = pieces[-1].rpartition(",")
    if not (comma and _is_unit(unit.strip())):
        name, unit = pieces[-1], ""
    # The words before the first symbol speak of them all.
    names = [pieces[0].split()[-1] if pieces[0].strip() else "", *pieces[1:-1], name]
    is_symbols = all(len(each.split()) == 1 for each in names)
    own = (names if is_symbols else [*pieces[:-1], name])[index].strip()
    return (f"{own},{unit}" if unit else own, *texts[1:])


def _is_unit(text: str) -> bool:
    return squeezed(text[:40]) in all_units() and (len(text) > 1 or text in "%°м")
