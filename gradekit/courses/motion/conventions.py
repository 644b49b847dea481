"""Right tables that follow a convention of the student's own, brought to the course's."""

from dataclasses import replace

import numpy as np

from gradekit.core.quantities import Vocabulary
from gradekit.mechanics.motion import Phases
from gradekit.submissions.answers import Block, Column, Submission, Value


def by_convention(
    submission: Submission, vocabulary: Vocabulary, stroke: float, phases: Phases
) -> Submission:
    blocks = tuple(
        _with_return_coefficients(_with_whole_angles(block, phases)) for block in submission.blocks
    )
    return _in_millimetres(replace(submission, blocks=blocks), vocabulary, stroke)


def _with_return_coefficients(block: Block) -> Block:
    """A table of its own for K over c = 0…1 serves both strokes, if S shows that it was so used."""
    lengths = [np.count_nonzero(~np.isnan(c.numbers)) for c in block.columns if c.keys == ("S",)]

    def mirrored(column: Column) -> Column:
        count = len(column.numbers)
        is_alone = column.keys[0].startswith("K_") and column.axis is None and not column.has_unit
        is_once = sum(other.keys == column.keys for other in block.columns) == 1
        if not (is_alone and is_once and 2 * count + 1 == sum(lengths)):
            return column
        numbers = np.concatenate([column.numbers, column.numbers[::-1]])
        return replace(
            column, numbers=numbers, cells=column.cells + column.cells[::-1], row_numbers=None
        )

    return replace(block, columns=tuple(map(mirrored, block.columns)))


def _with_whole_angles(block: Block, phases: Phases) -> Block:
    """A table of the return alone may count its angle from the start of the return."""
    returns = [column.axis for column in block.columns if _is_return_from_zero(column, phases)]

    def shifted(column: Column) -> Column:
        if column.axis is None or not any(column.axis is axis for axis in returns):
            return column
        angle, numbers = np.minimum(column.axis + phases.bounds[2], 360), column.row_numbers
        restarts = numbers is not None and numbers[0] <= 1
        return replace(
            column,
            numbers=angle if column.keys == ("phi",) else column.numbers,
            axis=angle,
            row_numbers=None if restarts else numbers,
        )

    return replace(block, columns=tuple(map(shifted, block.columns)))


def _is_return_from_zero(column: Column, phases: Phases) -> bool:
    """Its lift falls from the top, and its angle reaches Φ3 in the last row or the one before."""
    if column.axis is None or len(column.axis) < 4 or {"S", "gamma"}.isdisjoint(column.keys):
        return False
    falls = np.all(np.diff(column.numbers) <= 0) and column.numbers[0] > column.numbers[-1]
    return bool(
        falls and column.axis[0] == 0 and np.any(np.abs(column.axis[-2:] - phases.fall) < 0.2)
    )


def _in_millimetres(submission: Submission, vocabulary: Vocabulary, stroke: float) -> Submission:
    """If an S with no unit rises to a thousandth of the stroke, every bare length is in metres."""
    lifts = [
        column.numbers
        for block in submission.blocks
        for column in block.columns
        if column.keys == ("S",) and not column.has_unit
    ]
    if not any(
        np.any(np.abs(1000 * lift / stroke - 1) < 0.01) and np.nanmax(lift) < stroke / 100
        for lift in lifts
    ):
        return submission

    def value(old: Value) -> Value:
        is_metres = vocabulary[old.key].unit == "mm" and abs(old.number) < 1
        return replace(old, number=1000 * old.number) if is_metres else old

    def column(old: Column) -> Column:
        is_metres = not old.has_unit and vocabulary[old.keys[0]].unit.startswith("mm")
        return replace(old, numbers=1000 * old.numbers) if is_metres else old

    blocks = (
        replace(b, values=tuple(map(value, b.values)), columns=tuple(map(column, b.columns)))
        for b in submission.blocks
    )
    return replace(submission, blocks=tuple(blocks), choices=tuple(map(value, submission.choices)))
