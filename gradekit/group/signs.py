"""Signs of borrowed work: a reason for the instructor to look, and never a proof."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from gradekit.core.messages import Message
from gradekit.group.outcome import Outcome
from gradekit.records import record

_SHOWN_CHECKS = 6


@record
class Sign:
    kind: str
    files: tuple[str, ...]
    students: tuple[str, ...]
    evidence: Message
    checks: tuple[str, ...] = ()


def find_signs(works: Sequence[tuple[str, Sequence[Outcome]]]) -> list[Sign]:
    """`works` has each student's name and files. Traces are looked up, and no pair is compared."""
    signs = [
        Sign(origin.key.removeprefix("sign."), (outcome.file,), (name,), origin)
        for name, outcomes in works
        for outcome in outcomes
        if (origin := outcome.traces.origin)
    ]
    for (kind, holders), shared in _shared(works).items():
        facts = tuple(file for _, file in holders), tuple(works[number][0] for number, _ in holders)
        if kind == "shared_mistake":
            evidence = Message("sign.shared_mistake", checks=(*shared.values(),)[:_SHOWN_CHECKS])
            signs.append(Sign(kind, *facts, evidence, tuple(shared)))
        else:
            signs.append(Sign(kind, *facts, next(iter(shared.values()))))
    return signs


_Holders = tuple[tuple[int, str], ...]
"""The number of each student, with a file."""
_Trace = tuple[str, str | tuple[int, float]]
"""What is alike, with its digest; or a check, with a row and a wrong number."""


def _shared(
    works: Sequence[tuple[str, Sequence[Outcome]]],
) -> dict[tuple[str, _Holders], dict[str, Message]]:
    holders: dict[_Trace, dict[int, str]] = defaultdict(dict)
    titles: dict[str, Message] = {}
    for number, (_, outcomes) in enumerate(works):
        for outcome in outcomes:
            titles |= {check: title for check, (title, _) in outcome.traces.mistakes.items()}
            for trace in _traces(outcome):
                holders[trace].setdefault(number, outcome.file)
    shared: dict[tuple[str, _Holders], dict[str, Message]] = defaultdict(dict)
    for (what, value), files in holders.items():
        if len(files) > 1 and isinstance(value, str):
            shared["same_file", tuple(files.items())][what] = Message(f"sign.same_{what}")
        elif len(files) > 1:
            evidence = Message("sign.number", value=value[1], check=titles[what])
            shared["shared_mistake", tuple(files.items())].setdefault(what, evidence)
    return shared


def _traces(outcome: Outcome) -> Iterator[_Trace]:
    for check, (_, numbers) in outcome.traces.mistakes.items():
        yield from ((check, each) for each in numbers)
    # Two works from gradekit itself are alike for that reason alone.
    yield from () if outcome.traces.origin else outcome.traces.likeness.items()
