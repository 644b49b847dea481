import pytest

from gradekit.group.roster_reading import read_roster
from tests.students.cam import DATA
from tests.students.layouts import as_csv, as_xlsx

NAMES = ["Образцова Анна Ильинична", "Примеров Лев Петрович", "Ким Ен Су"]


@pytest.fixture
def read(tmp_path):
    def run(rows):
        (tmp_path / "list.csv").write_bytes(as_csv(rows))
        return read_roster(tmp_path / "list.csv")

    return run


def said(roster):
    return " ".join(note.text("en") for note in roster.notes)


def test_a_deans_list(tmp_path):
    rows = [
        ["Учебный университет"],
        ["Список студентов группы 7-31"],
        ["№ п/п", "Фамилия, имя, отчество обучающегося", "Номер зачетной книжки", "Подпись"],
        ["", "Подгруппа 1"],
        [1, f"{NAMES[0]} (староста)", "012345"],
        [2, NAMES[1], 765431.0],
        ["", "Подгруппа 2"],
        [3, NAMES[2], "23-ТМ-0412"],
        [],
        ["", "Итого: 3 человека"],
        ["Декан", "Пробный Я. Я."],
        ["", "Я. Я. Пробный"],
    ]
    (tmp_path / "list.xlsx").write_bytes(as_xlsx({"Лист1": rows}))
    roster = read_roster(tmp_path / "list.xlsx")
    assert [(e.student.name, e.student.record_book, e.student.group) for e in roster.entries] == [
        (name, book, "7-31")
        for name, book in zip(NAMES, ["012345", "765431", "23-ТМ-0412"], strict=True)
    ]
    assert all(skipped in said(roster) for skipped in ("Подгруппа 2", "Декан", "Подпись"))


@pytest.mark.parametrize(
    "rows",
    [
        [[f"{number}. {name}"] for number, name in enumerate(NAMES, 1)],
        [["ФИО", "E-MAIL"], *([name, "a@example.org"] for name in NAMES)],
        [
            ["Фамилия", "Имя", "Отчество"],
            *([*n.split(), "смена фамилии"] for n in NAMES[:2]),
            NAMES[2].split(),
        ],
        [["Ф.И.О."], *([name] for name in NAMES)],
        [["Фамилия И. О."], *([name] for name in NAMES)],
        [["Имя", "Отчество", "Фамилия"], *([*n.split()[1:], n.split()[0]] for n in NAMES)],
        [["Студент", "", ""], ["Фамилия", "Имя", "Отчество"], *map(str.split, NAMES)],
    ],
)
def test_layouts(read, rows):
    assert [entry.student.name for entry in read(rows).entries] == NAMES


def test_a_spoilt_cell_costs_only_its_row(read):
    roster = read([["ФИО", "Вариант"], [NAMES[0], "03.май"], [NAMES[1], "вар. 7"]])
    assert [(e.variant, bool(e.fault)) for e in roster.entries] == [("", True), ("7", False)]
    assert "B2" in said(roster)


@pytest.mark.parametrize(
    ("name", "count", "first"),
    [
        ("roster_imya.csv", 3, ("Иволгин Пётр", "", "")),
        ("roster_point_zero.csv", 3, ("Иванов Пётр Ильич", "765431", "30")),
        ("roster_subgroup_footer.xlsx", 3, ("Иванов Пётр Ильич", "765431", "")),
        ("roster_long_header.xlsx", 18, ("Абрамов Артём Сергеевич", "23-ТМ-0411", "101")),
        ("roster_zk_header.xlsx", 18, ("Абрамов Артём Сергеевич", "23-ТМ-0411", "101")),
    ],
)
def test_the_students_and_nobody_else(name, count, first):
    entry, *others = read_roster(DATA / "group" / name).entries
    assert (entry.student.name, entry.student.record_book, entry.variant) == first
    assert 1 + len(others) == count
