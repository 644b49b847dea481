"""A cell's formula as the workbook stores it, and the cells that it refers to."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from gradekit.records import record

Place = tuple[int, int]
"""Row and column, from 0."""

_CELL = r"\$?[A-Z]{1,3}\$?\d{1,7}"
REFERENCE = (
    rf"(?<![\w.$])(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?"
    rf"(?P<first>{_CELL})(?::(?P<last>{_CELL}))?(?![\w(])"
)
_REFERENCE_OR_TEXT = re.compile(rf'"[^"]*"|{REFERENCE}')
_NAME_OR_TEXT = re.compile(r"\"[^\"]*\"|'[^']*'|(?<![\w.$!])[^\W\d][\w.]*(?![\w.(!])")
_PARTS = re.compile(r"(\$?)([A-Z]+)(\$?)(\d+)")
_FUNCTION = re.compile(r"([A-Z][A-Z0-9]*)\(")


@cache
def column_letters(column: int) -> str:
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)


@cache
def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


@record
class Reference:
    """A cell or a range. `sheet` is empty for the formula's own."""

    sheet: str
    first: Place
    last: Place

    @classmethod
    def of(cls, match: re.Match[str]) -> "Reference":
        sheet = (match["sheet"] or "").removeprefix("'").removesuffix("'").replace("''", "'")
        ends = [cell_place(match["first"]), cell_place(match["last"] or match["first"])]
        (top, bottom), (left, right) = (sorted(each) for each in zip(*ends, strict=True))
        return cls(sheet, (top, left), (bottom, right))


@lru_cache(maxsize=4096)
def cell_place(cell: str) -> Place:
    parts = _PARTS.findall(cell)[0]
    return int(parts[3]) - 1, column_index(parts[1])


def references(formula: str) -> Iterator[tuple[re.Match[str], Reference]]:
    """
    >>> [found for _, found in references("MAX('J=1'!$B$2:B3)")]
    [Reference(sheet='J=1', first=(1, 1), last=(2, 1))]
    """
    for match in _REFERENCE_OR_TEXT.finditer(formula):
        if match["first"]:
            yield match, Reference.of(match)


def functions(formula: str) -> set[str]:
    return set(_FUNCTION.findall(formula))


def filled_to(formula: str, rows: int, columns: int) -> str:
    """The formula as a spreadsheet copies it so many rows down and columns right.

    >>> filled_to("A1*$B$1+SUM(C$1:C2)", 2, 1)
    'B3*$B$1+SUM(D$1:D4)'
    """

    def moved_cell(cell: re.Match[str]) -> str:
        column = max(column_index(cell[2]) + (0 if cell[1] else columns), 0)
        row = max(int(cell[4]) + (0 if cell[3] else rows), 1)
        return f"{cell[1]}{column_letters(column)}{cell[3]}{row}"

    def moved(match: re.Match[str]) -> str:
        if not match["first"]:
            return match[0]
        cut = match.start("first") - match.start()
        return match[0][:cut] + _PARTS.sub(moved_cell, match[0][cut:])

    return _REFERENCE_OR_TEXT.sub(moved, formula) if rows or columns else formula


def without_names(formula: str, names: Mapping[str, str]) -> str:
    """
    >>> without_names("Ход*SIN(A1)", {"ход": "Дано!$B$2", "sin": "B3"})
    'Дано!$B$2*SIN(A1)'
    """
    return _NAME_OR_TEXT.sub(lambda match: names.get(match[0].casefold(), match[0]), formula)


def skeleton(formula: str) -> str:
    """What is left of a formula without its references and spaces."""
    return _REFERENCE_OR_TEXT.sub("□", formula).replace(" ", "")
