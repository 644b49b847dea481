"""How a course describes the marking of one quantity."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field, replace
from functools import cached_property
from operator import methodcaller
from typing import Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Tolerance
from gradekit.core.workings import Formula, Workings
from gradekit.mechanics.arrays import Array, middle
from gradekit.records import entity, record

_FIT_STEPS = 10
_MISTYPED_BY = 12
"""A slipped decimal point is the furthest that a mistyped datum goes."""

Givens = Mapping[str, Any]
Change = Callable[[Workings], Workings]


@entity
class Reading:
    """A way of writing a whole column that is as right as the reference's."""

    factor: float | str = 1.0
    """The student's numbers are the reference's times this, or times the formula of this key."""
    givens: Givens = field(default_factory=dict)
    """Once a column has shown these, they hold for the rest of its section."""
    unsigned: bool = False


PLAIN, REVERSED, UNSIGNED = Reading(), Reading(-1.0), Reading(unsigned=True)


def either_sign(name: str, *readings: Reading) -> tuple[Reading, ...]:
    """Each reading with the given of this name as 1 and as −1."""
    return tuple(
        replace(each, givens={name: sign, **each.givens}) for sign in (1, -1) for each in readings
    )


@record
class Guess:
    """A slip, and the workings of someone who made it."""

    diagnosis: str
    message: Message
    change: Change
    datum: str = ""
    """The datum of the task that it takes as mistyped."""
    outdated: str = ""
    """The decision that it takes the column to have an earlier value of."""


def guess(diagnosis: str, change: Change, **details: object) -> Guess:
    return Guess(diagnosis, Message(f"slip.{diagnosis}", **details), change)


Slip = Callable[[Workings, str, Array], Iterable[Guess]]
"""From the workings, a key and the student's column, the slips worth trying."""
Distance = Callable[[Array, Array, Tolerance, Workings], Array]
"""From given and expected numbers, how many tolerances apart they are."""


def plain_distance(given: Array, expected: Array, tolerance: Tolerance, _: Workings) -> Array:
    least = max(tolerance.absolute, 1e-9)
    allowed = (
        np.maximum(least, tolerance.relative * np.abs(expected)) if tolerance.relative else least
    )
    distance: Array = np.abs(given - expected) / allowed
    return distance


def turn_distance(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
    """For angles in degrees, where 360 is 0."""
    nearest = given - 360 * np.rint((given - expected) / 360).clip(-1, 1)
    return plain_distance(nearest, expected, tolerance, w)


@record
class Rule:
    readings: tuple[Reading, ...] = (PLAIN,)
    alternatives: tuple[Givens, ...] = ({},)
    """Each cell may follow any of these on its own."""
    slips: tuple[Slip, ...] = ()
    distance: Distance = plain_distance
    free_rows: str = ""
    """For what rests on neighbouring rows: the key of the rows that lack a neighbour. Anything goes
    there, and at a repeated point."""
    optional_rows: tuple[int, ...] = ()
    """They earn nothing, and are not missed."""
    implies: Callable[[Workings, Workings], Givens] | None = None
    """From the workings without and with the student's column, what else that column changes."""
    differs_by_section: bool = False
    """Each section has a formula of its own for it."""
    truer: str = ""
    """A formula that is nearer the truth than the manual's. Any value between the two is right."""
    reveals: tuple[str, ...] = ()
    """The decisions that it gives away, the most telling first."""
    recover: Callable[[Workings, Array], Iterable[Givens]] | None = None
    """From a column, the decisions that may have given it. Else the work's numbers are tried."""

    @cached_property
    def ways(self) -> list[Givens]:
        """The givens under which a whole column may have been computed."""
        return list({tuple(each.givens.items()): each.givens for each in self.readings}.values())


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


def inverse_function_lost(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    """An angle's tangent or sine stands for it, turned into degrees or not."""

    def using(function: Callable[[Array], Array], scale: float) -> Change:
        return lambda w: w.given(**{key: scale * function(np.radians(w[key]))})

    for name, function in (("tg", np.tan), ("sin", np.sin)):
        for scale in (180 / np.pi, 1.0):
            yield guess("inverse_function_lost", using(function, scale), function=name)


def fit_given(w: Workings, name: str, key: str, given: Array, reach: float) -> float | None:
    """The value of a given with which the workings yield this column, within `reach` times its own.

    Newton's method on the median cell, so that a few stray cells do not pull it.
    """
    value = start = float(w[name])
    for _ in range(_FIT_STEPS if start > 0 else 0):
        here = np.atleast_1d(w.given(**{name: value})[key])
        slope = (np.atleast_1d(w.given(**{name: value * (1 + 1e-5)})[key]) - here) / (value * 1e-5)
        steepness, is_finite = np.abs(slope), np.isfinite(given + slope)
        steep = steepness[is_finite & (steepness > 1e-12)]
        if not len(steep):
            return None
        step = middle(((given - here) / slope)[is_finite & (steepness >= middle(steep))])
        value = min(max(value + step, (value + start / reach) / 2), start * reach)
        if abs(step) < 2e-6 * value:
            return value
    return None


def wrong_datum(*names: str) -> Slip:
    """One of these data of the task was mistyped. People mistype into a short number."""

    def slip(w: Workings, key: str, given: Array) -> Iterable[Guess]:
        for name in (name for name in names if name in w.sources(key)):
            fitted = fit_given(w, name, key, given, _MISTYPED_BY)
            # Any one number fits some datum, so it must be a shorter one.
            typed = float(f"{fitted:.{3 if len(given) > 1 else 2}g}") if fitted else None
            if fitted and typed and abs(typed / fitted - 1) < 6e-4 and typed != w[name]:
                facts = {"name": Message(f"datum.{name}"), "value": typed, "right": float(w[name])}
                change = methodcaller("given", **{name: typed})
                yield Guess("wrong_datum", Message("slip.wrong_datum", **facts), change, name)

    return slip


def instead(diagnosis: str, **formulas: Formula) -> Slip:
    """A slip that computes these keys otherwise. It is tried on whatever follows from them."""

    def change(w: Workings) -> Workings:
        return w.given(**{key: formula(w) for key, formula in formulas.items()})

    def slip(w: Workings, key: str, given: Array) -> Iterable[Guess]:
        if key in formulas or not w.sources(key).isdisjoint(formulas):
            yield guess(diagnosis, change)

    return slip
