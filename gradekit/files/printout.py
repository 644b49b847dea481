"""A program's printed output: columns parted by spaces or bars."""

import re
from collections.abc import Iterator
from dataclasses import replace

from gradekit.files.cells import Grid, check_size
from gradekit.files.columns import Line, Piece, blocks_of
from gradekit.files.flow import note_grid
from gradekit.files.note_tables import NUMBER

_BARS = "|¦│┃║"
_RULE = re.compile(r"[-=_+*:~#|\s\u2500-\u257f]*")
_FRAME = re.compile(r"([-=_*~#\u2500\u2550])\1{2,}")
"""Around a heading."""
_WORD = re.compile(rf"[^\s{_BARS}]+")
_RUN = re.compile(r"\S+(?: \S+)*")
_BETWEEN_BARS = re.compile(rf"[^{_BARS}\s](?:[^{_BARS}]*[^{_BARS}\s])?")
_SAMPLE = 3000


def is_printout(text: str) -> bool:
    """Whether more of its lines part their numbers by spaces or bars than by a delimiter."""
    spaced = delimited = 0
    for line in text.splitlines()[:_SAMPLE]:
        if (
            ";" in line
            or "\t" in line.strip()
            or re.search(r"[^\d\s],\d|\d[.,]\d+,|,,|\d,\D", line)
        ):
            delimited += len(_WORD.findall(line)) < 8 or "\t" in line or line.count(";") > 2
        else:
            spaced += _count_numbers(line) > 2 or " = " in line
    return spaced > delimited


def _count_numbers(line: str) -> int:
    return sum(word[-1].isdigit() and bool(NUMBER.fullmatch(word)) for word in _WORD.findall(line))


def _pieces(line: str, pattern: re.Pattern[str]) -> list[Piece]:
    return [Piece(match.start(), match.end(), match[0]) for match in pattern.finditer(line)]


def _lines(text: str) -> Iterator[Line]:
    lines = [line.expandtabs() for line in text.splitlines() if not _RULE.fullmatch(line)]
    lines = [_FRAME.sub(lambda match: " " * len(match[0]), line) for line in lines]
    for line, below in zip(lines, [*lines[1:], ""], strict=True):
        words, is_barred = _pieces(line, _WORD), sum(map(line.count, _BARS)) > 2
        numbers = _count_numbers(line)
        is_data = numbers > 1 and 2 * numbers > len(words)
        # A header may have single spaces only, and then has a word for each column.
        is_header = len(words) == len(_WORD.findall(below)) < 2 * _count_numbers(below) > 4
        if is_data or (is_header and not is_barred and "=" not in line):
            yield words
        else:
            yield _pieces(line, _BETWEEN_BARS if is_barred else _RUN)


def read_printout(file: str, text: str) -> Grid:
    check_size(file, cells=sum(1 for _ in _WORD.finditer(text)))
    # A program stands in the place of a workbook.
    return replace(note_grid(file, blocks_of(list(_lines(text)))), is_note=False)
