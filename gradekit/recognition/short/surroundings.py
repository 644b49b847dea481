"""The texts that may name a cell: in its row, over its column, and in the heading of its block."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from gradekit.files.cells import Grid
from gradekit.files.formulas import Place
from gradekit.layout.sorting import sort_cells
from gradekit.recognition.phrases import unit_of
from gradekit.recognition.short.parts import PartNames

_WIDEST_GAP, _WIDEST_TABLE, _TALLEST_TABLE = 8, 30, 70
_LONGEST_HEADING = 12
"""Words."""
_INDENT = 2


class Surroundings:
    def __init__(self, grid: Grid, names: PartNames) -> None:
        self.grid, self.cells, self._names = grid, sort_cells(grid), names
        filled = Counter(row for row, _ in grid.cells)
        self._titles = {row for row, _ in self.cells.texts if filled[row] == 1}
        self._headings: dict[int, list[tuple[int, str]]] = defaultdict(list)
        for (row, column), text in sorted(self.cells.texts.items()):
            parts = names.in_text(text)[0]
            is_first = all((row, column - n) not in self.cells.texts for n in (1, 2))
            is_title = len(text.split()) <= _LONGEST_HEADING or grid.is_note
            # After a row's number comes its name, but after a value, a remark.
            is_after_number = (row, column - 1) in self.cells.numbers
            is_after_number &= (row, column - 2) in grid.cells
            if parts and is_first and is_title and not is_after_number:
                self._headings[row].append((column, parts[0] if len(parts) < 3 else ""))

    def groups(self, place: Place, way: Place) -> list[list[tuple[Place, str]]]:
        """The runs of texts met going one way from a cell, past numbers and small gaps."""
        is_up, found, gap = way[0] != 0, [], 0
        run: list[tuple[Place, str]] = []
        has_passed_a_title = False
        for step in range(1, _TALLEST_TABLE if is_up else _WIDEST_TABLE):
            at = place[0] + step * way[0], place[1] + step * way[1]
            if min(at) < 0:
                break
            if text := self.cells.texts.get(at):
                run, gap = [*run, (at, text)], 0
                continue
            if run and not (at not in self.grid.cells and all(unit_of(t) for _, t in run)):
                found.append(run)
                run = []
            is_empty = at not in self.grid.cells and not (is_up and self._has_neighbour(at))
            if is_up and is_empty and has_passed_a_title:
                break
            has_passed_a_title |= is_up and at not in self.grid.cells and at[0] in self._titles
            gap = gap + 1 if is_empty else 0
            # An empty row ends a table, once its header has been met.
            if gap > ((0 if found else 2) if is_up else _WIDEST_GAP) or len(found) > 3:
                break
        return [*found, run] if run else found

    def _has_neighbour(self, place: Place) -> bool:
        return any((place[0], place[1] + step) in self.grid.cells for step in (-2, -1, 1, 2))

    def header(self, place: Place, way: Place = (-1, 0)) -> tuple[str, ...]:
        """The nearest first, with a merged cell that spans this line and those before it."""
        for run in self.groups(place, way):
            # A remark in a cell of the table has numbers beside it, as a header has not.
            run = [(at, text) for at, text in run if not self._is_among_numbers(at, way)][:3]
            if run:
                return (*(text for _, text in run), *self._merged_over(run[-1][0], way))
        return ()

    def _is_among_numbers(self, place: Place, way: Place) -> bool:
        sides = ((place[0] + s * way[1], place[1] + s * way[0]) for s in (-1, 1))
        return any(at in self.cells.numbers for at in sides) and way[0] != 0

    def _merged_over(self, top: Place, way: Place) -> Iterator[str]:
        row, column = top[0] + way[0], top[1] + way[1]
        for step in range(1, 5):
            at = row + step * way[1], column + step * way[0]
            under = at[0] - way[0], at[1] - way[1]
            if (row, column) in self.grid.cells or under not in self.cells.texts:
                return
            if text := self.cells.texts.get(at):
                yield text
                return

    def heading(self, place: Place, left: int) -> str:
        """The part that the nearest heading over a block names; `left` is the block's edge."""
        row, column = place
        further = ""
        # A row of names and values in turn is all about the part that it starts with.
        for start, part in self._headings.get(row, ()):
            is_bare = len(self._names.in_text(self.cells.texts[row, start])[1]) < 6
            is_unbroken = all((row, at) in self.grid.cells for at in range(start, column))
            if start < column and is_bare and is_unbroken and (row, start + 1) in self.cells.texts:
                return part
        for above in range(row, max(row - _TALLEST_TABLE, -1), -1):
            found = [each for each in self._headings.get(above, ()) if each[0] <= column]
            if found and found[-1][0] >= left - _INDENT:
                return found[-1][1]
            further = further or (found[-1][1] if found else "")
        in_name = self._names.in_text(self.grid.name)[0]
        return in_name[0] if len(in_name) == 1 and not self.grid.is_note else further
