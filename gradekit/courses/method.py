"""How a course is solved and marked. Each course's `method.py` names its class `METHOD`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from random import Random
from typing import TYPE_CHECKING, Any, Protocol

from gradekit.courses.course import Course
from gradekit.grading.results import Marking
from gradekit.recognition.subject import Subject
from gradekit.recognition.work import Work

if TYPE_CHECKING:
    from gradekit.reports.terminal import Comparison


class Marked(Protocol):
    """A marking, with whatever else the course's pack needs of the work."""

    @property
    def marking(self) -> Marking: ...


class Method(ABC):
    def __init__(self, course: Course) -> None:
        self.course, self.settings, self.vocabulary = course, course.settings, course.vocabulary

    @abstractmethod
    def answers(self, variant: str) -> dict[str, Any]:
        """The reference solution in the answer format."""

    @abstractmethod
    def comparison(self, variant: str) -> "Comparison":
        """The reference solution for a person to read."""

    @abstractmethod
    def subject(self, variant: str) -> Subject:
        """What to look for in a work on this variant."""

    @abstractmethod
    def marks(self, work: Work, variant: str) -> Marked: ...

    @abstractmethod
    def fresh_variants(self, chance: Random) -> Iterator[dict[str, Any] | None]:
        """Endless tries at a new variant; None for one that is unfit or too like another."""

    @abstractmethod
    def settle(self, variant: str, change: Mapping[str, Any]) -> None:
        """Refuses a course file's variant that cannot be solved, and may complete its entry."""
