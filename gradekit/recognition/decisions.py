"""The student's decisions: those that are stated, and those that the columns were computed with."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.recognition.answers import Evidence
from gradekit.recognition.desk import Desk, Pick
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import factors
from gradekit.recognition.recovery import Recovery, recoveries
from gradekit.recognition.scene import Figure
from gradekit.recognition.standing import Standing
from gradekit.recognition.values import is_datum, right_count

_PLAUSIBLE = 5
"""With no range declared, a decision lies within this many times the reference's."""


@dataclass(eq=False)
class _Option:
    figure: Figure
    factor: float
    level: Level
    shown: list[Recovery] = field(default_factory=list)

    @property
    def number(self) -> float:
        return self.figure.number * self.factor

    @property
    def is_one_of_a_run(self) -> bool:
        return (
            max(self.figure.single.mates) > 2 and not self.figure.single.before[1:] and self._in_run
        )

    _in_run: bool = False


def plausible_range(desk: Desk, key: str, times: float = _PLAUSIBLE) -> tuple[float, float]:
    size = abs(desk.subject.workings(desk.section)[key])
    low, high = desk.subject.ranges.get(key, (0.0, np.inf))
    if key in desk.subject.ranges and (times == _PLAUSIBLE or not size):
        return low, high
    return max(size / times - 1.01 * (size < 15 and high > 1e9), low), min(
        size * times + (high > 1e9), high
    )


def settle_decisions(desk: Desk) -> None:
    subject = desk.subject
    revealed = {name for rule in subject.rules.values() if rule.recover for name in rule.reveals}
    shown = _shown_by_columns(desk) if revealed - desk.picks.keys() else []
    for key in subject.decisions:
        quantity = subject.vocabulary[key]
        if quantity.shape == "choice" or key in desk.picks:
            continue
        picks = _picks(desk, quantity, [each for each in shown if key in each.givens])
        if picks and (key in revealed or _is_borne_out(desk, key, picks[0])):
            desk.picks[key] = picks
            low, high = plausible_range(desk, key)
            if low <= (number := abs(picks[0].number) if low >= 0 else picks[0].number) <= high:
                desk.decide(**{key: number})
            for pick in picks:
                if isinstance(pick.source, Figure):
                    pick.source.taken_for = key


def _shown_by_columns(desk: Desk) -> list[Recovery]:
    shown: list[Recovery] = []
    for key, rule in desk.subject.rules.items():
        if not rule.recover:
            continue
        found = list(recoveries(desk.strands, key, desk.subject, desk.own))
        sizes = Counter(
            table
            for table, _ in {
                (each.strand.series.table, round(each.givens[rule.reveals[0]], 2)) for each in found
            }
        )
        for each in found:
            each.strand.is_trial = sizes[each.strand.series.table] > 1
        # Trials with a slip in them are trials all the same.
        named = [s for s in desk.strands if s.label[key].level > Level.HINT and desk.owns(s)]
        alike = Counter((s.series.table, s.label.name, s.label.unit) for s in named)
        for strand in named:
            if (
                not strand.placements[1:]
                and alike[strand.series.table, strand.label.name, strand.label.unit] > 1
            ):
                strand.is_trial = True
        shown += [
            each
            for each in found
            if each.strand.label[key].level > Level.HINT or desk.has_own_telltale
        ]
    visible = [each for each in shown if not each.strand.series.grid.is_hidden]
    return visible or shown


def stated_options(desk: Desk, quantity: Quantity, figures: Sequence[Figure]) -> list[_Option]:
    """The numbers that their labels offer for a decision, each in its likeliest unit."""
    key, options = quantity.key, []
    low, high = plausible_range(desk, key)
    for figure in figures:
        naming = figure.label[key]
        if not naming.level or figure.taken_for or np.isnan(figure.number):
            continue
        if figure.label.standing is Standing.LIMIT and naming.level < Level.CLEAR:
            continue
        units = factors(quantity, figure.label, desk.truth())
        size = abs(desk.subject.workings(desk.section)[key])
        fitting = [each for each in units if low <= abs(figure.number * each) <= high]
        fitting.sort(
            key=lambda each: abs(np.log((abs(figure.number * each) + 1e-3) / (size + 1e-3)))
        )
        is_sure = naming.level is Level.CLEAR and not naming.is_bare
        if fitting or is_sure or (naming.level is Level.CLEAR and key not in desk.subject.ranges):
            options.append(_Option(figure, (fitting or units)[0], naming.level))
    runs = Counter(
        (
            o.figure.single.grid,
            o.figure.single.before,
            o.figure.single.above[-1:] * (not o.figure.single.before),
        )
        for o in options
    )
    for option in options:
        single = option.figure.single
        option._in_run = (
            runs[single.grid, single.before, single.above[-1:] * (not single.before)] > 2
        )
    return options


def _is_same(stated: float, recovered: float, quantity: Quantity) -> bool:
    return abs(abs(stated) - abs(recovered)) <= max(
        0.06, quantity.tolerance.relative / 3 * abs(stated)
    )


def _picks(desk: Desk, quantity: Quantity, shown: Sequence[Recovery]) -> list[Pick]:
    key = quantity.key
    options = stated_options(desk, quantity, desk.figures)
    for each in shown:
        near = [o for o in options if _is_same(o.number, each.givens[key], quantity)]
        gaps = [abs(abs(o.number) - abs(each.givens[key])) for o in near]
        for option, gap in zip(near, gaps, strict=True):
            if gap <= min(gaps) + 0.005:
                option.shown.append(each)
    options = [
        option
        for option in options
        if option.shown
        or (
            option.level > Level.HINT
            and desk.owns(option.figure)
            and option.figure.label.standing is not Standing.LIMIT
            and not (is_datum(desk, option.figure) and option.figure.label[key].is_bare and shown)
        )
    ]
    final = [each for each in shown if not each.strand.is_trial] or list(shown[-1:])
    is_sure = any(
        o.level is Level.CLEAR and not o.figure.label[key].is_bare and _is_firm(o, desk)
        for o in options
    )
    if final and not is_sure and not any(each in final for o in options for each in o.shown):
        is_stated = any(
            o.level is Level.CLEAR and _is_firm(o, desk) and desk.owns(o.figure) for o in options
        )
        if not is_stated:
            return [_unlabelled(desk, quantity, final[-1])]
    return best_stated(desk, key, options, final)


def _is_firm(option: _Option, desk: Desk) -> bool:
    """Neither a draft, nor one of a row of trials, nor the value that the trials started from."""
    standing = option.figure.label.standing
    is_start = bool(option.shown) and all(
        each.strand.is_trial and each.strand.series is not each.strand.series.table.series[-1]
        for each in option.shown
    )
    is_plain = standing is Standing.PLAIN and not (option.is_one_of_a_run or is_start)
    return (is_plain or standing is Standing.FINAL) and not option.figure.single.grid.is_hidden


def best_stated(
    desk: Desk, key: str, options: Sequence[_Option], final: Sequence[Recovery] = ()
) -> list[Pick]:
    """The likeliest value first, then any that is stated as firmly and disagrees."""

    def rank(option: _Option) -> tuple[object, ...]:
        figure = option.figure
        is_used = any(each in final for each in option.shown)
        is_firm = _is_firm(option, desk)
        return (
            not figure.single.grid.is_hidden,
            is_firm and option.level > Level.HINT and (figure.section == desk.section or is_used),
            is_firm and is_used and option.level > Level.HINT,
            is_firm and figure.label.standing is Standing.FINAL,
            len({each.key for each in option.shown if each in final}),
            is_firm,
            option.level,
            not figure.label.is_qualified,
            not figure.label[key].is_bare,
            # A size that is taken is rounder than the computed one beside it.
            round(option.number, 2) == round(option.number, 6),
        )

    if not options:
        return []
    best = max(options[::-1], key=rank)
    rivals = [
        option
        for option in options
        if option is not best
        and _is_firm(option, desk)
        and option.figure.label.name == best.figure.label.name
        and option.figure.section == best.figure.section
        and option.figure.label.standing >= best.figure.label.standing
        and rank(option)[-1] >= rank(best)[-1]
        and not (option.figure.label.is_qualified or best.shown)
    ]
    evidence: tuple[Evidence, ...] = ("label", "columns") if best.shown else ("label",)
    return [Pick(o.figure, o.number, evidence, o.factor) for o in (best, *rivals[-2:])]


def _unlabelled(desk: Desk, quantity: Quantity, shown: Recovery) -> Pick:
    """The number that the column was computed from, or failing that the column itself."""
    size, found = abs(shown.givens[quantity.key]), []
    for figure in desk.figures:
        if not figure.taken_for and desk.owns(figure) and not figure.single.is_in_text:
            for factor in factors(quantity, None, desk.truth())[:2]:
                if _is_same(figure.number * factor, size, quantity):
                    found.append((abs(abs(figure.number * factor) - size), figure, factor))
    if found:
        _, figure, factor = min(found[::-1], key=lambda each: round(each[0], 3))
        return Pick(figure, figure.number * factor, ("columns",), factor)
    # Rounded cells blur a size, and people choose round ones.
    blur = max(0.002, 0.1 * shown.miss * size * quantity.tolerance.absolute)
    rounded = next(round(size, n) for n in range(4) if abs(round(size, n) - size) <= blur)
    return Pick(shown.strand, rounded, ("columns",))


def _is_borne_out(desk: Desk, key: str, pick: Pick) -> bool:
    """A letter may mean something else. Then fewer answers are right with it than without."""
    if not isinstance(pick.source, Figure) or key not in desk.subject.ranges:
        return True
    label, usual = pick.source.label, desk.truth()[key]
    low, high = plausible_range(desk, key)
    is_spelt_out = label[key].level is Level.CLEAR and len(label.name) > 7
    if (
        is_spelt_out
        or abs(pick.number - usual) <= 0.002 * abs(usual)
        or not low <= pick.number <= high
    ):
        return True
    without = right_count(desk, key)
    desk.decide(**{key: pick.number})
    is_borne_out = right_count(desk, key) >= without
    desk.decide(**{key: usual})
    return is_borne_out
