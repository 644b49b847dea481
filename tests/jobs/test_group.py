import unicodedata
from pathlib import Path

import openpyxl
import pytest

import gradekit
from scripts import make_student_inputs
from tests.groups import (
    EXAMPLE_GROUP,
    csv_rows,
    make_folder,
    make_zip,
    results,
    scores,
    snapshot,
    statuses,
    submission,
)
from tests.students.layouts import as_csv


def test_the_example_group(cli):
    before = snapshot(EXAMPLE_GROUP)
    outcome = cli(
        "grade", EXAMPLE_GROUP, "--roster", EXAMPLE_GROUP / "roster.xlsx", "--out", "out", "--pdf"
    )
    rows = {row["Student"].split()[0]: row for row in csv_rows("out/gradebook.csv")}
    assert (outcome.status, "Сканов.xlsx" in outcome.err, snapshot(EXAMPLE_GROUP)) == (
        0,
        True,
        before,
    )
    assert [
        rows[name]["Score"] for name in ("Верная", "Зеркальный", "Исправин", "Сканов", "Тихая")
    ] == ["100", "100", "100", "", ""]
    assert (rows["Градусов"]["Main slip"], rows["Датская"]["Review"]) == (
        "Phase angle in degrees",
        "review",
    )
    assert (rows["Неполный"]["Grade"], rows["Неполный"]["Record book"]) == ("2", "000107")
    assert len(statuses()) == sum(content is not False for content in before.values())
    assert [pair["files"] for pair in results()["shared_errors"]] == [
        ["Копиева.xlsx", "Образцова.json"]
    ]
    assert "Копиева" not in next(Path("out/feedback").glob("Образцова*.html")).read_text("utf-8")
    assert len(list(Path("out/feedback").glob("*.pdf"))) == len(results()["results"]) == 10
    moodle = csv_rows("out/moodle.csv", ",")
    assert [float(row["Score"]) for row in moodle] == [
        result["score"] for result in results()["results"] if not result["needs_review"]
    ]
    assert moodle[0]["Email address"] == "student1@example.org"


@pytest.mark.usefixtures("libreoffice")
def test_the_script_regenerates_the_example_group(tmp_path):
    make_student_inputs.write(tmp_path / "fresh")
    gradekit.grade(tmp_path / "fresh", tmp_path / "new")
    gradekit.grade(EXAMPLE_GROUP, tmp_path / "old")
    assert scores(tmp_path / "new") == scores(tmp_path / "old")


def test_a_moodle_download_with_a_roster_in_three_columns(cli):
    Path("moodle.zip").write_bytes(
        make_zip(
            {
                "Анна Образцова_501_assignsubmission_file_/Книга1.json": submission(),
                unicodedata.normalize(
                    "NFD", "Примеров Андрей_502_assignsubmission_file/a.zip"
                ): make_zip({"b.json": submission()}),
                "Пробный Пётр_503_assignsubmission_file_расчёт.json": submission(),
                "Пробный Пётр_503_assignsubmission_file_записка.pdf": b"%PDF",
                "__MACOSX/._a": b"",
                "~$open.xlsx": b"",
            }
        )
    )
    roster = [
        ["Ведомость"],
        [],
        ["Фамилия", "Имя", "Отчество", "ID"],
        ["Образцова", "Анна", "Ильинична", "a1"],
        ["Примеров", "Андрей", "", "a2"],
        ["Пробный", "Петр", "", "a3"],
        ["Тихая", "Яна", "", "a4"],
    ]
    Path("roster.csv").write_bytes(as_csv(roster, "cp1251"))
    cli("grade", "moodle.zip", "--roster", "roster.csv", "--out", "out")
    assert sorted(statuses().values()) == ["marked"] * 3 + ["not_a_submission"]
    assert [(row["ID number"], row["Score"]) for row in csv_rows("out/moodle.csv", ",")] == [
        ("a1", "100"),
        ("a2", "100"),
        ("a3", "100"),
    ]
    assert [entry["student"]["surname"] for entry in results()["missing"]] == ["Тихая"]


def test_zip_names_in_cp866(cli):
    name = "Образцов.json".encode("cp866")
    Path("old.zip").write_bytes(
        make_zip({"x" * len(name): submission()}).replace(b"x" * len(name), name)
    )
    cli("grade", "old.zip", "--out", "out")
    assert scores() == [("Образцов", 100)]


def test_the_newest_file_counts_and_namesakes_stay_apart(cli):
    files = {
        "b.json": submission("Образцов", "11"),
        "a.json": submission("Образцов", "11", "phase_not_squared"),
        "c.json": submission("Образцов", "21"),
    }
    cli("grade", make_folder("group", files), "--out", "out")
    assert statuses() == {"a.json": "marked", "b.json": "superseded", "c.json": "marked"}
    assert len(list(Path("out/feedback").iterdir())) == 2


def test_right_answers_and_named_slips_are_no_sign_of_copying(cli):
    files = {
        f"{n}.json": submission("Образцов", f"{n}1", "stale_radius" * (n > 2)) for n in range(1, 5)
    }
    cli("grade", make_folder("group", files), "--out", "out")
    assert (len(scores()), results()["shared_errors"]) == (4, [])


def test_overrides_survive_every_later_run(cli):
    group = make_folder("group", {"a.json": submission("Образцов", "011", "phase_not_squared")})
    cli("grade", group, "--out", "group/out")
    # As Russian Excel saves it: another encoding, and the leading zero lost.
    edited = as_csv(
        [
            ["Student", "Record book", "File", "Score", "Comment"],
            ["Образцов", 11, "a.json", 70.5, "Сдано <поздно>"],
        ],
        "cp1251",
    )
    Path("group/out/overrides.csv").write_bytes(edited)
    make_folder("group", {"a.json": b"", "b.json": submission("Образцов", "011")})
    for lang in ("ru", "en"):
        cli("grade", group, "--out", "group/out", "--lang", lang, "--pdf")
        (result,) = results("group/out")["results"][:1]
        assert (result["score"], result["grade"], result["override"]["computed_score"]) == (
            70.5,
            3,
            100,
        )
    assert Path("group/out/overrides.csv").read_bytes() == edited
    assert set(statuses("group/out")) == {"a.json", "b.json"}
    assert "Сдано &lt;поздно&gt;" in Path("group/out/feedback/Образцов_011.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["=1+1", "<b>", "../x"])
def test_names_stay_text_in_every_output(cli, tmp_path, name):
    cli("grade", make_folder("group", {"a.json": submission(name, "1")}), "--out", "out")
    cells = [
        cell
        for cell in openpyxl.load_workbook("out/gradebook.xlsx").active["A"]
        if cell.value == name
    ]
    assert [cell.data_type for cell in cells] == ["s"]
    for table in ("gradebook", "overrides"):
        assert ("'" * name.startswith("=") + name) in [
            row["Student"] for row in csv_rows(f"out/{table}.csv")
        ]
    assert scores() == [(name, 100)]
    assert all("<b>" not in page.read_text("utf-8") for page in Path("out").rglob("*.html"))
    assert {path.name for path in tmp_path.iterdir()} == {"group", "out"}
    assert len(list(Path("out/feedback").iterdir())) == 1


def test_the_roster_tells_a_leftover_name_and_namesakes_in_folders(cli):
    roster = [
        ["ФИО", "Группа"],
        ["Образцов Иван", "7-31"],
        ["Образцов Пётр", "7-32"],
        ["Примеров Лев", "7-31"],
        ["Пробный Ян", "7-31"],
    ]
    Path("roster.csv").write_bytes(as_csv(roster))
    files = {
        "7-32/Образцов.json": submission(),
        "Примеров.json": submission("Примеров"),
        "Пробный.json": submission("Примеров"),
    }
    cli("grade", make_folder("group", files), "--roster", "roster.csv", "--out", "out")
    rows = {row["Student"]: (row["Score"], row["Review"]) for row in csv_rows("out/gradebook.csv")}
    assert rows == {
        "Образцов Иван": ("", ""),
        "Образцов Пётр": ("100", ""),
        "Примеров Лев": ("100", "review"),
        "Пробный Ян": ("100", "review"),
    }
