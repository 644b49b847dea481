"""Quick looks at whether a student's numbers solve a variant other than theirs."""

from collections.abc import Iterable, Sequence

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.core.rules import Givens
from gradekit.grading.entries import candidates
from gradekit.grading.section_answers import SectionAnswers
from gradekit.recognition.subject import Subject

_ALIKE, _APART = 0.012, 0.03


def by_telltales(
    answers: SectionAnswers, own: Subject, variants: Iterable[tuple[str, Subject]]
) -> str | None:
    """By the peaks of the columns that no decision can change much."""
    given = {key: answers.column(key) for key in own.telltales}
    given = {key: column for key, column in given.items() if not np.isnan(column).all()}

    def miss(subject: Subject) -> float:
        w = subject.workings(None, answers.raster)
        peaks = ((np.nanmax(np.abs(c)), np.abs(w[k][~np.isnan(c)]).max()) for k, c in given.items())
        return max((float(abs(typed - true) / (true or 1)) for typed, true in peaks), default=0)

    if miss(own) < _APART:
        return None
    least, name = min((miss(subject), name) for name, subject in variants)
    return name if least < _APART else None


def explains(
    subject: Subject, decisions: Givens, answers: SectionAnswers, wrong: Sequence[Quantity]
) -> bool:
    """Whether one of the first wrong values is what this variant gives."""
    w = subject.workings(None).given(**decisions)
    return any(
        abs(value.number - w[key]) <= _ALIKE * abs(w[key])
        for key in (quantity.key for quantity in wrong[:2] if quantity.key in subject.rules)
        for value in candidates(answers.values, key)
    )
