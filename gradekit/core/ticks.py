"""Round numbers for the axes of plots."""

import math


def round_step(least: float, steps: tuple[float, ...] = (1, 2, 5)) -> float:
    """The smallest of `steps` times a power of ten that is at least `least`.

    >>> round_step(0.3), round_step(20), round_step(51)
    (0.5, 20.0, 100.0)
    """
    decade = 10.0 ** math.floor(math.log10(least))
    return next(
        round(step * decade, 12) for step in (*steps, 10) if step * decade >= least * (1 - 1e-9)
    )


def ticks(low: float, high: float, most: int) -> list[float]:
    """Round numbers in about `most` steps, from `low` or under it to `high` or over it.

    >>> ticks(-3, 17, 4)
    [-5.0, 0.0, 5.0, 10.0, 15.0, 20.0]
    """
    step = round_step(max(high - low, 1e-6, abs(high) * 1e-6) / most)
    first = math.floor(low / step + 1e-6)
    last = max(math.ceil(high / step - 1e-6), first + 1)
    return [round(step * index, 12) for index in range(first, last + 1)]


def multiples(low: float, high: float, step: float) -> list[float]:
    return [
        round(step * n, 12)
        for n in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
    ]
