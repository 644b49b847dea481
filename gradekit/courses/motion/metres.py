"""Work that was done in metres without saying so in its headers."""

from dataclasses import replace

import numpy as np

from gradekit.core.quantities import Vocabulary
from gradekit.submissions.answers import Column, Submission, Value


def in_millimetres(submission: Submission, vocabulary: Vocabulary, stroke: float) -> Submission:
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
