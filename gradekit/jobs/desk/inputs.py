"""The works, the roster and the course that a desk marks with. All lie in its own folder."""

import re
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.core.output import long_path
from gradekit.core.people import Student
from gradekit.courses.course import Course
from gradekit.courses.registry import DEFAULT, course_names, load_course
from gradekit.files.archives import LITTER, InputFile
from gradekit.group.assessment import Known
from gradekit.group.collection import collect
from gradekit.group.desk_files import COPIES, DESK, WORKS, drops_in, with_dropped
from gradekit.group.memory import Memory, recall
from gradekit.jobs.checks import known_from
from gradekit.jobs.course_files import portable_lines
from gradekit.jobs.group_options import found_again, is_path, remember_path

_PATHS = ("source", "roster", "course")
_GIVEN = f"{DESK}/given"
"""It has a folder for each roster or course file that was uploaded."""


class Inputs:
    def __init__(self, out: Path) -> None:
        self.out = out
        self.memory: Memory = recall(long_path(out))
        self._own_folders = re.compile(re.escape(str(out / DESK)) + r"(?:[/\\][\w-]+){2}[/\\]")

    @property
    def options(self) -> Mapping[str, str]:
        return self.memory.options

    def copy_in(self, staging: Path) -> list[Message]:
        """What `grade` read elsewhere is copied, so that no page reaches outside the folder.

        An earlier copy serves for what is no longer there. The notes are on what was left out.
        """
        notes: list[Message] = []
        for key in (key for key in _PATHS if key in self.options and is_path(key, self.options)):
            found = found_again(key, self.memory, self.out)
            if found is None or self.holds(found):
                continue
            (draft := staging / key).mkdir()
            notes += self._copy(key, found, draft / (found.name or key))
            shutil.rmtree(long_path(self.out / COPIES / key), ignore_errors=True)
            (self.out / COPIES).mkdir(parents=True, exist_ok=True)
            draft.replace(self.out / COPIES / key)
        return notes

    def path(self, key: str) -> Path | None:
        """None where no file was given for this option."""
        if key not in self.options or not is_path(key, self.options):
            return None
        from_here = self.options.get(f"{key}_from_here")
        own = [self.out / from_here] if from_here else []
        for path in (*(self.out / COPIES / key).glob("*"), *own):
            if self.holds(path):
                return path
        raise InputError(Message(f"desk.lost_{key}", file=self.options[key]))

    @property
    def course_name(self) -> str:
        """As `--course` would take it."""
        return str(self.path("course") or self.options.get("course", DEFAULT))

    def course(self) -> Course:
        law = self.options.get("law")
        return load_course(self.course_name, int(law) if law else None)

    def known(self, course: Course) -> Known:
        return known_from(course, self.options.get("variant"), Student(), self.path("roster"))

    def files(self, resources: ExitStack) -> list[InputFile]:
        source = self.path("source")
        own = collect(source, self.out, resources) if source else []
        return with_dropped(own, self.out, resources)

    def change(self, changes: Mapping[str, str | Path]) -> None:
        """An empty value withdraws an option. Nothing changes unless the whole can be loaded."""
        before = self.memory.options
        self.memory.options = dict(before)
        replaced = [key for key in _PATHS if key in changes]
        try:
            for key, value in changes.items():
                for name in (key, f"{key}_from_here"):
                    self.memory.options.pop(name, None)
                if isinstance(value, Path):
                    remember_path(key, value, self.memory, self.out)
                elif value:
                    self.memory.options[key] = value
            self._check(changes)
            self.memory.save(self.out)
        except InputError:
            self.memory.options = before
            raise
        else:
            for key in replaced:
                shutil.rmtree(long_path(self.out / COPIES / key), ignore_errors=True)
        finally:
            self._clear_unused()

    def adopt(self, file: Path) -> Path:
        """Moves an uploaded roster or course file in, with the rest of its folder."""
        (self.out / _GIVEN).mkdir(parents=True, exist_ok=True)
        return file.parent.replace(self.out / _GIVEN / secrets.token_hex(4)) / file.name

    def add_works(self, folder: Path) -> None:
        number = max((int(drop.name) for drop in drops_in(self.out)), default=0) + 1
        (self.out / WORKS).mkdir(parents=True, exist_ok=True)
        folder.replace(self.out / WORKS / str(number))

    def without_folders(self, text: str) -> str:
        """The instructor knows a roster by its name, and not by where its copy is kept."""
        return self._own_folders.sub("", text)

    def holds(self, path: Path) -> bool:
        """It is in the results folder, and no link leads out."""
        return path.resolve().is_relative_to(self.out.resolve()) and path.exists()

    def _check(self, changes: Mapping[str, str | Path]) -> None:
        course_file, roster = changes.get("course"), changes.get("roster")
        if isinstance(course_file, str) and course_file not in course_names():
            raise InputError(Message("course.unknown", course=course_file, known=course_names()))
        law = self.options.get("law")
        course = load_course(course_file or self.course_name, int(law) if law else None)
        font = course.settings.get("drafting_font") if course_file else None
        if font and not self.holds(Path(font)) and not self._is_made_here(course_file):
            raise InputError(Message("desk.font_outside"))
        known_from(course, self.options.get("variant"), Student(), Path(roster) if roster else None)

    def _is_made_here(self, course_file: str | Path | None) -> bool:
        return not Path(course_file or "").is_relative_to(self.out / _GIVEN)

    def _clear_unused(self) -> None:
        used = {(self.out / self.options.get(f"{key}_from_here", "")).parent for key in _PATHS}
        for folder in set((self.out / _GIVEN).glob("*")) - used:
            # Variants that were made from a course file still name the font beside it.
            if not any(folder.glob("*.[tT][tT][fF]")):
                shutil.rmtree(folder, ignore_errors=True)

    def _copy(self, key: str, found: Path, copy: Path) -> Iterator[Message]:
        def left_out(folder: str, names: list[str]) -> list[str]:
            return [
                name
                for name in names
                if LITTER.search(name)
                or (
                    (path := Path(folder, name)).is_dir()
                    and (path.is_symlink() or path.samefile(self.out))
                )
            ]

        try:
            if found.is_dir():
                shutil.copytree(long_path(found), long_path(copy), ignore=left_out)
            else:
                shutil.copy2(found, copy)
        except shutil.Error as error:
            for file, _, cause in error.args[0]:
                yield Message("file.unreadable", file=file, cause=cause)
        if key == "course":
            with suppress(InputError):
                copy.write_text("\n".join(portable_lines(found, load_course(found))), "utf-8")
