"""From a layout to the answers: first the designs, then the results in the order of the work."""

from collections.abc import Mapping, Sequence
from functools import partial
from operator import methodcaller

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Quantity
from gradekit.core.workings import Workings
from gradekit.files.cells import Unreadable
from gradekit.layout.pieces import Layout
from gradekit.recognition.answers import Block, Column, Evidence, Submission, unreadable_cell
from gradekit.recognition.labels import Level
from gradekit.recognition.leftovers import unseen
from gradekit.recognition.short import designs, runs
from gradekit.recognition.short.in_cells import CellReader
from gradekit.recognition.short.in_texts import TextReader
from gradekit.recognition.short.labelling import Labeller
from gradekit.recognition.short.parts import part_names
from gradekit.recognition.short.results import Finder, value_of
from gradekit.recognition.short.spots import LIKELY, UNKNOWN, note_trials
from gradekit.recognition.short.surroundings import Surroundings
from gradekit.recognition.short.verdict import Verdicts
from gradekit.recognition.subject import Subject

_MOST_LISTED = 40
_TELLING_LISTS = 3
_LONGEST_TABLE, _TOP_ROWS = 100, 20


class ShortSearch:
    def __init__(self, layout: Layout, subject: Subject) -> None:
        self._subject, self._vocabulary = subject, subject.vocabulary
        self._found, self._block = Submission(layout), Block()
        self._truth = self._own = w = subject.workings(None)
        self._data = {abs(datum) for datum in subject.data}
        self._data |= {round(scale * datum, 9) for datum in self._data for scale in (1000, 0.001)}
        labeller = Labeller(subject)
        self._places = [Surroundings(grid, part_names(self._vocabulary)) for grid in layout.grids]
        _drop_long_tables(layout, self._places)
        stated = [single for single in layout.singles if single.is_in_text]
        self._spots = [
            spot
            for around in self._places
            for found in (
                CellReader(around, labeller).spots(),
                TextReader(around, labeller).spots(stated),
            )
            for spot in found
        ]
        note_trials(self._spots)
        lists = [q for q in subject.computed if q.shape == "list"]
        size = max((len(w[q.key]) for q in lists), default=0)
        found = runs.runs_of(self._places, labeller, size) if size else []
        self._runs = [run for run in found if not self._is_given(run)]
        self._finders = {
            q.key: Finder(q, subject.rules[q.key], self._spots, w, self._data)
            for q in subject.computed
            if q.shape == "value" and not q.among
        }
        self._options: dict[str, list[designs.Option]] = {}

    def _is_given(self, run: runs.Run) -> bool:
        """A copy of the task's numbers, or the numbers of the rows."""
        sizes = run.sizes
        is_counter = sizes == list(range(1, len(sizes) + 1))
        is_copy = len(set(sizes)) > 3 and self._data.issuperset(sizes)
        return is_counter or is_copy

    def submission(self) -> Submission:
        quantities, decisions = self._vocabulary.quantities, self._subject.decisions
        grouped = {key for quantity in quantities for key in quantity.members}
        for quantity in (q for q in quantities if q.key not in grouped):
            if keys := [key for key in quantity.members or [quantity.key] if key in decisions]:
                self._read_design(keys)
        self._own = self._truth
        for quantity in self._subject.computed:
            if quantity.among:
                self._read_verdict(quantity)
            elif quantity.shape == "list":
                self._read_list(quantity)
            else:
                self._read_result(quantity)
        if self._block != Block():
            self._found.blocks[None] = self._block
        self._say_what_is_left()
        return self._found

    def _read_design(self, keys: Sequence[str]) -> None:
        w, vocabulary, ranges = self._truth, self._vocabulary, self._subject.ranges
        options = {
            key: designs.options_for(vocabulary[key], ranges[key], self._spots, w, self._data)
            for key in keys
        }
        results = [
            q for q in self._subject.computed if not (q.among or w.sources(q.key).isdisjoint(keys))
        ]
        design = designs.as_stated(options)
        if len(design) < len(keys) or not self._is_borne_out(results, designs.sizes_of(design)):
            design = designs.best_design(options, partial(self._support, results))
        self._options |= options
        for key, option in design.items():
            option.spot.taken_for = key
            evidence: Evidence = "label" if option.is_stated else "columns"
            self._block.values.append(
                value_of(option.spot, vocabulary[key], option.factor, evidence)
            )
        usable = {k: o.size for k, o in design.items() if ranges[k][0] <= o.size <= ranges[k][1]}
        self._truth = w.given(**usable)

    def _is_borne_out(self, results: Sequence[Quantity], sizes: Mapping[str, float]) -> bool:
        """The usual case, which is quick to see: every result follows from the stated sizes."""
        w, lists = self._truth.given(**sizes), [q for q in results if q.shape == "list"]
        if not all(sizes.values()):
            return False
        if not lists:
            return all(self._finders[q.key].right(w) for q in results)
        return all(self._list_support(quantity, w) > 1 for quantity in lists[:_TELLING_LISTS])

    def _support(self, results: Sequence[Quantity], design: designs.Design) -> float:
        """A slip and a size that is not stated would together fit anything."""
        w = self._truth.given(**designs.sizes_of(design))
        is_stated = all(option.is_stated for option in design.values())
        values = sum(
            self._finders[q.key].support(w, with_slips=is_stated)
            for q in results
            if q.shape == "value"
        )
        lists = [quantity for quantity in results if quantity.shape == "list"][:_TELLING_LISTS]
        if not lists:
            return values
        # Later answers mostly repeat what the first list shows, and only settle a tie.
        first = self._list_support(lists[0], w)
        later = sum(self._list_support(quantity, w) for quantity in lists[1:]) if first > 1 else 0
        return first + later / 4 + values / 5

    def _list_support(self, quantity: Quantity, w: Workings) -> float:
        """Over 1 if some run is this list."""
        best, wanted = 0.0, runs.Wanted(quantity, w)
        for run in self._runs:
            share, miss, _ = wanted.fit(run)
            if share >= runs.RIGHT:
                best = max(best, share * (6 + run.label[quantity.key].level / 2) - miss)
            elif share > 0.6:
                best = max(best, share)
        return best

    def _read_verdict(self, quantity: Quantity) -> None:
        verdicts = Verdicts(quantity, part_names(self._vocabulary))
        found = verdicts.read(self._places)
        self._block.values += found
        if self._block.values and (hints := verdicts.hints(self._places, is_read=bool(found))):
            self._found.maybes[None, quantity.key] = hints

    def _read_result(self, quantity: Quantity) -> None:
        if picked := self._finders[quantity.key].pick(self._truth, self._own):
            spot, value = picked
            # Two drives may have one force, and each is the answer under its own heading.
            spot.taken_for = quantity.key if spot.belonging(quantity) >= UNKNOWN else ""
            self._block.values.append(value)
            self._own = self._own.given(**{quantity.key: value.number})

    def _read_list(self, quantity: Quantity) -> None:
        taken = {cell for run in self._runs if run.taken_for for cell in run.cells}
        free = [run for run in self._runs if taken.isdisjoint(run.cells)]
        done = {quantity.key, *(column.key for column in self._block.columns)}
        rivals = [q for q in self._subject.computed if q.shape == "list" and q.key not in done]
        own, theirs = self._ranked(free, quantity), [self._ranked(free, q) for q in rivals]
        for at, (merit, run) in enumerate(own):
            # It goes to the list that would lose more without it.
            loss = merit - _best_without(own[at:], run)
            if all(r[0][0] - _best_without(r, run) <= loss for r in theirs if r):
                self._take(run, max(self._ways(quantity), key=methodcaller("merit", run)))
                return

    def _ways(self, quantity: Quantity) -> list[runs.Wanted]:
        """As it truly is, and as it follows from the student's earlier answers."""
        return [runs.Wanted(quantity, w) for w in dict.fromkeys([self._truth, self._own])]

    def _ranked(self, free: Sequence[runs.Run], quantity: Quantity) -> list[tuple[float, runs.Run]]:
        """The runs that may be a list. Beside one that has its name, another's name rules out."""
        key, ways = quantity.key, self._ways(quantity)
        if any(run.is_whole and run.label[key].level is Level.CLEAR for run in free):
            read = {key, *(column.key for column in self._block.columns)}
            free = [run for run in free if any(run.label[k].level >= run.label.level for k in read)]
        merits = [(max(each.merit(run) for each in ways), run) for run in free]
        return sorted((each for each in merits if each[0] >= 1), key=lambda each: -each[0])

    def _take(self, run: runs.Run, wanted: runs.Wanted) -> None:
        key, w, (numbers, factor) = wanted.quantity.key, wanted.w, wanted.as_typed(run)
        is_right = wanted.fit(run)[0] >= runs.RIGHT
        said: dict[Evidence, bool] = {"numbers": is_right, "label": bool(run.label[key].level)}
        problems = {at: unreadable_cell(run.cell(at), c) for at, c in run.unreadable.items()}
        stations, evidence = np.arange(float(len(numbers))), tuple(k for k in said if said[k])
        facts = key, numbers, run.cell, stations, problems, evidence or ("numbers",)
        self._block.columns.append(
            Column(*facts, factor, None if run.pieces[1:] else run.pieces[0])
        )
        run.taken_for, cells = key, set(run.cells)
        for spot in self._spots:
            if (spot.single.grid, spot.single.place) in cells:
                spot.taken_for = key
        if not is_right and len(numbers) == len(w[key]) and np.isfinite(numbers).all():
            self._own = self._own.given(**{key: np.copysign(numbers, w[key])})

    def _say_what_is_left(self) -> None:
        found, block = self._found, self._block
        answers = {each.key for each in block.values} | {each.key for each in block.columns}
        designs_of = {key: q.key for q in self._vocabulary.quantities for key in q.members}
        free = [run for run in self._runs if run.is_whole and not run.taken_for]
        for key in (*self._subject.decisions, *self._subject.rules):
            if key not in answers:
                places = self._could_hold(self._vocabulary[key], free) * bool(answers or free)
                if places := places + unseen(found.layout, self._vocabulary[key]):
                    found.maybes.setdefault((None, designs_of.get(key, key)), []).extend(places)
                found.doubts += self._unreadable(self._vocabulary[key])
        found.doubts += self._unseen_sizes(answers)
        left = [s for s in self._spots if not (s.taken_for or abs(s.number) in self._data)]
        named = (s for s in left if s.label.level > Level.HINT and not s.is_trial)
        found.unexplained_count = len(free) + sum(1 for _ in named)
        labels = {s.single.before[0][:40]: s.single.address for s in left[::-1] if s.single.before}
        listed = list(labels.items())[::-1][:_MOST_LISTED]
        found.left_alone = [Message("reading.label_left", cell=c, text=t) for t, c in listed]

    def _unseen_sizes(self, answers: set[str]) -> list[Message]:
        """Results were computed from something, so a size that is not found was likely misread."""
        results = answers & self._subject.rules.keys()
        used = {
            key
            for each in results
            if not self._vocabulary[each].among
            for key in self._truth.sources(each)
        }
        absent = (key for key in self._subject.decisions if key in used and key not in answers)
        symbols = tuple(self._vocabulary[key].symbol for key in absent)
        return [Message("reading.sizes_unseen", symbols=symbols)] if symbols else []

    def _could_hold(self, quantity: Quantity, free: Sequence[runs.Run]) -> list[str]:
        if quantity.key in self._options:
            return designs.maybes(quantity, self._options[quantity.key])
        if quantity.key in self._finders:
            return self._finders[quantity.key].maybes(self._own)
        if quantity.among:
            return []
        return [
            run.pieces[0].address
            for run in free
            if run.label[quantity.key].level or runs.Wanted(quantity, self._own).fit(run)[0] > 0.4
        ]

    def _unreadable(self, quantity: Quantity) -> list[Message]:
        return [
            unreadable_cell(spot.single.address, cell)
            for spot in self._spots
            if isinstance(cell := spot.single.number, Unreadable)
            and spot.label[quantity.key].level is Level.CLEAR
            and spot.belonging(quantity) >= LIKELY
        ][:1]


def _drop_long_tables(layout: Layout, places: Sequence[Surroundings]) -> None:
    """A search through thousands of trials holds an answer at its top, if anywhere."""
    numbers = {around.grid: around.cells.numbers for around in places}
    for table in (table for table in layout.tables if len(table.rows) > _LONGEST_TABLE):
        for series in table.series:
            for place in series.places[_TOP_ROWS:]:
                numbers[table.grid].pop(place, None)


def _best_without(ranked: Sequence[tuple[float, runs.Run]], taken: runs.Run) -> float:
    cells = set(taken.cells)
    return next((merit for merit, run in ranked if cells.isdisjoint(run.cells)), 0.0)
