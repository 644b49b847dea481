"""What a group is graded with, and how its results folder remembers that."""

import os
from collections.abc import Mapping
from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.courses.registry import DEFAULT, course_names
from gradekit.group.memory import Memory
from gradekit.records import record


@record
class Options:
    """None for what is not given, which the results folder may remember."""

    course: str | Path | None = None
    roster: Path | None = None
    law: int | None = None
    variant: str | None = None


def remembered(options: Options, memory: Memory, out: Path) -> tuple[Options, list[Message]]:
    """A forgotten option must not replace good marks. A law and a variant go with a course."""
    given = {key: str(value) for key, value in vars(options).items() if value is not None}
    kept = {
        key: value
        for key, value in memory.options.items()
        if key in vars(options).keys() - given.keys() and (key == "roster" or "course" not in given)
    }
    for key in (key for key in kept if is_path(key, kept)):
        path = found_again(key, memory, out)
        if path is None:
            raise InputError(Message("group.forgotten", file=kept[key], option=key, out=out))
        kept[key] = str(path)
    said = given | kept
    memory.options = dict(said)
    for key in (key for key in said if is_path(key, said)):
        remember_path(key, Path(said[key]), memory, out)
    notes = [Message("group.remembered", option=key, value=value) for key, value in kept.items()]
    return options_from(said), notes


def options_from(said: dict[str, str]) -> Options:
    roster, law = said.get("roster"), said.get("law")
    paths = said.get("course"), Path(roster) if roster else None
    return Options(*paths, int(law) if law else None, said.get("variant"))


def is_path(key: str, said: Mapping[str, str]) -> bool:
    return key in ("roster", "source") or (
        key == "course" and said.get(key, DEFAULT) not in course_names()
    )


def remember_path(key: str, path: Path, memory: Memory, out: Path) -> None:
    path = path.resolve()
    is_near = path.drive == out.resolve().drive
    memory.options[key] = str(path)
    memory.options[f"{key}_from_here"] = os.path.relpath(path, out.resolve()) if is_near else ""


def found_again(key: str, memory: Memory, out: Path) -> Path | None:
    """The folder may have been moved together with the file, or without it."""
    from_here = memory.options.get(f"{key}_from_here")
    places = [*([out.resolve() / from_here] if from_here else ()), Path(memory.options[key])]
    return next((path.resolve() for path in places if path.exists()), None)
