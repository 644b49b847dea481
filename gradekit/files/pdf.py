"""A PDF's text as paragraphs and tables."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import pypdfium2

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import MOST_PAGES
from gradekit.files.columns import Piece, blocks_of
from gradekit.files.flow import CAPTION, PICTURE, Block, Paragraph
from gradekit.files.kinds import other_kind
from gradekit.files.note_tables import NUMBER
from gradekit.files.pdf_lines import TextLine, joined, text_lines
from gradekit.files.pdf_page import Page

_MOST_CHARS, _MOST_ON_A_PAGE = 2_000_000, 100_000
_FEWEST_CHARS = 25
"""A scanned page may still have its number or a scanner's stamp as text."""
_LARGEST_PAGE = 1300
"""Points. Anything over A3 is a drawing sheet, whose numbers are scale marks."""
_MARGIN_LINES = 7
_OPENING = re.compile(
    r"(?:Табл(?:ица|\.)|Рис(?:унок|\.))\s?[\dА-Я]|\d+(?:\.\d+)*\.?\s[А-Я][а-яА-Я]{3}"
)
_DIGITS = re.compile(r"\d+")


def pdf_blocks(file: str, data: bytes) -> Iterator[Block]:
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise InputError(Message("kind.protected", file=file)) from error
        raise
    with document:
        if len(document) > MOST_PAGES:
            raise InputError(Message("limit.pages", file=file, limit=MOST_PAGES))
        pages = dict(_pages(file, document))
    if not any(pages.values()):
        raise other_kind(file, "scan" if pages else "drawing")
    furniture = _furniture([lines for lines in pages.values() if lines])
    for number, lines in pages.items():
        kept = [
            line.pieces for line in _paragraphs([e for e in lines if _mark(e) not in furniture])
        ]
        yield from blocks_of(kept, number) if lines else [Paragraph(PICTURE, number)]


def _pages(file: str, document: pypdfium2.PdfDocument) -> Iterator[tuple[int, list[TextLine]]]:
    """A page that is only a picture has no lines."""
    chars = 0
    for index in range(len(document)):
        if max(document.get_page_size(index)) > _LARGEST_PAGE:
            continue
        sheet = document[index]
        page = Page(sheet)
        chars += page.count
        if chars > _MOST_CHARS or page.count > _MOST_ON_A_PAGE:
            raise InputError(Message("limit.markup", file=file))
        if page.count >= _FEWEST_CHARS:
            yield index + 1, text_lines(page.words(), *page.rules(), page.width)
        elif any(sheet.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])):
            yield index + 1, []
        sheet.close()


def _mark(line: TextLine) -> tuple[int, str]:
    texts = [piece.text for piece in line.pieces]
    return round(line.y / 4), _DIGITS.sub("#", " ".join(texts))


def _may_be_furniture(line: TextLine) -> bool:
    """Like tables on like pages have their captions and their end rows in one place."""
    numbers = sum(bool(NUMBER.fullmatch(piece.text)) for piece in line.pieces)
    return numbers < 2 and not CAPTION.match(line.pieces[0].text) and "=" not in _mark(line)[1]


def _furniture(pages: Sequence[Sequence[TextLine]]) -> set[tuple[int, str]]:
    """Page numbers, running heads and title blocks: what stands in one place on many pages."""
    edges = ((*lines[:2], *lines[-_MARGIN_LINES:]) for lines in pages)
    counts = Counter(
        m for lines in edges for m in set(map(_mark, filter(_may_be_furniture, lines)))
    )
    return {mark for mark, count in counts.items() if count > max(2, 0.45 * len(pages))}


def _paragraphs(lines: Sequence[TextLine]) -> Iterator[TextLine]:
    """A line of prose that reaches the margin goes on in the next."""
    margin = max((line.pieces[-1].right for line in lines if _is_prose(line)), default=0.0)
    held: list[TextLine] = []
    for line in [*lines, TextLine(0.0, 0.0, [])]:
        last = held[-1] if held else None
        if last and line.pieces and _is_prose(last) and _goes_on(last, line, margin):
            held.append(line)
            continue
        if last and _is_prose(held[0]):
            text = joined([" ".join(piece.text for piece in each.pieces) for each in held])
            yield TextLine(held[0].y, held[0].size, [Piece(held[0].pieces[0].left, margin, text)])
        elif last:
            yield last
        held = [line]


def _is_prose(line: TextLine) -> bool:
    """Justified words may stand far apart, but they are words, and few gaps are wide."""
    words = [word for piece in line.pieces for word in piece.text.split()]
    is_ruled = any(piece.is_ruled for piece in line.pieces)
    long = sum(len(word) > 4 and word[:4].isalpha() for word in words)
    gaps = [b.left - a.right for a, b in zip(line.pieces, line.pieces[1:], strict=False)]
    is_even = not gaps or (2 * long >= len(words) > 3 and max(gaps) < 1.3 * min(gaps))
    return not is_ruled and (is_even or len(words) > 3 * len(line.pieces))


def _goes_on(last: TextLine, line: TextLine, margin: float) -> bool:
    first = line.pieces[0]
    word = (first.right - first.left) * (len(first.text.split()[0]) + 2) / len(first.text)
    is_full = last.pieces[-1].right + word > margin - line.size
    is_under = (
        0 < line.y - last.y < 2.2 * last.size and first.left < last.pieces[0].left + line.size
    )
    return is_full and is_under and _is_prose(line) and not _OPENING.match(first.text)
