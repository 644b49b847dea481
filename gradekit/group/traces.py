"""What a work leaves that a copy of it would share. Each is short, and can be looked up."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from gradekit.core.messages import Message
from gradekit.grading.results import Check, Result
from gradekit.layout.pieces import Layout
from gradekit.recognition.answers import Submission
from gradekit.recognition.subject import Subject
from gradekit.recognition.work import Work

_MOST_MISTAKES = 12
"""Of one check's wrong numbers: enough to show a copy, and little to keep."""
_FEWEST_FORMULAS, _FEWEST_SENTENCES, _SHORTEST_SENTENCE = 5, 12, 6
_SHEET = re.compile(r"(?:'[^']*'|[\w.]+)!|\s")


@dataclass(frozen=True, slots=True)
class Traces:
    origin: Message | None = None
    """Why it seems to come from gradekit itself; its key is the sign's kind."""
    mistakes: Mapping[str, tuple[Message, list[tuple[int, float]]]] = field(default_factory=dict)
    """By check id: its title, and the row and the value of wrong numbers that no slip explains."""
    likeness: Mapping[str, str] = field(default_factory=dict)
    """By what it is of: the «formulas», the «text» or the «bytes»."""


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:16]


def mistakes_in(check: Check) -> list[tuple[int, float]]:
    """Round numbers are left out: anyone may type 0 or 40."""
    numbers = ((row, float(f"{number:.4g}")) for row, number in check.unexplained)
    return [(row, number) for row, number in numbers if round(number, 3) % 0.5 > 0][:_MOST_MISTAKES]


def likeness_of(work: Work, result: Result, subject: Subject, content: str) -> dict[str, str]:
    """`content` is a digest of its bytes. Bare answers that are right are alike by nature."""
    layout = work.content if isinstance(work.content, Layout) else None
    is_bare = layout is None or not any(grid.name or grid.is_note for grid in layout.grids)
    found = {"bytes": content} if work.student.name or not is_bare else {}
    if layout is None or result.submission is None or not result.score:
        return found if result.score else {}
    formulas = set(_formulas(result.submission, subject, is_form=work.is_form))
    if len({key for key, *_ in formulas}) >= _FEWEST_FORMULAS:
        found["formulas"] = digest(sorted(formulas))
    sentences = set(_sentences(layout, [work.student.surname, result.student.surname]))
    if len(sentences) >= _FEWEST_SENTENCES:
        found["text"] = digest(sorted(sentences))
    return found


def _formulas(
    found: Submission, subject: Subject, *, is_form: bool
) -> Iterator[tuple[str, tuple[int, int], str]]:
    """A copy may be refitted to another variant. In the blank, all must agree: it sets places."""
    blocks = [block for _, block in sorted(found.blocks.items(), key=lambda item: item[0] or 0)]
    fullest = sorted(blocks, key=lambda block: -len(block.columns))
    for column in (
        column for block in (blocks if is_form else fullest[:1]) for column in block.columns
    ):
        if column.source and (is_form or not subject.rules[column.key].differs_by_section):
            places, grid = column.source.places, column.source.grid
            for place in (places[len(places) // 4], places[-len(places) // 4]):
                if formula := grid.typed_formula(place):
                    yield column.key, place, _SHEET.sub("", formula)


def _sentences(layout: Layout, surnames: Iterable[str]) -> Iterator[str]:
    """Without their numbers, which follow the variant."""
    own = [surname for surname in surnames if surname]
    for text in layout.texts:
        if text.grid.is_prose(text.place) and not any(name in text.text for name in own):
            words = re.findall(r"[а-яёa-z]{3,}", text.text.lower())
            yield from [" ".join(words)] * (len(words) >= _SHORTEST_SENTENCE)
