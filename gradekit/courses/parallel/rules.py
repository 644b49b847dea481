"""What is accepted for each answer, and which slips are looked for in it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from gradekit.core.quantities import Tolerance
from gradekit.core.rules import (
    PLAIN,
    REVERSED,
    Guess,
    Rule,
    guess,
    inverse_function_lost,
    plain_distance,
    radians_for_degrees,
    rows_shifted,
)
from gradekit.core.workings import Workings
from gradekit.mechanics import sliders
from gradekit.mechanics.arrays import Array


def other_branch(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("other_branch", lambda w: w.given(spans=-w["spans"]))
    if key.startswith("q"):
        # The sign may be wrong in q alone, with the task's own formulas after it.
        yield guess("other_branch", lambda w: w.given(places=w["point"] + w["spans"]))


def coupling_ignored(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    """With J as the unit matrix from this answer on, or in this answer alone."""
    unit = np.eye(3)
    changes = {
        "v": (lambda w: w.given(speeds=w["velocity"]),),
        "a": (
            lambda w: w.given(accelerations=w["acceleration"]),
            lambda w: w.given(accelerations=w["acceleration"] + w["velocity_terms"]),
        ),
        "F": (lambda w: w.given(transfer=unit),),
    }
    yield from (guess("coupling_ignored", change) for change in changes[key[0]])


def velocity_terms_lost(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("velocity_terms_lost", lambda w: w.given(velocity_terms=0.0))


def transpose_lost(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("transpose_lost", lambda w: w.given(transfer=np.swapaxes(w["transfer"], -1, -2)))


def mass_at_platform(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    def change(w: Workings) -> Workings:
        inertia = 3 * w["rod_mass_kg"] * w["acceleration"]
        return w.given(forces=sliders.times(w["transfer"], inertia))

    yield guess("mass_at_platform", change)


def start_speed_lost(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("start_speed_lost", lambda w: w.given(start_speed=0.0))


def cube_for_workspace(w: Workings, key: str, given: Array) -> Iterable[Guess]:
    yield guess("cube_for_workspace", lambda w: w.given(volume=w["travel_mm"] ** 3 / 1e6))


def _force_rule(key: str) -> Rule:
    def distance(given: Array, expected: Array, tolerance: Tolerance, w: Workings) -> Array:
        """The marker takes the share of this column's greatest force, and we of all three."""
        wider = np.abs(w["forces"]).max() / max(np.abs(w[key]).max(), 1e-9)
        widened = replace(tolerance, absolute=tolerance.absolute * max(wider, 1))
        return plain_distance(given, expected, widened, w)

    slips = (transpose_lost, mass_at_platform, coupling_ignored, rows_shifted)
    return Rule(slips=slips, distance=distance, optional_rows=(-1,))


def _three(letter: str, rule: Rule) -> dict[str, Rule]:
    """The last row repeats the first, so it may be left out."""
    return {f"{letter}{number}": replace(rule, optional_rows=(-1,)) for number in (1, 2, 3)}


_ANGLE = Rule(slips=(radians_for_degrees, inverse_function_lost))

RULES: Mapping[str, Rule] = {
    **_three("q", Rule(slips=(other_branch, rows_shifted))),
    **_three("v", Rule(slips=(coupling_ignored, other_branch, rows_shifted))),
    **_three("a", Rule(slips=(velocity_terms_lost, coupling_ignored, other_branch, rows_shifted))),
    **dict.fromkeys(("P_low", "P_high"), Rule(reveals=("q_min",))),
    "det_min": Rule(),
    "volume": Rule(slips=(cube_for_workspace,), truer="true_volume"),
    **{key: _force_rule(key) for key in ("F1", "F2", "F3")},
    "F_max": Rule((PLAIN, REVERSED)),
    "e": Rule((PLAIN, REVERSED), slips=(start_speed_lost,), reveals=("k1", "k2")),
    "e_steady": Rule((PLAIN, REVERSED)),
    **dict.fromkeys(("alpha", "xi"), _ANGLE),
    "epsilon": replace(_ANGLE, readings=(PLAIN, REVERSED)),
}
