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
    """Each quantity, joined from the parts of its table, with notes on what was left out."""
    vocabulary = declare("", load_toml("fit.toml"))
    submission = read_submission(str(path), read_bytes(path), vocabulary)
    columns = [
        column
        for block in submission.blocks
        for column in block.columns
        if column.keys != (vocabulary.axis,)
    ]
    found: dict[str, Measurement] = {}
    notes = list(submission.problems)
    angles = [
        c for block in submission.blocks for c in block.columns if c.keys == (vocabulary.axis,)
    ]
    in_radians = bool(angles) and all(
        not c.has_unit and not np.any(np.abs(c.numbers) > 6.3) and np.any(c.numbers % 1 > 0)
        for c in angles
    )
    notes += [Message("fit.radians")] * in_radians
    for column in columns:
        quantity, earlier = vocabulary[column.keys[0]], found.get(column.keys[0])
        if column.axis is None:
            notes.append(Message("fit.no_angle", cell=column.cells[0]))
            continue
        angle, values = np.degrees(column.axis) if in_radians else column.axis, column.numbers
        if dropped := int(np.count_nonzero(np.isnan(angle) & ~np.isnan(values))):
            notes.append(Message("fit.rows_without_angle", symbol=quantity.symbol, count=dropped))
        if earlier and np.isin(angle, earlier.angle).sum() > 1:
            notes.append(Message("fit.repeated", cell=column.cells[0]))
            continue
        if earlier:
            angle, values = np.append(earlier.angle, angle), np.append(earlier.values, values)
        notes += list(column.problems.values())[:3]
        rows = np.flatnonzero(~np.isnan(angle + values))
        rows = rows[np.argsort(angle[rows], kind="stable")]
        if len(rows):
            found[quantity.key] = Measurement(quantity, angle[rows], values[rows])
    if not found:
        raise InputError(Message("fit.needs_columns", file=path))
    return [found[q.key] for q in vocabulary.quantities if q.key in found], notes
