"""What Moodle says of a submission: the names in its download, and its grading worksheet."""

import re
from collections.abc import Mapping

from gradekit.core.people import tidy
from gradekit.group.names import says, words_in
from gradekit.records import record

PREFIX = re.compile(r"([^/]+?)_(\d+)_assignsubmission_[a-z]+_?")


@record
class Sender:
    name: str
    number: str
    """The participant's; but a team's folder bears the number of its group."""

    @property
    def is_hidden(self) -> bool:
        return says("hidden", self.name)

    @property
    def is_team(self) -> bool:
        words = [word for word in words_in(self.name) if not word.is_initial]
        return not self.is_hidden and (len(words) < 2 or says("team", self.name))

    @property
    def is_named(self) -> bool:
        return not (self.is_hidden or self.is_team)


def sender_of(path: str) -> Sender | None:
    """
    >>> sender_of("Иван Петров_101_assignsubmission_file/Книга1.xlsx")
    Sender(name='Иван Петров', number='101')
    """
    match = PREFIX.search(tidy(path)) if "_assignsubmission_" in path else None
    return Sender(match[1], match[2]) if match else None


@record
class Worksheet:
    rows: tuple[tuple[str, ...], ...]
    """The header and all under it, as Moodle wrote them."""
    columns: Mapping[str, int]
    """By the keys of `worksheet` in people.toml, and «participant»."""


def participant_number(identifier: str) -> str:
    """Of «Участник101» in the worksheet."""
    match = re.fullmatch(r"\D+(\d+)", identifier)
    return match[1] if match else ""
