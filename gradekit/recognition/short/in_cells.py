"""The numbers that have cells of their own: in a list, or in a table of parts either way."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from gradekit.files.formulas import Place
from gradekit.layout.pieces import Single
from gradekit.layout.singles import own_names
from gradekit.recognition.labels import Label, Level
from gradekit.recognition.phrases import unit_of
from gradekit.recognition.short.labelling import Labeller, Texts, says
from gradekit.recognition.short.spots import Spot
from gradekit.recognition.short.surroundings import Surroundings
from gradekit.recognition.standing import Standing, text_standing

_WORKING = re.compile(r"(?<![\w.,])\d[\d.,]*\d|=")
"""Between a name and its number may stand the sum that gave it, or a remark."""
_STATES = re.compile(r"(?<![\w.,])\d\d|[=\s]\d[.,]\d|=\s?\d")


class CellReader:
    def __init__(self, around: Surroundings, labeller: Labeller) -> None:
        self._around, self._labeller, self._cells = around, labeller, around.cells
        self._headers = {place: around.header(place) for place in around.cells.numbers}
        labels = ((row, labeller.label(texts[:2])) for (row, _), texts in self._headers.items())
        self._named_by_header = Counter(row for row, label in labels if says(label))
        parts = {(row, labeller.part(texts[:1])) for (row, _), texts in self._headers.items()}
        self._parts_by_header = Counter(row for row, part in parts if part)

    def spots(self) -> Iterator[Spot]:
        return map(self._spot, sorted(self._cells.numbers))

    def _spot(self, place: Place) -> Spot:
        around, labeller, numbers = self._around, self._labeller, self._cells.numbers
        groups, (line, column) = around.groups(place, (0, -1)), place
        if self._named_by_header[line] > 1:
            # A table may have a column of remarks, or of sizes written out.
            groups = [g for g in groups[:-1] if not _STATES.search(g[0][1])] + groups[-1:]
        row = tuple(text for _, text in groups[0][:4]) if groups else ()
        row = (*(text for text in row[:-1] if not _WORKING.search(text)), *row[-1:])
        if row and all(map(unit_of, row)):
            row += self._merged_down(groups[0][-1][0])
        if row and ";" in row[0]:
            run = [at for at in range(groups[0][0][0][1], column + 8) if (line, at) in numbers]
            row = own_names(row, run.index(column), len(run))
        above, after = self._headers[place], self._after(place)
        between = range(groups[0][0][0][1], column) if groups else ()
        is_in_table = not groups or any((line, at) in numbers for at in (*between, column + 1))
        is_in_table |= self._named_by_header[line] > 2
        label, is_by_row = self._best(place, row, above, after, is_in_table)
        if is_by_row:
            is_under_a_part = is_in_table or self._heads_a_column(place, above)
            part = labeller.part(above[:1] * is_under_a_part) or labeller.part(row)
        else:
            leads = [text for group in groups[1:] for _, text in group]
            part = labeller.part(row) or labeller.part(above) or labeller.part(leads)
        unit = self._cells.units.get(place, "")
        label = labeller.lexicon.beside(label, unit, after) if unit or after else label
        label = labeller.within(
            labeller.by_unit(label), part if self._parts_by_header[line] > 1 else ""
        )
        if not says(label):
            label = labeller.as_part(label, part, Level.LIKE)
        if label.standing is Standing.PLAIN and is_in_table and self._is_ticked(place):
            label = replace(label, standing=Standing.FINAL)
        value = self._cells.unreadable.get(place, numbers[place])
        single = Single(around.grid, place, value, unit, row if is_by_row else above, above)
        return Spot(
            single, label, part, around.heading(place, groups[0][-1][0][1] if groups else 0)
        )

    def _best(
        self, place: Place, row: Texts, above: Texts, after: Texts, is_in_table: bool
    ) -> tuple[Label, bool]:
        """The label, and whether it is the row's."""
        labeller = self._labeller
        by_row, by_column = labeller.label(row), labeller.label(above[:2])
        is_beside = (place[0], place[1] - 1) in self._cells.texts and not labeller.part(row[:1])
        if is_beside and labeller.label(row[:1]).level is Level.CLEAR:
            return by_row, True
        if row and self._parts_by_header[place[0]] > 1 and labeller.names.in_text(row[-1])[1]:
            return by_row, True
        if is_in_table and self._named_by_header[place[0]] > 1 and labeller.part(row):
            return by_column, False
        is_column_of_a_part = labeller.is_only_a_part(above[:1]) and not says(by_column)
        is_row_of_a_part = labeller.is_only_a_part(row) and not (is_column_of_a_part and row[1:])
        if is_row_of_a_part and above and (says(by_column) or not says(by_row)):
            is_deep = not says(by_column) and len(above) > 2
            return labeller.label(above[1:]) if is_deep else by_column, False
        if says(by_row) or (by_row.name and not (is_in_table and says(by_column))) or not above:
            sides = ((place[0], place[1] + step) in self._cells.numbers for step in (-1, 1))
            if by_row.standing is Standing.PLAIN and any(sides):
                # «расчётный | принятый» over a row of several numbers.
                by_row = replace(by_row, standing=by_column.standing)
            described = labeller.label(after) if after and not says(by_row) else by_row
            return (described if described.level is Level.CLEAR else by_row), True
        return by_column, False

    def _heads_a_column(self, place: Place, above: Texts) -> bool:
        """Whether a lone number stands in a table that has a column for each part."""
        near = (self._around.header((place[0], place[1] + step))[:1] for step in (-1, 1))
        own = self._labeller.part(above[:1])
        return bool(own) and any(self._labeller.part(texts) not in ("", own) for texts in near)

    def _merged_down(self, place: Place) -> Texts:
        """One name may stand for several rows that differ in their unit."""
        cells = ((place[0] - up, place[1] - 1) for up in (1, 2))
        return tuple(filter(None, map(self._cells.texts.get, cells)))[:1]

    def _after(self, place: Place) -> Texts:
        (row, column), found = place, []
        for step in (1, 2):
            text = self._cells.texts.get((row, column + step))
            if not text or ((row, column + step + 1) in self._cells.numbers and not unit_of(text)):
                break
            found.append(text)
        return tuple(found)

    def _is_ticked(self, place: Place) -> bool:
        """Of a table of trials, the row that is taken says so at either end."""
        groups = (group for way in (1, -1) for group in self._around.groups(place, (0, way)))
        texts = (text for group in groups for _, text in group)
        return any(len(text) < 30 and text_standing(text) is Standing.FINAL for text in texts)
