"""The letter of a surname and the digit of a record book that variant tables go by."""

import re
import unicodedata
from collections.abc import Mapping

from gradekit.core.messages import InputError, Message
from gradekit.core.people import surname_of, tidy
from gradekit.core.resources import load_toml

_SAME_ROW = {"Ё": "Е", "Й": "И"}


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
