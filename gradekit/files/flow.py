"""A note as one grid: a row for each sentence, and its tables among them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from gradekit.core.messages import Message
from gradekit.files.cells import Cell, Grid, check_size
from gradekit.files.formulas import Place

OBJECT = "\ufffc"
"""Stands in a text for an object that cannot be read."""
_SENTENCE_END = re.compile(r"(?<=[.!?])(?<![\s.][А-ЯA-Z]\.)\s+(?=[А-ЯЁA-Z][а-яёa-z]|[ВКСОУЯИА] )")
_QUOTED_WORDS = 5
_CAPTION = re.compile(
    r"(?:(?:продолжение|окончание)\s+)?табл\w*\.?\s*((?:\w\.)?\d+(?:\.\d+)*)", re.I
)


@dataclass(frozen=True)
class Paragraph:
    text: str
    page: int = 0


@dataclass(frozen=True)
class Rows:
    """A table: for each row, its texts by column. A merged cell stands in its first."""

    rows: list[Mapping[int, str]]
    page: int = 0


Block = Paragraph | Rows


@dataclass
class _Places:
    """What each row of the grid was in the note."""

    sentences: dict[int, tuple[int, str]] = field(default_factory=dict)
    table_rows: dict[int, tuple[int, str, int]] = field(default_factory=dict)

    def __call__(self, first: Place, last: Place) -> Message:
        if first[0] in self.table_rows:
            page, table, row = self.table_rows[first[0]]
            end = self.table_rows.get(last[0], (page, table, row))
            rows = _span(row, end[2]) if end[:2] == (page, table) else f"{row}…"
            columns = _span(first[1] + 1, last[1] + 1)
            words = Message("place.cell", table=table, row=rows, column=columns)
        else:
            page, text = self.sentences.get(first[0], (0, ""))
            words = Message("place.sentence", words=" ".join(text.split()[:_QUOTED_WORDS]))
        return Message("place.page", page=page, place=words) if page else words


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def note_grid(file: str, blocks: Iterable[Block]) -> Grid:
    cells: dict[Place, Cell] = {}
    places, unread = _Places(), []
    row, count, title = 0, 0, ""

    def put(column: int, text: str) -> None:
        if OBJECT in text:
            unread.append((row, column))
        if text := " ".join(text.replace(OBJECT, " ").split()):
            cells[row, column] = text

    for block in blocks:
        if isinstance(block, Paragraph):
            caption = _CAPTION.match(block.text.strip())
            title = caption[1] if caption else title
            for sentence in filter(str.strip, _SENTENCE_END.split(block.text)):
                places.sentences[row] = block.page, sentence.replace(OBJECT, "□")
                put(0, sentence)
                row += 1
            continue
        count += 1
        # Word's grid has columns that no cell starts in, where merged cells do not line up.
        used = sorted({column for texts in block.rows for column in texts})
        columns = {column: index for index, column in enumerate(used)}
        for number, texts in enumerate(block.rows, 1):
            places.table_rows[row] = block.page, title or str(count), number
            for column, text in texts.items():
                put(columns[column], text)
            row += 1
        row += 1
        check_size(file, cells=len(cells))
    check_size(file, cells=len(cells))
    return Grid("", cells, locate=places, is_note=True, unread=unread)
