"""The instructor's lines, matched to students and to the works that they were made on."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from gradekit.core.messages import Message
from gradekit.core.people import Student
from gradekit.files.archives import SUFFIXES
from gradekit.grading.results import GradeScale
from gradekit.group.directory import Directory
from gradekit.group.memory import Memory
from gradekit.group.names import words_in
from gradekit.group.overrides import Line
from gradekit.group.roster import RosterEntry
from gradekit.group.sorting import Sorting, is_attempt
from gradekit.records import record


@record
class Decision:
    score: float | None = None
    grade: int | None = None
    accepts: bool = False
    comment: str = ""
    doubts: tuple[Message, ...] = ()
    """While there are any, it settles nothing."""

    @property
    def is_verdict(self) -> bool:
        return self.accepts or self.score is not None or self.grade is not None

    @property
    def is_stale(self) -> bool:
        return any(doubt.key in ("decision.stale", "decision.desk_stale") for doubt in self.doubts)

    def applied_to(self, computed: float | None, scale: GradeScale) -> float | None:
        """A grade alone moves the score to the nearest that earns it."""
        if self.score is not None or self.grade is None:
            return computed if self.score is None else self.score
        return scale.nearest_score(computed or 0.0, self.grade)


def name_key_of(student: Student) -> str:
    return " ".join(word.key for word in words_in(student.name))


class Decider:
    """Takes the lines of overrides.csv through one run, and keeps `memory` up to date."""

    def __init__(self, lines: Sequence[Line], memory: Memory) -> None:
        self._lines, self._memory = lines, memory
        self._by_student: dict[RosterEntry, list[Line]] = defaultdict(list)
        self._newly_given: set[RosterEntry] = set()
        self._known = memory.decisions, memory.comments, memory.works
        memory.decisions, memory.comments, memory.works = {}, {}, {}
        self.warnings: list[Message] = [fault for line in lines for fault in line.faults]

    def assign_files(self, sorting: Sorting) -> dict[str, str]:
        """A name beside a file gives it to that student, unless gradekit wrote the pair itself.

        The files so given, each with the key of its student.
        """
        owners = sorting.owners
        paths = _paths([*owners, *(each.file for each in sorting.left)])
        left = {each.file for each in sorting.left if is_attempt(each)}
        pairs = [[name_key_of(line.student), line.file] for line in self._lines]
        if self._memory.offered is None:
            # An earlier release wrote such pairs too, and kept no record of them.
            self._memory.offered = [p for p in pairs if left.isdisjoint(paths.get(p[1], ()))]
        offered = set(map(tuple, self._memory.offered))
        assignments: dict[str, RosterEntry] = {}
        for line, pair in zip(self._lines, pairs, strict=True):
            files = paths.get(line.file, [])
            entry = student_of(line.student, sorting.directory, [owners.get(f) for f in files])
            assigns = all(pair) and tuple(pair) not in offered
            if assigns and files and entry is None and not sorting.is_listed:
                entry = sorting.enter(RosterEntry(line.student, line.place))
            if assigns and entry and files:
                assignments |= dict.fromkeys(files, entry)
                self._newly_given.update([entry] * self._known[2].keys().isdisjoint(files))
            elif assigns and entry and not line.decides:
                self.warnings.append(Message("decision.no_file", place=line.place, file=line.file))
            if entry is None and files and (not assigns or not sorting.is_listed):
                entry = owners.get(files[0]) if not sorting.is_listed or not pair[0] else None
            if entry and line.decides:
                self._by_student[entry].append(line)
            elif entry is None and (line.decides or assigns):
                name = line.student.name or line.student.record_book or line.file
                is_known = not name or sorting.directory.find(line.student).people
                key = (
                    "decision.unmatched"
                    if is_known or not sorting.is_listed
                    else "decision.stranger"
                )
                self.warnings.append(Message(key, place=line.place, name=name))
        sorting.assign(assignments)
        return {file: key_of(entry) for file, entry in assignments.items()}

    def decision(self, entry: RosterEntry, files: Sequence[str], work: str) -> Decision | None:
        """`work` is a digest of what is marked now, and `files` are its files."""
        decisions, _, works = self._known
        keys = [key_of(entry)] if entry.student.name or entry.participant else []
        self._memory.works |= dict.fromkeys([*keys, *files], work)
        if not (lines := self._by_student.get(entry)):
            return None
        decision = self._merged(lines)
        said = repr((name_key_of(lines[0].student) or lines[0].file, *_content(decision)))
        seen = next((works[key] for key in (*keys, lines[0].file) if key in works), work)
        # A file may be assigned and decided on in one sitting.
        made_on = decisions.get(said, [work if entry in self._newly_given else seen])
        self._memory.decisions[said] = sorted({*self._memory.decisions.get(said, ()), *made_on})
        if work in made_on:
            return decision
        stale = Message(
            "decision.stale" if work else "decision.gone",
            place=lines[-1].place,
            name=entry.student.name,
        )
        self.warnings.append(stale)
        return replace(decision, doubts=(*decision.doubts, stale))

    def had_work(self, entry: RosterEntry) -> bool:
        """In the run before this one."""
        return bool(self._known[2].get(key_of(entry)))

    def _merged(self, lines: Sequence[Line]) -> Decision:
        """A later line adds to the earlier ones, and erases nothing."""
        marks = [line for line in lines if line.score is not None or line.grade is not None]
        # Of two files, the one saved later is the instructor's last word.
        marks = [line for line in marks if line.sheet == marks[-1].sheet]
        scores = [line.score for line in marks if line.score is not None]
        grades = [line.grade for line in marks if line.grade is not None]
        doubts = [fault for line in lines for fault in line.faults]
        if len(set(scores)) > 1 or len(set(grades)) > 1:
            doubts.append(Message("decision.conflict", places=tuple(line.place for line in marks)))
            self.warnings.append(doubts[-1])
        return Decision(
            next(reversed(scores), None),
            next(reversed(grades), None),
            any(line.accepts for line in lines),
            " ".join(dict.fromkeys(filter(None, self._comments(lines)))),
            tuple(doubts),
        )

    def _comments(self, lines: Sequence[Line]) -> Iterator[str]:
        for number, line in enumerate(lines):
            key = f"{name_key_of(line.student)}|{line.file}|{number}"
            comment = self._known[1].get(key, "") if line.comment is None else line.comment
            if line.comment is None:
                kind = "comment_restored" if comment else "comment_lost"
                self.warnings.append(Message(f"decision.{kind}", place=line.place, text=comment))
            self._memory.comments |= {key: comment} if comment else {}
            yield comment


def key_of(entry: RosterEntry) -> str:
    return f"{name_key_of(entry.student)}|{entry.student.book_key}|{entry.participant}"


def _content(decision: Decision) -> tuple[object, ...]:
    return decision.score, decision.grade, decision.accepts, decision.comment


def _paths(files: Sequence[str]) -> Mapping[str, list[str]]:
    """The files that a path stands for: itself, its only namesake, or an archive's members."""
    paths: dict[str, list[str]] = defaultdict(list)
    names: dict[str, list[str]] = defaultdict(list)
    for file in files:
        names[PurePosixPath(file).name].append(file)
        for folder in list(PurePosixPath(file).parents)[:-1]:
            paths[str(folder)].append(file)
            if folder.name.lower().endswith(SUFFIXES) and folder.name != str(folder):
                paths[folder.name].append(file)
    alone = {name: found for name, found in names.items() if len(found) == 1}
    return alone | paths | {file: [file] for file in files}


def student_of(
    named: Student, directory: Directory[RosterEntry], owners: Sequence[RosterEntry | None]
) -> RosterEntry | None:
    """A record book may have been spoilt, so the name alone is tried too."""
    for student in (named, Student(named.name)):
        fit = directory.find(student)
        people = [each for each in fit.people if each in owners] or fit.people
        if len(people) == 1 and fit.is_sure:
            return people[0]
    return None
