"""What goes back to Moodle, read as Moodle's importers read it."""

import zipfile
from pathlib import Path

from tests.groups import csv_rows, gradebook, make_zip, submission
from tests.students.layouts import as_csv

HEADER = ["Identifier", "Full name", "Email address", "Status", "Grade", "Maximum grade"]
HEADER += ["Grade can be changed", "Last modified (grade)", "Feedback comments"]
WORKS = {
    "Анна Образцова_501_assignsubmission_file/a.json": submission(),
    "Лев Примеров_502_assignsubmission_file/b.json": submission("Пробный"),
}


def grade(cli, most="100.00", header=HEADER, works=WORKS):
    names = ("Анна Образцова", "Лев Примеров", "Яна Тихая")
    lines = [
        [f"Participant {n}", name, f"{n}@example.org", "Submitted", "", most, "Yes", "-", "Old"]
        for n, name in enumerate(names, 501)
    ]
    Path("sheet.csv").write_bytes(as_csv([header, *lines]))
    Path("all.zip").write_bytes(make_zip(works))
    return cli("grade", "all.zip", "--roster", "sheet.csv", "--out", "out")


def test_the_worksheet_is_scaled_and_otherwise_unchanged(cli):
    outcome = grade(cli, "20.00")
    given, filled = csv_rows("sheet.csv"), csv_rows("out/moodle-worksheet.csv", ",")
    assert filled == [given[0] | {"Grade": "20.00"}, *given[1:]]
    assert gradebook()["Примеров Лев"] == ("100", "review")
    assert "held back" in outcome.err
    assert [row["Email address"] for row in csv_rows("out/moodle.csv", ",")] == ["501@example.org"]


def test_a_decision_releases_what_was_held_back(cli):
    grade(cli)
    Path("out/overrides.csv").write_text("ФИО;Балл;Комментарий\nПримеров Лев;62,5;R0 <R\n", "utf-8")
    assert "held back" not in grade(cli).err
    line = csv_rows("out/moodle-worksheet.csv", ",")[1]
    assert (line["Grade"], line["Feedback comments"]) == ("62.50", "R0 &lt;R")


def test_a_comment_reaches_a_student_who_has_no_score(cli):
    grade(cli)
    Path("out/overrides.csv").write_text("ФИО;Балл;Комментарий\nТихая Яна;;Жду работу\n", "utf-8")
    grade(cli)
    line = csv_rows("out/moodle-worksheet.csv", ",")[2]
    assert (line["Grade"], line["Feedback comments"]) == ("", "Жду работу")


def test_a_scale_gets_its_own_item(cli):
    header = [title.replace("Maximum grade", "Scale") for title in HEADER]
    grade(cli, "не зачтено\nзачтено", header)
    assert csv_rows("out/moodle-worksheet.csv", ",")[0]["Grade"] == "зачтено"


def test_feedback_is_named_for_the_participant(cli):
    grade(cli)
    with zipfile.ZipFile("out/moodle-feedback.zip") as archive:
        (name,) = archive.namelist()
        assert archive.read(name) == next(Path("out/feedback").glob("Образцова*")).read_bytes()
    assert name.split("_", 4)[1:] == ["501", "assignsubmission", "file", "feedback.html"]


def test_blind_marking_goes_by_the_worksheet(cli):
    grade(cli, works={"Участник_503_assignsubmission_file/a.json": submission()})
    assert gradebook()["Тихая Яна"] == ("100", "")


def test_outputs_that_no_longer_apply_are_removed(cli):
    grade(cli)
    Path("roster.csv").write_bytes(as_csv([["ФИО"], ["Образцова Анна"]]))
    Path("all.zip").write_bytes(make_zip({"Образцова.json": submission()}))
    cli("grade", "all.zip", "--roster", "roster.csv", "--out", "out")
    assert (list(Path("out").glob("moodle*")), len(gradebook())) == ([], 1)


def test_no_csv_starts_with_a_bare_id(cli):
    Path("roster.csv").write_bytes(as_csv([["ФИО", "ID"], ["Образцова Анна", "a1"]]))
    Path("all.zip").write_bytes(make_zip(WORKS))
    cli("grade", "all.zip", "--roster", "roster.csv", "--out", "out")
    assert Path("out/moodle.csv").read_bytes().startswith(b'"ID number",')


def test_an_assigned_files_feedback_goes_to_its_owner(cli):
    works = {"Ян Пробный_777_assignsubmission_file/a.json": submission()}
    grade(cli, works=works)
    line = f"ФИО;Файл;Балл\nТихая Яна;{next(iter(works))};80\n"
    Path("out/overrides.csv").write_text(line, "utf-8")
    grade(cli, works=works)
    with zipfile.ZipFile("out/moodle-feedback.zip") as archive:
        assert [name.split("_")[1] for name in archive.namelist()] == ["503"]
    assert gradebook()["Тихая Яна"] == ("80", "decided")


def test_fresh_variants_keep_the_worksheet(cli):
    grade(cli)
    cli("generate", "--roster", "sheet.csv", "--seed", 1)
    solved = cli("solve", "--variant", 101, "--course", "course.toml", "--json").out
    Path("all.zip").write_bytes(make_zip({next(iter(WORKS)): solved}))
    cli("grade", "all.zip", "--roster", "roster.xlsx", "--course", "course.toml", "--out", "new")
    first = csv_rows("new/moodle-worksheet.csv", ",")[0]
    assert first == csv_rows("sheet.csv")[0] | {"Grade": "100.00", "Variant": "101"}
