"""Whose work a file says it is, and of which variant."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import count, takewhile

from gradekit.core.messages import InputError, Message
from gradekit.core.people import Student, tidy
from gradekit.core.resources import load_toml
from gradekit.core.words import squeezed, squeezed_set
from gradekit.files.cells import cell_text
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Layout, Text
from gradekit.layout.singles import REACH
from gradekit.layout.sorting import typed_number
from gradekit.recognition.stated_variant import Statement, names_prefix, names_variant, statement_in

_DIGIT = re.compile(r"\d")
_LEADING_NUMBER = re.compile(r"^\D{0,12}(\d+(?:[.,/-]\d+)?)\b")
_LONGEST_LABEL = 4


@cache
def person_fields(*tables: str) -> dict[str, str]:
    """The field that each spelling names, from these tables of reading.toml."""
    return {
        spelling: field
        for table in tables
        for field, spellings in load_toml("reading.toml")[table].items()
        for spelling in squeezed_set(spellings)
    }


@cache
def _label_starts() -> set[str]:
    return {spelling[:size] for spelling in person_fields("identity") for size in (0, 1, 2)}


def person_field(text: str, *tables: str) -> str | None:
    return _field_of(text[:80], tables)


@lru_cache(maxsize=4096)
def _field_of(text: str, tables: tuple[str, ...]) -> str | None:
    fields, label = person_fields(*tables), squeezed(text)
    return fields.get(label) or fields.get(label.removesuffix(squeezed("№")))


def read_identity(layout: Layout, prefix_words: Sequence[str]) -> tuple[Student, Statement, str]:
    """The student, and the variant and course stated. The first label of each kind counts."""
    found: dict[str, str] = {}
    texts = sorted(layout.texts, key=lambda text: text.grid.is_secondary)
    for text in texts:
        field = person_field(text.text, "identity")
        stated = [(field, _value_by(text))] if field else _in_one_cell(text.text[:300])
        for name, value in stated:
            if value.strip("_ ") and not (name == "name" and _is_of_staff(text)):
                found.setdefault(name, tidy(value))
    student = Student(
        _without_title(found.get("name", "")),
        found.get("record_book", "").lstrip("№#' "),
        found.get("group", "").rstrip(".,;"),
    )
    names = [title for grid in layout.grids for title in grid.titles]
    return student, _variant_in(texts, names, prefix_words), found.get("course", "")


def _variant_in(
    texts: Sequence[Text], sheets: Sequence[str], prefix_words: Sequence[str]
) -> Statement:
    variants: list[str] = []
    prefixes: list[str] = []
    listed: list[str] = []
    for text in (text for text in texts if not _DIGIT.search(text.text)):
        is_named = person_field(text.text, "identity") == "variant"
        if is_named or names_variant(text.text):
            several, value = _listed_by(text), _value_by(text)
            if len(several) > 1:
                listed += several
                continue
            if several and not re.match(r"\W*\d", value):
                value = several[0]
            # A course file may name its variants by words, but so does a header its next column.
            is_last = (text.place[0], text.place[1] + 2) not in text.grid.cells
            word = [value] if is_named and is_last and re.fullmatch(r"[\w.-]+", value) else []
            variants += map(variant_name, _LEADING_NUMBER.findall(value) or word)
        elif names_prefix(text.text, prefix_words):
            prefixes += map(variant_name, _LEADING_NUMBER.findall(_value_by(text)))
    written = statement_in([*(text.text for text in texts), *sheets], prefix_words)
    numbers = (*variants, *written.numbers)
    is_loose = written.is_loose and not variants
    return Statement(numbers, (*prefixes, *written.prefixes), tuple(listed), is_loose)


def _listed_by(label: Text) -> list[str]:
    """The different numbers that stand in a run from a label, as in a copied table of variants."""
    (row, column), cells = label.place, label.grid.cells

    def number(row: int, column: int) -> float | None:
        typed = typed_number(cell_text(cells.get((row, column))))
        return typed[0] if typed else None

    # A header may take two rows, and have the columns' numbers under it.
    top = next((r for r in range(row + 1, row + 4) if number(r, column) is not None), row + 1)
    start = number(top, column)
    top += start is not None and [number(top, column + n) for n in (1, 2)] == [start + 1, start + 2]
    runs = (
        (number(row, column + n) for n in count(1)),
        (number(top + n, column) for n in count()),
    )
    beside, below = (list(takewhile(lambda each: each is not None, run)) for run in runs)
    return list(dict.fromkeys(map(cell_text, beside or below)))


def check_course(file: str, stated: str, course: str) -> None:
    if course and squeezed(stated) not in ("", squeezed(course)):
        raise InputError(Message("read.course", file=file, stated=stated, course=course))


def _is_of_staff(label: Text) -> bool:
    """«ФИО» beside or under «Преподаватель»."""
    staff, (row, column) = squeezed_set(load_toml("reading.toml")["staff"]), label.place
    cells = label.grid.cells
    near = [(row, column - 1), *([(row - 1, column)] if (row - 1, column + 1) not in cells else [])]
    return any(squeezed(cell_text(cells.get(place))[:80]) in staff for place in near)


def variant_name(text: str) -> str:
    """
    >>> variant_name("№ 07"), variant_name("30,0"), variant_name("3.5")
    ('07', '30', '3.5')
    """
    return re.sub(r"^[№#\s]+|[.,]0+$", "", text)


def _value_by(label: Text) -> str:
    (row, column), cells = label.place, label.grid.cells

    def is_label(place: Place) -> bool:
        return person_field(cell_text(cells.get(place)), "identity", "beside_identity") is not None

    beside = ((row, column + step) for step in range(1, REACH + 1))
    place = next((place for place in beside if place in cells), None)
    below = next(
        (p for p in ((row + 1, column), (row + 2, column)) if p in cells), (row + 1, column)
    )
    # Labels side by side are a header, with their values under them.
    if is_label(place or (row, column - 1)):
        place = below
    return "" if place is None or is_label(place) else cell_text(cells.get(place))


@lru_cache(maxsize=4096)
def _in_one_cell(text: str) -> Sequence[tuple[str, str]]:
    """«Вариант 30», «Выполнил: Иванов И. И., группа 7-31»."""
    found = []
    for statement in re.split(r"[;,\n]|(?<=\w{3})\. ", text):
        parts = re.split(r"(?<=[\s:=№])(?![\s:=№])", statement.strip())
        if squeezed(parts[0])[:2] not in _label_starts():
            continue
        for size in range(min(len(parts) - 1, _LONGEST_LABEL), 0, -1):
            field, value = person_field("".join(parts[:size]), "identity"), "".join(parts[size:])
            if field and (field == "name") != bool(re.match(r"\S*\d", value)):
                if field != "name" or _without_title(value)[:1].isupper():
                    found.append((field, value if field == "name" else value.split()[0]))
                break
    return found


def _without_title(name: str) -> str:
    """«студент группы 7-31 Иванов И. И.» is a name from its first capital letter on."""
    parts = name.split()
    has_group = parts and parts[0].islower() and any(map(_DIGIT.search, parts[1:4]))
    if len(parts) > 1 and (has_group or person_field(parts[0], "identity") in ("name", "group")):
        capitals = (
            i
            for i, part in enumerate(parts)
            if i and re.fullmatch(r"\D+", part) and part[0].isupper()
        )
        return " ".join(parts[next(capitals, 0) :])
    return name
