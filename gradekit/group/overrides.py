"""The instructor's own scores and comments, from overrides.csv."""

import re
from itertools import groupby
from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.core.people import Student, tidy
from gradekit.files.cells import Cell, Grid, Unreadable, cell_text
from gradekit.files.folders import read_bytes
from gradekit.files.formats import load
from gradekit.group.gradebook import Override
from gradekit.layout.numbers import parse_number
from gradekit.recognition.identity import person_field


def read_overrides(path: Path) -> list[Override]:
    if not path.exists() or not (data := read_bytes(path)).strip():
        return []
    content = load(str(path), data)
    grid = content[0] if isinstance(content, list) and content else Grid("", {})
    columns: dict[str, int] = {}
    overrides = []
    for row, places in groupby(sorted(grid.cells), key=lambda place: place[0]):
        if "score" not in columns:
            fields = (
                (person_field(cell_text(grid.cells[p]), "identity", "overrides"), p[1])
                for p in places
            )
            columns = {field: column for field, column in fields if field}
            continue
        cells = {field: grid.cells.get((row, column)) for field, column in columns.items()}
        name, book, file, comment = (
            _text(cells.get(key)) for key in ("name", "record_book", "file", "comment")
        )
        where = grid.address((row, columns["score"]))
        score = _score(path, where, cells["score"])
        if score is not None or comment:
            overrides.append(Override(Student(name, book), file, score, comment, where))
    if "score" not in columns:
        raise InputError(Message("group.override_header", file=path))
    return overrides


def _text(cell: Cell | None) -> str:
    """Without the apostrophe that kept it from being a formula."""
    return re.sub(r"^'(?=[=+@-])", "", tidy(cell_text(cell)))


def _score(path: Path, where: str, cell: Cell | None) -> float | None:
    if cell in (None, "-", "–", "—"):
        return None
    text = cell.text if isinstance(cell, Unreadable) else cell_text(cell)
    parsed = None if isinstance(cell, Unreadable) else parse_number(text)
    if parsed is None or parsed[1] not in ("", "%") or not 0 <= parsed[0] <= 100:
        raise InputError(Message("group.override_score", file=path, cell=where, text=text))
    return parsed[0]
