"""A reference solution's numbers, for JSON and for the terminal."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.mechanics.arrays import Array
from gradekit.reports.terminal import Comparison, Figure

DECIMALS = 8


def as_json(answers: Mapping[str, float | Array]) -> dict[str, Any]:
    # Adding zero turns −0.0 into 0.0.
    return {key: (np.round(answer, DECIMALS) + 0.0).tolist() for key, answer in answers.items()}


def value_table(
    values: Mapping[str, float], vocabulary: Vocabulary, conclusions: Sequence[Message]
) -> Comparison:
    rows = [
        (Message(f"{vocabulary.course}.result.{key}"), [Figure(value, vocabulary[key].decimals)])
        for key, value in values.items()
    ]
    return Comparison([Message("column.value")], rows, conclusions)
