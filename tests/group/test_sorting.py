"""Whose a file is, whatever it is called."""

import random
from email.message import EmailMessage
from pathlib import Path

import pytest

from gradekit.core.people import Student
from gradekit.group.directory import Directory
from tests.groups import csv_rows, gradebook, make_folder, make_zip, owners, statuses, submission
from tests.students.cam import work
from tests.students.layouts import as_csv, as_xlsx

# Each made-up student, with ways to call them.
CALLED = {
    "Щукина Юлия Олеговна": ["Schukina", "Shchukina Yuliya", "ЩукинаЮО", "Юля Щукина", "Щукиной"],
    "Фёдоров Пётр Ильич": [
        "Федоров",
        "Fyodorov P.I.",
        "fedorov",
        "Пётр Ильич Фёдоров",
        "ФЕДОРОВ",
        "Фeдopов",
    ],
    "Образцов Иван Львович": ["Образцов И.Л.", "Obraztsov Ivan", "Образцов Ваня", "ObrazcovIL"],
    "Образцов Сергей Львович": ["Образцов С.", "Sergey Obraztsov", "Образцов Сергей"],
    "Образцова Анна Ильинична": ["Образцова", "Obraztsova", "Анна Образцова"],
    "Римская-Примерова Яна": ["Римская-Примерова", "Rimskaya-Primerova", "Примерова Яна"],
    "Ким Ен Су": ["Ким", "Kim En Su"],
    "Хабибуллин Рустам": ["Хабибулин", "Khabibullin", "Habibulin R", "Хабибуллни Рустам"],
}
PATTERNS = [
    "{}",
    "ТММ_{}_v2",
    "курсовая {} (исправлено)",
    "{}/Книга1",
    "почта/20260512 {} 7-31",
    "Пробному Я.Я. от {}",
]


@pytest.mark.parametrize(("name", "texts"), CALLED.items())
def test_a_name_in_any_form(name, texts):
    directory = Directory()
    for each in CALLED:
        directory.add(each, Student(each))
    for text in texts:
        for pattern in PATTERNS:
            assert directory.find_in(pattern.format(text)).people == (name,), pattern.format(text)


@pytest.mark.parametrize("seed", range(6))
def test_one_row_a_student_and_every_file_accounted_for(cli, seed):
    seeded, whose = random.Random(seed), {}
    for name in seeded.choices(list(CALLED), k=12):
        whose[seeded.choice(PATTERNS).format(seeded.choice(CALLED[name])) + ".json"] = name
    files = [(file, submission()) for file in whose]
    files += [("Книга2.json", submission()), ("Чужой.json", submission("Посторонний", "1"))]
    files += [("фото.jpg", b"\xff\xd8\xff\xe0"), ("Образцов.json", submission())]
    files += [("Ким Олег_77_assignsubmission_file/Ким.json", submission())]
    seeded.shuffle(files)
    lines = [[name, 30] for name in seeded.sample(list(CALLED), len(CALLED))]
    Path("roster.csv").write_bytes(as_csv([["ФИО", "Вариант"], *lines]))
    Path("group.zip").write_bytes(make_zip(dict(files)))
    source = "group.zip" if seed % 2 else make_folder("group", dict(files))
    cli("grade", source, "--roster", "roster.csv", "--out", "out", "--jobs", 1)
    assert {name: score for name, (score, _) in gradebook().items()} == {
        name: "100" * (name in whose.values()) for name in CALLED
    }
    assert owners() == {
        file: whose[file].split()[0] if file in whose else None for file, _ in files
    }
    assert [statuses()[f"{name}.json"] for name in ("Книга2", "Чужой", "Образцов")] == [
        "unassigned"
    ] * 3


def test_a_name_and_a_signature_that_disagree_displace_nothing(cli):
    Path("roster.csv").write_bytes(as_csv([["ФИО"], ["Образцов Иван"], ["Примеров Лев"]]))
    files = {
        "Образцов.json": submission("Образцов", slip="stale_radius"),
        "Примеров.json": submission("Примеров", slip="stale_radius"),
        "Примеров новый.json": submission("Образцов"),
    }
    cli("grade", make_folder("group", files), "--roster", "roster.csv", "--out", "out")
    assert [review for _, review in gradebook().values()] == ["review"] * 2
    assert statuses()["Примеров новый.json"] == "superseded"


def test_the_whole_path_and_the_numbers_settle_what_a_name_leaves_open(cli):
    roster = [["ФИО", "Вариант"], ["Образцов Павел Львович", 4], ["Образцов Пётр Львович", 17]]
    roster += [
        ["Примеров Иван", 30],
        ["Примеров Сергей", 30],
        ["Пробная Яна", 30],
        ["Тихая Яна", 1],
    ]
    Path("roster.csv").write_bytes(as_csv(roster))
    tables = {v: as_xlsx(motion_alone(v)) for v in ("4", "17")}
    files = {
        "Образцов П.Л..xlsx": tables["17"],
        "Образцов П.Л. (1).xlsx": tables["4"],
        "Примеровы/Ваня.json": submission(),
        "от старосты (Тихая)/Пробная.json": submission(),
    }
    cli("grade", make_folder("group", files), "--roster", "roster.csv", "--out", "out")
    rows = csv_rows("out/gradebook.csv")
    assert {row["Student"]: row["File"] for row in rows if row["File"] or row["Review"]} == {
        "Образцов Павел Львович": "Образцов П.Л. (1).xlsx",
        "Образцов Пётр Львович": "Образцов П.Л..xlsx",
        "Примеров Иван": "Примеровы/Ваня.json",
        "Пробная Яна": "от старосты (Тихая)/Пробная.json",
    }


def motion_alone(variant):
    """Too little to pass, and with no word of its variant."""
    keys = ("phi", "S", "dS", "d2S")
    return {
        f"Закон {law}": [keys, *zip(*map(columns.get, keys), strict=True)]
        for law, columns in work(variant)["law"].items()
    }


def test_a_saved_letter(cli):
    letter = EmailMessage()
    letter["From"] = "Иван Образцов <student@example.org>"
    letter.set_content("Добрый день!")
    letter.add_attachment(submission(), "application", "json", filename="ответы.json")
    cli("grade", make_folder("group", {"Курсовая.eml": bytes(letter)}), "--out", "out")
    assert gradebook() == {"Образцов Иван": ("100", "")}


def test_a_signature_after_the_group(mark):
    rows = [["Выполнила ст. гр. 7-31ЭУ А.И. Образцова"], *motion_alone("4")["Закон 1"]]
    assert mark(as_csv(rows), "Книга1.csv")["student"]["surname"] == "Образцова"


def test_a_folder_of_several_students_names_none_of_them(cli):
    names = ["Образцов", "Примеров", "Пробная", "Тихая"]
    roster = [["ФИО", "Зачётка", "Вариант"], *([s, 1000 + n, 30] for n, s in enumerate(names))]
    Path("roster.csv").write_bytes(as_csv(roster))
    files = {f"{name}.json": submission() for name in names[:3]}
    files |= {"1.json": submission("", "1003"), "2.json": submission()}
    files |= {"кто сдал.csv": as_csv([["ФИО", "сдал"], *([name, "+"] for name in names)])}
    make_folder("group/собрала Пробная", files)
    cli("grade", "group", "--roster", "roster.csv", "--out", "out")
    assert gradebook() == dict.fromkeys(names, ("100", ""))
    assert sorted(statuses().values()) == ["marked"] * 4 + ["not_a_submission", "unassigned"]


def test_a_damaged_part_needs_review_whatever_it_is_called(cli):
    Path("roster.csv").write_bytes(as_csv([["ФИО", "Вариант"], ["Образцов Иван", 4]]))
    files = {
        "Образцов/часть 1/Книга1.xlsx": b"PK\3\4",
        "Образцов/часть 2/Книга1.xlsx": as_xlsx(motion_alone("4")),
    }
    cli("grade", make_folder("group", files), "--roster", "roster.csv", "--out", "out")
    assert gradebook()["Образцов Иван"][1] == "review"
