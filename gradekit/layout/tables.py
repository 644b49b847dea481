"""The rectangles of numbers on a sheet, continued over captions and repeated headers.

Everything here speaks of rows and lines. For tables laid across, the sheet is turned first.
"""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import ge, le, sub

from gradekit.files.formulas import Place

_OVERHANG = 3
"""Cells by which a line may pass its table's end: a total, or a number in its header."""
_LONGEST_BREAK = 6
_LABEL_REACH = 8
_LONGEST_NUMBERED = 16
_DIGITS = re.compile(r"[\d\W_]+")

Lines = dict[int, dict[int, float]]
"""Numbers by their line, and then by their row."""


@dataclass
class Rectangle:
    rows: list[int]
    lines: range
    top: int
    """The row that its header stands over; column numbers may lie between."""


def by_line(numbers: Mapping[Place, float]) -> Lines:
    """A line that has no number reads as empty."""
    lines: Lines = defaultdict(dict)
    for (row, line), number in numbers.items():
        lines[line][row] = number
    return lines


def _runs_in(rows: list[int]) -> list[range]:
    if rows and rows[-1] - rows[0] == len(rows) - 1:
        return [range(rows[0], rows[-1] + 1)]
    cuts = [0, *[i for i, step in enumerate(map(sub, rows[1:], rows), 1) if step > 1], len(rows)]
    return [range(rows[a], rows[b - 1] + 1) for a, b in pairwise(cuts) if a < b]


class Scanner:
    def __init__(self, numbers: Lines, texts: Mapping[Place, str], shortest: int) -> None:
        self._shortest = shortest
        self._free: Lines = defaultdict(dict, {line: own.copy() for line, own in numbers.items()})
        self._texts = texts
        self._runs = {line: _runs_in(sorted(own)) for line, own in numbers.items()}

    def left_over(self) -> dict[Place, float]:
        """The numbers that no rectangle has taken."""
        return {(row, line): n for line, own in self._free.items() for row, n in own.items()}

    def rectangles(self) -> Iterator[Rectangle]:
        seeds = sorted(
            (run.start, line, run)
            for line, runs in self._runs.items()
            for run in runs
            if len(run) >= self._shortest
        )
        for _, line, run in seeds:
            if not self._is_free(run, line) or self._is_list(run, line):
                continue
            found = self._around(run, line)
            if len(found.rows) < self._shortest:
                continue
            self._continue(found)
            if self._sums_up(found.rows, found.lines):
                del found.rows[-1]
            parts = list(self._parted_at_restarts(found))
            self._take(found)
            yield from parts

    def _take(self, found: Rectangle) -> None:
        rows = {found.top, *found.rows}
        for line in found.lines:
            own = self._free[line]
            for row in rows:
                own.pop(row, None)

    def _is_free(self, run: range, line: int) -> bool:
        return run[len(run) // 2] in self._free[line]

    def _run_at(self, row: int, line: int) -> range:
        runs = self._runs.get(line, [])
        index = bisect_right(runs, row, key=lambda run: run.start) - 1
        return runs[index] if index >= 0 and row in self._free[line] else range(0)

    def _values(self, rows: Sequence[int], line: int) -> list[float]:
        own = self._free[line]
        return [own[row] for row in rows if row in own]

    def _is_list(self, rows: Sequence[int], line: int) -> bool:
        """Numbers that each have a name of their own at their left are single values."""
        first, names = rows[:30], {""}
        spare = len(first) - max(0.6 * len(first), 3)
        for count, row in enumerate(first, 2):
            names.add(_DIGITS.sub("", self._name_of(row, line)))
            if count - len(names) > spare:
                return self._has_numbered_names(rows, line)
        return bool(first) and not _is_progression(self._values(rows, line))

    def _has_numbered_names(self, rows: Sequence[int], line: int) -> bool:
        """«F1 max, F2 max, q1 min…»: names of several kinds, each of which a digit tells apart."""
        if len(rows) > _LONGEST_NUMBERED:
            return False
        names = [self._name_of(row, line) for row in rows]
        kinds = {_DIGITS.sub("", name) for name in names}
        return len(set(names)) == len(names) and len(kinds) > 2 and "" not in kinds

    def _name_of(self, row: int, line: int) -> str:
        first = line
        while row in self._free[first - 1] and line - first < _LABEL_REACH - 1:
            first -= 1
        found: list[str] = []
        for left in range(first - 1, first - _LABEL_REACH - 1, -1):
            if row in self._free[left]:
                # Texts that follow another number are its unit and remarks.
                is_beside = (row, first - 1) in self._texts or row not in self._free[line + 1]
                return " ".join(found) if is_beside else ""
            if text := self._texts.get((row, left)):
                found.append(text)
        return " ".join(found)

    def _around(self, seed: range, line: int) -> Rectangle:
        middle, runs = seed[len(seed) // 2], {line: seed}
        for step in (-1, 1):
            each = line + step
            while len(run := self._run_at(middle, each)) >= self._shortest:
                runs[each] = run
                each += step
        span = max(Counter(runs.values()).items(), key=lambda item: item[1] * len(item[0]))[0]
        spine = next(
            (
                each
                for each in sorted(runs)
                if len(runs[each]) >= 0.8 * len(span)
                and _is_progression(self._values(runs[each], each))
            ),
            next(each for each in runs if runs[each] == span),
        )
        span, first, last = runs[spine], spine, spine
        while self._belongs(span, first - 1) and not self._is_list(span, first - 1):
            first -= 1
        while self._belongs(span, last + 1):
            last += 1
        rows, lines = list(span), range(first, last + 1)
        for end in (0, -1):
            for _ in range(_OVERHANG):
                if rows and self._is_stray(rows[end], lines):
                    del rows[end]
        top = rows[0] if rows else 0
        return Rectangle(rows[1:] if self._numbers_the_lines(top, lines) else rows, lines, top)

    def _belongs(self, span: range, line: int) -> bool:
        top, bottom = self._run_at(span[0], line), self._run_at(span[-1], line)
        if (top and top.start < span.start - _OVERHANG) or (
            bottom and bottom.stop > span.stop + _OVERHANG
        ):
            return False
        return len(self._free[line].keys() & span) >= max(0.3 * len(span), min(3, len(span)))

    def _is_stray(self, row: int, lines: range) -> bool:
        """An end row that is a total or a labelled value."""
        filled = sum(row in self._free[line] for line in lines)
        is_labelled = (row, lines[0]) in self._texts
        return is_labelled or ((row, lines[0] - 1) in self._texts and 2 * filled <= len(lines))

    def _sums_up(self, rows: Sequence[int], lines: range) -> bool:
        """Whether the last row holds the totals of the others."""
        columns = [values for line in lines[:4] if len(values := self._values(rows, line)) > 4]
        totals = [(sum(values[:-1]), values[-1]) for values in columns]
        return sum(abs(total - last) < 1e-3 * abs(last) for total, last in totals) > 1

    def _numbers_the_lines(self, row: int, lines: range) -> bool:
        """GOST tables put 1, 2, 3… under the header."""
        values = [self._free[line].get(row, 0.5) for line in lines]
        return len(lines) > 2 and all(b - a == 1 and a % 1 == 0 for a, b in pairwise(values))

    def _continue(self, found: Rectangle) -> None:
        """Rows after a break belong to the table if its numbering or its angle goes on."""
        counters = (line for line in found.lines[:3] if _is_rising(self._values(found.rows, line)))
        if (line := next(counters, None)) is not None:
            while more := self._next_rows(found, line):
                found.rows += more

    def _next_rows(self, found: Rectangle, line: int) -> list[int]:
        last, reached = found.rows[-1], self._values(found.rows[-3:], line)[-1]
        for row in range(last + 1, last + _LONGEST_BREAK + 2):
            filled = sum(row in self._free[each] for each in found.lines)
            if self._heads_another(row, found):
                break
            if not filled or self._numbers_the_lines(row, found.lines):
                continue
            rows = [each for each in self._run_at(row, line) if each >= row]
            values = [reached, *self._values(rows, line)]
            goes_on = rows and all(a <= b for a, b in pairwise(values))
            is_full = 2 * filled > len(found.lines) and (row, found.lines[0]) not in self._texts
            if goes_on and is_full and (len(found.lines) > 2 or len(rows) > 2):
                return rows
            if row in self._free[line]:
                break
        return []

    def _heads_another(self, row: int, found: Rectangle) -> bool:
        """A header between two parts of one table repeats the first."""
        above = range(found.top - _OVERHANG, found.top)
        new = [
            (self._texts[row, line], {self._texts.get((r, line)) for r in above} - {None})
            for line in found.lines
            if (row, line) in self._texts
        ]
        changed = sum(bool(known) and text not in known for text, known in new)
        return 2 * len(new) > len(found.lines) and 3 * changed > len(found.lines)

    def _parted_at_restarts(self, found: Rectangle) -> Iterator[Rectangle]:
        """One long table may hold several, each numbered from the start."""
        cuts = []
        for line in found.lines[:_LABEL_REACH]:
            values = self._values(found.rows, line)
            if len(values) < len(found.rows):
                continue
            if _is_progression(values):
                break
            falls = [i + 1 for i, (a, b) in enumerate(pairwise(values)) if b < a]
            parts = [values[a:b] for a, b in pairwise([0, *falls, len(values)])]
            if falls and all(len(part) > 4 and _is_progression(part) for part in parts):
                cuts = falls
                break
        for start, end in pairwise([0, *cuts, len(found.rows)]):
            yield Rectangle(found.rows[start:end], found.lines, found.top)


def _is_rising(values: Sequence[float]) -> bool:
    return len(values) > 2 and values[0] < values[-1] and _is_progression(values)


def _is_progression(values: Sequence[float]) -> bool:
    """Numbers that go one way, mostly in equal steps, as row numbers and angles do."""
    later = values[1:]
    if not later or not (all(map(le, values, later)) or all(map(ge, values, later))):
        return False
    steps = list(map(sub, later, values))
    even = sum(1 for a, b in pairwise(steps) if a and abs(a - b) <= 0.03 * abs(a))
    return even >= 0.5 * (len(steps) - 1) > 0
