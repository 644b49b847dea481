"""A page's words as lines of pieces: the cells of ruled tables, and runs of words elsewhere."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median_low

from gradekit.files.columns import Piece
from gradekit.files.note_tables import NUMBER
from gradekit.files.pdf_fractions import with_fractions
from gradekit.files.pdf_page import Box, Rule, Word

_WIDEST_CELL = 0.62
"""Of the page. Anything wider lies in the page's frame, or spans a table."""
_TALLEST_CAPTION = 45
_WIDE_GAP = 0.7


@dataclass
class TextLine:
    y: float
    size: float
    pieces: list[Piece]


class _Rules:
    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rules = rules
        self._crossing: dict[int, list[float]] = {}

    def around(self, position: float, along: float) -> tuple[float, float] | None:
        """The nearest line on either side of a point."""
        key = round(along)
        if key not in self._crossing:
            found = {round(r.position) for r in self._rules if r.start - 1 <= key <= r.end + 1}
            self._crossing[key] = sorted(found)
        lines = self._crossing[key]
        index = bisect_left(lines, position)
        return (lines[index - 1], lines[index]) if 0 < index < len(lines) else None


def text_lines(
    words: Sequence[Word], upright: Sequence[Rule], level: Sequence[Rule], width: float
) -> list[TextLine]:
    sides, ends = _Rules(upright), _Rules(level)
    cells: dict[Box, list[Word]] = defaultdict(list)
    free = []
    for word in with_fractions(list(words), upright, level):
        x, y = (word.left + word.right) / 2, word.baseline - word.size / 4
        across = sides.around(x, y)
        if across:
            # A table that runs over the page's end has no line there.
            top, bottom = ends.around(y, sum(across) / 2) or (round(y), round(y))
            cells[across[0], top, across[1], bottom].append(word)
        else:
            free.append(word)
    narrow = {box for box in cells if box[2] - box[0] < _WIDEST_CELL * width}
    corners = {(box[x], box[y]) for box in narrow for x in (0, 2) for y in (1, 3)}
    for box in [box for box in cells if box not in narrow and not _is_merged(box, corners)]:
        free += cells.pop(box)
    lines = [TextLine(row[0].baseline, row[0].size, list(_runs(row))) for row in _rows(free)]
    return sorted([*lines, *_ruled_rows(cells)], key=lambda line: line.y)


def _is_merged(box: Box, corners: set[tuple[float, float]]) -> bool:
    """A caption or a header across a table is low, and shares two corners with its other cells."""
    left, top, right, bottom = box
    is_joined = any({(left, y), (right, y)} <= corners for y in (top, bottom))
    return is_joined and bottom - top < _TALLEST_CAPTION


def _rows(words: Sequence[Word]) -> list[list[Word]]:
    rows: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.baseline):
        if rows and word.baseline - rows[-1][0].baseline < 0.4 * max(word.size, rows[-1][0].size):
            rows[-1].append(word)
        else:
            rows.append([word])
    return [sorted(row, key=lambda word: word.left) for row in rows]


def _runs(row: Sequence[Word]) -> Iterator[Piece]:
    piece = Piece(row[0].left, row[0].right, row[0].text)
    for word in row[1:]:
        is_pair = NUMBER.fullmatch(piece.text) and NUMBER.fullmatch(word.text)
        if word.left - piece.right > (_WIDE_GAP / 2 if is_pair else _WIDE_GAP) * word.size:
            yield piece
            piece = Piece(word.left, word.right, word.text)
        else:
            piece.right, piece.text = word.right, f"{piece.text} {word.text}"
    yield piece


def joined(texts: Sequence[str]) -> str:
    """Lines of one paragraph or cell. One may break inside a word, or after a minus sign."""
    whole = ""
    for text in texts:
        is_broken = whole.endswith(("\u00ad", "-", "−")) and not whole.endswith((" -", " −"))
        is_sign = whole.endswith(("= -", "= −")) or (
            whole.endswith("\u00ad") and text[:1].isdigit()
        )
        whole = whole[:-1] + "-" if is_sign else whole.removesuffix("\u00ad")
        whole += text if is_broken or is_sign else f" {text}"
    return whole.strip().replace("\u00ad", "-")


def _cell_text(lines: Sequence[str]) -> str:
    """A number too long for its cell is broken at any digit."""
    whole = "".join(lines).replace("\u00ad", "-")
    return whole if NUMBER.fullmatch(whole) and not whole.isdigit() else joined(lines)


def _ruled_rows(cells: dict[Box, list[Word]]) -> Iterator[TextLine]:
    rows: dict[float, list[Piece]] = defaultdict(list)
    lines = {box: _rows(words) for box, words in cells.items()}
    texts = {box: [" ".join(w.text for w in row) for row in lines[box]] for box in cells}
    # GOST tables may have no lines between their rows of numbers.
    numbers: dict[float, list[int]] = defaultdict(list)
    for box, each in texts.items():
        if count := sum(map(bool, map(NUMBER.fullmatch, each))):
            numbers[box[1]].append(count)
    stacked = {top for top, counts in numbers.items() if median_low(counts) > 1 + (len(counts) < 3)}
    for box in cells:
        if box[1] in stacked:
            for row, text in zip(lines[box], texts[box], strict=True):
                rows[row[0].baseline].append(Piece(box[0], box[2], text, is_ruled=True))
        else:
            rows[box[1]].append(Piece(box[0], box[2], _cell_text(texts[box]), is_ruled=True))
    merged: list[TextLine] = []
    for y in sorted(rows):
        if not merged or y - merged[-1].y > 3:
            merged.append(TextLine(y, 0.0, []))
        merged[-1].pieces += rows[y]
    for line in merged:
        line.pieces.sort(key=lambda piece: piece.left)
        yield line
