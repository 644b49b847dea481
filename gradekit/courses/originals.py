"""Whether a work is gradekit's own output handed in."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.resources import TEMPLATES
from gradekit.courses.answers import DECIMALS
from gradekit.courses.course import Course, Order
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Layout
from gradekit.mechanics.arrays import every
from gradekit.recognition.answers import Submission
from gradekit.recognition.subject import Subject
from gradekit.recognition.work import Work
from gradekit.reports.workbook_plan import VALUE_COLUMN

_MOST_ALIKE, _ALL_ALIKE = 0.8, 0.98
_PHRASE, _SHARE_OF_PHRASES = 5, 0.3
_FEWEST_COLUMNS = 2
_STORED_DECIMALS = 12
_COSMETIC = re.compile(r"[\s$'=]|_xlfn\.")


def origin_of(course: Course, work: Work, found: Submission, variant: str) -> Message | None:
    if isinstance(work.content, Layout):
        if work.is_form and _is_solved_workbook(course, work.content, variant):
            return Message("sign.made_by_pack")
        if _has_the_packs_words(course.name, work.content):
            return Message("sign.made_by_pack")
    return Message("sign.pasted_reference") if _is_pasted(course.subject(variant), found) else None


@lru_cache(maxsize=64)
def _solved_cells(course: Course, variant: str) -> list[tuple[str, Place, str, float]]:
    """A row or two of each column that the blank leaves empty: its sheet, formula and value.

    Where the answers have no columns, its single results.
    """
    plan = course.pack(Order(course.by_number(variant))).workbook()
    cells = [
        (sheet.name, (sheet.first_row + row, at), _plain(formula), float(column.values[row]))
        for sheet in plan.sheets
        for at, column in enumerate(sheet.columns)
        for row in {len(column.values) // 4, 3 * len(column.values) // 4}
        if column.is_answer and isinstance(column.values[row], float)
        if (formula := plan.formula(sheet, column.key, row))
    ]
    return cells or [
        (sheet.name, (sheet.field_rows[field.key], VALUE_COLUMN), _plain(formula), field.value)
        for sheet in plan.sheets
        for field in sheet.fields
        if isinstance(field.value, float) and (formula := plan.formula(sheet, field.key))
    ]


def _plain(formula: str) -> str:
    return _COSMETIC.sub("", formula).upper()


def _is_solved_workbook(course: Course, layout: Layout, variant: str) -> bool:
    """By its formulas; and by every number, in a format whose formulas cannot be read."""
    grids, cells = {grid.name: grid for grid in layout.grids}, _solved_cells(course, variant)
    held = [(grids[cell[0]], *cell[1:]) for cell in cells if cell[0] in grids]
    if any(grid.has_formulas for grid in layout.grids):
        same = sum(_plain(grid.typed_formula(place)) == formula for grid, place, formula, _ in held)
        return same >= _MOST_ALIKE * len(cells)
    if not course.vocabulary.axis:
        # With few results, whoever takes the best sizes has the reference's every digit.
        return False
    numbers = ((grid.cells.get(place), value) for grid, place, _, value in held)
    same = sum(isinstance(given, float) and abs(given - value) < 1e-8 for given, value in numbers)
    return same >= _ALL_ALIKE * len(cells)


def _phrases(text: str) -> Iterator[str]:
    words = re.findall(r"[а-яё]{4,}", text.lower())
    return (" ".join(words[at : at + _PHRASE]) for at in range(len(words) - _PHRASE + 1))


@cache
def _own_phrases(course: str) -> frozenset[str]:
    texts = (path.read_text("utf-8") for path in (TEMPLATES / course).glob("note*.txt"))
    return frozenset(phrase for text in texts for phrase in _phrases(text))


def _has_the_packs_words(course: str, layout: Layout) -> bool:
    text = " ".join(text.text for text in layout.texts if text.grid.is_note)
    own = _own_phrases(course) if text else frozenset()
    return len(own.intersection(_phrases(text))) > _SHARE_OF_PHRASES * len(own)


def _is_pasted(subject: Subject, found: Submission) -> bool:
    """Whoever computes gets other last digits than `solve` prints, or other decisions."""
    same = count = 0
    for section, block in found.blocks.items():
        if section not in subject.sections:
            continue
        reference = subject.workings(section)
        for column in block.columns:
            numbers = column.numbers
            if column.key in subject.rules and not every(numbers == numbers.round(DECIMALS - 2)):
                count += 1
                same += any(
                    every(numbers == numbers.round(digits))
                    and np.array_equal(numbers, np.round(reference[column.key], digits))
                    for digits in (DECIMALS, _STORED_DECIMALS)
                )
            if count - same > 1 + same:
                return False
        for value in (value for value in block.values if value.key in subject.decisions):
            if same and abs(value.number - reference[value.key]) > 1e-8:
                return False
    return same >= max(_FEWEST_COLUMNS, _MOST_ALIKE * count)
