"""The gearbox search beside scipy's differential evolution, on the built-in variants in one run.

Run it as `python -m benchmarks.gearbox_search` in a clone. It fails unless the search's F2 is
as good as either rival's on every variant, and its total time at most a fifth of either's.
All three minimise the same function within the same limits. Imports are not timed.
"""

import csv
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution

from gradekit.mechanics.gear_synthesis import error, synthesise
from gradekit.mechanics.gearbox import SCHEMES

VARIANTS = Path(__file__).parents[1] / "tests/data/gearbox/variants.csv"
LEAST_GAIN = 5
ROUNDING = 0.01
"""In points of F2: the search rounds its ratios to four decimals, and its rivals do not."""


def evolve(scheme, targets, **settings):
    def f2(logarithms):
        return error("minimax", targets, scheme.gears(np.exp(logarithms.T)))

    return np.exp(differential_evolution(f2, np.log(scheme.limits), seed=1, **settings).x)


METHODS = {
    "search": synthesise,
    "DE, defaults": evolve,
    # The defaults often stop at a local minimum. These settings evaluate a generation at once.
    "DE, thorough": partial(
        evolve,
        strategy="rand1bin",
        popsize=40,
        recombination=0.9,
        tol=1e-4,
        maxiter=3000,
        vectorized=True,
        updating="deferred",
    ),
}


def measure(method, scheme, targets):
    """F2 in per cent, and seconds."""
    start = time.perf_counter()
    sizes = method(scheme, targets)
    seconds = time.perf_counter() - start
    return 100 * error("minimax", targets, scheme.gears(sizes)), seconds


def main():
    print("| Variant | Scheme |", *(f"{name}: F2, % | s |" for name in METHODS))
    print("|---" * (2 + 2 * len(METHODS)) + "|")
    table = []
    for row in csv.DictReader(VARIANTS.read_text(encoding="utf-8").splitlines()):
        scheme, targets = SCHEMES[row["scheme"]], np.array(row["targets"].split(), dtype=float)
        table.append([measure(method, scheme, targets) for method in METHODS.values()])
        cells = (f"{f2:.3f} | {seconds:.2f} |" for f2, seconds in table[-1])
        print(f"| {row['variant']} | {scheme.name} |", *cells, flush=True)
    (own_f2, *rival_f2), (own_time, *rival_times) = np.transpose(table, (2, 1, 0))
    is_met = True
    print()
    for name, f2, seconds in zip(list(METHODS)[1:], rival_f2, rival_times, strict=True):
        gains = seconds / own_time
        gain, worse = seconds.sum() / own_time.sum(), int(np.sum(own_f2 > f2 + ROUNDING))
        print(
            f"Against {name}: {gain:.1f} times as fast ({gains.min():.1f} to {gains.max():.1f} by"
            f" variant); F2 better on {np.sum(own_f2 < f2 - ROUNDING)} variants, worse on {worse}."
        )
        is_met &= gain >= LEAST_GAIN and not worse
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
