"""Right tables that follow a convention of the student's own, brought to the course's."""

from dataclasses import replace

import numpy as np

from gradekit.core.track import DECIMALS
from gradekit.courses.motion.track import END, RETURN, RISE
from gradekit.mechanics.arrays import Mask
from gradekit.mechanics.motion import Phases
from gradekit.recognition.answers import Block, Column


def by_convention(block: Block, phases: Phases) -> list[Column]:
    return [_with_whole_angles(_for_both_strokes(c, block), phases) for c in block.columns]


def _on_return(column: Column) -> Mask:
    return (column.stations >= RETURN[0]) & (column.stations <= RETURN[1])


def _for_both_strokes(column: Column, block: Block) -> Column:
    """Coefficients given once over c = 0…1 serve both strokes, if S shows that use."""

    def has_return(key: str) -> bool:
        return any(
            np.any(_on_return(each) & ~np.isnan(each.numbers))
            for each in block.columns
            if each.key == key
        )

    is_own_table = column.key.startswith("K_") and not np.count_nonzero(column.stations > RISE[1])
    if not (is_own_table and has_return("S")) or has_return(column.key):
        return column
    stations = np.append(column.stations, (RETURN[1] - column.stations).round(DECIMALS))
    return replace(
        column,
        numbers=np.tile(column.numbers, 2),
        cell=lambda index: column.cell(index % len(column.numbers)),
        stations=stations,
    )


def _with_whole_angles(column: Column, phases: Phases) -> Column:
    """A table of the return may count its angle from the start of the return."""
    if column.key != "phi" or not (rows := _on_return(column)).any():
        return column
    from_zero = (column.stations - RETURN[0]) * phases.fall
    if not (np.abs(column.numbers - from_zero)[rows] < 0.6).all():
        return column
    numbers = np.where(rows, column.numbers + phases.bounds[2], column.numbers)
    return replace(column, numbers=np.where(column.stations == END, np.nan, numbers))
