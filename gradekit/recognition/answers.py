"""What a work says. Every number remembers its cell, and why it was taken for that answer."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

import numpy as np

from gradekit.core.messages import Message
from gradekit.files.cells import Unreadable
from gradekit.layout.pieces import Layout, Series, Single
from gradekit.mechanics.arrays import Array
from gradekit.records import entity, record

Section = int | None
"""None in a course with no sections, and for what stands under none."""
Evidence = Literal["numbers", "label", "formula", "twin", "columns", "key"]


@record
class Value:
    key: str
    number: float
    """In the quantity's unit."""
    cell: str
    evidence: tuple[Evidence, ...]
    factor: float = 1.0
    """What the typed number was multiplied by."""
    source: Single | None = None


@entity
class Column:
    """A series in the quantity's unit, with NaN where a cell gives no number."""

    key: str
    numbers: Array
    cell: Callable[[int], str]
    """The place of a number, by its index."""
    stations: Array
    """NaN for a row that is not marked, such as one inside a dwell."""
    problems: Mapping[int, Message]
    """Why a filled cell gave no number, by its index."""
    evidence: tuple[Evidence, ...]
    factor: float = 1.0
    source: Series | None = None
    is_recognised: bool = False
    """Its numbers were seen to be this variant's throughout."""


@dataclass
class Block:
    """The answers of one section."""

    values: list[Value] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)


@dataclass
class Submission:
    layout: Layout = field(default_factory=lambda: Layout([], [], [], []))
    blocks: dict[Section, Block] = field(default_factory=dict)
    choices: list[Value] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)
    maybes: dict[tuple[Section, str], list[str]] = field(default_factory=dict)
    """For an answer that was not found, the places that could hold it."""
    left_alone: list[Message] = field(default_factory=list)
    unexplained_count: int = 0
    """How many series are neither answers nor copies of them."""

    def account(self, section_key: str) -> Iterator[Message]:
        """What was read from where, and on what evidence."""

        for section, block in ((None, Block(self.choices)), *self.blocks.items()):
            prefix = "" if section is None else f"{section_key}.{section}."
            for value in block.values:
                facts = {"id": prefix + value.key, "cell": value.cell, "value": value.number}
                yield Message("reading.value", **facts, evidence=_in_words(value.evidence))
            for column in block.columns:
                yield Message(
                    "reading.column",
                    id=prefix + column.key,
                    cells=column.source.address if column.source else column.cell(0),
                    count=np.count_nonzero(~np.isnan(column.numbers)),
                    evidence=_in_words(column.evidence),
                )

    @property
    def is_empty(self) -> bool:
        return not (self.choices or any(b.values or b.columns for b in self.blocks.values()))


@cache
def _in_words(evidence: tuple[Evidence, ...]) -> tuple[Message, ...]:
    return tuple(Message(f"evidence.{each}") for each in evidence)


def unreadable_cell(address: str, cell: Unreadable) -> Message:
    return Message(f"cell.{cell.cause}", cell=address, text=cell.text[:40])
