"""Every number of a work, with what it is called and whose it is."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.files.cells import Unreadable
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Layout, Single
from gradekit.recognition.labels import Label, Level, Lexicon, Naming
from gradekit.recognition.mentions import is_choosing
from gradekit.recognition.phrases import unit_of
from gradekit.recognition.sentences import sentence_label
from gradekit.recognition.short.parts import part_names
from gradekit.recognition.short.surroundings import Surroundings
from gradekit.recognition.standing import Standing, text_standing

SURE, LIKELY, UNKNOWN, UNLIKELY, FOREIGN = 2, 1, 0, -1, -2
"""How far a number is some part's."""
_FEWEST_TRIALS = 3


@dataclass(eq=False)
class Spot:
    single: Single
    label: Label
    part: str
    """That its row or its header names."""
    block: str
    """The part that its heading or its sheet names."""
    is_trial: bool = False
    taken_for: str = ""

    @property
    def number(self) -> float:
        return np.nan if isinstance(self.single.number, Unreadable) else self.single.number

    def belonging(self, quantity: Quantity) -> int:
        if not quantity.part:
            return LIKELY
        naming = self.label[quantity.key]
        others = (n.level for key, n in self.label.namings.items() if key != quantity.key)
        is_own_name = naming.level is Level.CLEAR and max(others, default=0) < Level.CLEAR
        if self.part:
            is_meant = is_own_name and not naming.is_bare and not self.label.is_worded
            return SURE if self.part == quantity.part else UNKNOWN if is_meant else FOREIGN
        if self.block == quantity.part:
            return SURE if is_own_name else LIKELY
        if is_own_name:
            return UNKNOWN if self.block and naming.is_bare else LIKELY
        return UNLIKELY if self.block else UNKNOWN


class Labeller:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon, self._names = lexicon, part_names(lexicon.vocabulary)

    def label(self, texts: Sequence[str], is_series: bool = False) -> Label:
        """With and without the name of a part: «усилие тандема» is «усилие»."""
        whole = self._lexicon.label(tuple(texts), is_series)
        rest = tuple(filter(None, (self._names.in_text(text)[1] for text in texts)))
        if not self.part(texts) or not rest:
            return whole
        bare = self._lexicon.label(rest, is_series)
        if bare.is_other and whole.level < Level.CLEAR:
            return bare
        namings = dict(whole.namings)
        for key, naming in bare.namings.items():
            namings[key] = max(naming, whole[key], key=lambda each: each.level)
        return replace(whole, namings=namings, is_other=whole.is_other and bare.level < Level.CLEAR)

    def part(self, texts: Sequence[str]) -> str:
        named = next(filter(None, (self._names.in_text(text)[0] for text in texts)), ())
        return named[0] if 0 < len(named) < 3 else ""

    def is_only_a_part(self, texts: Sequence[str]) -> bool:
        rest = tuple(self._names.in_text(text)[1] for text in texts)
        label = self._lexicon.label(tuple(filter(None, rest)), False)
        return bool(self.part(texts)) and label.level < Level.CLEAR

    def spots(self, layout: Layout, places: Sequence[Surroundings]) -> list[Spot]:
        found = [spot for around in places for spot in self._in_cells(around)]
        by_grid = {around.grid: around for around in places}
        for single in (single for single in layout.singles if single.is_in_text):
            found.append(self._in_text(single, by_grid[single.grid]))
        _note_trials(found)
        return found

    def _in_cells(self, around: Surroundings) -> Iterator[Spot]:
        cells = around.cells
        for place, number in sorted(cells.numbers.items()):
            groups = around.groups(place, (0, -1))
            row = tuple(text for _, text in groups[0][:4]) if groups else ()
            leads = [text for group in groups[1:] for _, text in group]
            above, after = around.header(place), _after(around, place)
            is_in_run = any((place[0], place[1] + s) in cells.numbers for s in (-1, 1))
            is_beside = bool(groups) and not any(
                (place[0], column) in cells.numbers
                for column in range(groups[0][0][0][1], place[1])
            )
            label, is_by_row = self._best(row, above, after, is_in_run or not is_beside)
            unit = cells.units.get(place, "")
            label = self._lexicon.beside(label, unit, after) if unit or after else label
            is_in_table = is_in_run or not is_by_row
            parts = (self.part(row), self.part(above[:1] if is_by_row else above) * is_in_table)
            part = next(filter(None, parts[:: -1 if is_by_row and is_in_run else 1]), "")
            part = part or (self.part(leads) if not is_by_row else "")
            if label.standing is Standing.PLAIN and is_in_table and _is_ticked(around, place):
                label = replace(label, standing=Standing.FINAL)
            left = groups[0][-1][0][1] if groups else 0
            value = cells.unreadable.get(place, number)
            single = Single(around.grid, place, value, unit, row if is_by_row else above, above)
            yield Spot(single, label, part, around.heading(place, left))

    def _best(
        self, row: Sequence[str], above: Sequence[str], after: Sequence[str], is_in_table: bool
    ) -> tuple[Label, bool]:
        """The label, and whether it is the row's."""
        by_row, by_column = self.label(row), self.label(above[:2])
        says = by_column.level > Level.HINT or by_column.is_other
        is_row_a_name = by_row.level > Level.HINT or by_row.is_other
        if self.is_only_a_part(row) and (says or not is_row_a_name) and above:
            if not says and len(above) > 2:
                by_column = self.label(above[1:])
            return by_column, False
        if is_row_a_name or (by_row.name and not (is_in_table and says)) or not above:
            if by_row.standing is Standing.PLAIN and is_in_table:
                # «расчётный | принятый» over a row of several numbers.
                by_row = replace(by_row, standing=by_column.standing)
            described = self.label(after) if after and not is_row_a_name else by_row
            return (described if described.level is Level.CLEAR else by_row), True
        return by_column, False

    def _in_text(self, single: Single, around: Surroundings) -> Spot:
        lead, text = single.before[0], around.cells.texts.get(single.place, "")
        label = sentence_label(single, self._lexicon)
        named, rest = self._names.in_text(lead)
        if named:
            bare = sentence_label(replace(single, before=(rest,)), self._lexicon)
            keys = {*label.namings, *bare.namings}
            namings = {k: max(label[k], bare[k], key=_level_of) for k in keys}
            label = replace(label, namings=namings)
        if label.standing is Standing.PLAIN and is_choosing(text[:40]) and len(text) < 120:
            label = replace(label, standing=Standing.FINAL)
        in_text = self._names.in_text(text)[0]
        earlier = self._names.in_text(text[: max(text.find(lead), 0)])[0][-1:] or in_text[:1]
        block = earlier[0] if earlier else around.heading(single.place, single.place[1])
        return Spot(single, label, named[-1] if named else "", block)


def _level_of(naming: Naming) -> Level:
    return naming.level


def _after(around: Surroundings, place: Place) -> tuple[str, ...]:
    row, column = place
    found = []
    for step in (1, 2):
        text = around.cells.texts.get((row, column + step))
        if not text or ((row, column + step + 1) in around.cells.numbers and not unit_of(text)):
            break
        found.append(text)
    return tuple(found)


def _is_ticked(around: Surroundings, place: Place) -> bool:
    """Of a table of trials, the row that is taken says so at either end."""
    texts = (t for way in (1, -1) for group in around.groups(place, (0, way)) for _, t in group)
    return any(len(t) < 30 and text_standing(t) is Standing.FINAL for t in texts)


def _note_trials(spots: Sequence[Spot]) -> None:
    """Many numbers under one label, and of one part, are tries at it."""

    def run_of(spot: Spot) -> tuple[object, ...]:
        single = spot.single
        line = single.place[single.before == single.above]
        return single.grid, line, single.before, spot.part, spot.block

    counts = Counter(map(run_of, spots))
    for spot in spots:
        is_open = spot.label.standing is not Standing.FINAL and not spot.single.is_in_text
        spot.is_trial = is_open and counts[run_of(spot)] >= _FEWEST_TRIALS
