"""What is known of one section while it is being read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.core.track import Raster
from gradekit.core.workings import Workings
from gradekit.mechanics.arrays import among
from gradekit.recognition.answers import Evidence, Section
from gradekit.recognition.matching import Match, Solver, matches
from gradekit.recognition.scene import Figure, Strand
from gradekit.recognition.subject import Subject
from gradekit.records import entity


@entity
class Claim:
    """A series taken for an answer."""

    match: Match
    evidence: tuple[Evidence, ...]


@entity
class Pick:
    """A number taken for an answer. One that only columns show has their series for a source."""

    source: Figure | Strand
    number: float
    evidence: tuple[Evidence, ...]
    factor: float = 1.0


@dataclass(eq=False)
class Desk:
    subject: Subject
    section: Section
    strands: Sequence[Strand]
    figures: Sequence[Figure]
    """Both hold what stands under no section as well."""
    is_main: bool
    """Wrong answers that stand under no section are this one's."""
    shared: Sequence[Strand]
    """Series of other sections that may be the axis of this one too."""
    claims: dict[str, list[Claim]] = field(default_factory=dict)
    picks: dict[str, list[Pick]] = field(default_factory=dict)
    rivals: dict[str, list[str]] = field(default_factory=dict)
    """Places that may hold an answer better than the one taken."""
    _decided: dict[str, Any] = field(default_factory=dict)
    _wrong: dict[str, Match | float] = field(default_factory=dict)
    _workings: dict[tuple[Raster, bool], Workings] = field(default_factory=dict)
    _matches: dict[tuple[str, bool], list[Match]] = field(default_factory=dict)

    def owns(self, item: Strand | Figure) -> bool:
        return item.section == self.section or (item.section is None and self.is_main)

    def decide(self, **decisions: float) -> None:
        changed = {key for key, value in decisions.items() if value != self.truth()[key]}
        self._decided |= decisions
        self._forget(changed, truth_too=True)

    def carry(self, key: str, answer: Match | float) -> None:
        """Later answers may follow from this one, which is not the truth's."""
        self._wrong[key] = answer
        self._forget({key}, truth_too=False)

    def drop_claims(self) -> None:
        for claim in (claim for claims in self.claims.values() for claim in claims):
            claim.match.strand.taken_for = ""
        self._forget(set(self._wrong), truth_too=False)
        self.claims, self.rivals, self._wrong = {}, {}, {}

    def _forget(self, keys: set[str], *, truth_too: bool) -> None:
        reference = self.subject.workings(self.section)
        self._workings = {k: w for k, w in self._workings.items() if not (truth_too or k[1])}
        self._matches = {
            (key, is_own): found
            for (key, is_own), found in self._matches.items()
            if not (truth_too or is_own) or keys.isdisjoint(reference.sources(key))
        }

    def truth(self, raster: Raster | None = None) -> Workings:
        """With the student's decisions."""
        raster = raster or self.subject.track.standard
        if (raster, False) not in self._workings:
            reference = self.subject.workings(self.section, raster)
            self._workings[raster, False] = reference.given(**self._decided)
        return self._workings[raster, False]

    def own(self, raster: Raster | None = None) -> Workings:
        """With the student's wrong answers too."""
        raster = raster or self.subject.track.standard
        if (raster, True) not in self._workings:
            w = self.truth(raster)
            for key, wrong in self._wrong.items():
                w = self._carried(w, key, wrong, raster)
            self._workings[raster, True] = w
        return self._workings[raster, True]

    def leading_to(self, key: str, **supposed: Match) -> Solver:
        """With those of the student's answers, taken or supposed, that come before this one."""
        sources = self.truth().sources(key)
        wrongs = {k: v for k, v in (self._wrong | supposed).items() if k in sources}

        def solver(raster: Raster) -> Workings:
            w = self.truth(raster)
            for name, wrong in wrongs.items():
                w = self._carried(w, name, wrong, raster)
            return w

        return solver

    def _carried(self, w: Workings, key: str, wrong: Match | float, raster: Raster) -> Workings:
        if not isinstance(wrong, Match):
            return w.given(**{key: wrong})
        stations = wrong.placement.stations[wrong.placement.rows]
        usable = among(stations, raster) & ~np.isnan(wrong.numbers)
        spots, numbers = np.searchsorted(raster, stations[usable]), wrong.numbers[usable]
        column = np.array(w[key], dtype=float)
        can_turn = any(reading.factor == -1 for reading in self.subject.rules[key].readings)
        column[spots] = -numbers if can_turn and numbers @ column[spots] < 0 else numbers
        changed, implies = w.given(**{key: column}), self.subject.rules[key].implies
        return changed.given(**implies(w, changed)) if implies else changed

    def solvers(self, key: str) -> list[Solver]:
        is_carried = self._wrong and not self._wrong.keys().isdisjoint(self.truth().sources(key))
        return [self.truth, self.own] if is_carried else [self.truth]

    def matches(self, quantity: Quantity) -> list[Match]:
        solvers = self.solvers(quantity.key)
        slot = quantity.key, len(solvers) > 1
        if slot not in self._matches:
            rule = self.subject.rules[quantity.key]
            is_axis = quantity.key == self.subject.vocabulary.axis
            strands = [*self.strands, *self.shared] if is_axis else self.strands
            self._matches[slot] = list(matches(strands, quantity, rule, solvers))
        return self._matches[slot]

    @property
    def has_free_strands(self) -> bool:
        return any(not (each.taken_for or each.is_counter) for each in self.strands)

    @property
    def has_own_telltale(self) -> bool:
        """Cams that differ only in scale have one Θ, so it counts only beside its own S."""
        return any(
            match.is_right and self.owns(match.strand)
            for key in self.subject.telltales
            if self.subject.vocabulary[key].unit != "one"
            for match in self.matches(self.subject.vocabulary[key])
        )
