"""Which variants a work's numbers look like. Marking it as each of the few then decides."""

from collections.abc import Iterator, Mapping

import numpy as np

from gradekit.core.words import unsaid_factors
from gradekit.layout.pieces import Layout
from gradekit.mechanics.arrays import Array
from gradekit.recognition.subject import Subject
from gradekit.recognition.work import Work

_MOST, _MOST_BLIND = 4, 60
_COPIED = 0.8
"""Of a variant's data, in a work that repeats its task."""
_SPREAD = 0.004
"""Of a column's greatest value: rounding, and π = 3.14."""


def likeliest_variants(work: Work, subjects: Mapping[str, Subject]) -> list[str]:
    """By how many of a variant's greatest values, phase angles and data stand in the work."""
    if not next(iter(subjects.values())).vocabulary.axis:
        return _by_data(work, subjects)
    series = [np.abs(each[np.isfinite(each)]) for each in _series(work.content)]
    peaks = np.array([each.max() for each in series if len(each)] or [np.inf])
    rising = [each for each in series if len(each) > 2 and np.all(np.diff(each) >= 0)]
    angles = np.concatenate([[np.inf], *rising])
    layout = work.content if isinstance(work.content, Layout) else None
    singles = {
        abs(s.number) for s in (layout.singles if layout else ()) if isinstance(s.number, float)
    }

    def nearness(numbers: Array, size: float, unit: str) -> float:
        apart = min(np.abs(numbers * factor / size - 1).min() for factor in unsaid_factors(unit))
        return float(1 / (1 + (apart / _SPREAD) ** 2))

    def score(subject: Subject) -> float:
        vocabulary, total = subject.vocabulary, 0.0
        for section in subject.sections:
            w = subject.workings(section)
            for key in subject.telltales:
                halves = np.array_split(np.abs(w[key]), 2)
                total += max(nearness(peaks, half.max(), vocabulary[key].unit) for half in halves)
                total += nearness(peaks, np.abs(w[key]).max(), vocabulary[key].unit)
        axis = subject.workings(subject.sections[0])[vocabulary.axis]
        marks = axis[[len(axis) // 2 - 1, len(axis) // 2, -2]]
        total += sum(nearness(angles, mark, vocabulary[vocabulary.axis].unit) for mark in marks)
        return total + 0.3 * sum(abs(datum) in singles for datum in subject.data)

    scores = {name: score(subject) for name, subject in subjects.items()}
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)[:_MOST]
    return [name for name in ranked if scores[name] >= 0.8 * scores[ranked[0]]]


def _by_data(work: Work, subjects: Mapping[str, Subject]) -> list[str]:
    """Where every answer rests on the student's decisions, only the copied task can tell."""
    content, numbers = work.content, set[float]()
    if isinstance(content, Layout):
        numbers.update(abs(s.number) for s in content.singles if isinstance(s.number, float))
        numbers.update(*(np.abs(series).tolist() for series in _series(content)))
    shares = {
        name: sum(abs(datum) in numbers or 1000 * datum in numbers for datum in subject.data)
        / len(subject.data)
        for name, subject in subjects.items()
    }
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    return ranked[: _MOST if shares[ranked[0]] > _COPIED else _MOST_BLIND]


def _series(content: object) -> Iterator[Array]:
    if isinstance(content, Layout):
        yield from (series.numbers for table in content.tables for series in table.series)
    elif isinstance(content, Mapping):
        for value in content.values():
            yield from _series(value)
    elif isinstance(content, list):
        yield np.array([x for x in content if isinstance(x, int | float) and abs(x) < 1e100], float)
