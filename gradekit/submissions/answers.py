"""What a submission says. Every number remembers its cell."""

from collections.abc import Mapping
from dataclasses import dataclass

from gradekit.core.messages import Message
from gradekit.core.people import Student
from gradekit.mechanics.arrays import Array
from gradekit.submissions.standing import Standing


@dataclass(frozen=True)
class Value:
    key: str
    number: float
    cell: str
    standing: Standing = Standing.PLAIN
    has_unit: bool = True

    @property
    def firm(self) -> bool:
        """Not a draft, nor one of a series such as a table of trials."""
        return self.standing >= Standing.PLAIN


@dataclass(frozen=True, eq=False)
class Column:
    """A column as typed, in the quantity's unit, with NaN where a cell gives no number."""

    keys: tuple[str, ...]
    """Several where the header cannot tell; the numbers then decide."""
    header: str
    numbers: Array
    cells: tuple[str, ...]
    row_numbers: Array | None
    axis: Array | None
    problems: Mapping[int, Message]
    """Why a filled cell gave no number, by its index."""
    has_unit: bool = True
    standing: Standing = Standing.PLAIN


@dataclass(frozen=True)
class Block:
    """Answers that belong together, with the section that the file names for them, if it does."""

    section: int | None
    place: str
    values: tuple[Value, ...]
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class Submission:
    file: str
    student: Student
    variant: str
    """As stated, or empty."""
    choices: tuple[Value, ...]
    blocks: tuple[Block, ...]
    problems: tuple[Message, ...]
    """What could not be read, apart from cells of columns."""
    left_alone: tuple[Message, ...]
    near_misses: tuple[tuple[str, Message], ...] = ()
    """Unread labels that mention a quantity: its key, and where."""
    unread_headers: tuple[str, ...] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.choices or self.blocks)
