"""Submissions in the answer format, as JSON or TOML."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import InputError, Message
from gradekit.core.people import Student, tidy
from gradekit.submissions.answers import Block, Column, Submission, Value
from gradekit.submissions.cells import Cell, Unreadable, cell_text, check_size
from gradekit.submissions.formats import NotASubmissionError
from gradekit.submissions.identity import check_course, variant_name
from gradekit.submissions.labels import Label, Lexicon
from gradekit.submissions.sheet import unreadable_cell
from gradekit.submissions.values import read_value

_ABOUT = ("surname", "record_book", "group", "variant")
_NOT_ANSWERS = {"schema", "course", "rotation", *_ABOUT}


def read_document(file: str, document: Mapping[str, Any], lexicon: Lexicon) -> Submission:
    vocabulary = lexicon.vocabulary
    schema = _stated(document.get("schema"))
    if schema not in ("", str(SCHEMA)):
        raise InputError(Message("read.schema", file=file, schema=schema))
    check_course(file, _stated(document.get("course")), vocabulary.course)
    if "base" in document:
        raise NotASubmissionError(Message("kind.course", file=file))
    reader = _Reader(file, lexicon)
    skipped = (*_NOT_ANSWERS, *vocabulary.printed_only, vocabulary.section)
    rest = {key: value for key, value in document.items() if key not in skipped}
    if vocabulary.section:
        sections = document.get(vocabulary.section) or {}
        if not isinstance(sections, dict):
            raise InputError(Message("read.not_a_table", file=file, key=vocabulary.section))
        blocks = [reader.block(name, answers) for name, answers in sections.items()]
        choices, _ = reader.answers("", rest, choices=True)
    else:
        values, columns = reader.answers("", rest, choices=False)
        blocks, choices = [Block(None, file, tuple(values), tuple(columns))], []
    surname, record_book, group, variant = (_text(document.get(key)) for key in _ABOUT)
    return Submission(
        file,
        Student(surname, record_book, group),
        variant_name(variant),
        tuple(choices),
        tuple(block for block in blocks if block.values or block.columns),
        tuple(reader.problems),
        (),
    )


def _text(value: object) -> str:
    return tidy(cell_text(_cell(value)))


def _stated(value: object) -> str:
    """A list or a table is a wrong value, not an absent one."""
    return str(value) if isinstance(_cell(value), Unreadable) else _text(value)


def _cell(value: object) -> Cell | None:
    if isinstance(value, bool | list | dict):
        return Unreadable("text", str(value))
    if isinstance(value, int | float):
        return None if value != value else float(min(max(value, -1e300), 1e300))
    return None if value in (None, "") else str(value)


class _Reader:
    def __init__(self, file: str, lexicon: Lexicon) -> None:
        self._file = file
        self._lexicon = lexicon
        self._cells = 0
        self.problems: list[Message] = []

    def block(self, name: str, answers: object) -> Block:
        place = f"{self._lexicon.vocabulary.section}.{name}"
        if not isinstance(answers, dict):
            self.problems.append(Message("read.not_a_table", file=self._file, key=place))
            answers = {}
        values, columns = self.answers(f"{place}.", answers, choices=False)
        is_number = name.isascii() and name.isdigit() and len(name) < 4
        section = int(name) if is_number else self._lexicon.meaning(name).section
        return Block(section, place, tuple(values), tuple(columns))

    def answers(
        self, prefix: str, answers: Mapping[str, object], *, choices: bool
    ) -> tuple[list[Value], list[Column]]:
        values, lists = [], []
        for key, answer in answers.items():
            meaning, place = self._lexicon.meaning(key), prefix + key
            label = meaning.column if isinstance(answer, list) else meaning.value
            if answer is None or answer == []:
                continue
            if label is None or (label.quantity.shape == "choice") != choices:
                kind = "shape" if (meaning.column or meaning.value) and label is None else "unknown"
                self.problems.append(Message(f"read.{kind}_key", key=place))
            elif isinstance(answer, list):
                lists.append((key, label, answer))
            elif isinstance(number := self._number(place, answer, label), Message):
                self.problems.append(number)
            elif not math.isnan(number):
                values.append(Value(label.quantity.key, number, place))
        columns = [self._column(prefix + key, label, items) for key, label, items in lists]
        axes = [c.numbers for c in columns if c.keys == (self._lexicon.vocabulary.axis,)]
        return values, [
            replace(c, axis=axes[0]) if axes and len(axes[0]) == len(c.numbers) else c
            for c in columns
        ]

    def _number(self, place: str, answer: object, label: Label) -> float | Message:
        cell = _cell(answer)
        number = math.nan if cell is None else read_value(self._lexicon, cell, label, None)
        return unreadable_cell(place, number) if isinstance(number, Unreadable) else number

    def _column(self, place: str, label: Label, items: list[object]) -> Column:
        self._cells += len(items)
        check_size(self._file, cells=self._cells)
        cells = tuple(f"{place}[{row}]" for row in range(1, len(items) + 1))
        read = [self._number(cell, item, label) for cell, item in zip(cells, items, strict=True)]
        problems = {index: item for index, item in enumerate(read) if isinstance(item, Message)}
        numbers = np.array([math.nan if isinstance(item, Message) else item for item in read])
        return Column((label.quantity.key,), place, numbers, cells, None, None, problems)
