"""Questions for the oral defence, on the student's own design."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import BARE_UNITS
from gradekit.core.workings import Workings
from gradekit.recognition.answers import Section, Submission
from gradekit.recognition.subject import Subject

_COUNT = 3
_NOTICEABLE = 0.005


class Question(NamedTuple):
    text: Message
    answer: Message


def questions(
    subject: Subject, found: Submission, declared: Mapping[str, Mapping[str, Any]], turn: int
) -> tuple[Question, ...]:
    """`declared` is the course's table `defence`. `turn` gives students different ones."""
    section = _chosen(subject, found)
    workings, keys = _own(subject, found, section), list(declared)
    keys = keys[turn % len(keys) :] + keys[: turn % len(keys)]
    with np.errstate(all="ignore"):
        asked = (q for key in keys for q in _asked(subject, workings, section, key, declared[key]))
        return tuple(islice(asked, _COUNT))


def _chosen(subject: Subject, found: Submission) -> Section:
    choice = subject.vocabulary.section_choice
    chosen = [
        int(v.number) for v in found.choices if v.key == choice and v.number in subject.sections
    ]
    return next(
        iter([*chosen, *(s for s in found.blocks if s in subject.sections)]), subject.sections[0]
    )


def _own(subject: Subject, found: Submission, section: Section) -> Workings:
    """Signs are the student's convention, and a size far out of the usual is a misreading."""
    reference = subject.workings(section)
    values = found.blocks[section].values if section in found.blocks else []
    own = {}
    for value in (value for value in values[::-1] if value.key in subject.decisions):
        usual = reference[value.key]
        low, high = subject.ranges.get(value.key, (abs(usual) / 3, 3 * abs(usual)))
        if low <= abs(value.number) <= high:
            own[value.key] = math.copysign(value.number, usual)
    return reference.given(**own)


def _asked(
    subject: Subject, w: Workings, section: Section, key: str, entry: Mapping[str, Any]
) -> Iterator[Question]:
    vocabulary, changed, result = subject.vocabulary, entry["change"], entry["result"]
    if not _has(subject, [result, *entry.get("needs", ())]):
        return
    old = float(w[changed])
    new = old * entry["factor"]
    before, after = (float(np.abs(each[result]).max()) for each in (w, w.given(**{changed: new})))
    if not abs(after - before) > _NOTICEABLE * before or not math.isfinite(before + after):
        return
    text = Message(
        f"{vocabulary.course}.question.{key}", old=_short(old), new=_short(new), section=section
    )
    unit = vocabulary[result].unit
    facts = {"before": _short(before), "after": _short(after)}
    unit_name = "" if unit in BARE_UNITS else Message("group.unit", unit=Message(f"unit.{unit}"))
    yield Question(
        text, Message(f"group.{'rises' if after > before else 'falls'}", unit=unit_name, **facts)
    )


def _has(subject: Subject, keys: Sequence[str]) -> bool:
    return all(key in subject.rules or key in subject.decisions for key in keys)


def _short(number: float) -> float:
    return float(f"{abs(number):.4g}")
