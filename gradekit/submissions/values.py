"""Single values: a label with its number beside or under it, or both in one cell."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, takewhile

from gradekit.core.messages import Message
from gradekit.core.quantities import Quantity
from gradekit.submissions.answers import Value
from gradekit.submissions.cells import Cell, Place, Unreadable
from gradekit.submissions.labels import Label, Lexicon
from gradekit.submissions.sheet import Sheet, read_number, unreadable_cell
from gradekit.submissions.standing import Standing, text_standing
from gradekit.submissions.words import all_units, squeezed, words

REACH = 8
"""How far right of a label its value may stand: merged cells look empty."""
_TALLEST, _WIDEST = 80, 30
_FORMULA = re.compile(r"[=/√·*(]")
_STANDARD = re.compile(r"ГОСТ$", re.IGNORECASE)
_STATEMENT_END = re.compile(r"[;\n]|,\s+(?=[^,=]*=)")
_STATEMENT = re.compile(r"(.+?)(?:\s*[=:≈]\s*|\s+[–—]\s+|\s+(?=[-−–+№]?\d))(.+)")


@dataclass(frozen=True)
class Sighting:
    """A number found by a label."""

    quantity: Quantity
    number: float | Unreadable
    label: Place
    place: Place
    section: int | None = None
    in_series: bool = False
    has_unit: bool = True
    standing: Standing = Standing.PLAIN

    def value(self, sheet: Sheet, *, is_firm: bool) -> Value | Message:
        address = sheet.grid.address(self.place)
        if isinstance(self.number, Unreadable):
            return unreadable_cell(address, self.number)
        standing = self.standing if is_firm else Standing.DRAFT
        return Value(self.quantity.key, self.number, address, standing, self.has_unit)


def find_values(sheet: Sheet) -> list[Sighting]:
    found: list[Sighting] = []
    for place, text in sheet.texts.items():
        if place in sheet.taken:
            continue
        stated = list(_in_one_cell(sheet, place, text))
        label = sheet.meaning(place).value
        sightings = (
            stated
            or (_by_label(sheet, place, label) if label else [])
            or _chosen(sheet, place)
            or list(_in_extremes_row(sheet, place))
        )
        sheet.taken.update(cell for each in sightings for cell in (each.label, each.place))
        found += sightings
    return found


def read_value(
    lexicon: Lexicon, cell: Cell, label: Label, factor: float | None
) -> float | Unreadable:
    """A number, or the section that a choice names: «J=4», «4 (косинусоидальный)»."""
    if isinstance(cell, str) and label.quantity.key == lexicon.vocabulary.section_choice:
        leading = re.match(r"\W*(\d{1,2})(?!\d|[.,]\d)", cell)
        section = int(leading[1]) if leading else lexicon.meaning(cell).section
        if section is not None:
            return float(section)
    number = read_number(cell, label.quantity, factor or label.factor)
    return number if isinstance(number, Unreadable) else number * label.scale


def _in_one_cell(sheet: Sheet, place: Place, text: str) -> Iterator[Sighting]:
    lexicon = sheet.lexicon
    section = lexicon.meaning(text).section
    for statement in _STATEMENT_END.split(text[:400]):
        match = _STATEMENT.fullmatch(statement.strip().rstrip("."))
        label = lexicon.meaning(match[1]).value if match else None
        if match and label and not _STANDARD.search(match[1]):
            # «R0 = √(S0² + e²) = 13,68» ends with its result.
            result = re.split("[=≈]", re.split("[<>≤≥‹›]", match[2])[0])[-1]
            number = read_value(lexicon, result.strip(), label, None)
            if not isinstance(number, Unreadable):
                yield Sighting(
                    label.quantity,
                    number,
                    place,
                    place,
                    section,
                    standing=sheet.standing(label, place),
                )


def _chosen(sheet: Sheet, place: Place) -> list[Sighting]:
    """A sentence that chooses a section, or the word «выбран» in a section's row or column."""
    lexicon, text = sheet.lexicon, sheet.texts[place]
    if not lexicon.vocabulary.section_choice:
        return []
    section = lexicon.chosen_section(text)
    if len(words(text)) == 1 and lexicon.is_choosing(squeezed(text)):
        line = [p for p in sheet.grid.cells if p[0] == place[0] and p < place]
        above = [p for p in sheet.texts if p[1] == place[1] and p < place]
        named = (sheet.meaning(p).section for p in (*line[:1], *above[::-1]))
        is_compared = (
            bool(line)
            and _section_column(sheet, (_top_of(sheet, min(line)) - 1, min(line)[1] + 1))
            is not None
        )
        section = (is_compared and sheet.whole_number(min(line))) or next(filter(None, named), None)
        if section and (place[0] + 1, place[1]) in sheet.numeric:
            return []
    if section is None:
        return []
    return [
        Sighting(
            lexicon.vocabulary[lexicon.vocabulary.section_choice], float(section), place, place
        )
    ]


def _top_of(sheet: Sheet, place: Place) -> int:
    """The first row of the run of numbers that holds this cell."""
    row, column = place
    while (row - 1, column) in sheet.numeric:
        row -= 1
    return row


def _header_of(sheet: Sheet, place: Place) -> Place | None:
    """The nearest text above a cell."""
    return next(
        (
            (row, place[1])
            for row in range(place[0] - 1, max(place[0] - _TALLEST, -1), -1)
            if (row, place[1]) in sheet.texts
        ),
        None,
    )


def _in_extremes_row(sheet: Sheet, place: Place) -> Iterator[Sighting]:
    """A row «max» or «min» under a table. Either may hold the greatest size of a signed column."""
    if not sheet.lexicon.extreme_of(sheet.texts[place]):
        return
    for cell in ((place[0], place[1] + step) for step in range(1, _WIDEST)):
        header = _header_of(sheet, cell) if sheet.is_free_number(cell) else None
        if header and (column := sheet.meaning(header).column):
            for extreme in ("max", "min"):
                if label := sheet.lexicon.meaning(f"{column.quantity.symbol} {extreme}").value:
                    yield _sight(sheet, label, column.factor, place, cell, True)


def _in_series(sheet: Sheet, sightings: list[Sighting]) -> list[Sighting]:
    """Numbers in a row beside one label: their headers may tell which is the one taken."""
    kept = []
    for seen in sightings:
        header = sheet.texts.get(_header_of(sheet, seen.place) or seen.place, "")
        standing = Standing.LIMIT if sheet.lexicon.extreme_of(header) else text_standing(header)
        # A choice is not made by trials, so each of several is held against the others.
        is_choice = seen.quantity.key == sheet.lexicon.vocabulary.section_choice
        if standing is Standing.FINAL or is_choice:
            kept.append(replace(seen, in_series=False, standing=standing or Standing.PLAIN))
        elif standing is not Standing.LIMIT:
            kept.append(seen)
    return kept


def _by_label(sheet: Sheet, place: Place, label: Label) -> list[Sighting]:
    row, column = place
    if sheet.is_free_number((row, column + 1)):
        return _beside(sheet, place, label)
    return _below(sheet, place, label) or _beside(sheet, place, label)


def _beside(sheet: Sheet, place: Place, label: Label) -> list[Sighting]:
    row, column = place
    factor = None
    for start in range(column + 1, column + REACH + 1):
        cell = (row, start)
        if cell in sheet.taken:
            break
        if cell in sheet.numeric:
            run = list(takewhile(sheet.is_free_number, ((row, c) for c in count(start))))
            factor = sheet.unit_factor((row, start + len(run)), label.quantity) or factor
            found = [_sight(sheet, label, factor, place, each, len(run) > 1) for each in run]
            return _in_series(sheet, found) if len(run) > 1 else found
        text = sheet.texts.get(cell, "")
        if squeezed(text) in all_units():
            factor = sheet.unit_factor(cell, label.quantity) or factor
        elif (
            _FORMULA.search(text)
            and sheet.is_free_number((row, start + 1))
            and not sheet.meaning(cell).value
        ):
            continue
        elif _is_meant_as_value(sheet, cell, label):
            return [_sight(sheet, label, factor, place, cell, False)]
        else:
            break
    return []


def _is_meant_as_value(sheet: Sheet, cell: Place, label: Label) -> bool:
    """Text beside a label is an attempt at its value, unless it is a label or a hint."""
    meaning = sheet.meaning(cell)
    if label.quantity.key == sheet.lexicon.vocabulary.section_choice:
        return not (meaning.value or meaning.is_section_word)
    return meaning.section is None and re.match(r"#|[\W]{0,2}\d", sheet.texts[cell]) is not None


def _below(sheet: Sheet, place: Place, label: Label) -> list[Sighting]:
    row, column = place
    factor = sheet.unit_factor((row + 1, column), label.quantity)
    first = row + (1 if factor is None else 2)
    run = list(takewhile(sheet.is_free_number, ((r, column) for r in count(first))))
    sections = _section_column(sheet, place)
    if sections is None:
        return [_sight(sheet, label, factor, place, cell, len(run) > 1) for cell in run]
    found = []
    for cell in run:
        name = (cell[0], sections)
        section = sheet.whole_number(name) or sheet.meaning(name).section
        sheet.taken.add(name)
        number = read_value(sheet.lexicon, sheet.grid.cells[cell], label, factor)
        found.append(Sighting(label.quantity, number, place, cell, section, section is None))
    return found


def _section_column(sheet: Sheet, header: Place) -> int | None:
    """The column that names each row's section, in a comparison table."""
    row, column = header
    for left in range(column - 1, -1, -1):
        if sheet.meaning((row, left)).is_section_word:
            return left
        if sheet.meaning((row + 1, left)).section is not None:
            return left
        if (row, left) not in sheet.texts:
            break
    return None


def _sight(
    sheet: Sheet, label: Label, factor: float | None, place: Place, cell: Place, in_series: bool
) -> Sighting:
    number = read_value(sheet.lexicon, sheet.grid.cells[cell], label, factor)
    section, has_unit = sheet.meaning(place).section, bool(factor or label.factor)
    return Sighting(
        label.quantity,
        number,
        place,
        cell,
        section,
        in_series,
        has_unit,
        sheet.standing(label, place),
    )
