"""Rulings from the desk, laid over what overrides.csv says. The later word of the two counts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from gradekit.core.messages import Message
from gradekit.group.decisions import Decision, key_of, student_of
from gradekit.group.journal import Ruling
from gradekit.group.roster import RosterEntry
from gradekit.group.sorting import Sorting


def mark_of(typed: Decision | None) -> str:
    """What a ruling remembers of overrides.csv: the mark, and any cell that could not be read."""
    if typed is None:
        return ""
    unread = [value for doubt in typed.doubts for name, value in doubt.parameters if name == "text"]
    said = typed.score, typed.grade, typed.accepts, *unread
    return repr(said) if typed.is_verdict or unread else ""


class Rulings:
    def __init__(self, rulings: Sequence[Ruling], sorting: Sorting) -> None:
        self._rulings, self._sorting = rulings, sorting
        self._by_key: dict[str, list[RosterEntry]] = defaultdict(list)
        for entry in sorting.files:
            self._by_key[key_of(entry)].append(entry)
        self.marks: dict[RosterEntry, Ruling] = {}
        self.assignments: dict[str, Ruling] = {}
        self.warnings: list[Message] = []

    def assign_files(self, typed_owners: Mapping[str, str]) -> None:
        """`typed_owners` has the key of the student to whom overrides.csv gives each file."""
        sorting, owners = self._sorting, self._sorting.owners
        latest = {each.file: each for each in self._rulings if each.kind != "mark"}
        present = {*owners, *(each.file for each in sorting.left)}
        given: dict[str, RosterEntry] = {}
        for file, ruling in latest.items():
            if file not in present or typed_owners.get(file, ruling.over) != ruling.over:
                continue
            if ruling.kind == "set_aside":
                sorting.set_aside(file)
            elif entry := self._student(ruling, {}) or self._newcomer(ruling):
                given[file] = entry
            else:
                self.warnings.append(Message("decision.desk_unmatched", name=ruling.student.name))
                continue
            self.assignments[file] = ruling
        sorting.assign(given)
        self._match_marks(sorting.owners)

    def decision(self, entry: RosterEntry, work: str, typed: Decision | None) -> Decision | None:
        """`work` is a digest of what is marked now."""
        ruling = self.marks.get(entry)
        if ruling is None:
            return typed
        comments = [ruling.comment]
        if typed and typed.comment not in (ruling.over_comment, ruling.comment):
            comments.append(typed.comment)
        comment = " / ".join(filter(None, comments))
        if typed and mark_of(typed) not in ("", ruling.over):
            return replace(typed, comment=comment)
        decision = Decision(ruling.score, ruling.grade, ruling.accepts, comment)
        if decision.is_verdict and work != ruling.work:
            stale = Message("decision.desk_stale", name=entry.student.name or ruling.file)
            self.warnings.append(stale)
            return replace(decision, doubts=(stale,))
        return decision if decision != Decision() else None

    def _match_marks(self, owners: Mapping[str, RosterEntry]) -> None:
        unmatched: dict[str, None] = {}
        for ruling in (each for each in self._rulings if each.kind == "mark"):
            if entry := self._student(ruling, owners):
                self.marks[entry] = ruling
            else:
                unmatched[ruling.student.name or ruling.file] = None
        self.warnings += [Message("decision.desk_unmatched", name=name) for name in unmatched]

    def _student(self, ruling: Ruling, owners: Mapping[str, RosterEntry]) -> RosterEntry | None:
        """The roster may have come, or been changed, since the ruling."""
        then = RosterEntry(ruling.student, ruling.place, participant=ruling.participant)
        owner, same = owners.get(ruling.file), self._by_key.get(key_of(then), [])
        if owner in same:
            return owner
        if len(same) == 1 and (ruling.student.name or ruling.participant):
            return same[0]
        if same and (found := [entry for entry in same if entry.place == ruling.place]):
            return found[0]
        if not ruling.student.name:
            return owner
        return student_of(ruling.student, self._sorting.directory, [owner])

    def _newcomer(self, ruling: Ruling) -> RosterEntry | None:
        """A name that was typed in, and not chosen from the roster, has its file as its place."""
        if not ruling.student.name or (self._sorting.is_listed and ruling.place != ruling.file):
            return None
        entry = self._sorting.enter(RosterEntry(ruling.student, ruling.place))
        self._by_key[key_of(entry)].append(entry)
        return entry
