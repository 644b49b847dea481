"""Running text, set by reportlab's Paragraph."""

from collections.abc import Iterable
from functools import cache
from typing import Literal
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import Paragraph

from gradekit.eskd import spans
from gradekit.eskd.flow import LINE, Block
from gradekit.eskd.fonts import ITALIC, SERIF, Face, em_width, load_font, runs
from gradekit.eskd.pen import Pen
from gradekit.records import record

TEXT_SIZE = 13.5
INDENT = 15.0
_ALIGNMENTS: dict[str, Literal[0, 1, 4]] = {"left": 0, "center": 1, "justify": 4}


@record
class Style:
    face: Face = SERIF
    size: float = TEXT_SIZE
    """In points."""
    pitch: float = LINE
    align: Literal["left", "center", "justify"] = "justify"
    first_indent: float = 0.0
    left_indent: float = 0.0

    @property
    def cap_height(self) -> float:
        return self.size / mm * self.face.cap_height

    def width(self, markup: str) -> float:
        return sum(
            em_width(self.face_of(span), span.text) * (spans.SCRIPT_SIZE if span.script else 1)
            for span in spans.parse(markup)
        ) * (self.size / mm)

    def face_of(self, span: spans.Span) -> Face:
        return ITALIC if span.italic else self.face


BODY = Style(first_indent=INDENT)


def paragraph(markup: str, width: float, style: Style = BODY) -> Block:
    return _from_spans(spans.parse(markup), width, style)


def plain_paragraph(text: str, width: float, style: Style) -> Block:
    """Text exactly as given."""
    return _from_spans([spans.Span(text)], width, style)


def _from_spans(pieces: Iterable[spans.Span], width: float, style: Style) -> Block:
    tagged, own_font = [], load_font(style.face.files[0])
    for span in pieces:
        text = "".join(
            escape(piece)
            if font is own_font
            else f'<font name="{font.fontName}">{escape(piece)}</font>'
            for font, piece in runs(style.face_of(span), span.text)
        )
        tag = "sub" if span.script < 0 else "super"
        rise = abs(spans.SCRIPT_RISE[span.script]) * style.size
        shape = f'rise="{rise}" size="{spans.SCRIPT_SIZE * style.size}"'
        tagged.append(f"<{tag} {shape}>{text}</{tag}>" if span.script else text)
    return _block(Paragraph("".join(tagged), _platypus_style(style)), width, style)


@cache
def _platypus_style(style: Style) -> ParagraphStyle:
    return ParagraphStyle(
        "",
        fontName=load_font(style.face.files[0]).fontName,
        fontSize=style.size,
        leading=style.pitch * mm,
        alignment=_ALIGNMENTS[style.align],
        firstLineIndent=style.first_indent * mm,
        leftIndent=style.left_indent * mm,
        allowWidows=0,
        spaceShrinkage=0,
    )


def _block(text: Paragraph, width: float, style: Style) -> Block:
    height = text.wrap(width * mm, 0)[1] / mm
    # Paragraph puts the first baseline one em under its top; capitals should stand mid-line.
    drop = (style.pitch + style.cap_height) / 2 - style.size / mm

    def draw(pen: Pen, corner: complex) -> None:
        text.drawOn(pen.canvas, corner.real * mm, (corner.imag - height - drop) * mm)

    def split(room: float) -> tuple[Block, Block] | None:
        parts = [part for part in text.split(width * mm, room * mm) if isinstance(part, Paragraph)]
        if len(parts) == 2:
            return _block(parts[0], width, style), _block(parts[1], width, style)
        # A refusal to split makes Paragraph forget its lines.
        text.wrap(width * mm, 0)
        return None

    return Block(height, draw, split)
