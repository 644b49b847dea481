"""A calculation as a table of formulas, worked out on demand.

The reference solution and follow-through marking are the same workings: the second has some of
the student's numbers put in place of computed ones.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any

Formula = Callable[["Workings"], Any]


class Workings:
    """`workings[key]` is a given, or a formula's result from other keys, computed once.

    >>> square = Workings({"area": lambda w: w["side"] ** 2}, {"side": 3})
    >>> square["area"], square.given(side=4)["area"]
    (9, 16)
    """

    __slots__ = ("_changed", "_computing", "_formulas", "_givens", "_origin", "_results")

    def __init__(self, formulas: Mapping[str, Formula], givens: Mapping[str, Any]) -> None:
        self._formulas = formulas
        self._givens = givens
        self._results: dict[str, tuple[Any, set[str]]] = {}
        self._computing: list[set[str]] = []
        self._origin: Workings | None = None
        self._changed: Collection[str] = ()

    def __getitem__(self, key: str) -> Any:
        if key in self._givens:
            if self._computing:
                self._computing[-1].add(key)
            return self._givens[key]
        value, sources = self._results.get(key) or self._result(key)
        if self._computing:
            self._computing[-1].add(key)
            self._computing[-1] |= sources
        return value

    def sources(self, key: str) -> set[str]:
        """Every key that this one is computed from, directly or not."""
        return set() if key in self._givens else (self._results.get(key) or self._result(key))[1]

    def given(self, **changes: Any) -> "Workings":
        """The same workings with other givens. Results that do not depend on them are shared."""
        for key, value in changes.items():
            if key not in self._givens or self._givens[key] is not value:
                changed = Workings(self._formulas, {**self._givens, **changes})
                changed._origin, changed._changed = self, changes.keys()
                return changed
        return self

    def _result(self, key: str) -> tuple[Any, set[str]]:
        result = self._inherited(key)
        if result is not None:
            self._results[key] = result
            return result
        sources: set[str] = set()
        self._computing.append(sources)
        try:
            result = self._results[key] = self._formulas[key](self), sources
        finally:
            self._computing.pop()
        owner = self
        while owner._origin and sources.isdisjoint(owner._changed):
            owner = owner._origin
            owner._results[key] = result
        return result

    def _inherited(self, key: str) -> tuple[Any, set[str]] | None:
        if self._origin is None:
            return None
        result = self._origin._results.get(key) or self._origin._inherited(key)
        return result if result and result[1].isdisjoint(self._changed) else None
