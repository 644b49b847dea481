"""Blanks, packs and fresh variants for the desk's roster."""

import secrets
import shutil
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message, reworded
from gradekit.core.output import move_in, write_zip
from gradekit.files.folders import read_bytes
from gradekit.group.desk_files import DESK
from gradekit.group.roster import Roster, RosterEntry
from gradekit.group.roster_reading import read_roster
from gradekit.group.traces import digest
from gradekit.jobs.desk.session import Desk
from gradekit.jobs.fresh_variants import write_fresh_variants
from gradekit.jobs.group_marking import Progress
from gradekit.jobs.packs import Details, Kind, make_for_roster


class Handouts:
    def __init__(self, desk: Desk) -> None:
        self._desk, self.folder = desk, desk.out / DESK / "handouts"
        self.notes: list[Message] = []
        """On what was made last."""

    @property
    def archives(self) -> list[Path]:
        return sorted(self._for_this_group.glob("*.zip"))

    @property
    def has_works(self) -> bool:
        """Then other variants would fail them all."""
        settled = self._desk.current()
        return settled is not None and bool(settled.book.files)

    @property
    def variant_sets(self) -> list[Path]:
        """The newest first. None is ever written over: students may be working on it."""
        folders = (path.parent for path in self.folder.glob("variants-*/course.toml"))
        return sorted(folders, key=lambda folder: -folder.stat().st_mtime)

    @property
    def entries(self) -> list[RosterEntry]:
        """Where the roster gives no variant, a student keeps the one that their work has."""
        settled, file = self._desk.current(), self._desk.inputs.path("roster")
        rows = settled.book.rows if settled else ()
        worked = {row.entry: row.outcome.result.variant for row in rows if row.outcome}
        return [
            replace(entry, variant=entry.variant or worked.get(entry) or "")
            for entry in (read_roster(file).entries if file else ())
        ]

    def make(self, kind: Kind, group: str, details: Details, only: str) -> None:
        """`only` is one student's place in the roster, or empty for everyone."""
        desk, file = self._desk, self._roster()
        course, folder = desk.inputs.course(), self._for_this_group
        roster = Roster(tuple(each for each in self.entries if only in ("", each.place)))

        def job(progress: Progress) -> None:
            names: dict[Message, list[str]] = defaultdict(list)
            with desk.scratch() as scratch:
                place = Path(file.name), group, details, scratch / kind
                for student, made in make_for_roster(
                    kind, course, roster, *place, desk.pool, progress
                ):
                    for note in (*made.notes, *filter(None, [made.error])):
                        names[_without_place(note)].append(student.name)
                self.notes = [Message("file.at", file=tuple(n), cause=c) for c, n in names.items()]
                if files := sorted((scratch / kind).glob("*")):
                    write_zip(scratch / "all.zip", files)
                    folder.mkdir(parents=True, exist_ok=True)
                    move_in(scratch / "all.zip", folder / f"{kind}s.zip")
            for outdated in set(self.folder.glob("documents-*")) - {folder}:
                shutil.rmtree(outdated, ignore_errors=True)

        self._desk.making.start(job)

    def generate(self, lang: Language) -> None:
        base, roster, seed = self._desk.inputs.course_name, self._roster(), secrets.randbelow(10**6)

        def job(_: Progress) -> None:
            out = self.folder / f"variants-{seed}"
            self.notes = list(write_fresh_variants(base, None, roster, seed, out, lang).notes)

        self._desk.making.start(job)

    def use_variants(self, name: str) -> None:
        if self.has_works:
            raise InputError(Message("desk.has_works"))
        for folder in (each for each in self.variant_sets if each.name == name):
            files = {"course": folder / "course.toml", "roster": folder / "roster.xlsx"}
            self._desk.change({**files, "variant": ""})

    @property
    def _for_this_group(self) -> Path:
        """Tasks made for another roster or course must not be handed out."""
        inputs = self._desk.inputs
        files = [path and read_bytes(path) for path in map(inputs.path, ("roster", "course"))]
        options = (inputs.options.get(key) for key in ("law", "variant"))
        return self.folder / f"documents-{digest(files, inputs.course().name, *options)}"

    def _roster(self) -> Path:
        if roster := self._desk.inputs.path("roster"):
            return roster
        raise InputError(Message("desk.no_roster"))


def _without_place(note: Message) -> Message:
    """So that one line names everyone whom it concerns."""
    cause = dict(note.parameters).get("cause") if note.key == "file.at" else note
    return reworded(cause if isinstance(cause, Message) else note, "desk")
