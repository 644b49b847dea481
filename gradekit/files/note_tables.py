"""A note's table made whole: pages cut it into pieces, and a long one is set in halves."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

NUMBER = re.compile(r"[-−–+]?\s?(?:\d[\d ]*[.,]?\d*|[.,]\d+)(?:[eE][-−+]?\d+)?[%°′″']*|[-–—∞]")
_MOST_PARTS = 12
_DIGITS = re.compile(r"[-−–]?\d+(?:[.,]\d+)?")


class Entry(NamedTuple):
    """A cell's text, and where the reader of the note finds it."""

    text: str
    page: int
    table: str
    row: int
    column: int


Matrix = list[list[Entry | None]]


def unfolded(table: Matrix) -> Matrix:
    """Parts that stand side by side under one header each, put one under another; or across."""
    if whole := _unfolded(table):
        return whole
    # A title, or a drawing's lettering, may stand around the bands.
    dense = [i for i, row in enumerate(table) if 2 * sum(map(bool, row)) > len(row)] or [0]
    top, bottom = dense[0], dense[-1] + 1
    if not (bands := _turned(_unfolded(_turned(table[top:bottom])) or [])):
        return table
    rows = [*table[:top], *bands, *table[bottom:]]
    return [row + [None] * (max(map(len, rows)) - len(row)) for row in rows]


def continued(table: Matrix, more: Matrix) -> Matrix | None:
    """Both as one table, if the second goes on with the first."""
    across = _turned(_continued(_turned(table), _turned(more)) or [])
    return across or _continued(table, more)


def is_cut_from(table: Matrix, more: Matrix) -> bool:
    """Whether a page's end fell between named rows of one table."""
    if not more or len(table[0]) != len(more[0]):
        return False
    names = [_texts(row)[0] for row in table + more if _is_data(row)]
    is_named = not any(map(NUMBER.fullmatch, names)) and len(set(names)) == len(names)
    return is_named and _is_data(more[0])


def _turned(table: Matrix) -> Matrix:
    return [list(line) for line in zip(*table, strict=True)]


def _texts(row: list[Entry | None]) -> list[str]:
    return ["".join(entry.text.split()) if entry else "" for entry in row]


def _is_data(row: list[Entry | None]) -> bool:
    texts = [text for text in _texts(row) if text]
    numbers = [text for text in texts if NUMBER.fullmatch(text)]
    counts_columns = len(row) > 2 and numbers == [str(n + 1) for n in range(len(numbers))]
    return 2 * len(numbers) > len(texts) and not (counts_columns and len(numbers) == len(texts) > 2)


def _parted(table: Matrix) -> tuple[Matrix, Matrix]:
    """Its header and its body."""
    height = next((i for i, row in enumerate(table) if _is_data(row)), len(table))
    return table[:height], table[height:]


def _counter(body: Matrix) -> Iterator[list[float]]:
    """The first columns, one of which may number the rows."""
    for column in _turned(body)[:3]:
        found = (_DIGITS.match(text) for text in _texts(column))
        numbers = [float(re.sub("[−–]", "-", m[0]).replace(",", ".")) for m in found if m]
        if 2 * len(numbers) > len(column) or (numbers and not column[0] is None is column[-1]):
            yield numbers


def _goes_on(body: Matrix, more: Matrix) -> bool:
    for first, second in zip(_counter(body), _counter(more), strict=False):
        numbers = first[-4:] + second[:4]
        if all(a <= b for a, b in pairwise(numbers)) and numbers[0] < numbers[-1]:
            return True
    return False


def _continued(table: Matrix, more: Matrix) -> Matrix | None:
    if not (table and more) or len(table[0]) != len(more[0]):
        return None
    (header, body), (again, rest) = _parted(table), _parted(more)
    known = {text for row in header for text in _texts(row)}
    new = [text for row in again for text in _texts(row) if text and not text.isdigit()]
    is_repeated = sum(text in known for text in new) >= 0.8 * len(new)
    if not body:
        return table + more if not new else None
    return table + rest if is_repeated and rest and _goes_on(body, rest) else None


def _unfolded(table: Matrix) -> Matrix | None:
    table = _turned([column for column in _turned(table) if any(column)])
    header, body = _parted(table)
    width = len(table[0]) if table else 0
    for size in range(max(2, width // _MOST_PARTS), width // 2 + 1):
        starts = range(0, width, size)
        if width % size or not (header and body):
            continue
        named = [_texts(row) for row in header if not all(map(str.isdigit, _texts(row)))]
        if not named or any(
            row[at : at + size] != row[:size] for row in named[-1:] for at in starts
        ):
            continue
        parts = [[row[at : at + size] for row in body] for at in starts]
        parts = [
            [row for row in part if any(t.strip("-–—") for t in _texts(row))] for part in parts
        ]
        if all(_goes_on(first, second) for first, second in pairwise(parts) if second):
            return [row[:size] for row in header] + [row for part in parts for row in part]
    return None
