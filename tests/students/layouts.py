"""The many ways in which students lay the same answers out, and the files that they save."""

import csv
import io
from itertools import pairwise

import openpyxl

SPELLINGS = {
    "i": ["i", "№", "№ п/п", "Положение"],
    "phi": ["φ, град", "φi", "фи", "Угол поворота φ, °"],
    "K_A": ["KA", "Ka", "KAi", "КА", "K_A"],
    "K_V": ["KV", "Kv", "KVi", "Кv"],
    "K_S": ["KS", "Ks", "KSi", "K_S"],
    "S": ["S, мм", "Si", "s", "Перемещение S, мм"],
    "dS": ["S', мм/рад", "S'i, мм/рад", "S′", "dS/dφ", "Аналог скорости"],
    "d2S": ['S", мм/рад²', "S''", "S″", "S''i", "Аналог ускорения"],
    "theta": ["Θ, град", "θ", "тета", "угол давления", "Θi, °"],
    "R": ["R, мм", "Ri", "Радиус-вектор R"],
    "psi": ["ψ, град", "пси", "Ψi"],
    "rho": ["ρ, мм", "ρi", "Радиус кривизны"],
    "e": ["e", "е, мм", "Эксцентриситет", "Эксцентриситет e, мм"],
    "R0": ["R0", "Ro", "R₀", "начальный радиус", "R0, мм"],
    "theta_max": ["Θmax", "θ max, град", "Максимальный угол давления"],
    "efficiency": ["η", "КПД"],
    "rho_min": ["ρmin", "ρ min, мм", "Минимальный радиус кривизны"],
    "chosen_law": ["Выбранный закон", "Принятый закон"],
    "roller_radius": ["Радиус ролика, мм", "Радиус ролика"],
    "surname": ["Фамилия", "ФИО"],
    "record_book": ["Зачётная книжка", "№ зачетной книжки"],
    "group": ["Группа"],
    "variant": ["Вариант"],
}
PLAIN = {key: spellings[0] for key, spellings in SPELLINGS.items()}


def law_rows(answers, names=PLAIN):
    """A law's single values over one table."""
    columns = [key for key, value in answers.items() if isinstance(value, list)]
    values = [[names[key], value] for key, value in answers.items() if key not in columns]
    return [*values, [], *table(answers, columns, names, "i")]


def table(answers, keys, names, placed_by):
    numbered = placed_by == "i"
    header = [names["i"]] * numbered + [names[key] for key in keys]
    return [
        header,
        *([row + 1] * numbered + [answers[key][row] for key in keys] for row in range(43)),
    ]


def head_rows(work, names=PLAIN):
    return [[names[key], value] for key, value in work.items() if key != "law"]


def tidy_sheets(work):
    return {
        "Данные": head_rows(work),
        **{f"J={law}": law_rows(answers) for law, answers in work["law"].items()},
    }


def one_sheet(work):
    rows = head_rows(work)
    for law, answers in work["law"].items():
        rows += [[], [f"Закон {law}"], *law_rows(answers)]
    return rows


def side_by_side(blocks, gap):
    widths = [max(map(len, block)) + gap for block in blocks]
    return [
        [
            cell
            for block, width in zip(blocks, widths, strict=True)
            for cell in [*(block[row] if row < len(block) else []), *[None] * width][:width]
        ]
        for row in range(max(map(len, blocks)))
    ]


def one_under_another(blocks, gap):
    return [row for block in blocks for row in [*block, *[[]] * gap]]


def moved(rows, random):
    left = [None] * random.randrange(4)
    return [[]] * random.randrange(4) + [left + row for row in rows]


def scattered_law(answers, names, random):
    """Columns in any order, in up to three tables, with captions and strange columns."""
    keys = [key for key, value in answers.items() if isinstance(value, list)]
    random.shuffle(keys)
    cuts = [0, *sorted(random.sample(range(2, len(keys) - 1, 2), random.randrange(3))), len(keys)]
    placed_by, has_captions, tables = random.choice(("i", "order")), random.random() < 0.3, []
    for start, end in pairwise(cuts):
        rows = table(answers, keys[start:end], names, placed_by)
        if random.random() < 0.3:
            rows = [
                [*row, random.random() if number else "черновик"] for number, row in enumerate(rows)
            ]
        if has_captions:
            rows[22:22] = [[], ["Фаза опускания"]]
            rows[1:1] = [["Фаза подъёма"]]
        tables.append(rows)
    in_one_cell = random.random() < 0.3
    values = [
        [f"{names[key].partition(',')[0]} = {value}".replace(".", ",")]
        if in_one_cell
        else [names[key], value]
        for key, value in answers.items()
        if key not in keys
    ]
    parts = [values, random.choice((side_by_side, one_under_another))(tables, random.randint(1, 3))]
    random.shuffle(parts)
    return random.choice((side_by_side, one_under_another))(parts, random.randint(1, 3))


def scattered_sheets(work, random, *, on_one_sheet):
    names = {key: random.choice(spellings) for key, spellings in SPELLINGS.items()}
    laws = [(law, scattered_law(answers, names, random)) for law, answers in work["law"].items()]
    random.shuffle(laws)
    title = random.choice(("J={}", "Закон {}", "Закон № {}", "J = {}"))
    if on_one_sheet:
        blocks = [
            [random.choice(([title.format(law)], ["J", int(law)])), *rows] for law, rows in laws
        ]
        body = random.choice((side_by_side, one_under_another))(blocks, 2)
        return {"Лист1": moved(one_under_another([head_rows(work, names), body], 2), random)}
    is_named = random.random() < 0.8
    sheets = {
        title.format(law) if is_named else f"Лист{n}": moved(rows, random)
        for n, (law, rows) in enumerate(laws, 1)
    }
    return {
        **sheets,
        "Заметки": [["купить", 2], ["хлеб", 1]],
        "Итог": moved(head_rows(work, names), random),
    }


def as_xlsx(sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def as_csv(rows, encoding="utf-8-sig", delimiter=";"):
    def cell(value):
        return (
            str(value).replace(".", ",") if isinstance(value, float) and delimiter != "," else value
        )

    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(
        [cell(value) for value in row] for row in rows
    )
    return stream.getvalue().encode(encoding, errors="replace")
