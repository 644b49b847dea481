"""The answers of one section, on the positions that the student's own tables have."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from gradekit.core.quantities import Vocabulary
from gradekit.core.track import Raster, Track
from gradekit.grading.entries import Entries, column_entries
from gradekit.mechanics.arrays import Array
from gradekit.recognition.answers import Column, Value
from gradekit.records import entity


@entity
class SectionAnswers:
    vocabulary: Vocabulary
    track: Track
    values: Sequence[Value] = ()
    columns: Sequence[Column] = ()

    def without(self, data: Mapping[str, float]) -> "SectionAnswers":
        """Less the values that only repeat these numbers of the task."""
        return replace(self, values=[v for v in self.values if data.get(v.key) != v.number])

    def raster_of(self, *keys: str) -> Raster:
        """The whole table that these columns are part of; the manual's if none is given."""
        given = [c.stations[~np.isnan(c.stations)] for c in self.columns if c.key in keys]
        return self.track.completed(np.concatenate(given)) if given else self.track.standard

    @cached_property
    def raster(self) -> Raster:
        """Tables may differ in their step, so this joins them all."""
        if len({id(column.stations) for column in self.columns}) == 1:
            return self.raster_of(*self._column_keys[:1])
        rasters = {self.raster_of(key) for key in self._column_keys} or {self.track.standard}
        return rasters.pop() if len(rasters) == 1 else tuple(sorted(set().union(*rasters)))

    @cached_property
    def stations(self) -> Array:
        return np.array(self.raster)

    @cached_property
    def _column_keys(self) -> list[str]:
        keys = dict.fromkeys(column.key for column in self.columns)
        return [key for key in keys if self.vocabulary[key].shape == "column"]

    @cached_property
    def entries(self) -> Mapping[str, Entries]:
        return {
            key: column_entries([c for c in self.columns if c.key == key], self.stations)
            for key in self._column_keys
        }

    def column(self, key: str) -> Array:
        """One number a position, NaN where there is none."""
        entries = self.entries.get(key)
        return entries.column if entries else np.full(len(self.raster), np.nan)

    @property
    def is_filler(self) -> bool:
        """Nothing but one number over and over."""
        columns = [entries for entries in self.entries.values() if len(entries.rows)]
        if columns:
            return len(columns) > 1 and all(entries.is_flat for entries in columns)
        return len(self.values) > 2 and len({value.number for value in self.values}) == 1
