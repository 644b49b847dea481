"""How a course describes the marking of one quantity."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Tolerance
from gradekit.core.workings import Workings
from gradekit.mechanics.arrays import Array

Givens = Mapping[str, Any]
Change = Callable[[Workings], Workings]


@dataclass(frozen=True, eq=False)
class Reading:
    """A way of writing a whole column that is as right as the reference's."""

    factor: float | Array = 1.0
    """The student's numbers are the reference's times this."""
    givens: Givens = field(default_factory=dict)
    """Once a column has shown these, they hold for the rest of its section."""
    unsigned: bool = False
    only_without_unit: bool = False


PLAIN, REVERSED, UNSIGNED = Reading(), Reading(-1.0), Reading(unsigned=True)


def either_sign(name: str, *readings: Reading) -> tuple[Reading, ...]:
    """Each reading with the given of this name as 1 and as −1."""
    return tuple(
        replace(each, givens={name: sign, **each.givens}) for sign in (1, -1) for each in readings
    )


@dataclass(frozen=True)
class Guess:
    """A slip, and the workings of someone who made it."""

    diagnosis: str
    message: Message
    change: Change


def guess(diagnosis: str, change: Change, **details: object) -> Guess:
    return Guess(diagnosis, Message(f"slip.{diagnosis}", **details), change)


Slip = Callable[[Workings, str, Array], Iterable[Guess]]
"""From the workings, a key and the student's column, the slips worth trying."""
Distance = Callable[[Array, Array, Tolerance, Workings], Array]
"""From given and expected numbers, how many tolerances apart they are."""


def plain_distance(given: Array, expected: Array, tolerance: Tolerance, _: Workings) -> Array:
    least = max(tolerance.absolute, 1e-9)
    allowed = np.maximum(least, tolerance.relative * np.abs(expected))
    distance: Array = np.abs(given - expected) / allowed
    return distance


def turn_distance(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
    """For angles in degrees, where 360 is 0."""
    nearest = given - 360 * np.clip(np.round((given - expected) / 360), -1, 1)
    return plain_distance(nearest, expected, tolerance, w)


@dataclass(frozen=True)
class Rule:
    readings: tuple[Reading, ...] = (PLAIN,)
    alternatives: tuple[Givens, ...] = ({},)
    """Each cell may follow any of these on its own."""
    slips: tuple[Slip, ...] = ()
    distance: Distance = plain_distance
    free_where_points_repeat: bool = False
    """It rests on neighbouring rows, so anything goes at the ends and at a repeated point."""
    optional_rows: tuple[int, ...] = ()
    """They earn nothing, and are not missed."""
    implies: Callable[[Workings, Workings], Givens] | None = None
    """From the workings without and with the student's column, what else that column changes."""


def rows_shifted(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def shifted(step: int) -> Change:
        def change(w: Workings) -> Workings:
            column = np.roll(w[key], step)
            vacated = 0 if step > 0 else -1
            column[vacated] = np.nan_to_num(given[vacated])
            return w.given(**{key: column})

        return change

    yield Guess("rows_shifted", Message("slip.rows_down"), shifted(1))
    yield Guess("rows_shifted", Message("slip.rows_up"), shifted(-1))


def radians_for_degrees(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("radians_for_degrees", lambda w: w.given(**{key: np.radians(w[key])}))
