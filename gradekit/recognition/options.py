"""The numbers that labels offer for a decision, and which of them the student settled on."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.layout.pieces import Single
from gradekit.recognition.answers import Evidence
from gradekit.recognition.desk import Desk, Pick
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import factors
from gradekit.recognition.recovery import Recovery
from gradekit.recognition.scene import Figure
from gradekit.recognition.standing import Standing

_PLAUSIBLE = 5
"""With no range declared, a decision lies within this many times the reference's."""
_SMALL_SIZE = 15
"""Under this, rounding to a whole number matters."""
_LONGEST_SYMBOL = 7


@dataclass(eq=False)
class Option:
    figure: Figure
    factor: float
    level: Level
    is_bare: bool
    is_one_of_a_run: bool = False
    shown: list[Recovery] = field(default_factory=list)
    """The columns that were computed with it."""

    @property
    def number(self) -> float:
        return self.figure.number * self.factor

    @property
    def is_round(self) -> bool:
        return round(self.number, 2) == round(self.number, 6)

    @property
    def is_firm(self) -> bool:
        return self.is_settled and not self.figure.single.grid.is_secondary

    @property
    def is_settled(self) -> bool:
        """Neither a draft, nor one of a row of trials, nor the value that trials started from."""
        standing = self.figure.label.standing
        is_start = bool(self.shown) and all(
            each.strand.is_trial and each.strand.series is not each.strand.series.table.series[-1]
            for each in self.shown
        )
        is_plain = standing is Standing.PLAIN and not (self.is_one_of_a_run or is_start)
        return is_plain or standing is Standing.FINAL


def plausible_range(desk: Desk, key: str) -> tuple[float, float]:
    return range_near(desk, key, np.inf if key in desk.subject.ranges else _PLAUSIBLE)


def range_near(desk: Desk, key: str, times: float) -> tuple[float, float]:
    """The values within so many times the reference's that the course allows."""
    size = abs(desk.subject.workings(desk.section)[key])
    if key not in desk.subject.ranges:
        return max(size / times - 1.01 * (size < _SMALL_SIZE), 0.0), size * times + 1
    low, high = desk.subject.ranges[key]
    if not size or np.isinf(times):
        return low, high
    return max(size / times, low), min(size * times, high)


def is_spelt_out(figure: Figure, key: str) -> bool:
    label = figure.label
    is_long = label.is_described or len(label.name) > _LONGEST_SYMBOL
    return label[key].level is Level.CLEAR and is_long


def stated_options(desk: Desk, quantity: Quantity, figures: Sequence[Figure]) -> list[Option]:
    """Each in its likeliest unit."""
    key, options = quantity.key, []
    low, high = plausible_range(desk, key)
    size = abs(desk.subject.workings(desk.section)[key])
    for figure in figures:
        naming = figure.label[key]
        if not naming.level or figure.taken_for or np.isnan(figure.number):
            continue
        if figure.label.standing is Standing.LIMIT and naming.level < Level.CLEAR:
            continue
        units = factors(quantity, figure.label, desk.truth())
        fitting = {
            abs(np.log((abs(figure.number * each) + 1e-3) / (size + 1e-3))): each
            for each in units[::-1]
            if low <= abs(figure.number * each) <= high
        }
        # Where a course has many symbols, an impossible value is more likely another thing's.
        is_doubtful = key in desk.subject.ranges and (naming.is_bare or figure.single.is_in_text)
        if fitting or (naming.level is Level.CLEAR and not is_doubtful):
            factor = fitting[min(fitting)] if fitting else units[0]
            options.append(Option(figure, factor, naming.level, naming.is_bare))
    runs = Counter(_run_of(option.figure.single) for option in options)
    for option in options:
        single = option.figure.single
        is_among_numbers = max(single.mates) > 2 and len(single.before) < 2
        option.is_one_of_a_run = is_among_numbers and runs[_run_of(single)] > 2
    return options


def _run_of(single: Single) -> tuple[object, ...]:
    return single.grid, single.before or single.above[-1:]


def best_stated(
    desk: Desk, options: Sequence[Option], final: Sequence[Recovery] = ()
) -> list[Pick]:
    """The likeliest value first, then any that is stated as firmly and disagrees."""

    has_clear = any(o.level is Level.CLEAR and each in final for o in options for each in o.shown)

    def rank(option: Option) -> tuple[object, ...]:
        figure, is_firm = option.figure, option.is_settled
        used_by = {each.key for each in option.shown if each in final}
        is_loose = option.level < Level.CLEAR and figure.label.standing is not Standing.FINAL
        # A size that is clearly named and computed with beats a likeness of its name.
        is_firm &= not (is_loose and has_clear and not used_by)
        is_named = is_firm and option.level > Level.HINT
        return (
            not figure.single.grid.is_secondary,
            is_named and (figure.section == desk.section or bool(used_by)),
            is_named and bool(used_by),
            is_firm and figure.label.standing is Standing.FINAL,
            len(used_by),
            is_firm,
            option.level,
            not figure.label.is_qualified,
            not option.is_bare,
            # A size that is taken is rounder than the computed one beside it.
            option.is_round,
        )

    if not options:
        return []
    best = max(options[::-1], key=rank)
    rivals = [
        option
        for option in options
        if option is not best
        and option.is_firm
        and option.figure.label.name == best.figure.label.name
        and option.figure.section == best.figure.section
        and option.figure.label.standing >= best.figure.label.standing
        and option.is_round >= best.is_round
        and not (option.figure.label.is_qualified or best.shown)
    ]
    evidence: tuple[Evidence, ...] = ("label", "columns") if best.shown else ("label",)
    return [Pick(o.figure, o.number, evidence, o.factor) for o in (best, *rivals[-2:])]
