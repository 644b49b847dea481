"""A made-up student of the course `stations`, who uses none of gradekit's code."""

import csv
import math
from pathlib import Path

DATA = Path(__file__).parents[1] / "data" / "stations"
with (DATA / "variants.csv").open(encoding="utf-8") as stream:
    VARIANTS = {row["variant"]: row for row in csv.DictReader(stream)}
RODS = {32: 12, 40: 16, 50: 16, 63: 16, 80: 20, 100: 25, 125: 32, 160: 40, 200: 40}
DRIVES = ("tandem", "lever", "membrane", "eccentric", "booster")
TITLES = ("Тандем-цилиндр", "Рычажный", "Мембранный", "Эксцентриковый", "Пневмогидравлический")
LABELS = {
    "bore": "Диаметр, мм",
    "diameter": "Диаметр, мм",
    "ratio": "Передаточное отношение",
    "gain": "Коэффициент усиления",
    "stroke": "Ход поршня, мм",
    "force": "Усилие, Н",
    "air": "Расход за цикл, л",
    "flow": "Расход, л/мин",
    "specific": "Удельное усилие, Н/л",
    "rack": "Ход рейки, мм",
    "oil_pressure": "Давление масла, МПа",
}


def data_of(variant):
    row = VARIANTS[variant]
    data = {key: float(row[key]) for key in list(row)[3:]}
    forces = [1000 * float(each) for each in row["force_kN"].split()]
    return data | {"asked": dict(zip(DRIVES, (forces * 5)[:5], strict=True))}


def disc(diameter):
    return math.pi * diameter**2 / 4


def sizes_of(variant):
    """Valid, and none of them the reference's where there is a choice."""
    d = data_of(variant)
    p, asked = d["p_MPa"], d["asked"]

    def geared(force, least, most, bores):
        for bore in bores:
            ratio = math.ceil(103 * force / (p * disc(bore))) / 100
            if least <= ratio <= most:
                return bore, ratio
        raise AssertionError

    lever = geared((asked["lever"] + d["spring_N"]) / 1.029, 3, 8, RODS)
    tandem = next(b for b in RODS if p * (2 * disc(b) - disc(RODS[b])) >= asked["tandem"])
    sizes = {
        "tandem_bore": tandem,
        "lever_stroke": math.ceil(d["lever_idle_mm"] + lever[1] * d["h_mm"]) + 1,
        "membrane_diameter": math.ceil(math.sqrt(4 * asked["membrane"] / p / math.pi)) + 7,
    }
    sizes["lever_bore"], sizes["lever_ratio"] = lever
    larger = [*RODS][::-1]
    sizes["eccentric_bore"], sizes["eccentric_ratio"] = geared(asked["eccentric"], 10, 30, larger)
    sizes["booster_bore"], sizes["booster_gain"] = geared(asked["booster"], 10, 40, larger)
    return sizes


def work(variant, slip="", absolute=False, **own):
    d, s = data_of(variant), sizes_of(variant) | own
    p, idle, press = d["p_MPa"], d["H_mm"], d["h_mm"]

    def area(diameter):
        return disc(diameter) * (4 if slip == "diameter_for_radius" else 1)

    def ring(bore):
        return area(bore) - (0 if slip == "rod_ignored" else area(RODS.get(bore, 16)))

    back = 0 if slip == "return_stroke_lost" else 1
    tandem, lever, small = s["tandem_bore"], s["lever_bore"], d["idle_bore_mm"]
    travel = idle + press if slip == "membrane_full_stroke" else press
    volumes = {
        "tandem": (area(tandem) + ring(tandem) + 2 * back * ring(tandem)) * (idle + press),
        "lever": (area(lever) + back * ring(lever)) * s["lever_stroke"],
        "membrane": area(s["membrane_diameter"]) * travel
        + (area(small) + back * ring(small)) * d["idle_stroke_mm"],
    }
    spring = 0 if slip == "spring_ignored" else d["spring_N"]
    out = s | {
        "tandem_force": p * (area(tandem) + ring(tandem)),
        "lever_force": p * area(lever) * s["lever_ratio"] - spring,
        "membrane_force": p * area(s["membrane_diameter"]),
        "eccentric_force": p * area(s["eccentric_bore"]) * s["eccentric_ratio"],
        "eccentric_rack": math.pi * s["eccentric_ratio"] * press / 2,
        "booster_force": p * s["booster_gain"] * area(s["booster_bore"]),
        "booster_oil_pressure": p * s["booster_gain"],
    }
    for drive, volume in volumes.items():
        factor = 1 if slip == "swept_for_free_air" else 10 * p + absolute
        air = out[f"{drive}_air"] = volume * factor / 1e6
        flow = out[f"{drive}_flow"] = 60 * air / d["cycle_s"]
        per = flow if slip == "per_minute_for_cycle" else air
        out[f"{drive}_specific"] = out[f"{drive}_force"] / per
    best = max(volumes, key=lambda drive: out[f"{drive}_specific"])
    return {"course": "stations", "variant": variant, **out, "best_drive": best}


def _of(answers, drive):
    return {
        label: answers[f"{drive}_{key}"]
        for key, label in LABELS.items()
        if f"{drive}_{key}" in answers
    }


def _conclusion(answers):
    title = TITLES[DRIVES.index(answers["best_drive"])].lower()
    return [f"Вывод: самый экономичный привод – {title}."]


def in_blocks(answers):
    rows = [["Вариант", answers["variant"]]]
    for drive, title in zip(DRIVES, TITLES, strict=True):
        rows += [[], [title], *map(list, _of(answers, drive).items())]
    return {"Лист1": [*rows, [], _conclusion(answers)]}


def on_sheets(answers):
    sheets = {
        title[:20]: [list(pair) for pair in _of(answers, drive).items()]
        for drive, title in zip(DRIVES, TITLES, strict=True)
    }
    return sheets | {"Итог": [["Вариант", answers["variant"]], _conclusion(answers)]}


def _table(answers):
    labels = list(dict.fromkeys(LABELS.values()))
    rows = (
        [title, *(_of(answers, drive).get(label) for label in labels)]
        for drive, title in zip(DRIVES, TITLES, strict=True)
    )
    return [["Привод", *labels], *rows]


def by_rows(answers):
    return {
        "Лист1": [["Вариант", answers["variant"]], [], *_table(answers), [], _conclusion(answers)]
    }


def by_columns(answers):
    turned = map(list, zip(*_table(answers), strict=True))
    return {"Лист1": [["Вариант", answers["variant"]], [], *turned, [], _conclusion(answers)]}


LAYOUTS = (in_blocks, on_sheets, by_rows, by_columns)
