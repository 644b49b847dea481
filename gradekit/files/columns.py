"""Tables in text that has only positions to show them: a PDF's pages, or a program's output."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from gradekit.files.flow import Block, Paragraph, Rows
from gradekit.files.note_tables import NUMBER

_HEADER_LINES = 4


@dataclass
class Piece:
    """A cell's text, or a run of words, with its left and right edge."""

    left: float
    right: float
    text: str
    is_ruled: bool = False
    """Its edges are the lines of its cell."""


Line = Sequence[Piece]


def _is_data(line: Line) -> bool:
    numbers = sum(bool(NUMBER.fullmatch(piece.text)) for piece in line)
    return numbers > 1 and 2 * numbers >= len(line)


def blocks_of(lines: Sequence[Line], page: int = 0) -> Iterator[Block]:
    """A line outside a table is a paragraph of its own."""
    is_tabular = [_is_data(line) or any(piece.is_ruled for piece in line) for line in lines]
    for index in [i for i, line in enumerate(lines) if _is_data(line) and not line[0].is_ruled]:
        for above in range(index - 1, max(index - _HEADER_LINES, 0) - 1, -1):
            if is_tabular[above] or len(lines[above]) < min(2, len(lines[index]) / 3) + 0.5:
                break
            is_tabular[above] = True
    kinds = [(a, a and line[0].is_ruled) for a, line in zip(is_tabular, lines, strict=True)]
    for (is_table, _), group in groupby(zip(kinds, lines, strict=True), key=lambda pair: pair[0]):
        run = [line for _, line in group]
        if is_table:
            yield Rows(_in_columns(run), page)
        else:
            yield from (Paragraph(" ".join(piece.text for piece in line), page) for line in run)


def _in_columns(lines: Sequence[Line]) -> list[Mapping[int, str]]:
    if all(piece.is_ruled for line in lines for piece in line):
        # A drawing above a table has lines of its own, which are no columns of the table.
        widest = max(map(len, lines))
        dense = [line for line in lines if 3 * len(line) > widest]
        edges = sorted({round(piece.left) for line in dense for piece in line})
        column = {edge: edge for edge in edges}
        for before, edge in pairwise(edges):
            column[edge] = column[before] if edge - before < 3 else edge
        spans = [(edge, edge + 1.0) for edge in sorted(set(column.values()))]
        starts = ([replace(piece, right=piece.left + 1) for piece in line] for line in lines)
        return [_by_position(line, spans) for line in starts]
    width = max(map(len, [line for line in lines if _is_data(line)] or lines))
    full = [line for line in lines if len(line) == width and _is_data(line)] or lines
    spans = [
        (min(piece.left for piece in pieces), max(piece.right for piece in pieces))
        for pieces in zip(*full, strict=False)
    ]
    return [_by_position(line, spans) for line in lines]


def _by_position(line: Line, spans: Sequence[tuple[float, float]]) -> dict[int, str]:
    if len(line) == len(spans):
        return {column: piece.text for column, piece in enumerate(line)}
    texts: dict[int, str] = {}
    for piece in line:
        overlaps = [min(right, piece.right) - max(left, piece.left) for left, right in spans]
        column = overlaps.index(max(overlaps))
        texts[column] = f"{texts.get(column, '')} {piece.text}".strip()
    return texts
