"""Lines of reasoning: the true workings, and workings that carry a student's own numbers."""

from gradekit.core.rules import Change, Givens
from gradekit.core.workings import Workings


class Line:
    """Workings with a history of changes, which can be replayed under other givens."""

    def __init__(self, start: "Workings | Line", change: Change | None = None) -> None:
        self._start = start
        self._change = change
        self._replayed: dict[frozenset[tuple[str, object]], Workings] = {}

    def then(self, change: Change) -> "Line":
        return Line(self, change)

    def under(self, givens: Givens) -> Workings:
        key = frozenset(givens.items())
        if key not in self._replayed:
            start = self._start
            workings = start.under(givens) if isinstance(start, Line) else start.given(**givens)
            self._replayed[key] = self._change(workings) if self._change else workings
        return self._replayed[key]
