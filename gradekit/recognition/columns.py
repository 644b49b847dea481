"""Which series are a section's columns, by their numbers and their labels."""

from collections.abc import Iterator, Sequence

from gradekit.core.quantities import Quantity
from gradekit.recognition.answers import Evidence
from gradekit.recognition.desk import Claim, Desk
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import Match, in_likeliest_unit, resemblance, size_ratio
from gradekit.recognition.placement import Placement
from gradekit.recognition.scene import Strand
from gradekit.recognition.standing import Standing

_ALIKE = 0.6
_THE_SAME_THING = 0.9
_MUCH_ALIKE = 0.97
_MOST_OF_A_STROKE = 0.43


def note_right_series(desk: Desk, keys: Sequence[str]) -> None:
    for key in keys:
        for match in desk.matches(desk.subject.vocabulary[key]):
            if match.is_right:
                match.strand.keys.add(key)
            if match.share == 1 and match.strand.label[key].level is Level.CLEAR:
                match.strand.is_settled = True


def claim_column(desk: Desk, quantity: Quantity) -> None:
    if not desk.matches(quantity):
        return
    chooser = _Chooser(desk, quantity)
    take(desk, quantity, [Claim(match, chooser.evidence(match)) for match in chooser.chosen()])


def take(desk: Desk, quantity: Quantity, claims: Sequence[Claim]) -> None:
    if not claims:
        return
    is_first = quantity.key not in desk.claims
    desk.claims.setdefault(quantity.key, []).extend(claims)
    for claim in claims:
        claim.match.strand.taken_for = quantity.key
    wrong = [claim.match for claim in claims if claim.match.share < 1]
    if wrong and (not is_first or wrong[0] is claims[0].match) and quantity.points:
        desk.carry(quantity.key, wrong[0])
    elif is_first and quantity.points and len(desk.solvers(quantity.key)) > 1:
        # An earlier slip that this column does not have reaches no further.
        desk.carry(quantity.key, claims[0].match)


def adds_rows(match: Match, taken: Sequence[Match]) -> bool:
    if not taken:
        return True
    covered = frozenset().union(*(each.given for each in taken))
    return len(match.given - covered) > max(2, 0.3 * len(match.given))


def _is_ambiguous(strand: Strand) -> bool:
    """Textbooks give one letter to different quantities."""
    return sum(naming.level is Level.CLEAR for naming in strand.label.namings.values()) > 1


class _Chooser:
    def __init__(self, desk: Desk, quantity: Quantity) -> None:
        self._desk = desk
        self._quantity = quantity
        self._key = key = quantity.key
        self._is_axis = key == desk.subject.vocabulary.axis
        found = [m for m in desk.matches(quantity) if m.strand.taken_for in ("", key)]
        for match in found:
            if match.is_right:
                match.strand.keys.add(key)
        self._right = self._ranked([match for match in found if self._may_be_right(match)])
        self._wrong = self._ranked(
            [in_likeliest_unit(m, quantity, desk.truth) for m in found if self._may_be_wrong(m)]
        )

    def evidence(self, match: Match) -> tuple[Evidence, ...]:
        said: dict[Evidence, bool] = {
            "numbers": match.share > 0.4,
            "label": bool(self._level(match)),
        }
        return tuple(name for name, holds in said.items() if holds)

    def _level(self, match: Match) -> Level:
        return match.strand.label[self._key].level

    def _standing(self, match: Match) -> Standing:
        standing = match.strand.label.standing
        return min(standing, Standing.DRAFT) if match.strand.is_trial else standing

    def _is_firm(self, match: Match) -> bool:
        return self._standing(match) >= Standing.PLAIN

    def _ranked(self, matches: list[Match]) -> list[Match]:
        return sorted(matches, key=self._rank, reverse=True) if len(matches) > 1 else matches

    def _rank(self, match: Match) -> tuple[object, ...]:
        strand = match.strand
        return (
            not strand.series.grid.is_secondary,
            strand.section == self._desk.section,
            self._is_firm(match),
            self._level(match),
            self._standing(match),
            round(match.share * len(match.given) / len(match.placement.raster), 1),
            match.share,
            -round(match.miss, 2),
            match.placement is strand.placements[0],
            strand.is_trial and strand.series.line,
        )

    def _may_be_right(self, match: Match) -> bool:
        strand = match.strand
        if not match.is_right or (strand.taken_for and not self._is_axis):
            return False
        if self._level(match) > Level.HINT:
            return True
        if self._quantity.repeats and match.share < 1:
            return False
        # Two quantities may have the same numbers, and then the label tells which this is.
        if any(strand.label[key].level > Level.HINT for key in strand.keys):
            return False
        if self._is_axis:
            return (
                strand.is_understood or match.placement.raster == self._desk.subject.track.standard
            )
        return not self._desk.subject.rules[self._key].recover or self._desk.has_own_telltale

    def _may_be_wrong(self, match: Match) -> bool:
        strand, level = match.strand, self._level(match)
        if self._key in strand.keys or level <= Level.HINT or not self._desk.owns(strand):
            return False
        if strand.taken_for or strand.label.standing is Standing.LIMIT:
            return False
        if any(self._is_needed_as(strand, key) for key in strand.keys):
            return False
        if (strand.keys and not self._quantity.points) or (
            strand.is_counter and not self._is_axis and level < Level.CLEAR
        ):
            return False
        if level is Level.CLEAR and not strand.label[self._key].is_bare:
            if _is_ambiguous(strand):
                return self._is_about_as_large(match)
            return True
        is_whole = len(match.given) > _MOST_OF_A_STROKE * len(match.placement.raster)
        if not is_whole and strand.label[self._key].is_bare:
            return match.share > 0.4
        is_vital = level is Level.CLEAR and not (strand.keys or _is_ambiguous(strand))
        is_likely = bool(self._quantity.points) and (is_vital or match.share > 0)
        is_loose = level is Level.LIKE and not self._quantity.points
        return is_likely or self._resembles(match, _MUCH_ALIKE if is_loose else _ALIKE)

    def _is_about_as_large(self, match: Match) -> bool:
        match = in_likeliest_unit(match, self._quantity, self._desk.truth)
        expected = self._desk.truth(match.placement.raster)[self._key][match.placement.spots]
        return 0.1 < size_ratio(match.numbers, expected) < 10

    def _is_needed_as(self, strand: Strand, key: str) -> bool:
        """It holds another quantity, which no better-named series gives."""
        if strand.label[key].level >= strand.label[self._key].level:
            return True
        is_bare = strand.label[self._key].is_bare and key != self._desk.subject.vocabulary.axis
        return not any(
            each is not strand
            and key in each.keys
            and each.label[key].level > Level.HINT
            and (each.series.table is strand.series.table or not is_bare)
            for each in (*self._desk.strands, *self._desk.shared)
        )

    def _resembles(self, match: Match, least: float) -> bool:
        return match.share > 0.4 or resemblance(match, self._key, self._desk.own) > least

    def chosen(self) -> list[Match]:
        if len(self._right) == 1 and not self._wrong and self._is_usual(self._right[0], []):
            return self._right
        if self._quantity.repeats:
            wrong = [match for match in self._wrong if not self._precedes_a_right_one(match)]
            return list({m.strand: m for m in [*self._right, *wrong][::-1]}.values())[::-1]
        taken: list[Match] = []
        for match in self._in_order():
            is_new = all(match.strand is not each.strand for each in taken)
            if is_new and adds_rows(match, taken) and self._may_join(match, taken):
                taken.append(match)
        if taken and taken[0].is_right:
            taken += [m for m in self._wrong if m not in taken and self._contradicts(m, taken[0])][
                :1
            ]
        return taken

    def _precedes_a_right_one(self, wrong: Match) -> bool:
        """A slip runs on to the later columns, so this one is a step on the way to them."""
        own, later = wrong.strand.series, (match.strand.series for match in self._right)
        is_before = any(each.table is own.table and each.line > own.line for each in later)
        return is_before and wrong.share < 0.4 and not self._quantity.points

    def _in_order(self) -> Iterator[Match]:
        """Right series first, except those that a clearly labelled wrong one stands before."""
        blocked = []
        for right in self._right:
            rival = next((m for m in self._wrong if self._outweighs(m, right)), None)
            if rival is None:
                yield right
                continue
            blocked.append(right)
            is_scratch = not (self._level(right) and self._is_firm(right))
            is_unclear = rival.strand.label[self._key].is_bare and not self._resembles(
                rival, _ALIKE
            )
            if (is_unclear or not is_scratch) and not right.strand.series.grid.is_secondary:
                self._desk.rivals.setdefault(self._key, []).append(right.strand.series.address)
        yield from self._wrong

    def _outweighs(self, wrong: Match, right: Match) -> bool:
        is_clear = self._level(wrong) is Level.CLEAR and not _is_ambiguous(wrong.strand)
        if not is_clear or adds_rows(right, [wrong]):
            return False
        hidden = [each.strand.series.grid.is_secondary for each in (wrong, right)]
        if hidden[0] != hidden[1]:
            return hidden[1]
        if wrong.strand.label[self._key].is_bare and not self._resembles(wrong, _ALIKE):
            counts = [self._explained_beside(each.strand) for each in (wrong, right)]
            return self._level(right) <= Level.HINT and counts[0] >= max(counts[1] - 1, 1)
        if self._level(right) is Level.CLEAR:
            return self._standing(wrong) > self._standing(right)
        return self._is_firm(wrong) and self._standing(right) is not Standing.FINAL

    def _explained_beside(self, strand: Strand) -> int:
        table, axis = strand.series.table, {self._desk.subject.vocabulary.axis}
        return sum(
            each.series.table is table and not each.keys <= axis for each in self._desk.strands
        )

    def _may_join(self, match: Match, taken: Sequence[Match]) -> bool:
        """As another part of the column, such as its return."""
        if taken and not match.is_right:
            if len(match.given & taken[0].given) > 0.5 * len(taken[0].given):
                return False
            is_same = match.strand.label.name == taken[0].strand.label.name
            is_beside = match.strand.series.grid is taken[0].strand.series.grid
            is_alike = self._resembles(match, _ALIKE) and (is_beside or match.share > 0.4)
            is_wanted = match.share > 0.4 or self._lacks_rows(taken[0])
            return (is_same or (is_alike and is_wanted)) and self._is_usual(match, taken)
        return self._is_usual(match, taken)

    def _lacks_rows(self, match: Match) -> bool:
        spare = len(self._desk.subject.rules[self._key].optional_rows)
        return len(match.given) < len(match.placement.raster) - spare

    def _is_usual(self, match: Match, taken: Sequence[Match]) -> bool:
        """A rise may be read as a return only if something in its table is that of a return."""
        strand = match.strand
        if match.placement is strand.placements[0]:
            return True
        is_second = any(
            each.strand.series.table is strand.series.table and each.factor == match.factor
            for each in taken
        )
        return is_second or match.placement in self._needed_placements(strand)

    def _needed_placements(self, strand: Strand) -> set[Placement]:
        needed = set()
        for quantity in self._desk.subject.columns:
            right = [
                m
                for m in self._desk.matches(quantity)
                if m.is_right and m.strand.series.table is strand.series.table
            ]
            usual = {m.strand for m in right if m.placement is m.strand.placements[0]}
            needed |= {m.placement for m in right if m.strand not in usual}
        return needed

    def _contradicts(self, wrong: Match, right: Match) -> bool:
        return (
            wrong.strand.label.name == right.strand.label.name
            and not wrong.strand.series.grid.is_secondary
            and not wrong.strand.label.is_qualified
            and wrong.strand.section == right.strand.section
            and self._standing(wrong) >= max(self._standing(right), Standing.PLAIN)
            and self._resembles(wrong, _THE_SAME_THING)
        )
