"""Which of a student's files form the work, which are its versions, and which only come with it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gradekit.core.messages import Message
from gradekit.group.moodle import sender_of
from gradekit.group.outcome import Form, Outcome

_SAME_TIME = 1.0
"""Seconds. Files that were copied together differ by less."""


@dataclass
class Selection:
    counted: list[Outcome] = field(default_factory=list)
    """The leading file first."""
    older: list[Outcome] = field(default_factory=list)
    """Those of them whose answers a newer file gives again in part."""
    superseded: list[Outcome] = field(default_factory=list)
    attachments: list[Outcome] = field(default_factory=list)
    unread: list[Outcome] = field(default_factory=list)
    """They may hold answers that the work lacks, or newer ones."""

    def settled_by(self, joined: Outcome | None) -> Outcome:
        """`joined` is the counted files marked again, together. More files never cost points."""
        lead = self.counted[0]
        if joined and (len(self.counted) == 1 or joined.score >= lead.score):
            return joined
        self.attachments[:0], self.counted = self.counted[1:], [lead]
        return lead

    def doubts(self, work: Outcome) -> Iterator[Message]:
        """`work` is the counted files as they were marked."""
        everything = (*self.counted, *self.superseded, *self.attachments)
        for outcome in everything:
            if outcome.claim.doubt and (outcome.answers or outcome in self.counted):
                yield outcome.claim.doubt
        for outcome in self.unread:
            yield Message("group.unread", file=outcome.file)
        for outcome in (*self.superseded, *self.older):
            if outcome.score > work.score and not outcome.claim.doubt:
                yield Message("group.older_better", file=outcome.file, score=outcome.score)


def select(files: Sequence[Outcome]) -> Selection:
    selection, times = Selection(), _times(files)
    ranked = sorted(
        files,
        key=lambda each: (
            bool(each.answers and each.score),
            each.form is not None and each.is_submission,
            each.claim.doubt is None,
            each.form != "note",
            each.is_submission,
            times[each.index],
            each.score,
            each.modified,
        ),
        reverse=True,
    )
    given: dict[Form | None, int] = {}
    for outcome in ranked:
        _place(outcome, selection, given)
    lead = ranked[0] if ranked else None
    for outcome in ranked[1:]:
        is_empty = outcome.is_submission and not outcome.score and outcome not in selection.counted
        if lead and lead.score and is_empty:
            is_part = outcome.form is None and lead.is_incomplete
            if is_part or times[outcome.index] > times[lead.index]:
                selection.unread.append(outcome)
    return selection


def _times(files: Sequence[Outcome]) -> dict[int, float]:
    """Moodle's download has only its own time, so there the best version counts."""
    downloaded = max((each.modified for each in files if sender_of(each.file)), default=0.0)
    times, last = {}, float("-inf")
    for time, index in sorted(
        (downloaded if sender_of(f.file) else f.modified, f.index) for f in files
    ):
        times[index] = last = last if time - last < _SAME_TIME else time
    return times


def _place(outcome: Outcome, selection: Selection, given: dict[Form | None, int]) -> None:
    """`given` has the answers that the counted workbooks, and the counted notes, hold so far."""
    lead = selection.counted[0] if selection.counted else None
    held = given.get(outcome.form, 0)
    again, new = (outcome.answers & held).bit_count(), (outcome.answers & ~held).bit_count()
    if lead is None:
        place = selection.counted
    elif outcome.form is None or lead.form is None:
        place = selection.attachments
    elif not outcome.answers:
        # A title sheet or a page of conclusions means something only beside the rest.
        may_help = (lead.is_incomplete or not lead.answers) and outcome.claim.doubt is None
        is_joinable = "answers" not in (lead.form, outcome.form)
        place = selection.counted if may_help and is_joinable else selection.attachments
    elif (
        "answers" in (lead.form, outcome.form)
        or (again and again >= new)
        or (
            outcome.claim.doubt
            and not lead.claim.doubt
            and outcome.result.variant != lead.result.variant
        )
    ):
        place = selection.superseded
    else:
        place = selection.counted
        selection.older += [outcome] * (2 * again > held.bit_count())
    place.append(outcome)
    if place is selection.counted:
        given[outcome.form] = held | outcome.answers
