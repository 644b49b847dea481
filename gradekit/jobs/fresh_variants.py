"""`generate`: a course file of fresh variants, and a roster that shares them out."""

import json
import secrets
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import write_files
from gradekit.courses.course import Course
from gradekit.courses.registry import course_names, load_course
from gradekit.files.folders import read_bytes
from gradekit.group.moodle import participant_number
from gradekit.group.roster import Roster, RosterEntry
from gradekit.group.roster_reading import read_roster
from gradekit.jobs.course_files import portable_lines
from gradekit.jobs.packs import Written
from gradekit.reports.gradebook import Entry, Table, table_xlsx

_FIRST_NUMBER = 101
_MOST_TRIES = 20_000
"""For one variant."""


def write_fresh_variants(
    base: str, count: int | None, roster: Path | None, seed: int | None, out: Path, lang: Language
) -> Written:
    if count and roster:
        raise InputError(Message("usage.together", first="--count", second="--roster"))
    if not (count or roster):
        raise InputError(Message("generate.how_many"))
    course, group = load_course(base), read_roster(roster) if roster else None
    seed = secrets.randbelow(10**6) if seed is None else seed
    entries = group.entries if group else ()
    variants = _variants(course, count or len(entries), seed)
    contents = {out / "course.toml": _course_file(base, course, variants, seed, lang).encode()}
    if group:
        table = _with_variants(group, variants, lang) or _roster(entries, list(variants), lang)
        contents[out / "roster.xlsx"] = table_xlsx(table, Message("generate.sheet").text(lang))
    for path in filter(Path.exists, contents):
        if read_bytes(path) != contents[path]:
            raise InputError(Message("generate.exists", file=path))
    write_files(contents)
    done = Message("generate.done", count=len(variants), seed=seed)
    return Written(tuple(contents), (*(group.notes if group else ()), done))


def _variants(course: Course, count: int, seed: int) -> dict[str, Mapping[str, Any]]:
    tries = course.method.fresh_variants(Random(seed))
    first = max([_FIRST_NUMBER, *(int(n) + 1 for n in course.variant_names if n.isdecimal())])
    variants: dict[str, Mapping[str, Any]] = {}
    for number in range(first, first + count):
        entry = next(filter(None, islice(tries, _MOST_TRIES)), None)
        if entry is None:
            raise InputError(Message("generate.too_many", count=count, most=len(variants)))
        variants[str(number)] = entry
    return variants


def _course_file(
    base: str, course: Course, variants: Mapping[str, Mapping[str, Any]], seed: int, lang: Language
) -> str:
    lines = [f"# {Message('generate.heading', seed=seed).text(lang)}", *_head(base, course)]
    for name, entry in variants.items():
        values = (
            f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in entry.items()
        )
        lines += ["", f"[variants.{name}]", *values]
    return "\n".join(lines) + "\n"


def _head(base: str, course: Course) -> list[str]:
    """A course file's own settings carry over."""
    if base in course_names():
        return [f"schema = {SCHEMA}", f'base = "{base}"']
    return portable_lines(Path(base), course)


def _with_variants(group: Roster, variants: Iterable[str], lang: Language) -> Table | None:
    """Moodle's worksheet stays one, so that `grade` can fill it in."""
    sheet = group.worksheet
    if sheet is None or any(entry.variant for entry in group.entries):
        return None
    given = dict(zip((entry.participant for entry in group.entries), variants, strict=True))
    header, *lines = sheet.rows
    rows: list[list[Entry]] = [
        [*line, given.get(participant_number(line[sheet.columns["participant"]]))] for line in lines
    ]
    titles = [*header, Message("column.variant").text(lang)]
    return Table(["email"] * len(titles), titles, rows)


def _roster(entries: Sequence[RosterEntry], variants: Sequence[str], lang: Language) -> Table:
    def name(entry: RosterEntry) -> str:
        former = f"{entry.student.surname} ({entry.other_surnames})"
        name = entry.student.name
        return name.replace(entry.student.surname, former, 1) if entry.other_surnames else name

    columns: dict[str, Sequence[str]] = {
        "name": [name(entry) for entry in entries],
        "record_book": [entry.student.record_book for entry in entries],
        "group": [entry.student.group for entry in entries],
        "variant": variants,
        **{key: [getattr(e, key) for e in entries] for key in ("email", "id_number", "username")},
        "participant": [entry.participant and f"#{entry.participant}" for entry in entries],
    }
    columns = {key: cells for key, cells in columns.items() if any(cells)}
    titles = [Message(f"column.{key}").text(lang) for key in columns]
    rows = [list[Entry](row) for row in zip(*columns.values(), strict=True)]
    return Table(list(columns), titles, rows)
