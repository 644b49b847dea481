"""The decisions made at the desk.

They have a file of their own, since a spreadsheet program locks overrides.csv while it is open,
and then saves its older copy over it.
"""

import json
from collections.abc import Callable
from dataclasses import asdict, field
from functools import cache
from pathlib import Path
from typing import Literal

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import InputError, Message
from gradekit.core.output import write_files
from gradekit.core.people import Student
from gradekit.files.folders import read_bytes
from gradekit.group.desk_files import DESK
from gradekit.records import record

NAME = f"{DESK}/decisions.json"


@record
class Ruling:
    """A later one on the same student or file takes its place, until that is undone."""

    id: str
    kind: Literal["mark", "assign", "set_aside"]
    file: str
    """For a mark, the work's leading file."""
    student: Student = field(default_factory=Student)
    participant: str = ""
    place: str = ""
    """In the roster, to tell namesakes apart."""
    score: float | None = None
    grade: int | None = None
    accepts: bool = False
    comment: str = ""
    work: str = ""
    """A digest of the work that it was made on."""
    over: str = ""
    """The mark or the owner that overrides.csv gave then. Any other there is a later word."""
    over_comment: str = ""


def read_journal(out: Path) -> list[Ruling]:
    path = out / NAME
    if not path.is_file():
        return []
    damaged = InputError(Message("decision.bad_journal", file=path))
    try:
        rulings = _validator()(json.loads(read_bytes(path))["decisions"])
    except (ValueError, KeyError, TypeError) as error:
        raise damaged from error
    if not all(0 <= (each.score or 0) <= 100 for each in rulings):
        raise damaged
    return rulings


@cache
def _validator() -> Callable[[object], list[Ruling]]:
    from pydantic import TypeAdapter

    return TypeAdapter(list[Ruling]).validate_python


def write_journal(out: Path, rulings: list[Ruling]) -> None:
    document = {"schema": SCHEMA, "decisions": list(map(asdict, rulings))}
    text = json.dumps(document, ensure_ascii=False, indent=1)
    write_files({out / NAME: text.encode(errors="replace")}, durably=True)
