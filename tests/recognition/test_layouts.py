"""However the same answers are laid out or saved, the marks are the same."""

import random

import numpy as np
import pytest

from tests.marks import losses, points
from tests.students import layouts
from tests.students.cam import VARIANTS, laws_of, work

TEXT_FORMS = [
    ("utf-8", ";"),
    ("utf-8-sig", ","),
    ("utf-16", "\t"),
    ("utf-16-le", ";"),
    ("utf-16-be", "\t"),
]


def someones_work(seeded):
    variant = seeded.choice(list(VARIANTS))
    slip = seeded.choice(("", "phase_not_squared", "stale_radius", "return_sign_lost"))
    return work(variant, decimals=4, slip=slip, slipped_law=seeded.choice(laws_of(variant)))


@pytest.mark.parametrize("seed", range(120))
def test_moved_reordered_split_and_relabelled(mark, seed):
    seeded = random.Random(seed)
    answers = someones_work(seeded)
    sheets = layouts.scattered_sheets(answers, seeded, on_one_sheet=seed % 2)
    if seed % 4 == 1:
        result = mark(layouts.as_csv(sheets["Лист1"], *seeded.choice(TEXT_FORMS)), "work.csv")
    else:
        result = mark(layouts.as_xlsx(sheets), "work.xlsx")
    expected = mark(answers)
    assert points(result) == points(expected)
    assert result["needs_review"] == expected["needs_review"], result["notes"]


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "koi8_r"])
@pytest.mark.parametrize("delimiter", [";", ",", "\t"])
def test_code_pages_that_lose_greek_letters(mark, encoding, delimiter):
    rows = layouts.one_sheet(work("34", decimals=4) | {"surname": "Образцов"})
    result = mark(layouts.as_csv(rows, encoding, delimiter), "work.csv")
    assert (losses(result), result["student"]["surname"]) == ({}, "Образцов")


@pytest.mark.parametrize("extension", ["xls", "ods", "xlsm"])
def test_saved_by_libreoffice_under_any_name(mark, libreoffice, tmp_path, extension):
    answers, source = someones_work(random.Random(extension)), tmp_path / "source.xlsx"
    source.write_bytes(layouts.as_xlsx(layouts.tidy_sheets(answers | {"record_book": "012345"})))
    result = mark(libreoffice([source], extension)[0].read_bytes(), "wrongly named.csv")
    assert (points(result), result["student"]["record_book"]) == (points(mark(answers)), "012345")


def test_units_in_the_header_or_in_a_second_row(mark):
    answers = work("30")
    law = answers["law"]["11"]
    law["S"] = [value / 1000 for value in law["S"]]
    law["phi"] = [value * 3.141592653589793 / 180 for value in law["phi"]]
    law["efficiency"] = f"{100 * law['efficiency']:.2f}%".replace(".", ",")
    sheets = layouts.tidy_sheets(answers)
    rows = sheets["J=11"] = layouts.law_rows(law, layouts.PLAIN | {"S": "S, м", "phi": "φ"})
    header = next(number for number, row in enumerate(rows) if "φ" in row)
    rows.insert(header + 1, ["рад" if cell == "φ" else None for cell in rows[header]])
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}


def test_rows_in_any_order_are_placed_by_their_number(mark):
    sheets = layouts.tidy_sheets(work("30"))
    sheets["J=4"][-43:] = sheets["J=4"][-43:][::-1]
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}


def test_a_table_laid_on_its_side(mark):
    sheets = layouts.tidy_sheets(work("30"))
    sheets["J=4"][-44:] = map(list, zip(*sheets["J=4"][-44:], strict=True))
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}


def test_an_unnamed_law_is_recognised_with_a_note(mark):
    sheets = {f"Лист{n}": rows for n, rows in enumerate(layouts.tidy_sheets(work("30")).values())}
    result = mark(layouts.as_xlsx(sheets), "work.xlsx")
    assert (result["score"], len(result["notes"])) == (100, 4)


def test_toml(mark):
    answers = work("30")
    lines = [f"{key} = {value!r}" for key, value in answers.items() if key != "law"]
    for number, law in answers["law"].items():
        lines += [f"[law.{number}]", *(f"{key} = {value}" for key, value in law.items())]
    assert mark("\n".join(lines).encode(), "work.toml")["score"] == 100


@pytest.mark.parametrize(
    "names",
    [
        {"e": "e прин, мм", "R0": "R0 уточн., мм", "theta": "Θ при R0=55.37"},
        {"R0": "Радиус основной окружности", "theta": "Θ по (15)", "psi": "ψ (17)"},
        {"theta_max": "Θmax на опускании", "R": "R (16)"},
    ],
)
def test_labels_with_qualifying_words(mark, names):
    answers = work("30")
    sheets = layouts.tidy_sheets(answers) | {
        "J=11": layouts.law_rows(answers["law"]["11"], layouts.PLAIN | names)
    }
    result = mark(layouts.as_xlsx(sheets), "work.xlsx")
    assert (losses(result), result["needs_review"]) == ({}, False)


@pytest.mark.parametrize(
    ("rows", "lost", "review"),
    [
        (
            [["Вывод: выбираем закон 11, так как он ближе"], ["Радиус ролика по ГОСТ 8032", 19]],
            [],
            False,
        ),
        ([["Принятый закон движения", "№11"], ["Радиус ролика", "≤ 0,7·ρmin", 19]], [], False),
        ([["Закон", "Вывод"], [4], [11, "выбран"], [], ["r = 19 мм < 22 мм"]], [], False),
        (
            [["Выбран закон", 11], [None, "расчётный", "принятый"], ["Радиус ролика", 19, 25]],
            ["roller_radius"],
            False,
        ),
        ([["Выбранный закон", 4, 8, 11, 14], ["Радиус ролика", 19]], [], True),
        ([["Выбранный закон", 11], ["Диаметр ролика", "38 мм"]], [], False),
        ([["Выбранный закон", 11], ["Размер ролика", 19]], [], False),
        ([["Выбранный закон", 11], ["Взято из ряда", 19]], ["roller_radius"], True),
        ([["берём 11-й, он ближе всех"], ["ролик", 19]], [], False),
        ([["Выбираю одиннадцатый закон"], ["ролик", 19]], [], False),
    ],
)
def test_conclusions_in_a_students_own_words(mark, rows, lost, review):
    sheets = layouts.tidy_sheets(work("30")) | {"Данные": [["Вариант", 30], [], *rows]}
    result = mark(layouts.as_xlsx(sheets), "work.xlsx")
    assert (list(losses(result)), result["needs_review"]) == (lost, review)


def test_a_first_sizing_under_its_caption_contradicts_nothing(mark):
    sheets = layouts.tidy_sheets(work("30"))
    sheets["J=11"][:0] = [
        ["Предварительный расчёт"],
        ["e", -8.68],
        ["R0", 54.0],
        [],
        ["Окончательные размеры"],
    ]
    result = mark(layouts.as_xlsx(sheets), "work.xlsx")
    assert (losses(result), result["needs_review"]) == ({}, False)


def test_sizes_in_a_comparison_table_headed_by_names(mark):
    answers, keys = work("30"), ("e", "R0", "theta_max", "efficiency")
    table = [
        [layouts.PLAIN[key], *(law.pop(key) for law in answers["law"].values())] for key in keys
    ]
    sheets = layouts.tidy_sheets(answers) | {
        "Сравнение": [[None, "косинус", "треугольник", "трапеция", "степенной"], *table]
    }
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}


def test_work_in_metres_with_no_units(mark):
    answers = work("30")
    answers["roller_radius"] /= 1000
    lengths = ("S", "dS", "d2S", "e", "R0", "R", "rho", "rho_min")
    names, sheets = (
        layouts.PLAIN | {key: key for key in lengths},
        {"Данные": layouts.head_rows(answers, layouts.PLAIN | {"roller_radius": "r"})},
    )
    for number, law in answers["law"].items():
        in_metres = {
            key: (np.array(value) / 1000).tolist() for key, value in law.items() if key in lengths
        }
        sheets[f"J={number}"] = layouts.law_rows(law | in_metres, names)
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}


def test_coefficients_given_once_and_a_return_counted_from_zero(mark):
    answers = work("30")
    law, motion = answers["law"]["4"], ["phi", "S", "dS", "d2S", "theta"]
    law["phi"][21:42] = law["phi"][21] * -1 + np.array(law["phi"][21:42])
    header, *rows = layouts.table(law, motion, layouts.PLAIN, "i")
    coefficients = layouts.table(law, ["K_A", "K_V", "K_S"], layouts.PLAIN, "i")[:22]
    parts = [layouts.law_rows(law)[:4], coefficients, [header, *rows[:21]], [header, *rows[21:]]]
    sheets = layouts.tidy_sheets(answers) | {"J=4": layouts.one_under_another(parts, 2)}
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}


def test_a_header_that_is_not_understood_costs_nothing(mark):
    answers = work("30")
    rows = layouts.law_rows(answers["law"]["4"], layouts.PLAIN | {"dS": "S1"})
    result = mark(layouts.as_xlsx(layouts.tidy_sheets(answers) | {"J=4": rows}), "work.xlsx")
    assert (result["score"], result["notes"]) == (100, [])


@pytest.mark.parametrize("share", ["0,4 от начального радиуса", "40% начального радиуса"])
def test_a_share_of_a_size_is_not_the_size(mark, share):
    answers = work("30")
    radius, sheets = answers["law"]["4"].pop("R0"), layouts.tidy_sheets(answers)
    name = next(name for name in sheets if name.endswith("4") and "14" not in name)
    sheets[name] += [[], ["Начальный радиус (подбор параметра)", radius], [share, 0.4 * radius]]
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}


@pytest.mark.parametrize("name", ["{}-й", "№ {}", "{} (см. выше)"])
@pytest.mark.parametrize("is_across", [False, True])
def test_a_summary_that_lists_its_laws_under_one_title(mark, name, is_across):
    answers = work("30")
    values = {law: each.pop("efficiency") for law, each in answers["law"].items()}
    summary = [
        ["закон", "кпд"],
        *[["", "доли"]] * (not is_across),
        *([name.format(law), value] for law, value in values.items()),
    ]
    rows = [
        *layouts.one_sheet(answers),
        [],
        [],
        *(zip(*summary, strict=True) if is_across else summary),
    ]
    assert losses(mark(layouts.as_xlsx({"Лист1": rows}), "work.xlsx")) == {}


@pytest.mark.parametrize(("names", "at_once"), [("№ {}", True), ("случай", False)])
def test_a_comparison_under_a_merged_title(mark, names, at_once):
    answers = work("30")
    values = {law: each.pop("efficiency") for law, each in answers["law"].items()}
    header = [["Показатель", "Закон"], ["", *map(names.format, values)]]
    rows = [*layouts.one_sheet(answers), [], [], *header, ["КПД", *values.values()]]
    result = mark(layouts.as_xlsx({"Лист1": rows}), "work.xlsx")
    assert (result["score"] == 100, result["score_at_most"]) == (at_once, 100)


def test_an_extreme_under_a_symbol_of_the_students_own(mark):
    answers = work("30")
    rows = [[law, each["R0"], each.pop("theta_max")] for law, each in answers["law"].items()]
    sheets = layouts.tidy_sheets(answers) | {"Итоги": [["Закон", "R0, мм", "γmax, °"], *rows]}
    assert losses(mark(layouts.as_xlsx(sheets), "work.xlsx")) == {}
