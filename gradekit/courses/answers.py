"""A reference solution's numbers, for JSON and for the terminal."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gradekit.core.messages import Message, catalogue
from gradekit.core.quantities import BARE_UNITS, Vocabulary
from gradekit.mechanics.arrays import Array

if TYPE_CHECKING:
    from gradekit.reports.terminal import Comparison

DECIMALS = 8


def as_json(answers: Mapping[str, float | Array]) -> dict[str, Any]:
    # Adding zero turns −0.0 into 0.0.
    return {key: (np.round(answer, DECIMALS) + 0.0).tolist() for key, answer in answers.items()}


def value_table(
    values: Mapping[str, float], vocabulary: Vocabulary, conclusions: Sequence[Message]
) -> "Comparison":
    from gradekit.reports.terminal import Comparison, Figure

    rows = [
        (_name_of(key, vocabulary), [Figure(value, vocabulary[key].decimals)])
        for key, value in values.items()
    ]
    return Comparison([Message("column.value")], rows, conclusions)


def _name_of(key: str, vocabulary: Vocabulary) -> Message:
    """Its line under `result` in the catalogue; failing that, its stage and its symbol."""
    name, quantity = f"{vocabulary.course}.result.{key}", vocabulary[key]
    if name in catalogue("en", vocabulary.course):
        return Message(name)
    has_unit = quantity.unit not in BARE_UNITS
    unit = Message("column.unit", unit=Message(f"unit.{quantity.unit}")) if has_unit else ""
    return Message(
        "column.in_part", part=Message(quantity.stage), symbol=quantity.symbol, unit=unit
    )
