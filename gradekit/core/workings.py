"""A calculation as a table of formulas, worked out on demand.

The reference solution and follow-through marking are the same workings: the second has some of
the student's numbers put in place of computed ones.
"""

from collections.abc import Callable, Mapping
from typing import Any

Formula = Callable[["Workings"], Any]


class Workings:
    """`workings[key]` is a given, or a formula's result from other keys, computed once.

    >>> square = Workings({"area": lambda w: w["side"] ** 2}, {"side": 3})
    >>> square["area"], square.given(side=4)["area"]
    (9, 16)
    """

    def __init__(self, formulas: Mapping[str, Formula], givens: Mapping[str, Any]) -> None:
        self._formulas = formulas
        self._givens = givens
        self._values = dict(givens)
        self._sources: dict[str, set[str]] = {}
        self._computing: list[set[str]] = []

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            self._computing.append(set())
            try:
                self._values[key] = self._formulas[key](self)
            finally:
                self._sources[key] = self._computing.pop()
        if self._computing:
            self._computing[-1].add(key)
            self._computing[-1].update(self._sources.get(key, ()))
        return self._values[key]

    def sources(self, key: str) -> set[str]:
        """Every key that this one is computed from, directly or not."""
        self[key]
        return self._sources.get(key, set())

    def given(self, **changes: Any) -> "Workings":
        """The same workings with other givens. Results that do not depend on them are kept."""
        if not changes:
            return self
        changed = Workings(self._formulas, {**self._givens, **changes})
        for key, sources in self._sources.items():
            if key in self._values and key not in changes and sources.isdisjoint(changes):
                changed._values[key] = self._values[key]
                changed._sources[key] = sources
        return changed
