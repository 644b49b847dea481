"""The section that the labels of a sheet give to each of its cells."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count, repeat, takewhile

from gradekit.files.cells import Cell, Grid
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Layout, Series, Single, Text
from gradekit.layout.sorting import is_number
from gradekit.recognition.mentions import Mentions, is_choosing
from gradekit.recognition.subject import Subject
from gradekit.records import record

_SIDE_BY_SIDE = 2
"""Headings no further apart than this stand over the columns of one comparison."""
_NAMING_REACH = 4
_NamingLine = tuple[int, dict[int, float]]
"""Where it stands, and the section that it gives to each row."""


@record
class _Heading:
    place: Place
    section: int
    """0 for a sentence on several, which ends the last one's chapter."""


class Headings:
    """Headings stand in bands: those of one band are side by side."""

    def __init__(self, layout: Layout, mentions: Mentions, subject: Subject) -> None:
        self._mentions = mentions
        self._known, self._own = subject.section_names, subject.sections
        self._bands: dict[Grid, list[list[_Heading]]] = defaultdict(list)
        self._of_row: dict[tuple[Grid, int], list[_Heading]] = defaultdict(list)
        self._of_series: dict[Series, int | None] = {}
        self._of_sheet = {grid: self._named_in(grid.titles) for grid in layout.grids}
        self.numbers: set[Single] = set()
        """The cells that only hold a section's number."""
        self._naming_lines: dict[tuple[Grid, bool], list[_NamingLine]] = defaultdict(list)
        for series in (series for table in layout.tables for series in table.series[:4]):
            if series.labels and mentions.is_title(series.labels[0]):
                table = series.table
                numbers = dict(zip(table.rows, series.numbers.tolist(), strict=True))
                self._naming_lines[series.grid, table.is_across].append((series.line, numbers))
        found: dict[Grid, list[_Heading]] = defaultdict(list)
        for grid, heading in self._find(layout):
            found[grid].append(heading)
        for grid, headings in found.items():
            tops = {table.series[0].place[0] for table in layout.tables if table.grid is grid}
            self._arrange(grid, sorted(headings, key=lambda heading: heading.place), tops)

    def _find(self, layout: Layout) -> Iterator[tuple[Grid, _Heading]]:
        for text in layout.texts:
            section = self._mentions.section(text.text)
            if self._mentions.is_title(text.text):
                yield from ((text.grid, heading) for heading in self._listed(text))
            is_choice = section and self._is_choice(text)
            # In a note, what follows the choice is about the section chosen.
            if text.grid.is_prose(text.place) and is_choosing(text.text):
                section, is_choice = self._mentions.chosen(text.text, self._known) or section, False
            if section in self._known and section is not None and not is_choice:
                yield text.grid, _Heading(text.place, section)
            elif text.grid.is_prose(text.place) and self._mentions.sections(text.text)[1:]:
                yield text.grid, _Heading(text.place, 0)
        for single in layout.singles:
            number = single.number
            if single.is_in_text or not isinstance(number, float) or number not in self._known:
                continue
            is_beside = bool(single.before) and self._mentions.is_title(single.before[0])
            if is_beside or (single.above and self._mentions.is_title(single.above[0])):
                self.numbers.add(single)
                row, column = single.place
                place = row, column - (is_beside and single.mates[0] == 1)
                yield single.grid, _Heading(place, int(number))

    def _is_choice(self, text: Text) -> bool:
        (row, column), cells = text.place, text.grid.cells
        left, right = cells.get((row, column - 1)), cells.get((row, column + 1))
        is_compared = isinstance(right, str) and self._mentions.section(right)
        return any(
            isinstance(each, str) and is_choosing(each)
            for each in (text.text, None if is_compared else left)
        )

    def _listed(self, title: Text) -> Iterator[_Heading]:
        """«3-й», «№ 3» or names, in a list that runs down, across or along under «Закон»."""
        (row, column), cells = title.place, title.grid.cells
        # A header of two or three rows leaves empty cells under its merged ones.
        top = next(
            (below for below in range(row + 1, row + 4) if (below, column) in cells), row + 1
        )
        for run in (
            zip(count(top), repeat(column)),
            zip(repeat(row), count(column + 1)),
            zip(repeat(row + 1), count(column + 1)) if (row, column + 1) not in cells else (),
        ):
            places = list(takewhile(lambda place: _is_text(cells.get(place)), run))
            texts = [str(cells[place]) for place in places[: len(self._known)]]
            named = [self._mentions.bare(text, self._known) for text in texts]
            # Students have their own names for some, and keep the task's order.
            pairs = list(zip(named, self._own, strict=False))
            if len(named) == len(self._own) and {a == b for a, b in pairs if a} == {True}:
                named = list(self._own)
            for place, text, section in zip(places, texts, named, strict=False):
                if section and not self._mentions.sections(text):
                    yield _Heading(place, section)

    def _arrange(self, grid: Grid, headings: list[_Heading], tops: set[int]) -> None:
        places = {heading.place for heading in headings}
        bands = self._bands[grid]
        for heading in headings:
            row, column = heading.place
            is_listed = (row - 1, column) in places or (row + 1, column) in places
            if is_listed and _has_numbers_beside(grid, heading.place):
                self._of_row[grid, row].append(heading)
                continue
            band = bands[-1] if bands else []
            is_level = band and not any(band[0].place[0] < top <= row for top in tops)
            is_level = is_level and not (grid.sentence_rows and band[0].place[0] != row)
            if is_level and all(_stands_apart(heading, other) for other in band):
                band.append(heading)
            else:
                bands.append([heading])
        for band in bands:
            band.sort(key=lambda heading: heading.place[1])

    def of_series(self, series: Series) -> int | None:
        if series not in self._of_series:
            self._of_series[series] = self._section_of(series)
        return self._of_series[series]

    def _section_of(self, series: Series) -> int | None:
        own = self._named_in(series.labels[:1]) or self._of_column(series)
        first, last = series.table.series[0].place, series.table.series[-1].place
        span = (first[1] - 1, last[1])
        return own or self._over(series.grid, series.place, span) or self._of_sheet[series.grid]

    def of_single(self, single: Single) -> int | None:
        row, column = single.place
        if single.is_in_text:
            said = (self._mentions.sections(text) for text in (*single.before, *single.above))
            if last := next((named[-1] for named in said if named and named[-1] in self._known), 0):
                return last
        in_row = [
            h.section for h in self._of_row.get((single.grid, row), ()) if h.place[1] <= column
        ]
        if own := self._named_in(single.before[:2]) or (in_row and in_row[-1]):
            return own
        band = self._band_over(single.grid, row)
        if len(band) > 1 and band[1].place[1] - band[0].place[1] <= _SIDE_BY_SIDE:
            under = [h.section for h in band if h.place[1] == column]
            is_compared = single.mates[0] > 1 or (single.is_in_text and column > 0)
            return under[0] if under and is_compared else self._of_sheet[single.grid]
        return (
            self._over(single.grid, single.place, (column, column)) or self._of_sheet[single.grid]
        )

    def of_cell(self, text: Text) -> int | None:
        """The section in whose row or column of a comparison a text stands."""
        row, column = text.place
        band = self._band_over(text.grid, row)
        in_row = self._of_row.get((text.grid, row)) or [h for h in band if h.place[0] == row]
        under = [heading for heading in band if heading.place[1] == column and len(band) > 1]
        found = [heading for heading in in_row if heading.place[1] < column] or under
        return found[-1].section if found else None

    def _named_in(self, texts: Iterable[str]) -> int | None:
        for text in texts:
            if (section := self._mentions.section(text)) in self._known:
                return section
        return None

    def _of_column(self, series: Series) -> int | None:
        """A long table may name each row's section in a column of its own."""
        table = series.table
        for line, numbers in self._naming_lines[series.grid, table.is_across]:
            if abs(line - table.series[0].line) <= _NAMING_REACH:
                named = {numbers.get(row) for row in table.rows} - {None}
                if len(named) == 1 and (number := named.pop()) and number in self._known:
                    return int(number)
        return None

    def _band_over(self, grid: Grid, row: int) -> list[_Heading]:
        above = (b for b in self._bands[grid][::-1] if any(h.place[0] <= row for h in b))
        band = next(above, [])
        if len(band) > 1 and grid.sentence_rows:
            # The header of a note's table says nothing of what follows that table.
            return (
                []
                if any(grid.is_prose((r, 0)) for r in range(band[-1].place[0], row + 1))
                else band
            )
        return band

    def _over(self, grid: Grid, place: Place, span: tuple[int, int]) -> int | None:
        if not self._bands[grid]:
            return None
        band = self._band_over(grid, place[0])
        inside = [heading for heading in band if span[0] <= heading.place[1] <= span[1]]
        if len(inside) == 1:
            return inside[0].section
        options = inside or band
        left = [heading for heading in options if heading.place[1] <= place[1]]
        return left[-1].section if left else options[0].section if options else None


def _is_text(cell: Cell | None) -> bool:
    return isinstance(cell, str) and not is_number(cell)


def _has_numbers_beside(grid: Grid, place: Place) -> bool:
    return any(is_number(grid.cells.get((place[0], place[1] + n))) for n in (1, 2, 3))


def _stands_apart(heading: _Heading, other: _Heading) -> bool:
    distance = abs(heading.place[1] - other.place[1])
    return distance > (0 if heading.place[0] == other.place[0] else 2)
