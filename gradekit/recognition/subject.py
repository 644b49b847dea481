"""All that recognition knows of a course: one variant's quantities, formulas and rules."""

from collections.abc import Callable, Mapping
from dataclasses import field
from functools import cached_property

import numpy as np

from gradekit.core.quantities import Quantity, Vocabulary
from gradekit.core.rules import Rule
from gradekit.core.track import Raster, Track
from gradekit.core.workings import Workings
from gradekit.mechanics.arrays import Array
from gradekit.recognition.answers import Section
from gradekit.records import entity

_MOST_KEPT = 100
"""A server's worker meets ever new rasters."""


@entity
class Subject:
    vocabulary: Vocabulary
    track: Track
    solution: Callable[[Section, Raster], Workings]
    """The reference workings. Each decision is a key of theirs, and may be given another value."""
    rules: Mapping[str, Rule]
    """For what is computed."""
    decisions: tuple[str, ...]
    data: tuple[float, ...]
    """The numbers of the task, which a work may copy."""
    sections: tuple[Section, ...] = (None,)
    section_names: Mapping[int, str] = field(default_factory=dict)
    """Of every section that the course has, assigned or not."""
    ranges: Mapping[str, list[float]] = field(default_factory=dict)
    """The least and the greatest value of a decision, where the course sets them."""
    _solved: dict[tuple[Section, Raster], Workings] = field(default_factory=dict, repr=False)
    _shapes: dict[Raster, Array] = field(default_factory=dict, repr=False)

    def workings(self, section: Section, raster: Raster | None = None) -> Workings:
        key = section, raster or self.track.standard
        if key not in self._solved:
            if len(self._solved) >= _MOST_KEPT:
                self._solved.clear()
                self._shapes.clear()
            self._solved[key] = self.solution(*key)
        return self._solved[key]

    def shapes(self, raster: Raster) -> Array:
        """The sizes of every column that has a shape of its own, in each section."""
        if raster not in self._shapes:
            # A rise under one sense of rotation has the shape of a return under the other.
            ways = {q.key: self.rules[q.key].ways for q in self.columns}
            if raster != self.track.standard:
                ways = {k: ways[k] for k in ways if k in self.telltales or self.rules[k].recover}
            columns = [
                self.workings(section, raster).given(**way)[key]
                for section in self.sections
                for key, known in ways.items()
                for way in (known if len(known) < 3 else known[:1])
            ]
            # Any row number has the shape of a column that only rises.
            self._shapes[raster] = np.abs([each for each in columns if np.any(np.diff(each) < 0)])
        return self._shapes[raster]

    @cached_property
    def computed(self) -> list[Quantity]:
        return [quantity for quantity in self.vocabulary.quantities if quantity.key in self.rules]

    @cached_property
    def columns(self) -> list[Quantity]:
        return [quantity for quantity in self.computed if quantity.shape == "column"]

    @cached_property
    def telltales(self) -> list[str]:
        return [key for key in self.vocabulary.telltales if key in self.rules]
