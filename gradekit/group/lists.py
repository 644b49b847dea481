"""The rows and the headers of a list that a person keeps in a spreadsheet."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import groupby

from gradekit.core.people import tidy
from gradekit.core.resources import load_toml
from gradekit.files.cells import Cell, Grid, Unreadable, cell_text
from gradekit.group.names import plain_lower

Cells = Mapping[int, Cell]
_LONGEST_HEADER = 80
_GROUPED = re.compile(r"\d{1,3}(?:[ ,.]\d{3})+")
_SPOILT = re.compile(
    r"\d[.,]\d*E\+\d+|#[A-ZА-Я/0]+[!?]|#(?:N/A|Н/Д)|#{3,}"
    r"|(?:\d\d?[.\s-])?(?:янв|фев|мар|апр|ма[йя]|ию[нл]|авг|сен|окт|ноя|дек"
    r"|Jan|Feb|Mar|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec)(?:[.\s-]\d\d)?(?<=\w)(?<![a-zа-я]{4})"
    r"|\d\d?[./]\d\d?[./](?:19|20)\d\d"
)


def rows_of(grid: Grid) -> Iterator[tuple[int, Cells]]:
    for row, places in groupby(sorted(grid.cells), key=lambda place: place[0]):
        yield row, {column: grid.cells[row, column] for _, column in places}


def text_of(cell: Cell | None) -> str:
    text = tidy(cell.text if isinstance(cell, Unreadable) else cell_text(cell))
    return re.sub(r"[\uff0c-\uff19]", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)


def code_of(cell: Cell | None) -> str | None:
    """A record book, a group or a variant; None if a spreadsheet made a date or an error of it.

    >>> code_of("№ 765431.0"), code_of("765 431"), code_of("03.май"), code_of("7,65E+05")
    ('765431', '765431', None, None)
    """
    text = text_of(cell)
    if isinstance(cell, Unreadable) or (_SPOILT.fullmatch(text) and not text.isalpha()):
        return None
    if _GROUPED.fullmatch(text):
        return re.sub(r"\D", "", text)
    return re.sub(r"(?<=^\d)[.,]0$|(?<=\d\d)[.,]0+$", "", text.lstrip("№#' ")).strip("-–—")


def header_fields(cells: Cells, *tables: str) -> dict[str, int]:
    """The first column of each field that these tables of people.toml have a pattern for."""
    patterns = [item for table in tables for item in load_toml("people.toml")[table].items()]
    fields: dict[str, int] = {}
    for column, cell in cells.items():
        if isinstance(cell, str) and len(cell) <= _LONGEST_HEADER:
            text = re.sub(r"(?<=\w)- (?=\w)", "", plain_lower(cell))
            field = next((field for field, pattern in patterns if re.search(pattern, text)), "")
            fields.setdefault(field, column)
    return {field: column for field, column in fields.items() if field not in ("", "other")}
