"""Which single number is a result. Being right is never enough on its own."""

from collections.abc import Sequence

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.core.rules import Rule
from gradekit.core.words import unit_factors
from gradekit.core.workings import Workings
from gradekit.recognition.answers import Evidence, Value
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import factors
from gradekit.recognition.short.spots import FOREIGN, LIKELY, UNKNOWN, Spot
from gradekit.recognition.standing import Standing

_TO_THE_DIGIT = 0.1
"""Of the tolerance: how near a number must be when little else speaks for it."""
_PLAUSIBLE = 3


def weight(spot: Spot, quantity: Quantity) -> float:
    """How well all but its number says that it is this quantity."""
    label = spot.label
    standing = (-3, -0.6, 0, 0.8)[label.standing] - 1.2 * spot.is_trial
    return (
        label[quantity.key].level
        + 0.7 * spot.belonging(quantity)
        + standing
        - 1.5 * label.is_other
        - 2 * spot.single.grid.is_secondary
        - 0.2 * spot.single.is_in_text
        - 1.0 * spot.is_term
    )


def value_of(spot: Spot, quantity: Quantity, factor: float, *evidence: Evidence) -> Value:
    return Value(
        quantity.key, spot.number * factor, spot.single.address, evidence, factor, spot.single
    )


class Finder:
    """The numbers that may be one quantity, each in every unit that it may have."""

    def __init__(
        self, quantity: Quantity, rule: Rule, spots: Sequence[Spot], w: Workings, data: set[float]
    ) -> None:
        self.quantity, self._rule, self._data = quantity, rule, data
        self.spots = [spot for spot in spots if self._is_possible(spot)]
        self._units = {spot: factors(quantity, spot.label, w) for spot in self.spots}
        self._options = [(spot, unit) for spot in self.spots for unit in self._units[spot]]
        self._sizes = np.abs([spot.number * unit for spot, unit in self._options])
        self._needed = np.array([self._nearness(*option) for option in self._options])

    def _is_possible(self, spot: Spot) -> bool:
        label, level = spot.label, spot.label[self.quantity.key].level
        if spot.belonging(self.quantity) == FOREIGN or np.isnan(spot.number) or spot.is_term:
            return False
        is_copy = abs(spot.number) in self._data and not (spot.part and label.unit)
        if label.standing is Standing.LIMIT or (is_copy and level < Level.LIKE):
            return False
        if label.names_another(self.quantity.key) and label.is_worded:
            return False
        is_of_a_kind = not label.unit or label.unit in unit_factors(self.quantity.unit)
        is_placed = bool(self.quantity.part) and spot.belonging(self.quantity) >= LIKELY
        is_computed = bool(label.unit) or spot.number % 1 != 0
        return bool(level) or (is_of_a_kind and (is_placed or is_computed) and bool(label.name))

    def _nearness(self, spot: Spot, unit: float) -> float:
        """In tolerances."""
        level, belonging = spot.label[self.quantity.key].level, spot.belonging(self.quantity)
        if level > Level.HINT and belonging >= LIKELY:
            return 1.0
        if level and belonging >= UNKNOWN and not spot.label.is_other:
            return 0.6
        is_far_fetched = not level and belonging < LIKELY and unit != self._units[spot][0]
        return 0.0 if is_far_fetched else _TO_THE_DIGIT

    def right(self, w: Workings) -> list[tuple[Spot, float]]:
        """The likeliest first."""
        if not self._options:
            return []
        tolerance, misses = self.quantity.tolerance, np.full(len(self._options), np.inf)
        for way in self._rule.ways:
            for alternative in self._rule.alternatives:
                size = abs(w.given(**way, **alternative)[self.quantity.key])
                allowed = max(tolerance.absolute, tolerance.relative * size, 1e-9)
                misses = np.fmin(misses, np.abs(self._sizes - size) / allowed)
        found = np.flatnonzero(misses <= self._needed + 1e-9).tolist()
        found.sort(key=lambda at: 0.2 * misses[at] - weight(self._options[at][0], self.quantity))
        return [self._options[at] for at in found if not self._options[at][0].taken_for]

    def slipped(self, w: Workings) -> list[tuple[Spot, float]]:
        """Named numbers that a known slip gives."""
        key = self.quantity.key
        if not any(spot.label[key].level for spot in self.spots):
            return []
        guesses = [guess for slip in self._rule.slips for guess in slip(w, key, np.empty(0))]
        found = (each for guess in guesses for each in self.right(guess.change(w)))
        return [(spot, unit) for spot, unit in found if spot.label[key].level]

    def support(self, w: Workings, *, with_slips: bool) -> float:
        """For the decisions in these workings."""
        for share, find in ((1, self.right), (0.8, self.slipped))[: 1 + with_slips]:
            for spot, _ in find(w):
                named = (0.4, 0.8, 1, 1)[spot.label[self.quantity.key].level]
                return share * named * (2 + max(weight(spot, self.quantity), 0) / 3)
        return 0.0

    def pick(self, w: Workings, own: Workings) -> tuple[Spot, Value] | None:
        """`own` has the student's earlier wrong answers."""
        quantity = self.quantity
        right = self.right(w) + (self.right(own) if own is not w else [])
        right = right or self.slipped(own)
        best = max(right, key=lambda each: weight(each[0], quantity), default=None)
        named = [s for s in self.spots if self._is_stated(s) and all(s is not r for r, _ in right)]
        wrong = max(named, key=lambda s: (weight(s, quantity), self._unit(s, own)[1]), default=None)
        if best and not (wrong and self._outweighs(wrong, best[0])):
            said: list[Evidence] = ["label"] if best[0].label[quantity.key].level else []
            return best[0], value_of(best[0], quantity, best[1], "numbers", *said)
        if wrong:
            return wrong, value_of(wrong, quantity, self._unit(wrong, own)[0], "label")
        return None

    def _is_stated(self, spot: Spot) -> bool:
        level, label = spot.label[self.quantity.key].level, spot.label
        is_plain = not (spot.taken_for or spot.is_trial or label.is_other)
        is_copy = abs(spot.number) in self._data
        is_best_named = level >= label.level and level > Level.HINT
        return (
            is_plain and is_best_named and spot.belonging(self.quantity) >= LIKELY and not is_copy
        )

    def _outweighs(self, wrong: Spot, right: Spot) -> bool:
        """A clearly named wrong answer stays wrong, though a scratch cell is right."""
        key = self.quantity.key
        is_scratch = right.label[key].level < Level.LIKE and right.label.level > Level.HINT
        is_scratch |= not right.label[key].level or right.belonging(self.quantity) < UNKNOWN
        is_hidden = right.single.grid.is_secondary and not wrong.single.grid.is_secondary
        return wrong.label[key].level is Level.CLEAR and (is_scratch or is_hidden)

    def _unit(self, spot: Spot, w: Workings) -> tuple[float, bool]:
        """And whether the number is then of about the right size."""
        size, units = abs(w[self.quantity.key]) or np.inf, self._units[spot]
        fitting = [u for u in units if 1 / _PLAUSIBLE < abs(spot.number * u) / size < _PLAUSIBLE]
        return (fitting or units)[0], bool(fitting)

    def maybes(self, w: Workings) -> list[str]:
        """For a result that was not found."""
        return [
            spot.single.address
            for spot in self.spots
            if not (spot.taken_for or spot.is_trial or spot.label.is_other)
            and spot.label[self.quantity.key].level >= max(spot.label.level, Level.HINT)
            and spot.belonging(self.quantity) >= UNKNOWN
            and self._unit(spot, w)[1]
        ]
