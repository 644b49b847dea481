"""Which section a table or a value belongs to, by the labels above it."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count, takewhile

from gradekit.submissions.cells import Place
from gradekit.submissions.sheet import Sheet


@dataclass(frozen=True)
class Heading:
    place: Place
    section: int


class Headings:
    """The section labels of a sheet, in bands: those of one band stand side by side."""

    def __init__(self, sheet: Sheet, table_rows: Iterable[int]) -> None:
        self._bands: list[list[Heading]] = []
        tops = set(table_rows)
        for heading in _headings(sheet):
            row = heading.place[0]
            band = self._bands[-1] if self._bands else []
            level = band and not any(band[0].place[0] <= top < row for top in tops)
            if level and all(_stands_apart(heading, other) for other in band):
                band.append(heading)
            else:
                self._bands.append([heading])
        for band in self._bands:
            band.sort(key=lambda heading: heading.place[1])
        self.sections = {heading.section for band in self._bands for heading in band}

    def _band_over(self, row: int) -> list[Heading]:
        above = (band for band in self._bands[::-1] if any(h.place[0] <= row for h in band))
        return next(above, [])

    def over(self, place: Place, span: tuple[int, int]) -> int | None:
        """The section of a cell that belongs to a table or label spanning these columns."""
        band = self._band_over(place[0])
        inside = [heading for heading in band if span[0] <= heading.place[1] <= span[1]]
        if len(inside) == 1:
            return inside[0].section
        options = inside or band
        left = [heading for heading in options if heading.place[1] <= place[1]]
        return left[-1].section if left else options[0].section if options else None

    def heads_own_column(self, place: Place) -> bool:
        """Whether the cell lies in a comparison table, right under its section's label."""
        band = self._band_over(place[0])
        return len(band) > 1 and any(heading.place[1] == place[1] for heading in band)


def _stands_apart(heading: Heading, other: Heading) -> bool:
    distance = abs(heading.place[1] - other.place[1])
    return distance > (0 if heading.place[0] == other.place[0] else 2)


def _headings(sheet: Sheet) -> Iterable[Heading]:
    for place in sheet.texts:
        meaning, (row, column) = sheet.meaning(place), place
        if place in sheet.taken:
            continue
        if meaning.section is not None and not (meaning.column or meaning.value):
            yield Heading(place, meaning.section)
        elif meaning.is_section_word:
            cells = ((row, column + step) for step in count(1))
            numbers = list(
                takewhile(lambda p: p not in sheet.taken and sheet.whole_number(p), cells)
            )
            for cell in numbers:
                section = sheet.whole_number(cell) or 0
                yield Heading(cell if len(numbers) > 1 else place, section)
