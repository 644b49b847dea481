"""Whether a student's motion table is that of some variant or law."""

from collections.abc import Iterable

import numpy as np

from gradekit.core.workings import Workings
from gradekit.courses.motion.formulas import jumps
from gradekit.grading.section_answers import SectionAnswers

SAME = 0.9


def motion_fit(
    answers: SectionAnswers, workings: Workings, keys: Iterable[str], slack: float = 0.0
) -> float:
    """The share of matching cells in the column that matches worst; NaN if none is given.

    `slack` widens the match by a share of the column's greatest value.
    """
    shares = []
    for key in keys:
        given = np.abs(answers.column(key))
        rows = ~np.isnan(given) & ~(
            jumps(workings["law"], workings["raster"]) & key.startswith("d2")
        )
        if rows.sum() > len(rows) / 3:
            expected = np.abs(workings[key])[rows]
            allowed = min(0.06, expected.max() / 50) + 0.005 * expected + slack * expected.max()
            shares.append(float(np.mean(np.abs(given[rows] - expected) <= allowed)))
            if shares[-1] < SAME:
                break
    return min(shares, default=np.nan)
