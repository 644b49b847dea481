"""A group's list, as people keep one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.core.people import Student, name_words, tidy
from gradekit.files.cells import Grid, Unreadable, cell_text
from gradekit.files.folders import read_bytes
from gradekit.files.formats import load
from gradekit.recognition.identity import in_one_cell, person_field, variant_name


@dataclass(frozen=True)
class RosterEntry:
    student: Student
    place: str
    """The cell of the name: it keeps namesakes apart."""
    variant: str = ""
    email: str = ""
    id_number: str = ""
    username: str = ""


@dataclass(frozen=True)
class Roster:
    entries: tuple[RosterEntry, ...]

    @cached_property
    def _by_word(self) -> dict[str, list[RosterEntry]]:
        index: dict[str, list[RosterEntry]] = {}
        for entry in self.entries:
            for word in {*name_words(entry.student.name)[:1], entry.student.book_key} - {""}:
                index.setdefault(word, []).append(entry)
        return index

    def find(
        self, student: Student, in_path: Student, folders: Sequence[str]
    ) -> RosterEntry | None:
        """The one entry that fits the student, or the name that the file goes by."""
        names = [name for name in (student.name, in_path.name) if name]
        keys = [student.book_key, *(word for name in names for word in name_words(name))]
        near = list(dict.fromkeys(entry for key in keys for entry in self._by_word.get(key, [])))
        numbered = [e for e in near if student.book_key and e.student.book_key == student.book_key]
        for name in names:
            named = [entry for entry in near if entry.student.answers_to(name)]
            narrowed = [entry for entry in named if entry in numbered]
            # A namesake with another record book is someone else, unless the whole name is given.
            unopposed = [
                entry
                for entry in named
                if not (student.book_key and entry.student.book_key) or len(name_words(name)) > 1
            ]
            in_group = [
                e
                for e in unopposed
                if e.student.group and e.student.group in (student.group, *folders)
            ]
            for options in (narrowed, unopposed, in_group):
                if len(options) == 1:
                    return options[0]
        return numbered[0] if len(numbered) == 1 else None


def read_roster(path: Path) -> Roster:
    content = load(str(path), read_bytes(path))
    entries = entries_in(str(path), content if isinstance(content, list) else [])
    if not entries:
        raise InputError(Message("roster.no_header", file=path))
    return Roster(entries)


def entries_in(file: str, grids: Sequence[Grid]) -> tuple[RosterEntry, ...]:
    return tuple(entry for grid in grids for entry in _entries(file, grid))


def _entries(file: str, grid: Grid) -> Iterator[RosterEntry]:
    fields: dict[str, int] = {}
    group = ""
    for row, places in groupby(sorted(grid.cells), key=lambda place: place[0]):
        texts = {column: tidy(cell_text(grid.cells[row, column])) for _, column in places}
        header = {
            field: column
            for column, text in reversed(texts.items())
            if (field := person_field(text, "identity", "roster"))
        }
        if "name" in header:
            fields = header
            continue
        if len(set(texts.values())) == 1 and (title := _group_in_title(next(iter(texts.values())))):
            group = title
            continue
        said = {field: texts.get(column, "") for field, column in fields.items()}
        if not re.search(r"[^\W\d_]", said.get("name", "")) or _is_footer(said["name"]):
            continue
        for field in ("record_book", "variant", "group"):
            if isinstance(cell := grid.cells.get((row, fields.get(field, -1))), Unreadable):
                where = grid.address((row, fields[field]))
                raise InputError(Message("roster.bad_cell", file=file, cell=where, text=cell.text))
        name = " ".join(filter(None, map(said.get, ("name", "first_name", "patronymic"))))
        yield RosterEntry(
            Student(name, said.get("record_book", "").lstrip("№' "), said.get("group") or group),
            grid.address((row, fields["name"])),
            variant_name(said.get("variant", "")),
            *(said.get(field, "") for field in ("email", "id_number", "username")),
        )


def _group_in_title(text: str) -> str:
    """«Список группы 7-31» above a header names the group of the rows under it."""
    parts = text.split()
    tails = (" ".join(parts[start:]) for start in range(len(parts)))
    return next(
        (value for tail in tails for field, value in in_one_cell(tail) if field == "group"), ""
    )


def _is_footer(name: str) -> bool:
    return person_field(name.split()[0], "roster_footer") is not None
