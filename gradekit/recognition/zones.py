"""Which section each series and number belongs to: by its numbers, heading and neighbours."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, permutations

import numpy as np

from gradekit.core.messages import Message
from gradekit.files.cells import Grid
from gradekit.files.formulas import Place
from gradekit.layout.pieces import Series
from gradekit.recognition.headings import Headings
from gradekit.recognition.labels import Level
from gradekit.recognition.placement import shape_distance, varies
from gradekit.recognition.recovery import recoveries
from gradekit.recognition.scene import Figure, Strand
from gradekit.recognition.subject import Subject

_SAME_SHAPE = 2e-4
_CLEARLY_NEARER = 4
_TO_THE_DIGIT = 0.1
_LEAST_STRETCH = 0.3
_MOST_PERMUTED = 5
_CAPTION_ROWS = 3


@dataclass
class _Group:
    """Neighbouring series of one table that go together."""

    heading: int | None
    shown: int | None
    """The section that their numbers show."""
    keys: set[str] = field(default_factory=set)
    strands: list[Strand] = field(default_factory=list)
    section: int | None = None

    @property
    def first(self) -> Series:
        return self.strands[0].series

    def assign(self, section: int | None) -> None:
        self.section = section
        for strand in self.strands:
            strand.section = section

    def starts_before(self, place: Place) -> bool:
        row, column = self.first.table.series[0].place
        return place[0] >= row - _CAPTION_ROWS and place[1] >= column - 1


def assign_sections(
    strands: Sequence[Strand],
    figures: Sequence[Figure],
    subject: Subject,
    headings: Headings,
    sections: Sequence[int],
) -> list[Message]:
    """Returns notes on the tables that went by their numbers."""
    tables = [list(each) for _, each in groupby(strands, key=lambda s: s.series.table)]
    groups = [group for table in tables for group in _groups(table, subject, headings, sections)]
    confirmed = {(g.shown, key) for g in groups if g.shown == g.heading for key in g.keys}
    shown = [group for group in groups if group.shown is not None]
    for group in shown:
        # A table copied under a heading that has none of its own stays there, and is wrong.
        is_copy = group.heading is not None and any(
            (group.shown, key) in confirmed and (group.heading, key) not in confirmed
            for key in group.keys
        )
        group.assign(group.heading if is_copy else group.shown)
    zones = _Zones(shown, {section for section, _ in confirmed})
    for group in groups:
        if group.shown is None:
            grid, place = group.first.grid, group.first.place
            section = zones.under(group.heading, grid, place)
            group.assign(section or _nearest(zones.anchors[grid], place))
    for figure in figures:
        heading = headings.of_single(figure.single)
        figure.section = zones.under(heading, figure.single.grid, figure.single.place)
        figure.is_section_sure = heading is not None
    _place_the_rest([f for f in figures if f.section is None], zones.anchors, subject)
    key = f"{subject.vocabulary.course}.recognised"
    unnamed = {g.section: g for g in reversed(shown) if g.section not in (g.heading, *zones.headed)}
    return [Message(key, place=g.first.address, section=s) for s, g in reversed(unnamed.items())]


class _Zones:
    """Where the tables whose numbers showed their section stand, and what they overrule."""

    def __init__(self, shown: Sequence[_Group], headed: set[int | None]) -> None:
        self.headed = headed
        """The sections whose headings their numbers bear out."""
        self.anchors: dict[Grid, list[tuple[Place, int]]] = defaultdict(list)
        self._under: dict[tuple[Grid, int | None], list[_Group]] = defaultdict(list)
        for group in shown:
            if group.section is not None:
                self.anchors[group.first.grid].append((group.first.place, group.section))
            if group.heading is not None:
                self._under[group.first.grid, group.heading].append(group)

    def under(self, heading: int | None, grid: Grid, place: Place) -> int | None:
        """A wrong heading is mended; and a right one ends where another section's table begins."""
        groups = self._under.get((grid, heading), [])
        if heading in self.headed:
            groups = [g for g in groups if g.starts_before(place)][-1:]
        return next((g.section for g in groups if g.section != heading), heading)


def _groups(
    table: list[Strand], subject: Subject, headings: Headings, sections: Sequence[int]
) -> Iterator[_Group]:
    shown = dict(_by_shape(table, subject, sections))
    named = [headings.of_series(strand.series) for strand in table]
    is_placed = bool(table[0].placements) and table[0].placements[0].stretch > _LEAST_STRETCH
    if (
        is_placed
        and not shown
        and (not any(named) or any(s.label.level > Level.HINT for s in table[:8]))
    ):
        shown = dict(_by_decisions(table, subject, named[0]))
    section = next((each for each, _ in shown.values()), None)
    group = None
    for strand, heading in zip(table, named, strict=True):
        section, key = shown.get(strand, (section, ""))
        if group is None or (group.heading, group.shown) != (heading, section):
            if group:
                yield _anchored(group)
            group = _Group(heading, section)
        group.strands.append(strand)
        group.keys |= {key} - {""}
    if group:
        yield _anchored(group)


def _anchored(group: _Group) -> _Group:
    """Series that only follow another heading's table show nothing themselves."""
    group.shown = group.shown if group.keys else None
    return group


def _by_shape(
    table: list[Strand], subject: Subject, sections: Sequence[int]
) -> Iterator[tuple[Strand, tuple[int, str]]]:
    if not table[0].placements or len(table[0].placements[0].rows) < 6:
        return
    placement, keys = table[0].placements[0], subject.telltales
    # All laws begin much alike.
    if placement.stretch < _LEAST_STRETCH:
        return
    numbers = np.array([strand.series.numbers for strand in table])[:, placement.rows]
    workings = [subject.workings(section, placement.raster) for section in sections]
    expected = np.array([w[key] for w in workings for key in keys])[:, placement.spots]
    distances = shape_distance(numbers, expected).reshape(len(table), len(sections), len(keys))
    rows = table, distances, distances.min(axis=2).tolist(), varies(numbers).tolist()
    for strand, by_key, nearest, is_telling in zip(*rows, strict=True):
        first, second, *_ = *sorted(nearest), 1.0
        if is_telling and first < _SAME_SHAPE and second > _CLEARLY_NEARER * first + 1e-9:
            best = nearest.index(first)
            yield strand, (sections[best], keys[int(by_key[best].argmin())])


def _by_decisions(
    table: list[Strand], subject: Subject, heading: int | None
) -> Iterator[tuple[Strand, tuple[int, str]]]:
    """A table with no telltale may still follow from one section's, for some sizes."""
    for key in (key for key, rule in subject.rules.items() if rule.recover):
        misses: dict[int, tuple[float, Strand]] = {}
        for section in sorted(filter(None, subject.sections), key=lambda each: each != heading):
            for found in recoveries(table, key, subject, partial(subject.workings, section), 1):
                misses[section] = found.miss, found.strand
            if heading in misses and misses[heading][0] < _TO_THE_DIGIT:
                return
        ranked = sorted(misses, key=lambda section: misses[section][0])
        if len(ranked) == 1 or (ranked and misses[ranked[1]][0] > 2 * misses[ranked[0]][0]):
            yield misses[ranked[0]][1], (ranked[0], key)
            return


def _nearest(anchors: Sequence[tuple[Place, int]], place: Place) -> int | None:
    """Work goes downwards and to the right, so what stands before is nearer than what follows."""

    def remoteness(anchor: tuple[Place, int]) -> tuple[bool, bool, int]:
        row, column = anchor[0]
        return (
            column > place[1] + 2,
            row > place[0] + 8,
            abs(row - place[0]) + abs(column - place[1]),
        )

    return min(anchors, key=remoteness)[1] if anchors else None


def _place_the_rest(
    figures: Sequence[Figure], anchors: dict[Grid, list[tuple[Place, int]]], subject: Subject
) -> None:
    """Numbers under no heading: a comparison's go by their values, others by their order."""
    for across in (0, 1):
        _share_out([f for f in figures if f.section is None], subject, across)
    by_label: dict[tuple[Grid, str], list[Figure]] = defaultdict(list)
    for figure in figures:
        if figure.section is None:
            by_label[figure.single.grid, figure.label.name].append(figure)
    for (grid, name), alike in by_label.items():
        in_order = list(dict.fromkeys(section for _, section in sorted(anchors[grid])))
        for index, figure in enumerate(alike):
            is_one_each = name and len(alike) == len(in_order)
            figure.section = (
                in_order[index] if is_one_each else _nearest(anchors[grid], figure.single.place)
            )


def _share_out(figures: Sequence[Figure], subject: Subject, axis: int) -> None:
    """A comparison whose headers were not understood has a number for each section."""
    sections = [section for section in subject.sections if section is not None]
    lines: dict[Grid, dict[int, list[tuple[Figure, str]]]] = defaultdict(lambda: defaultdict(list))
    known = {*subject.decisions, *subject.rules}
    for figure in figures:
        keys = [key for key, naming in figure.label.namings.items() if naming.level > Level.HINT]
        if figure.single.mates[axis] == len(sections) <= _MOST_PERMUTED and keys:
            lines[figure.single.grid][figure.single.place[1 - axis]].append((figure, keys[0]))

    def misfit(line: list[tuple[Figure, str]], section: int) -> float:
        w = subject.workings(section)
        told = [
            (f, key) for f, key in line if key in known and subject.vocabulary[key].shape == "value"
        ]
        return float(np.nansum([abs(abs(f.number) - abs(w[key])) for f, key in told]))

    for by_line in lines.values():
        sizes = Counter(len(line) for line in by_line.values())
        if len(by_line) != len(sections) or max(sizes) < 2:
            continue
        ordered = [by_line[index] for index in sorted(by_line)]
        costs = [{section: misfit(line, section) for section in sections} for line in ordered]
        totals = {
            order: sum(cost[section] for cost, section in zip(costs, order, strict=True))
            for order in permutations(sections)
        }
        best, listed = min(totals, key=totals.__getitem__), tuple(sections)
        for line, section in zip(
            ordered, best if 2 * totals[best] < totals[listed] else listed, strict=True
        ):
            for figure, _ in line:
                figure.section, figure.is_section_sure = section, True
