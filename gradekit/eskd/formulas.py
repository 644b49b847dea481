"""Displayed formulas: laid out by matplotlib's mathtext, and set as real text."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from reportlab.lib.units import mm

from gradekit.eskd.flow import LINE, Block, stacked
from gradekit.eskd.fonts import SERIF, load_font
from gradekit.eskd.paragraphs import BODY, TEXT_SIZE
from gradekit.eskd.pen import Pen, Stroke
from gradekit.records import record

_PARSER = MathTextParser("path")
_FINE = 10
"""mathtext hints its metrics to whole dots, so it is run at this many dots to the point."""
_AXIS = 0.25 * TEXT_SIZE / mm
"""The height of a fraction's bar."""
_PADDING, _APART, _NUMBER_ROOM = 1.6, 7.0, 14.0
_NEEDS_MATHTEXT = r"\\|_(?:\{[^}]*\}|.)\^|\^\{[^}]*_"
_REWRITES = (
    # As one token, a number is parsed faster, and its comma gets no space after it.
    (r"\d+,\d+", r"\\text{\g<0>}"),
    (r"\\frac", r"\\dfrac"),
    (r"(?<![\\a-z])(exp|arcsin|arccos|arctg|sin|cos|tg|max|min)", r"\\mathrm{\1}"),
    (r"([Α-ωА-я°′″%]+(?:/[А-я]+)?)", r"\\mathrm{\1}"),
    ("%", r"\\%"),
    ("−", "-"),
    (r"\*", "{*}"),
    (r"\\int ", r"\\int\\;\\,"),
    ("·", r"\\cdot "),
    ("≤", r"\\leq "),
    ("≥", r"\\geq "),
    ("~", r"\\,"),
)


@record
class _Box:
    width: float
    above: float
    below: float
    draw: Callable[[Pen, complex], None]
    """Given the start of its baseline."""


@lru_cache(maxsize=2048)
def _typeset(tex: str) -> _Box:
    return _by_mathtext(tex) if re.search(_NEEDS_MATHTEXT, tex) else _as_text(tex)


def _as_text(tex: str) -> _Box:
    """What needs no fraction, root or stacked scripts is a line of text, and far quicker."""
    markup = "$" + tex.replace("~", "\u2009").replace("·", "\u200a·\u200a") + "$"

    def draw(pen: Pen, start: complex) -> None:
        with pen.lettering(SERIF):
            pen.label(start, markup, BODY.cap_height, align=0)

    return _Box(BODY.width(markup), BODY.cap_height + ("^" in tex), 1.2, draw)


def _by_mathtext(tex: str) -> _Box:
    for pattern, replacement in _REWRITES:
        tex = re.sub(pattern, replacement, tex)
    properties = FontProperties(size=TEXT_SIZE, math_fontfamily="stix")
    parsed = _PARSER.parse(f"${tex}$", 72 * _FINE, properties)
    glyphs = [
        (load_font(Path(str(font.fname)).name).fontName, size, chr(code), x, y)
        for font, size, code, _, x, y in parsed.glyphs
    ]

    def draw(pen: Pen, start: complex) -> None:
        left, base = start.real * mm, start.imag * mm
        text = pen.canvas.beginText()
        for font, size, char, x, y in glyphs:
            # mathtext's integral is sized for running text.
            if char == "∫":
                size, x, y = 1.45 * size, x - 0.07 * size * _FINE, y - 0.1 * size * _FINE
            text.setFont(font, size)
            text.setTextOrigin(left + x / _FINE, base + y / _FINE)
            text.textOut(char)
        pen.canvas.drawText(text)
        for x, y, width, height in parsed.rects:
            pen.canvas.rect(
                left + x / _FINE, base + y / _FINE, width / _FINE, height / _FINE, stroke=0, fill=1
            )

    unit = _FINE * mm
    return _Box(
        parsed.width / unit, (parsed.height - parsed.depth) / unit, parsed.depth / unit, draw
    )


def _row(boxes: Sequence[_Box], spacing: float) -> _Box:
    def draw(pen: Pen, start: complex) -> None:
        for box in boxes:
            box.draw(pen, start)
            start += box.width + spacing

    width = sum(box.width + spacing for box in boxes) - spacing
    return _Box(width, max(box.above for box in boxes), max(box.below for box in boxes), draw)


def _equation_lines(tex: str, room: float) -> list[_Box]:
    """A long equation breaks at « = », which is repeated on the next line."""
    equals = _typeset("=")
    lines: list[list[_Box]] = [[]]
    for side in map(_typeset, tex.split(" = ")):
        if len(lines[-1]) > 1 and _row([*lines[-1], equals, side, equals], 1.2).width > room:
            lines[-1].append(equals)
            lines.append([equals, side])
        else:
            lines[-1] += [equals, side] if lines[-1] else [side]
    return [_row(line, 1.2) for line in lines]


def formula(tex: str, width: float, number: str) -> Block:
    """Equations parted by « ;; » share a line if they all fit on it."""
    room = width - (2 * _NUMBER_ROOM if number else 0)
    lines = [line for part in tex.split(" ;; ") for line in _equation_lines(part, room)]
    if _row(lines, _APART).width <= room:
        lines = [_row(lines, _APART)]
    return stacked(*(_centred(line, width, number if line is lines[-1] else "") for line in lines))


def cases(left_side: str, rows: Sequence[Sequence[str]], width: float, number: str) -> Block:
    """A function given piece by piece: each row is a value and its condition."""
    boxes = [[_typeset(cell) for cell in row] for row in rows]
    heights = [
        max(_row(row, 0).above + _row(row, 0).below + 2 * _PADDING, LINE - 1) for row in boxes
    ]
    half, values = sum(heights) / 2, max(row[0].width for row in boxes)

    def draw(pen: Pen, start: complex) -> None:
        _brace(pen, start + 1j * _AXIS, half - 0.5)
        top = start + 4 + 1j * (_AXIS + half)
        for (value, condition), height in zip(boxes, heights, strict=True):
            baseline = top - 1j * (height / 2 + _AXIS)
            value.draw(pen, baseline)
            condition.draw(pen, baseline + values + 5)
            top -= 1j * height

    braced = _Box(9 + values + max(row[1].width for row in boxes), half + _AXIS, half - _AXIS, draw)
    return _centred(_row([_typeset(left_side), _typeset("="), braced], 1.2), width, number)


def _brace(pen: Pen, tip: complex, half: float) -> None:
    """mathtext has no `cases`, and its tallest brace is a smeared small one."""
    quarter = np.exp(1j * np.linspace(0, np.pi / 2, 8))
    inner = 1.3 * quarter.imag + 2.2j * (1 - quarter.real)
    outer = 2.6 - 1.3 * quarter.real + 1j * (half - 2.2 + 2.2 * quarter.imag)
    upper = np.concatenate([inner, outer])
    pen.line(tip + np.concatenate([upper[::-1], upper.conjugate()]), Stroke(0.3))


def _centred(box: _Box, width: float, number: str) -> Block:
    height = max(box.above + box.below + 2 * _PADDING, LINE + 1)
    room = width - (_NUMBER_ROOM if number else 0)
    shrink = min(1.0, room / box.width)

    def draw(pen: Pen, corner: complex) -> None:
        baseline = corner - 1j * (height + box.above - box.below) / 2
        start = baseline + min((width - shrink * box.width) / 2, room - shrink * box.width)
        pen.canvas.saveState()
        pen.canvas.transform(shrink, 0, 0, shrink, start.real * mm, start.imag * mm)
        box.draw(pen, 0)
        pen.canvas.restoreState()
        if number:
            with pen.lettering(SERIF):
                pen.text(baseline + width, f"({number})", BODY.cap_height, align=1)

    return Block(height, draw)
