"""A made-up student of the parallel mechanism, who computes with none of gradekit's code.

Positions come from Newton's method, rates from differences, and the error from Runge–Kutta.
"""

import csv
import itertools
import math
from pathlib import Path

import numpy as np

with (Path(__file__).parents[1] / "data/parallel/variants.csv").open() as file:
    VARIANTS = {
        int(row["variant"]): {key: float(row[key]) for key in list(row)[2:]}
        for row in csv.DictReader(file)
    }


def places(point, rod, side=-1):
    return point + side * np.sqrt(rod**2 - point @ point + point**2)


def jacobian(point, rod, side=-1):
    steps = 1e-6 * rod * np.eye(3)
    rises = [places(point + step, rod, side) - places(point - step, rod, side) for step in steps]
    return np.array(rises).T / (2e-6 * rod)


def platform(sliders, rod):
    point = np.zeros(3)
    for _ in range(12):
        point = point - np.linalg.solve(jacobian(point, rod), places(point, rod) - sliders)
    return point


def motion(data, phase, slip):
    """One row of the table."""
    rod, omega, mass = data["R_mm"] / 1000, data["omega"], data["rod_mass_kg"]
    centre, swing = (
        np.array([data[name.format(axis)] for axis in "xyz"]) / 1000
        for name in ("{}0_mm", "A{}_mm")
    )
    turn, step, side = math.radians(phase), 1e-3, 1 if slip == "other_branch" else -1
    before, q, after = (
        places(centre + swing * math.sin(turn + n * step), rod, side) for n in (-1, 0, 1)
    )
    point, pace = centre + swing * math.sin(turn), -swing * omega**2 * math.sin(turn)
    matrix = jacobian(point, rod, side)
    v, a = (after - before) * omega / (2 * step), (after - 2 * q + before) * (omega / step) ** 2
    if slip == "coupling_ignored":
        matrix, v, a = np.eye(3), swing * omega * math.cos(turn), pace
    if slip == "velocity_terms_lost":
        a = matrix @ pace
    system = matrix if slip == "transpose_lost" else matrix.T
    force = mass / 6 * (2 * a + pace + np.linalg.solve(system, 6 * pace + a))
    if slip == "mass_at_platform":
        force = np.linalg.solve(system, 3 * mass * pace)
    named = {"q": 1000 * q, "v": v, "a": a, "F": force}
    row = {f"{letter}{n + 1}": float(named[letter][n]) for letter in named for n in range(3)}
    return {"phase": phase, **dict(zip("xyz", (1000 * point).tolist(), strict=True)), **row}


def workspace(data, start, slip):
    rod, travel = data["R_mm"], data["travel_mm"]

    def determinants(shares):
        grid = start + travel * np.array(list(itertools.product(shares, repeat=3)))
        return np.array([np.linalg.det(jacobian(platform(q, rod), rod)) for q in grid])

    gauss = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)
    stretch = 1 if slip == "cube_for_workspace" else float(np.mean(1 / determinants(gauss)))
    return {
        "P_low": float(platform(np.full(3, start), rod)[0]),
        "P_high": float(platform(np.full(3, start + travel), rod)[0]),
        "det_min": float(determinants((0, 1)).min()),
        "volume": stretch * travel**3 / 1e6,
    }


def tracking(data, k1, k2, slip, rows):
    swing, omega, substeps = data["Ax_mm"], data["omega"], 400 // (rows - 1) + 1

    def rate(t, state):
        push = -swing * omega**2 * math.sin(omega * t)
        return np.array([state[1], push - k1 * state[1] - k2 * state[0]])

    state = np.array([-data["start_offset_mm"], 0 if slip == "start_speed_lost" else swing * omega])
    h, errors = 2 * data["settling_s"] / (rows - 1) / substeps, []
    for n in range((rows - 1) * substeps + 1):
        errors.append(float(state[0]))
        first = rate(n * h, state)
        second = rate((n + 0.5) * h, state + h / 2 * first)
        third = rate((n + 0.5) * h, state + h / 2 * second)
        state = state + h / 6 * (
            first + 2 * second + 2 * third + rate((n + 1) * h, state + h * third)
        )
    return {
        "t": [round(n * substeps * h, 9) for n in range(rows)],
        "e": errors[::substeps],
        "e_steady": abs(swing) * omega**2 / math.hypot(k2 - omega**2, k1 * omega),
    }


def angles(data):
    psi, theta, phi = (math.radians(data[f"{name}_deg"]) for name in ("psi", "theta", "phi"))
    lean = math.tan(phi) * math.cos(theta)
    tangents = {
        "alpha": math.cos(psi) * math.tan(theta),
        "xi": math.sin(psi) * math.tan(theta),
        "epsilon": (math.tan(psi) + lean) / (math.tan(psi) * lean - 1),
    }
    return {key: math.degrees(math.atan(value)) for key, value in tangents.items()}


def calculation(variant, slip="", *, spare=2, speed=9, damping=0.8, step=15, moments=21):
    """The travel starts `spare` mm under the least q, and k1 is `speed`/t_s."""
    data = VARIANTS[variant]
    rows = [motion(data, float(phase), slip) for phase in range(0, 361, step)]
    table = {key: [row[key] for row in rows] for key in rows[0]}
    start = math.floor(min(min(table[key]) for key in ("q1", "q2", "q3"))) - spare
    k1 = round(speed / data["settling_s"], 1)
    k2 = round((k1 / 2 / damping) ** 2)
    return {
        **table,
        "q_min": start,
        # On the other branch the far corner is out of reach.
        **({} if slip == "other_branch" else workspace(data, start, slip)),
        "F_max": max(abs(force) for key in ("F1", "F2", "F3") for force in table[key]),
        "k1": k1,
        "k2": k2,
        **tracking(data, k1, k2, slip, moments),
        **angles(data),
    }


def work(variant=1, slip="", **choices):
    answers = calculation(variant, slip, **choices)
    kept = {key: value for key, value in answers.items() if key not in ("x", "y", "z")}
    return {"schema": 1, "course": "parallel", "variant": str(variant), **kept}


MOTION = [f"{letter}{n}" for letter in "qvaF" for n in (1, 2, 3)]


def _rows(answers, names, scale=lambda key: 1, digits=6):
    columns = [[float(f"{v * scale(key):.{digits}g}") for v in answers[key]] for key in names]
    return [list(names.values()), *map(list, zip(*columns, strict=True))]


def _across(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def _least(answers, pick=min):
    return pick(pick(answers[key]) for key in MOTION[:3])


def by_the_task(variant, slip=""):
    """The task's symbols and units, a sheet for each part, with helper values."""
    a = calculation(variant, slip)
    units = {"q": "мм", "v": "м/с", "a": "м/с²", "F": "Н"}
    names = {"phase": "ωt, град", **{axis: f"{axis}, мм" for axis in "xyz"}}
    names |= {key: f"{key}, {units[key[0]]}" for key in MOTION}
    zone = {"P_low": "Pн, мм", "P_high": "Pк, мм", "det_min": "Dmin", "volume": "V, л"}
    return {
        "Данные": [["Вариант", variant], ["R, мм", VARIANTS[variant]["R_mm"]]],
        "Движение": [*_rows(a, names), [], ["Fmax, Н", a["F_max"]]],
        "Зона": [
            ["qнач, мм", a["q_min"]],
            ["q min, мм", _least(a)],
            ["q max, мм", _least(a, max)],
            *([label, a[key]] for key, label in zone.items() if key in a),
        ],
        "Ошибка": [
            ["k1, 1/с", a["k1"]],
            ["k2, 1/с²", a["k2"]],
            ["ζ", 0.8],
            ["eуст, мм", a["e_steady"]],
            [],
            *_rows(a, {"t": "t, с", "e": "e, мм"}),
        ],
        "Углы": [["α, град", a["alpha"]], ["ξ, град", a["xi"]], ["ε, град", a["epsilon"]]],
    }


def in_si(variant):
    """Metres and radians throughout, at a finer step, on one sheet."""
    a = calculation(variant, step=5, moments=101, spare=4, speed=11, damping=0.65)

    def scale(key):
        return math.pi / 180 if key == "phase" else 0.001 if key[0] in "qxyze" else 1

    names = {"phase": "ωt", "x": "x", "y": "y", "z": "z"}
    names |= {key: {"v": "dq", "a": "ddq"}.get(key[0], key[0]) + key[1] for key in MOTION}
    lengths = {"q_min": "q_нач", "P_low": "P_н", "P_high": "P_к", "e_steady": "e_уст"}
    return {
        "Лист1": [
            [f"Вариант {variant}"],
            *([f"{label} =", a[key] / 1000, "м"] for key, label in lengths.items()),
            ["V =", a["volume"] / 1000, "м3"],
            ["D_min =", a["det_min"]],
            ["F_max =", a["F_max"], "Н"],
            *([f"{key} =", a[key]] for key in ("k1", "k2")),
            *([f"{key} =", math.radians(a[key]), "рад"] for key in ("alpha", "xi", "epsilon")),
            [],
            *_rows(a, names, scale),
            [],
            *_rows(a, {"t": "t", "e": "e"}, scale),
        ]
    }


def laid_across(variant):
    """Words for symbols, three figures, tables along the rows, and the error the other way."""
    a = calculation(variant, spare=0, speed=6, damping=0.9)
    a["e"] = [-value for value in a["e"]]
    words = {"q": "Координата", "v": "Скорость", "a": "Ускорение"}
    names = {key: f"{words[key[0]]} ползуна {key[1]}" for key in MOTION[:9]}
    names |= {key: f"Сила привода {key[1]}" for key in MOTION[9:]}
    values = {
        "q_min": "Начало хода",
        "P_low": "Координата платформы в начале хода",
        "P_high": "Координата платформы в конце хода",
        "det_min": "Наименьший определитель",
        "volume": "Объем рабочей зоны",
        "F_max": "Максимальная сила",
        "k1": "Коэффициент обратной связи k1",
        "k2": "Коэффициент обратной связи k2",
        "e_steady": "Установившаяся ошибка",
        "alpha": "Угол альфа",
        "xi": "Угол кси",
        "epsilon": "Угол эпсилон",
    }
    return {
        "Расчет": [
            ["Вариант", variant],
            [],
            *_across(_rows(a, {"phase": "Фаза", **names}, digits=4)),
            [],
            *_across(_rows(a, {"t": "Время", "e": "Ошибка слежения"}, digits=3)),
        ],
        "Итоги": [list(values.values()), [round(a[key], 3) for key in values]],
    }


def by_slider(variant):
    """A table for each slider, by time, and the results in three columns."""
    a = calculation(variant, spare=3, speed=12, damping=0.6, moments=41)
    a["time"] = [math.radians(phase) / VARIANTS[variant]["omega"] for phase in a["phase"]]
    units = {"q": "q, мм", "v": "v, м/с", "a": "a, м/с2", "F": "F, Н"}
    sheets = {
        f"Ползун {n}": _rows(a, {"time": "t, с", **{f"{key}{n}": units[key] for key in units}})
        for n in (1, 2, 3)
    }
    results = [
        ("Наименьшая координата", "qmin", round(_least(a), 1), "мм"),
        ("Начало хода", "qнач", a["q_min"], "мм"),
        ("Платформа в начале хода", "Pн", a["P_low"], "мм"),
        ("Платформа в конце хода", "Pк", a["P_high"], "мм"),
        ("Определитель", "Dmin", a["det_min"], "–"),
        ("Объём", "V", a["volume"], "л"),
        ("Сила", "Fmax", a["F_max"], "Н"),
        ("Коэффициент", "k1", a["k1"], "1/с"),
        ("Коэффициент", "k2", a["k2"], "1/с²"),
        ("Ошибка", "eуст", a["e_steady"], "мм"),
        ("Угол", "α", a["alpha"], "град"),
        ("Угол", "ξ", a["xi"], "град"),
        ("Угол", "ε", a["epsilon"], "град"),
    ]
    head = [["Вариант", variant], [], ["Величина", "Обозначение", "Значение", "Единица"]]
    error = _rows(a, {"t": "t, мс", "e": "e, мм"}, lambda key: 1000 if key == "t" else 1)
    return {"Результаты": [*head, *map(list, results)], **sheets, "Ошибка": error}
