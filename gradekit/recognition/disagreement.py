"""Where a note says something else than the workbook beside it."""

from collections.abc import Iterator
from itertools import islice

from gradekit.core.messages import Message
from gradekit.layout.pieces import Layout
from gradekit.recognition.answers import Column, Section, Submission, Value
from gradekit.recognition.search import search
from gradekit.recognition.subject import Subject

_MOST = 5
_ROUNDING = 0.0051


def disagreements(found: Submission, subject: Subject) -> list[Message]:
    whole = found.layout
    if not any(grid.is_outranked and grid.is_note for grid in whole.grids):
        return []
    note = Layout(
        [grid for grid in whole.grids if grid.is_note],
        [table for table in whole.tables if table.grid.is_note],
        [single for single in whole.singles if single.grid.is_note],
        [text for text in whole.texts if text.grid.is_note],
    )
    return list(islice(_differences(found, search(note, subject), subject), _MOST))


def _answers(submission: Submission) -> dict[tuple[Section, str], Value | Column]:
    answers: dict[tuple[Section, str], Value | Column] = {}
    answers.update(((None, value.key), value) for value in submission.choices)
    for section, block in submission.blocks.items():
        answers.update(((section, value.key), value) for value in block.values)
        answers.update(((section, column.key), column) for column in block.columns[::-1])
    return answers


def _by_station(answer: Value | Column) -> dict[float, tuple[float, str]]:
    if isinstance(answer, Value):
        return {0.0: (answer.number, answer.cell)}
    cells = ((number, answer.cell(at)) for at, number in enumerate(answer.numbers.tolist()))
    return dict(zip(answer.stations.tolist(), cells, strict=True))


def _differences(marked: Submission, note: Submission, subject: Subject) -> Iterator[Message]:
    theirs = _answers(note)
    for (section, key), answer in _answers(marked).items():
        quantity = subject.vocabulary[key]
        if (section, key) not in theirs or quantity.repeats or quantity.shape == "list":
            continue
        if answer.source is None or answer.source.grid.is_note:
            continue
        own, other = _by_station(answer), _by_station(theirs[section, key])
        tolerance = quantity.tolerance
        greatest = max((abs(number) for number, _ in own.values() if number == number), default=0)
        least = max(tolerance.absolute, tolerance.of_greatest * greatest, _ROUNDING)
        for station in sorted(own.keys() & other.keys()):
            (number, cell), (its_number, its_cell) = own[station], other[station]
            if abs(abs(number) - abs(its_number)) > max(least, tolerance.relative * abs(number)):
                facts = {"value": number, "cell": cell, "other_value": its_number}
                yield Message("bundle.differs", symbol=quantity.symbol, other=its_cell, **facts)
                break
