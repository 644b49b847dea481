"""Text files: their encoding, and their cells if they are delimited."""

import codecs
import csv
import io
import re
from collections import Counter
from functools import cache

from gradekit.core.messages import InputError, Message
from gradekit.core.resources import TEMPLATES
from gradekit.files.cells import Grid, check_size, filled_cells

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp866", "koi8_r"]
_SAMPLE = 65536
_RUSSIAN_WORD = re.compile("[а-яё]{2,}")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")


def decode(data: bytes) -> str | None:
    """The text of a file, or None if it is not text."""
    # A file cut off inside a character is still readable up to there.
    text = data.decode(_encoding(data), errors="replace").lstrip("\ufeff").rstrip("\x00\x1a")
    return (
        None
        if len(_CONTROL.findall(text, 0, _SAMPLE)) > len(text[:_SAMPLE]) / 100
        else _CONTROL.sub("", text)
    )


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE].rstrip(b"\x00")
    if sample.count(0) > len(sample) / 10:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    # A stray byte does not make a file of good UTF-8 a code page's.
    text = data.decode(errors="replace")
    faults, beyond_ascii = (
        text.count("\ufffd"),
        len(text) - len(text.encode("ascii", errors="ignore")),
    )
    return "utf-8" if 5 * faults <= beyond_ascii else _code_page(sample)


def _code_page(sample: bytes) -> str:
    # Statistics misjudge a table of numbers with a few words in it, so known words come first.
    def known_words(page: str) -> int:
        found = _RUSSIAN_WORD.findall(sample.decode(page, errors="replace").lower())
        return sum(len(word) for word in found if word in _reader_words())

    best = max(_CODE_PAGES, key=known_words)
    if known_words(best):
        return best
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return guess.encoding if guess else best


@cache
def _reader_words() -> frozenset[str]:
    texts = ((TEMPLATES / name).read_text("utf-8") for name in ("reading.toml", "units.toml"))
    return frozenset(_RUSSIAN_WORD.findall(" ".join(texts).lower()))


def read_delimited(file: str, text: str) -> Grid:
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text)
    delimiter = declared[1] if declared else _delimiter(text[:_SAMPLE])
    check_size(
        file,
        cells=len(
            re.findall(
                rf"[^{re.escape(delimiter)}\s](?={re.escape(delimiter)}|\s*$)", text, re.MULTILINE
            )
        ),
    )
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    except csv.Error:
        # A stray quote must not swallow the lines after it.
        rows = [_lone_line(line, delimiter) for line in text.splitlines()]
    if delimiter == "," and _decimals_were_split(rows):
        raise InputError(Message("read.split_decimals", file=file))
    return Grid("", dict(filled_cells(rows)))


def _lone_line(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, strict=True), [])
    except csv.Error:
        return line.split(delimiter)


def _delimiter(sample: str) -> str:
    lines = re.sub(r'(?<![^\t;,\r\n])"(?:[^"]|"")*"', "", sample).splitlines()
    counts = Counter(mark for line in lines for mark in "\t;," if mark in line)
    # Commas are decimal marks and prose as well, so the other two win when they are common.
    best = max("\t;", key=counts.__getitem__)
    return best if 2 * counts[best] >= counts[","] else ","


def _decimals_were_split(rows: list[list[str]]) -> bool:
    """Whole numbers alone, in rows of ragged length: commas served as both marks."""
    numeric = [row for row in rows if len(row) > 3 and all(re.fullmatch(r"-?\d*", x) for x in row)]
    return len(numeric) > 5 and len({len(row) for row in numeric if any(row)}) > 2
