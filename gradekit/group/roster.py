"""A group's list."""

from functools import cached_property

from gradekit.core.messages import Message
from gradekit.core.people import Student
from gradekit.group.directory import Directory
from gradekit.group.moodle import Worksheet
from gradekit.records import record


@record
class RosterEntry:
    student: Student
    """With the surname first."""
    place: str
    """The cell of the name: it keeps namesakes apart."""
    variant: str = ""
    email: str = ""
    id_number: str = ""
    username: str = ""
    participant: str = ""
    """Moodle's number for the student in this assignment."""
    other_surnames: str = ""
    is_order_sure: bool = True
    """Else the surname may be the second word."""
    fault: Message | None = None
    """On a cell that the variant depends on, and that could not be read."""

    def enter_in(self, directory: "Directory[RosterEntry]") -> None:
        surnames = self.other_surnames if self.is_order_sure else self.student.name
        directory.add(self, self.student, surnames, (self.email, self.id_number, self.username))


@record
class Roster:
    entries: tuple[RosterEntry, ...]
    notes: tuple[Message, ...] = ()
    """What was skipped, or could not be read."""
    worksheet: Worksheet | None = None

    @cached_property
    def directory(self) -> Directory[RosterEntry]:
        directory = Directory[RosterEntry]()
        for entry in self.entries:
            entry.enter_in(directory)
        return directory

    @cached_property
    def participants(self) -> dict[str, RosterEntry]:
        return {entry.participant: entry for entry in self.entries if entry.participant}
