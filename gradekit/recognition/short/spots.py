"""A number of a work, with what it is called and whose it is."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.files.cells import Unreadable
from gradekit.layout.pieces import Single
from gradekit.recognition.labels import Label, Level
from gradekit.recognition.standing import Standing

SURE, LIKELY, UNKNOWN, UNLIKELY, FOREIGN = 2, 1, 0, -1, -2
"""How far a number is some part's."""
_FEWEST_TRIALS = 3


@dataclass(eq=False)
class Spot:
    single: Single
    label: Label
    part: str
    """That its row or its header names."""
    block: str
    """The part that its heading or its sheet names."""
    is_term: bool = False
    """It only stands in a sentence or a sum, and nothing is said to equal it."""
    is_trial: bool = False
    taken_for: str = ""

    @property
    def number(self) -> float:
        return np.nan if isinstance(self.single.number, Unreadable) else self.single.number

    def belonging(self, quantity: Quantity) -> int:
        if not quantity.part:
            return LIKELY
        naming = self.label[quantity.key]
        others = (n.level for key, n in self.label.namings.items() if key != quantity.key)
        is_own_name = naming.level is Level.CLEAR and max(others, default=0) < Level.CLEAR
        if self.part:
            # The row may be that of another table, which stands beside this one.
            is_meant = is_own_name and not naming.is_bare
            return SURE if self.part == quantity.part else LIKELY if is_meant else FOREIGN
        if self.block == quantity.part:
            return SURE if is_own_name else LIKELY
        if is_own_name or (naming.level is Level.LIKE and len(self.label.namings) == 1):
            return LIKELY
        return UNLIKELY if self.block else UNKNOWN


def note_trials(spots: Sequence[Spot]) -> None:
    """Many numbers under one label, and of one part, are tries at it."""

    def run_of(spot: Spot) -> tuple[object, ...]:
        single = spot.single
        line = single.place[single.before == single.above]
        return single.grid, line, single.before, spot.part, spot.block

    counts = Counter(map(run_of, spots))
    for spot in spots:
        is_open = spot.label.standing is not Standing.FINAL and not spot.single.is_in_text
        spot.is_trial = is_open and counts[run_of(spot)] >= _FEWEST_TRIALS
