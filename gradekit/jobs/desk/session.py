"""A results folder kept open: it marks what is added, and keeps every output up to date."""

import os
import secrets
import shutil
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from gradekit.core.messages import InputError, Language, Message
from gradekit.core.output import folder_error, long_path, safe_path, write_files
from gradekit.core.pool import Pool
from gradekit.core.staging import staging_in
from gradekit.files.folders import read_bytes
from gradekit.group.desk_files import drops_in, items_in
from gradekit.group.journal import NAME as JOURNAL
from gradekit.group.journal import Ruling, read_journal, write_journal
from gradekit.group.outcome import Outcome
from gradekit.group.overrides import override_files
from gradekit.group.traces import digest
from gradekit.jobs.desk.background import Background
from gradekit.jobs.desk.inputs import Inputs
from gradekit.jobs.group_marking import MarkedGroup, Marker, Progress
from gradekit.jobs.group_output import publish
from gradekit.jobs.group_settling import Settled, read_decisions, settle

_QUIET_SECONDS = 1.5
"""Outputs are written again once decisions pause for so long."""


class Desk:
    """Threads share it. One that reads or changes the group holds `lock`."""

    def __init__(self, out: Path, staging: Path, pool: Pool) -> None:
        self.out, self.pool, self._staging = out, pool, staging
        self.lock = threading.RLock()
        self.inputs = Inputs(out)
        self.marking, self.making = Background(), Background()
        """Of the works, and of handouts."""
        self.group: MarkedGroup | None = None
        self.copy_notes: list[Message] = []
        self.output_notes: list[Message] = []
        self._settled: Settled | None = None
        self._decisions_seen: object = None
        self._outputs: dict[str, Path] | None = None
        self._archives = ExitStack()
        self._timer = threading.Timer(0, lambda: None)

    def begin(self, changes: Mapping[str, str | Path]) -> None:
        """`changes` are the options that the command was given."""
        if changes:
            self.inputs.change(changes)

        def job(progress: Progress) -> None:
            self.copy_notes = self.inputs.copy_in(self._staging)
            self._mark(progress)

        self._start(job)

    def change(self, changes: Mapping[str, str | Path], works: Path | None = None) -> None:
        """New options, and a folder of works to move in. Then the group is marked."""
        with self.lock:
            options = self.inputs.options
            differing = {k: v for k, v in changes.items() if v != options.get(k, "")}
            if differing:
                self.inputs.change(differing)
                self.group = None
            if works:
                self.inputs.add_works(works)
            self._start(self._mark)

    def use_as_option(self, outcome: Outcome) -> None:
        """A roster or a course file that came among the works."""
        with self.lock, self.scratch() as folder:
            if self.group and (key := option_in(outcome)):
                copy = folder / key / safe_path(outcome.file).name
                write_files({copy: self.group.files[outcome.index].read()})
                withdrawn = {"law": "", "variant": ""} if key == "course" else {}
                self.change({key: self.inputs.adopt(copy), **withdrawn})

    def mark_afresh(self) -> None:
        with self.lock:
            self.group = None
            self._start(self._mark)

    def remove_dropped(self, drop_name: str, name: str) -> None:
        """One file or folder of a drop, or with no name all of it."""

        def job(progress: Progress) -> None:
            self._archives.close()
            for drop in (each for each in drops_in(self.out) if each.name == drop_name):
                items = items_in(drop)
                named = [item for item in items if item.name == name] if name else items
                for path in [drop] if named == items else named:
                    is_folder = path.is_dir() and not path.is_symlink()
                    (shutil.rmtree if is_folder else os.remove)(long_path(path))
            self._mark(progress)

        self._start(job)

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """A folder from which what is moved into the results keeps ordinary rights."""
        (folder := self._staging / secrets.token_hex(4)).mkdir()
        try:
            yield folder
        finally:
            shutil.rmtree(long_path(folder), ignore_errors=True)

    def current(self) -> Settled | None:
        """None until there are works. overrides.csv may have been edited at any moment."""
        with self.lock:
            if self.group and self._decisions_seen != self._decisions_now():
                self._settle(lambda *_: None)
                self.marking.fault = None
            return self._settled

    def record(self, change: Callable[[list[Ruling]], list[Ruling]]) -> None:
        """The journal is on disk when this returns."""
        with self.lock:
            write_journal(self.out, change(read_journal(self.out)))
            self.current()

    def outputs(self) -> dict[str, Path]:
        """With every decision so far in them."""
        with self.lock:
            settled = self.current()
            if self._outputs is None and settled and self.group:
                try:
                    self._outputs, self.output_notes = publish(
                        settled.book, self.group.marker, self.inputs.memory, self.out
                    )
                except OSError as error:
                    raise folder_error(self.out, error) from error
            return self._outputs or {}

    def close(self) -> None:
        self._timer.cancel()
        if not self.marking.is_running:
            self._write_outputs()
        self.pool.close()
        self.marking.close()
        self.making.close()
        with self.lock:
            self._timer.cancel()
            self.group = None
            self._archives.close()

    def _start(self, job: Callable[[Progress], None]) -> None:
        def locked(progress: Progress) -> None:
            with self.lock:
                try:
                    job(progress)
                except OSError as error:
                    raise folder_error(self.out, error) from error

        self.marking.start(locked)

    def _mark(self, progress: Progress) -> None:
        inputs, had_works = self.inputs, self._settled is not None
        group, self.group, self._settled, self._outputs = self.group, None, None, None
        self._archives.close()
        files = inputs.files(self._archives)
        if not (files or had_works):
            return
        group = group or MarkedGroup(self._marker(), self.pool)
        group.mark_files(files, progress)
        self.group, self._decisions_seen = group, None
        self._settle(progress)
        self.outputs()

    def _marker(self) -> Marker:
        course, options = self.inputs.course(), self.inputs.options
        lang: Language = "en" if options.get("lang") == "en" else "ru"
        return Marker(course, self.inputs.known(course), self._staging, lang, "pdf" in options)

    def _settle(self, progress: Progress) -> None:
        assert self.group
        seen, memory = self._decisions_now(), replace(self.inputs.memory)
        decisions = read_decisions(self.out, self.group.marker.course.grade_scale)
        self._settled = settle(self.group, decisions, memory, progress)
        self.inputs.memory, self._decisions_seen, self._outputs = memory, seen, None
        self._timer.cancel()
        self._timer = threading.Timer(_QUIET_SECONDS, self._write_outputs)
        self._timer.start()

    def _write_outputs(self) -> None:
        try:
            self.outputs()
        except InputError as error:
            self.output_notes = [error.message]

    def _decisions_now(self) -> list[str]:
        """The form as gradekit wrote it holds no decision, so writing it changes nothing."""
        paths = [*override_files(self.out), *filter(Path.is_file, [self.out / JOURNAL])]
        digests = (digest(read_bytes(path)) for path in paths)
        return [each for each in digests if each != self.inputs.memory.form]


def option_in(outcome: Outcome) -> str:
    """The option that this file is fit for, if it is a roster or a course file."""
    error = outcome.result.error
    return {"kind.roster": "roster", "kind.course": "course"}.get(error.key, "") if error else ""


@contextmanager
def open_desk(out: Path, changes: Mapping[str, str | Path]) -> Iterator[Desk]:
    with staging_in(out) as staging, Pool() as pool:
        desk = Desk(out, staging, pool)
        try:
            desk.begin(changes)
            yield desk
        finally:
            desk.close()
