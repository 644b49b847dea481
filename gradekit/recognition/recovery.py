"""The decisions that columns were computed with, worked back from their numbers."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from gradekit.core.rules import Givens
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import RIGHT, Solver, factors, likeness, size_ratio, slack
from gradekit.recognition.placement import Placement
from gradekit.recognition.scene import Strand
from gradekit.recognition.subject import Subject
from gradekit.records import record

_ALIKE = 0.55
_FEWEST_CELLS = 6
_SIZE_RANGE = 5


@record
class Recovery:
    strand: Strand
    key: str
    givens: Givens
    miss: float
    """The mean distance of the cells from those that the givens give, in tolerances."""


def recoveries(
    strands: Sequence[Strand], key: str, subject: Subject, solver: Solver, most: int = 24
) -> Iterator[Recovery]:
    """From the series that look most like this quantity, in their own order."""
    batches: dict[Placement, list[Strand]] = defaultdict(list)
    for strand in strands:
        is_open = strand.keys == {key} if strand.keys else not strand.is_settled
        is_other = (strand.is_counter or strand.is_recovered) and strand.label.names_another(key)
        if strand.placements and is_open and not is_other:
            batches[strand.placements[0]].append(strand)
    quantity, alike = subject.vocabulary[key], []
    for placement, batch in batches.items():
        w = solver(placement.raster)
        numbers = np.array([strand.series.numbers for strand in batch])[:, placement.rows]
        expected = w[key][placement.spots]
        is_sole = len(batch) == 1 and batch[0].label[key].level > Level.HINT
        scores = np.ones(1) if is_sole else likeness(numbers, expected)
        for strand, row, score in zip(batch, numbers, scores, strict=True):
            is_named = strand.label[key].level > Level.HINT
            if (score > _ALIKE or is_named) and np.count_nonzero(~np.isnan(row)) >= _FEWEST_CELLS:
                ratio = size_ratio(row, expected)
                for factor in factors(quantity, strand.label, w):
                    if 1 / _SIZE_RANGE < ratio * factor < _SIZE_RANGE:
                        alike.append((score + is_named, strand, factor))
    chosen = sorted(alike, key=lambda each: -each[0])[: max(most, 3)]
    found = (
        _recover(s, factor, key, subject, solver)
        for _, s, factor in alike
        if (_, s, factor) in chosen
    )
    yield from [each for each in found if each][:most]


def _recover(
    strand: Strand, factor: float, key: str, subject: Subject, solver: Solver
) -> Recovery | None:
    placement, rule = strand.placements[0], subject.rules[key]
    w = solver(placement.raster)
    column = np.full(len(placement.raster), np.nan)
    column[placement.spots] = factor * strand.series.numbers[placement.rows]
    known = ~np.isnan(column)
    sizes, best = np.abs(column[known]), None
    for givens in rule.recover(w, column) if rule.recover else ():
        expected = np.abs(w.given(**givens)[key])[known]
        apart = np.abs(sizes - expected) / slack(subject.vocabulary[key], expected)
        miss = float(np.fmin(apart, 1).sum()) / len(apart)
        if np.count_nonzero(apart <= 1) >= RIGHT * len(apart) and (
            best is None or miss < best.miss
        ):
            best = Recovery(strand, key, {k: givens[k] for k in rule.reveals if k in givens}, miss)
            if miss < 0.05:
                break
    return best
