"""The answers of one section, placed on the course's positions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.grading.entries import Entries, column_entries, most_final
from gradekit.mechanics.arrays import Array
from gradekit.submissions.answers import Block, Column, Value
from gradekit.submissions.placement import NOWHERE, place_rows


@dataclass(frozen=True, eq=False)
class SectionAnswers:
    axis: Array
    values: tuple[Value, ...] = ()
    columns: tuple[Column, ...] = ()

    def joined(self, block: Block) -> "SectionAnswers":
        return SectionAnswers(self.axis, self.values + block.values, self.columns + block.columns)

    def without(self, data: Mapping[str, float]) -> "SectionAnswers":
        """Less the values that only repeat these numbers of the task."""
        kept = tuple(value for value in self.values if data.get(value.key) != value.number)
        return SectionAnswers(self.axis, kept, self.columns)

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
