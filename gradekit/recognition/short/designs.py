"""The student's decisions: of all the numbers that may be they, those that the results bear out."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.core.words import unit_factors
from gradekit.core.workings import Workings
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import factors
from gradekit.recognition.short.results import weight
from gradekit.recognition.short.spots import FOREIGN, LIKELY, UNKNOWN, Spot
from gradekit.recognition.standing import Standing

_MOST_OPTIONS = 20
_OFF = 1.3
_TELLING = 2.9
"""The support of one clearly named result."""


class Option(NamedTuple):
    spot: Spot
    factor: float
    weight: float
    is_stated: bool
    """Its label is enough, with no result to bear it out."""

    @property
    def size(self) -> float:
        return abs(self.spot.number * self.factor)


Design = dict[str, Option]


def options_for(
    quantity: Quantity,
    limits: Sequence[float],
    spots: Sequence[Spot],
    w: Workings,
    data: set[float],
) -> list[Option]:
    """The likeliest first."""
    found = []
    for spot in spots:
        level, belonging = spot.label[quantity.key].level, spot.belonging(quantity)
        if spot.taken_for or belonging == FOREIGN or np.isnan(spot.number):
            continue
        if spot.label.standing is Standing.LIMIT and level < Level.CLEAR:
            continue
        if belonging < LIKELY and (not level or abs(spot.number) in data):
            continue
        # In its part's own block, a number may be the size whatever it is called.
        is_of_a_kind = spot.label.unit in unit_factors(quantity.unit)
        is_another = level < spot.label.level is Level.CLEAR and spot.label.is_worded
        if is_another or not (level or (is_of_a_kind and quantity.part)):
            continue
        units = factors(quantity, spot.label, w)
        fitting = [unit for unit in units if limits[0] <= abs(spot.number * unit) <= limits[1]]
        is_plain = not (
            spot.is_trial or spot.label.is_other or spot.label.standing is Standing.LIMIT
        )
        is_named = level is Level.CLEAR or (level is Level.LIKE and abs(spot.number) not in data)
        is_stated = is_plain and is_named and belonging >= LIKELY and level >= spot.label.level
        if fitting or (is_stated and level is Level.CLEAR):
            factor = (fitting or units)[0]
            # A size that is taken is rounder than the computed one beside it.
            is_round = float(f"{spot.number:.4g}") == spot.number
            own = weight(spot, quantity) + 0.3 * is_round - 3 * (not fitting)
            found.append(Option(spot, factor, own, is_stated))
    return sorted(found, key=lambda option: -option.weight)


def sizes_of(design: Design) -> dict[str, float]:
    return {key: option.size for key, option in design.items()}


def as_stated(options: Mapping[str, Sequence[Option]]) -> Design:
    best = ((key, next((o for o in each if o.is_stated), None)) for key, each in options.items())
    return {key: option for key, option in best if option}


def best_design(
    options: Mapping[str, Sequence[Option]], support: Callable[[Design], float]
) -> Design:
    """`support` says how much of the work follows from some sizes."""
    known: dict[tuple[tuple[str, float], ...], float] = {}

    def borne_out(design: Design) -> float:
        sizes = sizes_of(design)
        if (key := tuple(sorted(sizes.items()))) not in known:
            known[key] = support(design) if all(sizes.values()) else 0.0
        return known[key]

    def merit(design: Design) -> float:
        if len({option.spot for option in design.values()}) < len(design) and not _in_text(design):
            return -np.inf
        said = sum(option.weight for option in design.values()) / max(len(options), 1)
        # With a size left out the workings take the usual one, which may fit by luck.
        return borne_out(design) + said - _TELLING * (len(design) < len(offered))

    offered = {key: each for key, each in options.items() if each}
    stated = as_stated(offered)
    # Trials and first guesses stand in lines, and mixing two lines would fit nothing.
    leads = [o for each in list(offered.values())[:2] for o in _distinct(each)]
    seeds = [stated, *({k: _nearest(offered[k], lead) for k in offered} for lead in leads)]
    seeds += [stated | _in_order(offered, stated, way) for way in (1, -1)]
    best = max(seeds, key=merit)
    for _ in range(2):
        for key, each in offered.items():
            best = max([best, *(best | {key: option} for option in _distinct(each))], key=merit)
    is_displacing = any(not best[key].is_stated for key in stated)
    if borne_out(best) <= (borne_out(stated) + _TELLING if is_displacing else 0):
        return stated
    # A number that is not plainly named counts only if the results need it.
    for key in [key for key, option in best.items() if not option.is_stated]:
        other = stated.get(key) or best[key]._replace(factor=_OFF * best[key].factor)
        if borne_out(best | {key: other}) >= borne_out(best):
            best = best | {key: other} if key in stated else {k: best[k] for k in best if k != key}
    return best


def _in_order(offered: Mapping[str, Sequence[Option]], stated: Design, way: int) -> Design:
    """A part's sizes that have no known names, in the order in which they are written."""
    design: Design = {}
    for key in [key for key in offered if key not in stated][::way]:
        used = {option.spot for option in (*stated.values(), *design.values())}
        free = [o for o in offered[key] if o.spot not in used and o.spot.part and o.size % 1 == 0]
        if free:
            design[key] = min(free, key=lambda option: option.spot.single.place)
    return design


def _in_text(design: Design) -> bool:
    return any(option.spot.single.is_in_text for option in design.values())


def _distinct(options: Sequence[Option]) -> list[Option]:
    return list({option.size: option for option in options[::-1]}.values())[::-1][:_MOST_OPTIONS]


def _nearest(options: Sequence[Option], lead: Option) -> Option:
    (row, column), grid = lead.spot.single.place, lead.spot.single.grid

    def distance(option: Option) -> float:
        single = option.spot.single
        down, across = abs(single.place[0] - row), abs(single.place[1] - column)
        apart = 4 * min(down, across, 2) + 0.05 * (down + across) + 20 * (single.grid is not grid)
        return apart - 2 * option.weight

    return min(options, key=distance)


def maybes(quantity: Quantity, options: Sequence[Option]) -> list[str]:
    """For a decision that was not found."""
    return [
        spot.single.address
        for spot, *_ in options
        if not (
            spot.taken_for
            or spot.is_term
            or spot.label.is_other
            or spot.label.names_another(quantity.key)
        )
        and spot.label.standing is not Standing.LIMIT
        and spot.belonging(quantity) >= (UNKNOWN if spot.label[quantity.key].level else LIKELY)
    ]
