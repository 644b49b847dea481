"""Preferred numbers: series R40 of GOST 8032."""

import math

# fmt: off
_R40 = (
    100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280,
    300, 315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850,
    900, 950, 1000,
)
# fmt: on


def r40_floor(limit: float) -> float:
    """The largest R40 number that does not exceed a positive limit.

    >>> r40_floor(14.05), r40_floor(13.99), r40_floor(5)
    (14.0, 13.2, 5.0)
    """
    decade = 10.0 ** (math.floor(math.log10(limit)) - 2)
    sizes = (round(number * decade, 12) for number in _R40)
    return max(size for size in sizes if size <= limit * (1 + 1e-12))
