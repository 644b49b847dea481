"""A note as one grid: a row for each sentence, and its tables among them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from gradekit.core.messages import Message
from gradekit.files.cells import Cell, Grid, check_size
from gradekit.files.formulas import Place
from gradekit.files.note_tables import Entry, Matrix, continued, is_cut_from, unfolded
from gradekit.records import record

OBJECT = "\ufffc"
"""Stands in a text for an object that cannot be read."""
PICTURE = "\ufff9"
"""And for a page that is only a picture."""
_SENTENCE_END = re.compile(
    r"(?<=[.!?])(?<![\s.][А-ЯA-Z]\.)(?<!^\d\.)(?<!^\d\.\d\.)\s+(?=[А-ЯЁA-Z][а-яёa-z]|[ВКСОУЯИА] )"
)
_SAYS_SOMETHING = re.compile(rf"[^\W\d]|{OBJECT}|{PICTURE}")
_QUOTED_WORDS = 5
_WIDEST = 80
_CAPTION_LINES = 5
CAPTION = re.compile(r"(?i)(?:(?:продолжение|окончание)\s+)?табл\w*\.?\s*((?:\w\.)?\d+(?:\.\d+)*)")
_TITLE = re.compile(r"Таблица\s*[\w.]+\s*(?:$|[-–—.]\s)")
_GOES_ON = re.compile(r"(?i)\W*(?:продолж|оконч)\w*\W*(?:$|табл)|табл.{0,14}\((?:продолж|оконч)")
_FORMULA_NUMBER = re.compile(r"\s*\(\d+(?:\.\d+)?\)\s*")


@record
class Paragraph:
    text: str
    page: int = 0


@record
class Rows:
    """A table: for each row, its texts by column. A merged cell stands in its first."""

    rows: list[Mapping[int, str]]
    page: int = 0


Block = Paragraph | Rows


@dataclass
class _Places:
    """What each row or cell of the grid was in the note."""

    sentences: dict[int, tuple[int, str]] = field(default_factory=dict)
    entries: dict[Place, Entry] = field(default_factory=dict)

    def __call__(self, first: Place, last: Place) -> Message:
        if first[0] in self.sentences:
            page, text = self.sentences[first[0]]
            words = Message("place.sentence", words=" ".join(text.split()[:_QUOTED_WORDS]))
        else:
            start, end = self._entry(first), self._entry(last)
            rows, columns = _span(start.row, end.row), _span(start.column, end.column)
            # A series may go on in another piece of its table.
            if (end.row - start.row, end.column - start.column) != (
                last[0] - first[0],
                last[1] - first[1],
            ):
                rows, columns = f"{start.row}…", str(start.column)
            page = start.page
            words = Message("place.cell", table=start.table, row=rows, column=columns)
        return Message("place.page", page=page, place=words) if page else words

    def _entry(self, place: Place) -> Entry:
        """An empty cell is named by its neighbour in the row."""
        if place in self.entries:
            return self.entries[place]
        row, column = place
        for step in sorted(range(-column, _WIDEST), key=abs):
            if entry := self.entries.get((row, column + step)):
                return entry._replace(column=max(entry.column - step, 1))
        return Entry("", 0, "?", row + 1, column + 1)


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def note_grid(file: str, blocks: Iterable[Block]) -> Grid:
    cells: dict[Place, Cell] = {}
    places, unread, pictured = _Places(), [], []
    parts, row = _whole_tables(_pieces(file, _whole_formulas(blocks))), 0

    def put(place: Place, text: str) -> None:
        if OBJECT in text:
            unread.append(place)
        if text := " ".join(text.replace(OBJECT, " ").replace(PICTURE, " ").split()):
            cells[place] = text

    for index, part in enumerate(parts):
        if isinstance(part, Paragraph):
            lacks_table = _TITLE.match(part.text) and all(
                isinstance(each, Paragraph) for each in parts[index + 1 : index + _CAPTION_LINES]
            )
            pictured += [(row, 0)] * bool(lacks_table or PICTURE in part.text)
            for sentence in filter(_SAYS_SOMETHING.search, _SENTENCE_END.split(part.text)):
                places.sentences[row] = part.page, re.sub(f"[{OBJECT}{PICTURE}]", "□", sentence)
                put((row, 0), sentence)
                row += 1
            continue
        for entries in part:
            for column, entry in enumerate(entries):
                if entry:
                    places.entries[row, column] = entry
                    put((row, column), entry.text)
            row += 1
        row += 1
    check_size(file, cells=len(cells))
    grid = Grid("", cells, locate=places, sentence_rows=places.sentences, is_note=True)
    return replace(grid, unread=unread, pictured=pictured)


def _whole_formulas(blocks: Iterable[Block]) -> Iterator[Block]:
    """A formula is carried to the next line at its «=»."""
    held: Paragraph | None = None
    for block in (each for whole in blocks for each in _without_layout(whole)):
        if isinstance(block, Paragraph):
            text = block.text.strip()
            if held and (text.startswith(("=", "≈")) or (held.text.endswith("=") and text)):
                held = replace(held, text=f"{held.text.rstrip('= ')} = {text.lstrip('= ')}")
            elif text:
                yield from [held] if held else ()
                held = replace(block, text=text)
            continue
        yield from [held] if held else ()
        yield block
        held = None
    yield from [held] if held else ()


def _without_layout(block: Block) -> list[Block]:
    """A table may only set formulas beside their numbers, or end with a footnote."""
    if isinstance(block, Paragraph):
        return [block]
    lines = [[text for text in row.values() if text.strip()] for row in block.rows]
    end = len(lines)
    while end and _is_running_text(lines[end - 1]):
        end -= 1
    rest = [Paragraph(" ".join(line), block.page) for line in lines[end:]]
    return [replace(block, rows=block.rows[:end]), *rest] if end else [*rest]


def _is_running_text(line: list[str]) -> bool:
    if len(line) == 2:
        return bool(_FORMULA_NUMBER.fullmatch(line[1]))
    return not line or (len(line) == 1 and ("=" in line[0] or len(line[0].split()) > 4))


def _pieces(file: str, blocks: Iterable[Block]) -> list[Paragraph | Matrix]:
    """Each table as it is printed, over a page's end too."""
    parts: list[Paragraph | Matrix] = []
    count, title, size, page = 0, "", 0, 0
    for block in blocks:
        if isinstance(block, Paragraph):
            caption = CAPTION.match(block.text)
            title = caption[1] if caption else title
            parts.append(block)
            continue
        count += 1
        # Word's grid has columns that no cell starts in, where merged cells do not line up.
        used = sorted({column for texts in block.rows for column, t in texts.items() if t.strip()})
        check_size(file, cells=(size := size + len(used) * len(block.rows)))
        piece = [
            [
                Entry(texts[at], block.page, title or str(count), number, column)
                if texts.get(at, "").strip()
                else None
                for column, at in enumerate(used, 1)
            ]
            for number, texts in enumerate(block.rows, 1)
        ]
        last = parts[-1] if parts and block.page == page + 1 else None
        if isinstance(last, list) and is_cut_from(last, piece):
            last += piece
        elif used:
            parts.append(piece)
        page = block.page
    return parts


def _whole_tables(pieces: Iterable[Paragraph | Matrix]) -> list[Paragraph | Matrix]:
    parts: list[Paragraph | Matrix] = []
    as_printed: Matrix = []
    for piece in pieces:
        if isinstance(piece, Paragraph):
            parts.append(piece)
            continue
        at = len(parts) - 1
        if parts and isinstance(last := parts[at], Paragraph) and _GOES_ON.match(last.text):
            at -= 1
        earlier = parts[at] if at >= 0 else None
        # Halves may run side by side over a page's end, or begin anew on each page.
        folded = continued(as_printed, piece) if isinstance(earlier, list) else None
        as_printed = folded or piece
        if folded and (table := unfolded(folded)) is not folded:
            parts[at:] = [table]
        elif isinstance(earlier, list) and (whole := continued(earlier, unfolded(piece))):
            parts[at:] = [whole]
        else:
            parts.append(unfolded(piece))
    return parts
