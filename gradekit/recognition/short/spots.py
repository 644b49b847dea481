"""Every number of a work, with what it is called and whose it is."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.files.cells import Unreadable
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Layout, Single
from gradekit.recognition.labels import Label, Level, Naming, lexicon_of
from gradekit.recognition.mentions import is_choosing
from gradekit.recognition.phrases import unit_of
from gradekit.recognition.sentences import sentence_label
from gradekit.recognition.short.parts import part_names
from gradekit.recognition.short.surroundings import Surroundings
from gradekit.recognition.standing import Standing, text_standing
from gradekit.recognition.subject import Subject

SURE, LIKELY, UNKNOWN, UNLIKELY, FOREIGN = 2, 1, 0, -1, -2
"""How far a number is some part's."""
_FEWEST_TRIALS = 3
Texts = tuple[str, ...]
_SLASHED = re.compile(r"(?<![\w.,/])\d{2,3}(?:\s?[/:–]\s?\d{2,3}){1,2}(?![\w/]|[.,]\d)")
_WORKING = re.compile(r"(?<![\w.,])\d[\d.,]*\d|=")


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
            return LIKELY
        return UNLIKELY if self.block else UNKNOWN


class Labeller:
    def __init__(self, subject: Subject) -> None:
        self._lexicon, self._names = lexicon_of(subject.vocabulary), part_names(subject.vocabulary)
        self._keys = {*subject.rules, *subject.decisions}
        self.label = lru_cache(maxsize=None)(self._label)

    def _label(self, texts: tuple[str, ...], is_series: bool = False) -> Label:
        """With and without the name of a part: «усилие тандема» is «усилие»."""
        whole, part = self._lexicon.label(texts, is_series), self.part(texts)
        rest = tuple(filter(None, (self._names.in_text(text)[1] for text in texts)))
        bare = self._lexicon.label(rest, is_series) if part else whole
        if bare.is_other and whole.level < Level.CLEAR:
            return self._own(bare)
        namings = {
            k: max(whole[k], bare[k], key=_level_of) for k in {*whole.namings, *bare.namings}
        }
        is_symbol = part and texts and not self._names.in_text(texts[0])[1]
        if is_symbol and not is_series and bare.level < Level.CLEAR and part in self._keys:
            namings[part] = Naming(Level.CLEAR, self._lexicon.vocabulary[part].forms[0])
        is_other = whole.is_other and bare.level < Level.CLEAR
        return self._own(replace(whole, namings=namings, is_other=is_other))

    def _own(self, label: Label) -> Label:
        """Less what this variant does not have."""
        own = replace(label, namings={k: n for k, n in label.namings.items() if k in self._keys})
        return replace(own, is_other=own.is_other and own.level < Level.LIKE)

    def part(self, texts: Sequence[str]) -> str:
        named = next(filter(None, (self._names.in_text(text)[0] for text in texts)), ())
        return named[0] if 0 < len(named) < 3 else ""

    def is_only_a_part(self, texts: Sequence[str]) -> bool:
        rest = tuple(self._names.in_text(text)[1] for text in texts)
        label = self._lexicon.label(tuple(filter(None, rest)), False)
        return bool(self.part(texts)) and label.level < Level.CLEAR

    def spots(self, layout: Layout, places: Sequence[Surroundings]) -> list[Spot]:
        found = [spot for around in places for spot in self._in_cells(around)]
        found += [spot for around in places for spot in self._in_slashes(around)]
        by_grid = {around.grid: around for around in places}
        for single in (single for single in layout.singles if single.is_in_text):
            found.append(self._in_text(single, by_grid[single.grid]))
        _note_trials(found)
        return found

    def _in_cells(self, around: Surroundings) -> Iterator[Spot]:
        cells = around.cells
        headers = {place: around.header(place) for place in cells.numbers}
        headed = Counter(row for (row, _), texts in headers.items() if _says(self.label(texts[:2])))
        for place, number in sorted(cells.numbers.items()):
            groups = around.groups(place, (0, -1))
            row = tuple(text for _, text in groups[0][:4]) if groups else ()
            # Between a name and its number may stand the sum that gave it, or a remark.
            row = (*(text for text in row[:-1] if not _WORKING.search(text)), *row[-1:])
            leads = [text for group in groups[1:] for _, text in group]
            above, after = headers[place], _after(around, place)
            is_in_run = any((place[0], place[1] + s) in cells.numbers for s in (-1, 1))
            between = range(groups[0][0][0][1], place[1]) if groups else ()
            is_beside = bool(groups) and all((place[0], at) not in cells.numbers for at in between)
            if headed[place[0]] > 1 and (is_in_run or not is_beside) and self.part(row):
                label, is_by_row = self.label(above[:2]), False
            else:
                label, is_by_row = self._best(row, above, after, is_in_run or not is_beside)
            unit = cells.units.get(place, "")
            label = self._lexicon.beside(label, unit, after) if unit or after else label
            is_in_table = is_in_run or not is_by_row
            parts = (self.part(row), self.part(above[:1] if is_by_row else above) * is_in_table)
            part = next(filter(None, parts[:: -1 if is_by_row and is_in_run else 1]), "")
            part = part or (self.part(leads) if not is_by_row else "")
            if part in self._keys and not _says(label):
                # By a pair's name, a number that is called nothing else is its ratio.
                form = self._lexicon.vocabulary[part].forms[0]
                label = replace(label, namings={**label.namings, part: Naming(Level.LIKE, form)})
            if label.standing is Standing.PLAIN and is_in_table and _is_ticked(around, place):
                label = replace(label, standing=Standing.FINAL)
            left = groups[0][-1][0][1] if groups else 0
            value = cells.unreadable.get(place, number)
            single = Single(around.grid, place, value, unit, row if is_by_row else above, above)
            yield Spot(single, label, part, around.heading(place, left))

    def _best(
        self, row: Texts, above: Texts, after: Texts, is_in_table: bool
    ) -> tuple[Label, bool]:
        """The label, and whether it is the row's."""
        by_row, by_column = self.label(row), self.label(above[:2])
        says, is_row_a_name = _says(by_column), _says(by_row)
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

    def _in_slashes(self, around: Surroundings) -> Iterator[Spot]:
        """«28 / 74» under «ведущее / ведомое», or after the name of a pair."""
        for place, cell in around.grid.cells.items():
            for match in _SLASHED.finditer(cell) if isinstance(cell, str) else ():
                lead, numbers = str(cell)[: match.start()], re.findall(r"\d+", match[0])
                row = [text for group in around.groups(place, (0, -1))[:2] for _, text in group]
                above = around.header(place)
                halves = (
                    re.split("[/–]", text.rstrip(" =:")) for text in (lead, *above[:1], *row[:1])
                )
                names = next((each for each in halves if len(each) == len(numbers)), None)
                part = (self._names.in_text(lead)[0] or [""])[-1] or self.part(
                    [*row[:2], *above[:1]]
                )
                block = around.heading(place, place[1])
                for number, name in zip(numbers, names or [""] * len(numbers), strict=True):
                    texts = (" ".join(name.split()[-2:]),) if name else ()
                    single = Single(around.grid, place, float(number), "", texts, is_in_text=True)
                    yield Spot(single, self.label(texts), part, block)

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
        return Spot(single, self._own(label), named[-1] if named else "", block)


def _says(label: Label) -> bool:
    return label.level > Level.HINT or label.is_other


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
