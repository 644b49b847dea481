"""What every course offers. Methods import what they need, so that `variant` starts at once."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from gradekit.core.messages import InputError, Language, Message, spell
from gradekit.core.people import Assignment, Student, variant_spellings
from gradekit.core.quantities import Vocabulary, declare
from gradekit.records import entity, record

if TYPE_CHECKING:
    from random import Random

    from gradekit.grading.results import GradeScale, Marking
    from gradekit.recognition.subject import Subject
    from gradekit.recognition.work import Work
    from gradekit.reports.terminal import Comparison
    from gradekit.reports.workbook_plan import WorkbookPlan


@record
class Order:
    """Whose documents to make. What is not known stays an empty field."""

    assignment: Assignment
    student: Student = field(default_factory=Student)
    instructor: str = ""
    date: str = ""
    """As ДД.ММ.ГГГГ."""
    clockwise: bool = True


@record
class Documents:
    files: Mapping[str, bytes]
    """By extension."""
    notes: tuple[Message, ...] = ()


def known_variant(settings: Mapping[str, Any], typed: str) -> str:
    for name in variant_spellings(typed):
        if name in settings["variants"]:
            return name
    raise InputError(Message("variant.unknown", variant=typed, known=tuple(settings["variants"])))


@entity
class Course(ABC):
    name: ClassVar[str]
    settings: Mapping[str, Any]
    """The course's TOML files under `templates`, with a course file laid over them."""

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return declare(self.name, self.settings)

    @property
    def title(self) -> Message:
        return Message(f"{self.name}.title")

    @property
    def grade_scale(self) -> "GradeScale":
        from gradekit.grading.results import GradeScale

        grades = self.settings["grades"]
        return GradeScale(grades["pass"], {int(g): least for g, least in grades["scale"].items()})

    def data_rows(self, assignment: Assignment, lang: Language) -> list[tuple[str, str]]:
        """A variant's data as names and values for a person to read."""
        return [
            (Message(f"{self.name}.data.{key}").text(lang), spell(value, lang))
            for key, value in assignment.data.items()
        ]

    @property
    def warnings(self) -> tuple[Message, ...]:
        """On what a course file sets that is allowed, but probably not meant."""
        entries = self.settings["variants"].values()
        return tuple(entry["warning"] for entry in entries if "warning" in entry)

    @property
    def variant_names(self) -> tuple[str, ...]:
        return tuple(self.settings["variants"])

    @abstractmethod
    def by_number(self, variant: str) -> Assignment: ...

    def by_table(self, surname: str, record_book: str) -> Assignment:
        raise InputError(Message("variant.no_table", course=self.name))

    @property
    def takes_law(self) -> bool:
        return type(self).with_law is not Course.with_law

    def with_law(self, law: int) -> "Course":
        """This course with the motion law that `--law` sets."""
        raise InputError(Message("usage.no_law", course=self.name))

    @abstractmethod
    def answers(self, variant: str) -> dict[str, Any]:
        """The reference solution in the answer format."""

    @abstractmethod
    def comparison(self, variant: str) -> "Comparison":
        """The reference solution for a person to read."""

    @abstractmethod
    def subject(self, variant: str) -> "Subject":
        """What to look for in a work on this variant."""

    @abstractmethod
    def mark(self, work: "Work", variant: str) -> "Marking": ...

    @abstractmethod
    def workbook(self, variant: str) -> "WorkbookPlan":
        """The solved workbook that `pack` writes."""

    @abstractmethod
    def fresh_variants(self, chance: "Random") -> Iterator[dict[str, Any] | None]:
        """Endless tries at a new variant; None for one that is unfit or too like another."""

    @abstractmethod
    def pack(self, order: Order, decided_by: "Work | None") -> Documents: ...

    @abstractmethod
    def blank(self, order: Order) -> Documents: ...

    @abstractmethod
    def amended(self, changes: Mapping[str, Any]) -> "Course":
        """This course under a course file. Raises pydantic's ValidationError or InputError."""
