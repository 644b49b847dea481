"""A submission's blocks sorted into the sections that the variant has."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import permutations

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.grading.entries import column_entries
from gradekit.grading.results import Check
from gradekit.grading.section_answers import SectionAnswers, unplaced
from gradekit.mechanics.arrays import Array
from gradekit.submissions.answers import Block, Column, Value

_FEWEST_CELLS = 5
_SURE = 0.8


@dataclass
class Sorted:
    sections: dict[int, SectionAnswers]
    strangers: dict[int, SectionAnswers] = field(default_factory=dict)
    """Sections that the variant does not have."""
    loose_values: list[Value] = field(default_factory=list)
    """Values under no section's label, such as a summary of the chosen one."""
    notes: list[Message] = field(default_factory=list)
    doubts: list[Message] = field(default_factory=list)


def sort_blocks(
    blocks: Sequence[Block],
    vocabulary: Vocabulary,
    references: Mapping[int, Callable[[str], Array]],
    mark: Callable[[int, SectionAnswers], Sequence[Check]],
) -> Sorted:
    """`references` gives each section's columns by key; `mark` tries answers as a section's."""
    any_reference = next(iter(references.values()))
    nothing = SectionAnswers(any_reference(vocabulary.axis))
    result = Sorted(dict.fromkeys(references, nothing))
    blocks = [_with_known_columns(block, any_reference, nothing.axis, result) for block in blocks]
    named = {block.section for block in blocks} - {None}
    # «Закон 1», «Закон 2»… may count the student's laws rather than name them.
    counts = named == set(range(1, len(named) + 1)) and not named <= set(references)
    pending = []
    for block in blocks:
        if block.section is not None and block.section in references and not counts:
            result.sections[block.section] = result.sections[block.section].joined(block)
        else:
            pending.append(block)
    for block in sorted(pending, key=lambda block: -len(block.columns) - len(block.values)):
        section = _recognise(block, result.sections, vocabulary, mark)
        if section is not None:
            result.sections[section] = result.sections[section].joined(block)
            result.notes.append(
                Message(f"{vocabulary.course}.recognised", place=block.place, section=section)
            )
        elif block.section is not None:
            result.strangers[block.section] = result.strangers.get(block.section, nothing).joined(
                block
            )
        elif any(len(column.cells) >= _FEWEST_CELLS for column in block.columns):
            result.doubts.append(Message(f"{vocabulary.course}.unrecognised", place=block.place))
        else:
            result.loose_values += block.values
    _share_out_series(result, references, vocabulary)
    result.doubts += unplaced(result.sections.values())
    return result


def _share_out_series(
    result: Sorted, references: Mapping[int, Callable[[str], Array]], vocabulary: Vocabulary
) -> None:
    """A comparison table whose headers were not understood has a number for each section."""
    keys = dict.fromkeys(value.key for value in result.loose_values)
    series = [[v for v in result.loose_values if v.key == key and not v.firm] for key in keys]
    series = [row for row in series if len(row) == len(references)]
    if len(series) < 2:
        return

    def misfit(order: Sequence[int]) -> float:
        return sum(
            abs(abs(v.number) - abs(float(references[section](v.key))))
            for row in series
            for v, section in zip(row, order, strict=True)
        )

    listed = tuple(references)
    best = min(permutations(listed), key=misfit)
    order = best if misfit(best) < misfit(listed) / 2 else listed
    for section, values in zip(order, zip(*series, strict=True), strict=True):
        result.sections[section] = result.sections[section].joined(Block(section, "", values, ()))
        result.loose_values = [value for value in result.loose_values if value not in values]
        result.notes.append(
            Message(f"{vocabulary.course}.recognised", place=values[0].cell, section=section)
        )


def gather(
    blocks: Sequence[Block], reference: Callable[[str], Array], axis: Array
) -> tuple[SectionAnswers, list[Message]]:
    """All the answers of a course that has no sections, with notes on how they were read."""
    answers, result = SectionAnswers(axis), Sorted({})
    for block in blocks:
        answers = answers.joined(_with_known_columns(block, reference, axis, result))
    return answers, result.notes


def _recognise(
    block: Block,
    sections: Mapping[int, SectionAnswers],
    vocabulary: Vocabulary,
    mark: Callable[[int, SectionAnswers], Sequence[Check]],
) -> int | None:
    """The section that the block's columns fit better than any other, one of them surely."""
    telling = {c.keys[0] for c in block.columns if len(c.cells) >= _FEWEST_CELLS} - {
        vocabulary.axis
    }
    if not telling:
        return None
    fits = []
    for section, known in sections.items():
        trial = SectionAnswers(known.axis, block.values or known.values, block.columns)
        curves = [
            c.curve
            for c in mark(section, trial)
            if c.curve and c.quantity.key in telling and c.status != "follow_through"
        ]
        shares = [
            1 - curve.wrong.sum() / max(np.sum(~np.isnan(curve.given)), 1)
            for curve in curves
            if not np.isnan(curve.given).all()
        ]
        sure = [share for share in shares if share >= _SURE]
        # Where the label names another section, one lucky column is not enough to overrule it.
        if sure and (block.section is None or len(sure) > len(telling) / 2):
            fits.append((sum(sure), section))
    fits.sort(reverse=True)
    return fits[0][1] if fits and (len(fits) == 1 or fits[0][0] > fits[1][0]) else None


def _with_known_columns(
    block: Block, reference: Callable[[str], Array], axis: Array, result: Sorted
) -> Block:
    """Give each column whose symbol was lost the quantity that its numbers are nearest to."""

    def known(column: Column) -> Column:
        if len(column.keys) == 1:
            return column
        given = np.abs(column_entries([column], axis).column)
        key = min(column.keys, key=lambda key: np.nansum(np.abs(given - np.abs(reference(key)))))
        lost = Message("mark.lost_symbols")
        result.notes += [lost] if "?" in column.header and lost not in result.notes else []
        return replace(column, keys=(key,))

    return replace(block, columns=tuple(map(known, block.columns)))
