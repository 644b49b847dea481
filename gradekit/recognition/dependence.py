"""What a cell's formula is computed from, in terms of the series and numbers of the layout."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from gradekit.files.cells import Grid, Sheets
from gradekit.files.formulas import Place, functions, references
from gradekit.recognition.desk import Desk
from gradekit.recognition.scene import Figure, Strand

_DEPTH = 3
_UNDER_A_COLUMN = 4
_SUMMARIES = {"max": {"MAX", "LARGE"}, "min": {"MIN", "MINIFS", "SMALL"}, "mean": {"AVERAGE"}}


class Dependence:
    def __init__(self, strands: Sequence[Strand], figures: Sequence[Figure]) -> None:
        self._strands = strands
        self._figures = figures

    @cached_property
    def _sheets(self) -> Sheets:
        return Sheets(
            {*(s.series.grid for s in self._strands), *(f.single.grid for f in self._figures)}
        )

    @cached_property
    def _figure_at(self) -> dict[tuple[Grid, Place], Figure]:
        return {(f.single.grid, f.single.place): f for f in self._figures}

    @cached_property
    def _on_line(self) -> dict[tuple[Grid, bool, int], list[Strand]]:
        lines = defaultdict(list)
        for strand in self._strands:
            series = strand.series
            lines[series.grid, series.table.is_across, series.line].append(strand)
        return lines

    def at(self, grid: Grid, place: Place) -> Figure | Strand | None:
        return self._figure_at.get((grid, place)) or self._strand_at(grid, place, 0)

    def column_over(self, figure: Figure) -> Strand | None:
        return self._strand_at(figure.single.grid, figure.single.place, _UNDER_A_COLUMN)

    def _strand_at(self, grid: Grid, place: Place, beyond: int) -> Strand | None:
        for is_across, (row, line) in ((False, place), (True, place[::-1])):
            for strand in self._on_line.get((grid, is_across, line), ()):
                rows = strand.series.table.rows
                if rows[0] <= row <= rows[-1] + beyond:
                    return strand
        return None

    def precedents(self, item: Figure | Strand) -> Iterator[Figure | Strand]:
        if isinstance(item, Figure):
            grid, formula = item.single.grid, item.formula
        else:
            places = item.series.places
            grid, formula = item.series.grid, item.series.grid.formula(places[len(places) // 3])
        for _, reference in references(formula):
            (top, left), (bottom, right) = reference.first, reference.last
            middle = (top + bottom) // 2, (left + right) // 2
            target = self._sheets.named(reference.sheet, grid)
            if target and (found := self.at(target, middle)) and found is not item:
                yield found

    def _reached(self, item: Figure | Strand) -> Iterator[Figure | Strand]:
        """Precedents, and through those that are no answers their own."""
        level, seen = [item], {item}
        for _ in range(_DEPTH):
            level = [each for it in level for each in self.precedents(it) if each not in seen]
            seen.update(level)
            yield from level
            level = [each for each in dict.fromkeys(level) if not each.taken_for]

    def rests_on(self, item: Figure | Strand, keys: Collection[str], desk: Desk) -> bool:
        """Whether it is computed from this section's answer for one of the keys."""
        return any(
            each.section in (desk.section, None)
            and (
                each.taken_for in keys
                or (isinstance(each, Strand) and not each.keys.isdisjoint(keys))
            )
            for each in self._reached(item)
        )

    def sums_up(self, figure: Figure, key: str, by: str, desk: Desk) -> bool:
        """Whether it is the greatest, least or mean value of this section's column."""
        columns = [each for each in self.precedents(figure) if isinstance(each, Strand)]
        return (
            not functions(figure.formula).isdisjoint(_SUMMARIES[by])
            and bool(columns)
            and all(key in {*each.keys, each.taken_for} for each in columns)
            and all(each.section == desk.section and not each.is_trial for each in columns)
        )

    def helpers(self) -> set[Figure | Strand]:
        """What answers are computed from."""
        answers: list[Figure | Strand] = [*self._strands, *self._figures]
        return {each for item in answers if item.taken_for for each in self._reached(item)}
