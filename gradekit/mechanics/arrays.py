"""The array types of all the numerics.

numpy's own `isin`, `unique` and `median` load its masked arrays, which slows every start.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]


def among(values: Array | Sequence[float], known: Sequence[float] | set[float]) -> Mask:
    members = set(known)
    return np.array([value in members for value in np.asarray(values).tolist()], dtype=bool)


def every(mask: Mask) -> bool:
    """As `mask.all()`, which takes ten times as long over a short column."""
    return 0 not in mask.tobytes()


def middle(values: Array) -> float:
    """The median, or the upper of two."""
    return float(np.sort(values)[len(values) // 2])
