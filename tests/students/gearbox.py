"""A made-up student of the gearbox course, who works from the task sheet and shares no code."""

import csv
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares, minimize

DATA = Path(__file__).parents[1] / "data/gearbox"


def _table(name):
    return list(csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines()))


VARIANTS = {row["variant"]: row for row in _table("variants.csv")}
PRINTED = {
    row["scheme"]: dict(zip(row["names"].split(), map(float, row["values"].split()), strict=True))
    for row in _table("printed-designs.csv")
}
STATES = {
    scheme: [
        row["engaged_inferred"].split()
        for row in _table("tables.csv")
        if row["scheme"] == scheme and row["target"]
    ]
    for scheme in PRINTED
}
BOXES = {
    "ID": ["i3 i4", "i5 i6"],
    "DO": ["i4 i5", "i6 i7"],
    "DD": ["i1", "i2", "i3"],
    "IDDO": ["i1 i2", "i3 i4", "i5 i6"],
}


def targets(variant):
    return np.array(VARIANTS[variant]["targets"].split(), dtype=float)


def state_of(scheme, state, design, slip=None):
    """The ratio, and the torque on each box's synchroniser."""
    k = design["k1"]
    big_k, w = 1 + k, 1 / (1 + design.get("k2", k))
    if slip == "k_for_one_plus_k":
        big_k, w = k, 1 / design.get("k2", k)
    if slip == "weights_swapped":
        w = 1 - w
    v = 1 - w
    x, y, z, *_ = [
        *(sum(design[pair] for pair in box.split() if pair in state) for box in BOXES[scheme]),
        0,
    ]

    def mixed(first, second, speeds_add=True):
        if speeds_add == (slip != "ratios_for_speeds" or not (first and second)):
            return 1 / ((first and w / first) + (second and v / second))
        return w * first + v * second

    if scheme == "ID":
        first, second = (-1, -1) if slip == "constant_pair_lost" else (-0.6, -1.5)
        b = mixed(first * x, second * y)
        torques = w * b / first, v * b / second
    elif scheme == "DO":
        b, torques = (x + y, (1, 1)) if "L1" in state else (mixed(x, y, False), (w, v))
    elif scheme == "DD":
        stage = y + z if "L2" in state else mixed(y, z)
        carrier = 1 if "L1" in state else big_k
        b = carrier * stage if not x else (big_k * (y or z) - k * x) * stage / (y or z)
        # The carrier's torque is shared between the two pairs that it drives.
        torques = (k, w * b + k * x, v * b) if y and z else (k, carrier * y, carrier * z)
    elif not z:
        b = x if "L2" in state else mixed(x, y)
        torques = (1, 0) if "L2" in state else (w * b / x, v * b / y)
    elif not x:
        b, torques = (big_k * y - z) / k, (0, big_k / k, 1 / k)
    else:
        below = big_k * w * y / x + v * k
        b, torques = (big_k * y - v * z) / below, (1 - k * v / below, big_k * v / below, v / below)
    loaded = zip((x, y, z), [*torques, 0], BOXES[scheme], strict=False)
    return b, [abs(torque) if pair else 0 for pair, torque, _ in loaded]


def gears(scheme, design, slip=None, order=None):
    """The state of each gear, its ratio and its torques."""
    found = [state_of(scheme, state, design, slip) for state in STATES[scheme]]
    ratios, torques = np.array([b for b, _ in found]), np.array([each for _, each in found])
    if order is None:
        order = np.arange(len(ratios)) if scheme == "IDDO" else np.argsort(-np.abs(ratios))
    return np.array(order), ratios[order], torques[order]


def by_solver(variant, hint):
    """One local search in the hinted order from the printed design, as a spreadsheet would run."""
    scheme, wanted = VARIANTS[variant]["scheme"], targets(variant)
    names, start = list(PRINTED[scheme]), np.array(list(PRINTED[scheme].values()))
    low = [1.5 if name[0] == "k" else 0.15 if PRINTED[scheme][name] > 0 else 0.25 for name in names]

    def design(sizes):
        return dict(zip(names, np.copysign(sizes, start).tolist(), strict=True))

    def misses(sizes):
        return 1 - np.abs(gears(scheme, design(sizes), order=hint)[1]) / wanted

    near = least_squares(misses, np.abs(start), bounds=(low, 4)).x
    found = minimize(
        lambda x: x[-1],
        [*near, 1],
        bounds=[*((each, 4) for each in low), (0, 1)],
        constraints={
            "type": "ineq",
            "fun": lambda x: x[-1] + np.outer([1, -1], misses(x[:-1])).ravel(),
        },
    )
    return design(found.x[:-1].round(3))


def teeth_for(scheme, design):
    """Large wheels, whose sums in a box differ by up to 2."""
    teeth = {}
    for name, ratio in design.items():
        if name[0] == "k":
            sets = [
                (s, p, s + 2 * p) for s in range(17, 99) for p in range(17, 60) if (s + p) % 3 == 0
            ]
            best = min((z for z in sets if z[2] <= 150), key=lambda z: abs(z[2] / z[0] - ratio))
            teeth |= {
                f"z_{w}{name[1]}": z for w, z in zip(("sun", "planet", "ring"), best, strict=True)
            }
        else:
            pairs = [(z, total - z) for total in (138, 139, 140) for z in range(17, total - 16)]
            best = min(pairs, key=lambda z: abs(z[1] / z[0] - abs(ratio)))
            teeth |= {f"z_{name}_driving": best[0], f"z_{name}_driven": best[1]}
    return teeth


def work(variant, design=None, slip=None, order=None, teeth=None):
    """Every answer, rounded as the task allows. The design is the printed one unless given."""
    scheme, a = VARIANTS[variant]["scheme"], targets(variant)
    design = design or PRINTED[scheme]
    teeth = teeth_for(scheme, design) | (teeth or {})
    real = {
        name: teeth[f"z_ring{name[1]}"] / teeth[f"z_sun{name[1]}"]
        if name[0] == "k"
        else np.copysign(teeth[f"z_{name}_driven"] / teeth[f"z_{name}_driving"], ratio)
        for name, ratio in design.items()
    }
    if slip == "pair_inverted":
        for key in [key for key in teeth if key.endswith("driving")]:
            driven = key.replace("driving", "driven")
            teeth[key], teeth[driven] = teeth[driven], teeth[key]

    def deviations(b):
        return 100 * (a - np.abs(b)) / (np.abs(b) if slip == "deviation_over_actual" else a)

    _, b, torques = gears(scheme, design, slip, order)
    b_teeth, step = gears(scheme, real, slip, order)[1], b[:-1] / b[1:]
    return {
        "schema": 1,
        "course": "gearbox",
        "variant": variant,
        **design,
        "b": b.round(3).tolist(),
        "step": step.round(3).tolist(),
        "deviation": deviations(b).round(2).tolist(),
        "F1": round(np.sum(deviations(b) ** 2) / 1e4, 4),
        "F2": round(np.abs(deviations(b)).max(), 2),
        "F3": round(np.sum((1 - a[:-1] / a[1:] / step) ** 2), 4),
        **{f"M{box}": column.round(2).tolist() for box, column in enumerate(torques.T, 1)},
        **teeth,
        "b_teeth": b_teeth.round(3).tolist(),
        "F2_teeth": round(np.abs(deviations(b_teeth)).max(), 2),
    }
