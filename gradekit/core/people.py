"""Who a piece of work belongs to, and which variant is theirs."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from gradekit.core.messages import Message

_INITIALS = re.compile(r"(?<![\w'’])[^\W\d_]\.|(?<!\S)[^\W\d_](?!\S)")


def tidy(text: str) -> str:
    """Composed Unicode with single spaces and no control or invisible characters."""
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
    return "".join(char for char in spaced if unicodedata.category(char) not in ("Cc", "Cf", "Cs"))


def surname_of(name: str) -> str:
    """The first word that is not an initial.

    >>> surname_of("И.И.Иванов"), surname_of("Петрова-Водкина Анна")
    ('Иванов', 'Петрова-Водкина')
    """
    name = tidy(name)
    words = _INITIALS.sub(" ", name).split() or name.split()
    return words[0].rstrip(",") if words else ""


@dataclass(frozen=True)
class Student:
    """What is known of a student; the rest is empty."""

    name: str = ""
    record_book: str = ""
    group: str = ""

    @property
    def surname(self) -> str:
        return surname_of(self.name)

    def completed_by(self, other: "Student") -> "Student":
        return Student(
            self.name or other.name,
            self.record_book or other.record_book,
            self.group or other.group,
        )


@dataclass(frozen=True)
class Assignment:
    """A variant, its data, and any doubt about either."""

    variant: str
    other_possible_variants: tuple[str, ...]
    data: Mapping[str, object]
    notes: tuple[Message, ...]
