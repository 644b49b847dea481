"""A submission's blocks sorted into the sections that the variant has."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import permutations

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.grading.entries import Entries, column_entries, most_final
from gradekit.grading.results import Check
from gradekit.mechanics.arrays import Array
from gradekit.submissions.answers import Block, Column, Value
from gradekit.submissions.placement import NOWHERE, place_rows

_FEWEST_CELLS = 5
_SURE = 0.8


@dataclass(frozen=True, eq=False)
class SectionAnswers:
    axis: Array
    values: tuple[Value, ...] = ()
    columns: tuple[Column, ...] = ()

    def joined(self, block: Block) -> "SectionAnswers":
        return SectionAnswers(self.axis, self.values + block.values, self.columns + block.columns)

    @cached_property
    def entries(self) -> Mapping[str, Entries]:
        keys = dict.fromkeys(column.keys[0] for column in self.columns)
        return {
            key: column_entries(
                most_final([c for c in self.columns if c.keys[0] == key]), self.axis
            )
            for key in keys
        }

    def column(self, key: str) -> Array:
        """One number a position, NaN where there is none."""
        entries = self.entries.get(key)
        return entries.column if entries else np.full(len(self.axis), np.nan)

    @property
    def is_filler(self) -> bool:
        """Nothing but one number over and over."""
        columns = [entries for entries in self.entries.values() if len(entries.rows)]
        if columns:
            return len(columns) > 1 and all(entries.is_flat for entries in columns)
        return len(self.values) > 2 and len({value.number for value in self.values}) == 1


@dataclass
class Sorted:
    sections: dict[int, SectionAnswers]
    strangers: dict[int, SectionAnswers] = field(default_factory=dict)
    """Sections that the variant does not have."""
    loose_values: list[Value] = field(default_factory=list)
    """Values under no section's label, such as a summary of the chosen one."""
    notes: list[Message] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)


def sort_blocks(
    blocks: Sequence[Block],
    vocabulary: Vocabulary,
    references: Mapping[int, Callable[[str], Array]],
    mark: Callable[[int, SectionAnswers], Sequence[Check]],
) -> Sorted:
    """`references` gives each section's columns by key; `mark` tries answers as a section's."""
    any_reference = next(iter(references.values()))
    nothing = SectionAnswers(any_reference(vocabulary.axis))
    result = Sorted(dict.fromkeys(references, nothing))
    blocks = [_with_known_columns(block, any_reference, nothing.axis, result) for block in blocks]
    named = {block.section for block in blocks} - {None}
    # «Закон 1», «Закон 2»… may count the student's laws rather than name them.
    counts = named == set(range(1, len(named) + 1)) and not named <= set(references)
    pending = []
    for block in blocks:
        if block.section is not None and block.section in references and not counts:
            result.sections[block.section] = result.sections[block.section].joined(block)
        else:
            pending.append(block)
    for block in sorted(pending, key=lambda block: -len(block.columns) - len(block.values)):
        section = _recognise(block, result.sections, vocabulary, mark)
        if section is not None:
            result.sections[section] = result.sections[section].joined(block)
            result.notes.append(
                Message(f"{vocabulary.course}.recognised", place=block.place, section=section)
            )
        elif block.section is not None:
            result.strangers[block.section] = result.strangers.get(block.section, nothing).joined(
                block
            )
        elif any(len(column.cells) >= _FEWEST_CELLS for column in block.columns):
            result.doubts.append(Message(f"{vocabulary.course}.unrecognised", place=block.place))
        else:
            result.loose_values += block.values
    _share_out_series(result, references, vocabulary)
    result.doubts += unplaced(result.sections.values())
    return result


def _share_out_series(
    result: Sorted, references: Mapping[int, Callable[[str], Array]], vocabulary: Vocabulary
) -> None:
    """A comparison table whose headers were not understood has a number for each section."""
    keys = dict.fromkeys(value.key for value in result.loose_values)
    series = [[v for v in result.loose_values if v.key == key and not v.firm] for key in keys]
    series = [row for row in series if len(row) == len(references)]
    if len(series) < 2:
        return

    def misfit(order: Sequence[int]) -> float:
        return sum(
            abs(abs(v.number) - abs(float(references[section](v.key))))
            for row in series
            for v, section in zip(row, order, strict=True)
        )

    listed = tuple(references)
    best = min(permutations(listed), key=misfit)
    order = best if misfit(best) < misfit(listed) / 2 else listed
    for section, values in zip(order, zip(*series, strict=True), strict=True):
        result.sections[section] = result.sections[section].joined(Block(section, "", values, ()))
        result.loose_values = [value for value in result.loose_values if value not in values]
        result.notes.append(
            Message(f"{vocabulary.course}.recognised", place=values[0].cell, section=section)
        )


def gather(
    blocks: Sequence[Block], reference: Callable[[str], Array], axis: Array
) -> tuple[SectionAnswers, list[Message]]:
    """All the answers of a course that has no sections, with notes on how they were read."""
    answers, result = SectionAnswers(axis), Sorted({})
    for block in blocks:
        answers = answers.joined(_with_known_columns(block, reference, axis, result))
    return answers, result.notes


def _recognise(
    block: Block,
    sections: Mapping[int, SectionAnswers],
    vocabulary: Vocabulary,
    mark: Callable[[int, SectionAnswers], Sequence[Check]],
) -> int | None:
    """The section that the block's columns fit better than any other, one of them surely."""
    telling = {c.keys[0] for c in block.columns if len(c.cells) >= _FEWEST_CELLS} - {
        vocabulary.axis
    }
    if not telling:
        return None
    fits = []
    for section, known in sections.items():
        trial = SectionAnswers(known.axis, block.values or known.values, block.columns)
        curves = [
            c.curve
            for c in mark(section, trial)
            if c.curve and c.quantity.key in telling and c.status != "follow_through"
        ]
        shares = [
            1 - curve.wrong.sum() / max(np.sum(~np.isnan(curve.given)), 1)
            for curve in curves
            if not np.isnan(curve.given).all()
        ]
        sure = [share for share in shares if share >= _SURE]
        # Where the label names another section, one lucky column is not enough to overrule it.
        if sure and (block.section is None or len(sure) > len(telling) / 2):
            fits.append((sum(sure), section))
    fits.sort(reverse=True)
    return fits[0][1] if fits and (len(fits) == 1 or fits[0][0] > fits[1][0]) else None


def _with_known_columns(
    block: Block, reference: Callable[[str], Array], axis: Array, result: Sorted
) -> Block:
    """Give each column whose symbol was lost the quantity that its numbers are nearest to."""

    def known(column: Column) -> Column:
        if len(column.keys) == 1:
            return column
        given = np.abs(column_entries([column], axis).column)
        key = min(column.keys, key=lambda key: np.nansum(np.abs(given - np.abs(reference(key)))))
        lost = Message("mark.lost_symbols")
        result.notes += [lost] if "?" in column.header and lost not in result.notes else []
        return replace(column, keys=(key,))

    return replace(block, columns=tuple(map(known, block.columns)))


def unplaced(sections: Iterable[SectionAnswers]) -> Iterator[Message]:
    """Tables whose rows may have been put in the wrong places."""
    for answers in sections:
        size = len(answers.axis)
        for column in answers.columns:
            if column.row_numbers is None and column.axis is None and len(column.cells) > size:
                spare = place_rows(column, answers.axis) == NOWHERE
                if spare[size:].all() and not np.isnan(column.numbers[size:]).all():
                    yield Message(
                        "mark.too_long", cell=column.cells[0], rows=len(column.cells), size=size
                    )
                    break


def describe_reading(
    sections: Mapping[int, SectionAnswers] | Mapping[None, SectionAnswers],
    choices: Sequence[Value],
    vocabulary: Vocabulary,
) -> Iterator[Message]:
    def value_line(prefix: str, value: Value) -> Message:
        return Message("reading.value", id=prefix + value.key, cell=value.cell, value=value.number)

    yield from (value_line("", choice) for choice in choices)
    for section, answers in sections.items():
        prefix = "" if section is None else f"{vocabulary.section}.{section}."
        yield from (value_line(prefix, value) for value in answers.values)
        for column in answers.columns:
            yield Message(
                "reading.column",
                id=prefix + column.keys[0],
                header=column.header,
                first=column.cells[0],
                last=column.cells[-1].rpartition("!")[2],
                count=np.count_nonzero(~np.isnan(column.numbers)),
            )
