"""A lab table of measured motion, read as a submission is."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gradekit.core.messages import InputError, Message
from gradekit.core.quantities import Quantity, declare
from gradekit.core.resources import load_toml
from gradekit.mechanics.arrays import Array
from gradekit.submissions.formats import read_bytes
from gradekit.submissions.reader import read_submission


@dataclass(frozen=True, eq=False)
class Measurement:
    """In order of the angle, which is in degrees."""

    quantity: Quantity
    angle: Array
    values: Array


def read_measurements(path: Path) -> tuple[list[Measurement], list[Message]]:
    """The first column of each quantity, with notes on what was left out."""
    vocabulary = declare("fit", load_toml("fit.toml"))
    submission = read_submission(str(path), read_bytes(path), vocabulary)
    columns = [
        column
        for block in submission.blocks
        for column in block.columns
        if column.keys != (vocabulary.axis,)
    ]
    found: dict[str, Measurement] = {}
    notes = list(submission.problems)
    for column in columns:
        key, angle = column.keys[0], column.axis
        if angle is None or key in found:
            notes.append(
                Message("fit.no_angle" if angle is None else "fit.repeated", cell=column.cells[0])
            )
            continue
        notes += list(column.problems.values())[:3]
        rows = np.flatnonzero(~np.isnan(angle + column.numbers))
        rows = rows[np.argsort(angle[rows], kind="stable")]
        if dropped := int(np.count_nonzero(np.isnan(angle) & ~np.isnan(column.numbers))):
            notes.append(
                Message("fit.rows_without_angle", symbol=vocabulary[key].symbol, count=dropped)
            )
        if len(rows):
            found[key] = Measurement(vocabulary[key], angle[rows], column.numbers[rows])
    if not found:
        raise InputError(Message("fit.needs_columns", file=path))
    return [found[q.key] for q in vocabulary.quantities if q.key in found], notes
