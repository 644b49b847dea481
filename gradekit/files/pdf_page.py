"""What pdfium shows of one page: words with their boxes, and ruled lines. y runs downwards."""

import ctypes
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pypdfium2.raw as pdfium

from gradekit.files.equations import raised
from gradekit.records import record

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""
_THIN, _SHORTEST = 2.5, 5.0
_MOST_OBJECTS = 30_000
_MOST_SEGMENTS = 300


@dataclass
class Word:
    text: str
    left: float
    right: float
    baseline: float
    size: float
    """The height of its line."""


@record
class Rule:
    """A line at `position`, from `start` to `end` along it."""

    position: float
    start: float
    end: float


class Page:
    def __init__(self, page: Any) -> None:
        self._page = page
        self._text = page.get_textpage()
        self.count: int = self._text.count_chars()
        # A table that is laid on its side turns the whole page.
        turns = Counter(map(self._turn_of, range(0, self.count, self.count // 40 + 1)))
        self._turn = turns.most_common(1)[0][0] if turns else 0
        self.width: float = page.get_size()[(self._turn + page.get_rotation() // 90) % 2]

    def _turn_of(self, index: int) -> int:
        return round(float(pdfium.FPDFText_GetCharAngle(self._text, index)) / math.pi * 2) % 4

    def _point(self, x: float, y: float) -> tuple[float, float]:
        return ((x, -y), (-y, -x), (-x, y), (y, x))[self._turn]

    def _box(self, left: float, bottom: float, right: float, top: float) -> Box:
        (x1, y1), (x2, y2) = self._point(left, bottom), self._point(right, top)
        return min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)

    def words(self) -> list[Word]:
        """In the order written. An index stays with its letter."""
        words: list[Word] = []
        for run in self._runs():
            last = words[-1] if words else None
            gap = (run.left - last.right) / last.size if last else math.inf
            lift = (last.baseline - run.baseline) / last.size if last else math.inf
            is_index = last is not None and run.size < 0.9 * last.size
            if last and -0.6 < gap < 0.12 and abs(lift) < (0.75 if is_index else 0.55):
                last.text += raised(run.text) if is_index and lift > 0.15 else run.text
                last.right = max(last.right, run.right)
            else:
                words.append(run)
        return words

    def _runs(self) -> Iterator[Word]:
        """Letters side by side, of one size and on one baseline."""
        text, box, x, y = self._text.raw, pdfium.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
        run = None
        for index in range(self.count):
            char = chr(min(pdfium.FPDFText_GetUnicode(text, index), 0x10FFFF))
            if char.isspace() or "\ud800" <= char <= "\udfff" or not char.strip("\0"):
                continue
            pdfium.FPDFText_GetLooseCharBox(text, index, box)
            pdfium.FPDFText_GetCharOrigin(text, index, x, y)
            left, top, right, bottom = self._box(box.left, box.bottom, box.right, box.top)
            baseline, size = self._point(x.value, y.value)[1], max(bottom - top, 1.0)
            char = "\u00ad" if char in "\x02\ufffe" else char
            if (
                run
                and abs(baseline - run.baseline) < 0.3
                and -0.4 < (left - run.right) / size < 0.12
            ):
                run.text += char
                run.right = right
                continue
            if run:
                yield run
            run = (
                Word(char, left, right, baseline, size)
                if self._turn_of(index) == self._turn
                else None
            )
        if run:
            yield run

    def rules(self) -> tuple[list[Rule], list[Rule]]:
        """The upright lines, and the level ones."""
        upright, level = [], []
        for left, top, right, bottom in self._strokes():
            if right - left < _THIN < _SHORTEST < bottom - top:
                upright.append(Rule((left + right) / 2, top, bottom))
            elif bottom - top < _THIN < _SHORTEST < right - left:
                level.append(Rule((top + bottom) / 2, left, right))
        return upright, level

    def _strokes(self) -> Iterator[Box]:
        edges = [ctypes.c_float() for _ in range(4)]
        for index in range(min(pdfium.FPDFPage_CountObjects(self._page), _MOST_OBJECTS)):
            drawn = pdfium.FPDFPage_GetObject(self._page, index)
            if pdfium.FPDFPageObj_GetType(drawn) != pdfium.FPDF_PAGEOBJ_PATH:
                continue
            pdfium.FPDFPageObj_GetBounds(drawn, *edges)
            left, top, right, bottom = box = self._box(*(edge.value for edge in edges))
            if min(right - left, bottom - top) < _THIN:
                yield box
            elif 3 < pdfium.FPDFPath_CountSegments(drawn) < _MOST_SEGMENTS:
                yield from self._segments(drawn)

    def _segments(self, path: Any) -> Iterator[Box]:
        """Of a stroked path, such as a cell's rectangle or a whole grid."""
        fill, is_stroked, m = ctypes.c_int(), ctypes.c_int(), pdfium.FS_MATRIX()
        pdfium.FPDFPath_GetDrawMode(path, fill, is_stroked)
        pdfium.FPDFPageObj_GetMatrix(path, m)
        x, y, last = ctypes.c_float(), ctypes.c_float(), (0.0, 0.0)
        for index in range(pdfium.FPDFPath_CountSegments(path) if is_stroked.value else 0):
            segment = pdfium.FPDFPath_GetPathSegment(path, index)
            pdfium.FPDFPathSegment_GetPoint(segment, x, y)
            point = m.a * x.value + m.c * y.value + m.e, m.b * x.value + m.d * y.value + m.f
            if pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_LINETO:
                yield self._box(*last, *point)
            last = point
