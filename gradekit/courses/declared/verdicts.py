"""Decisions are judged by their conditions, never by equality with the reference."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gradekit.core.messages import Message
from gradekit.core.quantities import Quantity, Vocabulary
from gradekit.core.workings import Workings
from gradekit.grading.checks import Item, disagreement
from gradekit.grading.entries import candidates
from gradekit.grading.results import Check
from gradekit.recognition.answers import Value


class Verdict(NamedTuple):
    share: float = 1.0
    """Of the points."""
    why: Sequence[Message] = ()
    """With the whole share, these are remarks."""


Condition = Callable[[Workings], Verdict]
MET = Verdict()


def failed(*why: Message) -> Verdict:
    return Verdict(0.0, why)


def halved(*why: Message) -> Verdict:
    return Verdict(0.5, why)


def out_of_range(quantity: Quantity, value: float, limits: Sequence[float]) -> list[Message]:
    """A negative size is a sign convention, unless the range has negative values."""
    low, high = map(float, limits)
    if low - 1e-9 <= (abs(value) if low >= 0 else value) <= high + 1e-9:
        return []
    facts = {"symbol": quantity.symbol, "value": float(value), "low": low, "high": high}
    return [Message("mark.out_of_range", **facts)]


def judged(item: Item, verdict: Verdict) -> Check:
    if verdict.share == 1:
        return replace(item.right(), messages=(*item.right().messages, *verdict.why))
    return item.check("partial" if verdict.share else "wrong", verdict.share, *verdict.why)


def check_design(
    item: Item,
    members: Sequence[Quantity],
    values: Sequence[Value],
    ranges: Mapping[str, Sequence[float]],
    verdict: Callable[[], Verdict],
) -> Check:
    """`verdict` is asked for only when every member is stated, and is a size that can be."""
    stated = {member: given for member in members if (given := candidates(values, member.key))}
    if not stated:
        return item.missing()
    absent = tuple(member.symbol for member in members if member not in stated)
    absurd = [
        why
        for q, given in stated.items()
        for why in out_of_range(q, given[-1].number, ranges[q.key])
    ]
    if absurd:
        check = judged(item, failed(*absurd))
    elif absent:
        check = item.check("missing", 0.0, Message("mark.design_incomplete", symbols=absent))
    else:
        check = judged(item, verdict())
    doubts = (doubt for q, given in stated.items() for doubt in disagreement(q, given[-1], given))
    return replace(
        check, cells=tuple(given[-1].cell for given in stated.values()), doubts=(*doubts,)
    )


def with_condition(check: Check, condition: Condition, ways: Sequence[Workings]) -> Check:
    """A rightly computed result may still break its condition. The last way is the truth."""
    if check.status not in ("correct", "follow_through"):
        return check
    # What only follows from a slip is judged by the true value, so the slip is charged once.
    ways = ways if check.status == "correct" else ways[-1:]
    verdict = max((condition(w) for w in ways), key=lambda each: each.share)
    if verdict == MET:
        return check
    item = Item(check.id, check.quantity, check.section, check.max_points)
    return replace(judged(item, verdict), cells=check.cells, curve=check.curve)


def in_plain_words(check: Check, w: Workings, unstated: Collection[str], of: Vocabulary) -> Check:
    """Some wrong answers have no expected number that would mean anything."""
    if not check.has_wrong_values or check.diagnosis:
        return check
    quantity = check.quantity
    if absent := tuple(of[key].symbol for key in unstated if key in w.sources(quantity.key)):
        why = Message("mark.rests_on_unstated", symbols=absent)
        return replace(check, messages=(why,), expected=(), curve=None)
    if quantity.among:
        why = Message(f"{of.course}.not_{quantity.key}")
        return replace(check, messages=(why,), expected=(), unexplained=())
    return check
