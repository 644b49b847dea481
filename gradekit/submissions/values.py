"""Single values: a label with its number beside or under it, or both in one cell."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, takewhile

from gradekit.core.messages import Message
from gradekit.core.quantities import Quantity
from gradekit.submissions.answers import Value
from gradekit.submissions.cells import Cell, Place, Unreadable
from gradekit.submissions.labels import Label, Lexicon
from gradekit.submissions.sheet import Sheet, read_number, unreadable_cell
from gradekit.submissions.words import all_units, squeezed

REACH = 8
"""How far right of a label its value may stand: merged cells look empty."""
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

    def value(self, sheet: Sheet, *, firm: bool) -> Value | Message:
        address = sheet.grid.address(self.place)
        if isinstance(self.number, Unreadable):
            return unreadable_cell(address, self.number)
        return Value(self.quantity.key, self.number, address, firm, self.has_unit)


def find_values(sheet: Sheet) -> list[Sighting]:
    found: list[Sighting] = []
    for place, text in sheet.texts.items():
        if place in sheet.taken:
            continue
        stated = list(_in_one_cell(sheet.lexicon, place, text))
        label = sheet.meaning(place).value
        sightings = stated or (_by_label(sheet, place, label) if label else [])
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
    return read_number(cell, label.quantity, factor or label.factor)


def _in_one_cell(lexicon: Lexicon, place: Place, text: str) -> Iterator[Sighting]:
    section = lexicon.meaning(text).section
    for statement in _STATEMENT_END.split(text[:400]):
        match = _STATEMENT.fullmatch(statement.strip().rstrip("."))
        label = lexicon.meaning(match[1]).value if match else None
        if match and label:
            # «R0 = √(S0² + e²) = 13,68» ends with its result.
            number = read_value(lexicon, re.split("[=≈]", match[2])[-1].strip(), label, None)
            if not isinstance(number, Unreadable):
                yield Sighting(label.quantity, number, place, place, section)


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
            return [_sight(sheet, label, factor, place, each, len(run) > 1) for each in run]
        text = sheet.texts.get(cell, "")
        if squeezed(text) in all_units():
            factor = sheet.unit_factor(cell, label.quantity) or factor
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
    return Sighting(label.quantity, number, place, cell, section, in_series, has_unit)
