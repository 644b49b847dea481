"""A variant by the first letter of a surname and the last digit of a record book."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import Any

from gradekit.core.messages import InputError, Message
from gradekit.core.people import surname_of, tidy
from gradekit.core.resources import load_toml

_SAME_ROW = {"Ё": "Е", "Й": "И"}


def look_up(
    course: str, table: Mapping[str, Any], surname: str, record_book: str
) -> tuple[str, tuple[str, ...], tuple[Message, ...]]:
    """The variant, the others that a doubtful entry may mean, and notes on them."""
    letter, notes = table_letter(surname, table["letters"])
    digit = last_digit(record_book)

    def cell(row: int, digit: int) -> str:
        return str(table["rows"][str(row)][digit - 1])  # digit 0 is the last column

    def cells(row: int) -> list[str]:
        swapped = table["doubtful_cells"].get(str(row), [])
        return [cell(row, each) for each in (swapped if digit in swapped else [digit])]

    def besides(variant: str, options: list[str]) -> tuple[str, ...]:
        return tuple(option for option in dict.fromkeys(options) if option != variant)

    row = table["letters"][letter]
    variant = cell(row, digit)
    by_cell = besides(variant, cells(row))
    other_rows = table["doubtful_letters"].get(letter, [])
    by_row = besides(variant, [option for other in other_rows for option in cells(other)])
    if other_rows:
        key = "doubtful_row" if by_row else "doubtful_row_same"
        notes += (Message(f"{course}.{key}", letter=letter, others=by_row),)
    if by_cell:
        notes += (Message(f"{course}.doubtful_cell", row=row, others=by_cell),)
    return variant, besides(variant, [*by_row, *by_cell]), notes


def settled_table(
    table: Mapping[str, Any], change: Mapping[str, Any], variants: Collection[str]
) -> dict[str, Any]:
    """What a course file sets is no longer doubtful, and must name rows and variants that exist."""
    table = dict(table)
    for doubts, own in (("doubtful_letters", "letters"), ("doubtful_cells", "rows")):
        table[doubts] = {k: v for k, v in table[doubts].items() if k not in change.get(own, {})}
    for letter, row in table["letters"].items():
        if str(row) not in table["rows"]:
            raise InputError(Message("course.table_no_row", letter=letter, row=row))
    for row, names in table["rows"].items():
        for variant in names:
            if str(variant) not in variants:
                raise InputError(Message("course.table_no_variant", row=row, variant=variant))
    return table


def table_letter(name: str, rows: Mapping[str, int]) -> tuple[str, tuple[Message, ...]]:
    """The letter of `rows` that the surname begins with, and a note if it was transliterated."""
    surname = surname_of(name)
    letters = "".join(filter(str.isalpha, surname)).lower()
    if not letters:
        raise InputError(Message("variant.no_surname", surname=name))
    words = load_toml("reading.toml")
    notes: tuple[Message, ...] = ()
    if any("CYRILLIC" in unicodedata.name(char, "") for char in letters):
        look_alikes = str.maketrans(words["look_alikes"]["latin"], words["look_alikes"]["cyrillic"])
        letter = letters[0].translate(look_alikes).replace("ë", "ё").upper()
    else:
        starts = (letters[:length] for length in range(4, 0, -1))
        options = next(filter(None, map(words["transliteration"].get, starts)), letters[0].upper())
        if len(options) > 1:
            raise InputError(Message("variant.ambiguous", surname=surname, letters=tuple(options)))
        letter = options
        notes = (Message("variant.transliterated", surname=surname, letter=letter),)
    if letter not in rows:
        letter = _SAME_ROW.get(letter, letter)
    if letter not in rows:
        raise InputError(Message("variant.no_row", surname=surname, letter=letter))
    return letter, notes


def last_digit(record_book: str) -> int:
    """
    >>> last_digit(" 19-765431 ")
    1
    """
    ending = re.search(r"[0-9]$", tidy(record_book).strip())
    if ending is None:
        raise InputError(Message("variant.no_digit", record_book=record_book))
    return int(ending[0])
