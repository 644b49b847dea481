"""Drawing in millimetres. A point is x + iy from the sheet's lower left corner."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from gradekit.eskd import spans
from gradekit.eskd.fonts import DRAFTING, ITALIC, SERIF, Face, em_width, runs
from gradekit.eskd.shapes import Rect, polar
from gradekit.mechanics.curves import Points
from gradekit.records import record

_CHAIN_PITCH, _CHAIN_GAP = 17.0, (1.5, 1.0, 1.5)
_LINE_PITCH = 1.55
"""Of lettering in a cell, in heights of a capital."""
_NARROWEST = 0.8


@record
class Stroke:
    width: float
    dash: tuple[float, ...] = ()
    colour: str = "#000000"


# GOST 2.303: the base width s, and thin lines between s/3 and s/2.
THICK = Stroke(0.6)
THIN = Stroke(0.25)
DASHED = Stroke(0.25, (3, 1.5))
CHAIN = Stroke(0.25, (_CHAIN_PITCH - sum(_CHAIN_GAP), *_CHAIN_GAP))
GRID = Stroke(0.2, colour="#b4b4b4")


class Pen:
    def __init__(self, canvas: Canvas, face: Face) -> None:
        self.canvas = canvas
        self.face = face
        self.drawn: list[Points] = []
        """The lines so far, so that labels can keep clear of them."""

    @contextmanager
    def lettering(self, face: Face) -> Iterator[None]:
        former, self.face = self.face, face
        yield
        self.face = former

    def line(
        self,
        points: Sequence[complex] | Points,
        stroke: Stroke = THIN,
        *,
        closed: bool = False,
        fill: str = "",
    ) -> None:
        path = np.asarray(points, dtype=complex)
        self.drawn.append(path)
        dash = stroke.dash
        if stroke is CHAIN:
            dash = _whole_dashes(
                float(np.abs(np.diff(np.append(path, path[0]) if closed else path)).sum()), closed
            )
        first, *rest = (f"{point.real:.3f} {point.imag:.3f}" for point in (path * mm).tolist())
        ending = "b" if fill else "s" if closed else "S"
        self._paint(f"{first} m {' l '.join(rest)} l {ending}", stroke, dash, fill)

    def circle(self, centre: complex, radius: float, stroke: Stroke = THIN, fill: str = "") -> None:
        path = self.canvas.beginPath()
        path.circle(centre.real * mm, centre.imag * mm, radius * mm)
        dash = _whole_dashes(2 * math.pi * radius, True) if stroke is CHAIN else stroke.dash
        self._paint(f"{path.getCode()} {'b' if fill else 's'}", stroke, dash, fill)

    def arc(
        self, centre: complex, radius: float, start: float, end: float, stroke: Stroke = THIN
    ) -> None:
        angles = np.radians(np.linspace(start, end, 3 + int(abs(end - start))))
        self.line((centre + radius * np.exp(1j * angles)).tolist(), stroke)

    def dot(self, centre: complex, radius: float = 0.8) -> None:
        self.circle(centre, radius, THIN, "#ffffff")

    def hatch(self, outline: Sequence[complex] | Points, pitch: float = 2.5) -> None:
        points = np.asarray(outline, dtype=complex)
        low, high = points.imag.min(), points.imag.max()
        corners = " l ".join(f"{point.real:.3f} {point.imag:.3f}" for point in points * mm)
        self.canvas.addLiteral(f"q {corners.replace(' l ', ' m ', 1)} l h W n")
        for start in np.arange(
            points.real.min() - (high - low), points.real.max(), pitch * math.sqrt(2)
        ):
            self.line([complex(start, low), complex(start + high - low, high)])
        self.canvas.addLiteral("Q")

    def _paint(self, path: str, stroke: Stroke, dash: Iterable[float], fill: str) -> None:
        # Raw operators: the canvas's own calls cost several times as much for each point.
        pattern = " ".join(f"{length * mm:.2f}" for length in dash)
        state = f"{stroke.width * mm:.3f} w 1 j [{pattern}] 0 d {_rgb(stroke.colour)} RG"
        self.canvas.addLiteral(f"q {state} {f'{_rgb(fill)} rg' if fill else ''} {path} Q")

    def width(self, markup: str, height: float) -> float:
        return self._width(spans.parse(markup), height)

    def label(
        self,
        at: complex,
        markup: str,
        height: float = 3.5,
        align: float = 0.5,
        angle: float = 0.0,
        *,
        clear: bool = False,
    ) -> None:
        """Text with symbols. `at` is on its baseline, at the share `align` of its length.

        `clear` breaks the lines already drawn under it.
        """
        if clear:
            width = self.width(markup, height)
            under = -0.3 * height if "_" in markup or "," in markup else -0.3
            patch = Rect(-align * width - 0.3, under, width + 0.8, height + 0.3 - under)
            corners = [at + corner * polar(1, angle) for corner in patch.corners]
            self.line(corners, Stroke(0.01, colour="#ffffff"), fill="#ffffff")
        self._write(at, spans.parse(markup), height, align, angle)

    def text(self, at: complex, text: str, height: float = 3.5, align: float = 0.5) -> None:
        """Text exactly as given."""
        self._write(at, (spans.Span(text),), height, align, 0.0)

    def fill_cell(
        self, cell: Rect, text: str, height: float, align: float = 0.5, angle: float = 0.0
    ) -> None:
        """Text exactly as given, narrowed, wrapped or shrunk until it fits the cell."""
        along, across = (cell.height, cell.width) if angle % 180 else (cell.width, cell.height)
        margin = 0.6 if along < 12 else 1.0 if along < 60 else 1.8
        along -= 2 * margin
        while True:
            lines = wrap(text, along / _NARROWEST, self.face, height)
            if height * (_LINE_PITCH * (len(lines) - 1) + 1.6) <= across and lines:
                break
            if not text.strip():
                return
            height *= 0.93
        turn = polar(1, angle)
        for number, line in enumerate(lines):
            rise = height * (_LINE_PITCH * ((len(lines) - 1) / 2 - number) - 0.5)
            at = cell.at(0.5, 0.5) + complex((align - 0.5) * along, rise) * turn
            pieces = (spans.Span(line),)
            self._write(
                at, pieces, height, align, angle, min(1, along / self._width(pieces, height))
            )

    def _faces(
        self, pieces: Iterable[spans.Span], height: float
    ) -> Iterator[tuple[spans.Span, Face, float]]:
        for span in pieces:
            em = height / self.face.cap_height * (spans.SCRIPT_SIZE if span.script else 1)
            yield span, ITALIC if span.italic and self.face is SERIF else self.face, em

    def _width(self, pieces: Iterable[spans.Span], height: float) -> float:
        return max(
            sum(em * em_width(face, span.text) for span, face, em in self._faces(pieces, height)),
            1e-6,
        )

    def _write(
        self,
        at: complex,
        pieces: Sequence[spans.Span],
        height: float,
        align: float,
        angle: float,
        narrow: float = 1.0,
    ) -> None:
        turn, squeeze = polar(1, angle), self.face.squeeze * narrow
        start = (at - align * narrow * self._width(pieces, height) * turn) * mm
        text = self.canvas.beginText()
        text.setTextTransform(
            turn.real * squeeze, turn.imag * squeeze, -turn.imag, turn.real, start.real, start.imag
        )
        for span, face, em in self._faces(pieces, height):
            if span.script:
                text.setRise(spans.SCRIPT_RISE[span.script] * em / spans.SCRIPT_SIZE * mm)
            for font, piece in runs(face, span.text):
                text.setFont(font.fontName, em * mm)
                text.textOut(piece)
            if span.script:
                text.setRise(0)
        self.canvas.drawText(text)


def wrap(text: str, room: float, face: Face = DRAFTING, height: float = 3.5) -> list[str]:
    """Lines broken at spaces and hyphens; none at all if a word is longer than the room."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        for word in paragraph.replace(" ", " \0").replace("-", "-\0").split("\0"):
            if em_width(face, word.strip()) * height / face.cap_height > room:
                return []
            if em_width(face, (lines[-1] + word).strip()) * height / face.cap_height > room:
                lines.append("")
            lines[-1] += word
    return [line.strip() for line in lines]


def _whole_dashes(length: float, closed: bool) -> tuple[float, ...]:
    """A chain line starts and ends on a dash; a short one is solid."""
    count, gap = round(length / _CHAIN_PITCH), sum(_CHAIN_GAP)
    return ((length + (0 if closed else gap)) / count - gap, *_CHAIN_GAP) if count > 1 else ()


def _rgb(colour: str) -> str:
    return " ".join(f"{part / 255:.3g}" for part in bytes.fromhex(colour[1:]))
