"""What a grid is cut into."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from gradekit.files.cells import Grid, Unreadable
from gradekit.files.formulas import Place
from gradekit.mechanics.arrays import Array
from gradekit.records import entity


@entity
class Single:
    """A number on its own, with the texts around it, the nearest first."""

    grid: Grid
    place: Place
    number: float | Unreadable
    unit: str = ""
    """As typed in the cell itself."""
    before: tuple[str, ...] = ()
    above: tuple[str, ...] = ()
    after: tuple[str, ...] = ()
    mates: tuple[int, int] = (1, 1)
    """How many numbers stand in a run with it: across, and down."""
    is_in_text: bool = False
    """Then `before` holds the words that lead to it, and `above` what was said before those."""

    @property
    def address(self) -> str:
        return self.grid.address(self.place)


@dataclass(eq=False)
class Table:
    """Series side by side. In a table laid across, `rows` are the sheet's columns."""

    grid: Grid
    is_across: bool
    rows: list[int]
    caption: str = ""
    """A text that stands alone over the header."""
    series: list["Series"] = field(default_factory=list)

    def place(self, row: int, line: int) -> Place:
        return (line, row) if self.is_across else (row, line)


@entity
class Series:
    table: Table = field(repr=False)
    line: int
    numbers: Array
    """One for each row of the table; NaN where the cell gives none."""
    labels: tuple[str, ...]
    """The texts of its header, the nearest first."""
    units: Mapping[int, str]
    """Units typed in the cells themselves, by index."""
    unreadable: Mapping[int, Unreadable]

    @property
    def grid(self) -> Grid:
        return self.table.grid

    @cached_property
    def place(self) -> Place:
        return self.table.place(self.table.rows[0], self.line)

    @cached_property
    def places(self) -> list[Place]:
        if self.table.is_across:
            return [(self.line, row) for row in self.table.rows]
        return [(row, self.line) for row in self.table.rows]

    def address_of(self, index: int) -> str:
        return self.grid.address(self.table.place(self.table.rows[index], self.line))

    @property
    def address(self) -> str:
        return self.grid.address(self.place, self.table.place(self.table.rows[-1], self.line))


@entity
class Text:
    grid: Grid
    place: Place
    text: str


@entity
class Layout:
    grids: list[Grid]
    tables: list[Table]
    singles: list[Single]
    texts: list[Text]
