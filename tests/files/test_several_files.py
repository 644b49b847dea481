"""Several files, a folder or an archive are one work."""

import io
from pathlib import Path

import py7zr
import pytest

import gradekit
from tests.marks import losses
from tests.students import layouts, notes
from tests.students.cam import DATA, work

FOLDER = DATA / "works/cam-24"
MEMBERS = {path.name: path.read_bytes() for path in FOLDER.iterdir()}


def as_7z(members, **options):
    with py7zr.SevenZipFile(stream := io.BytesIO(), "w", **options) as archive:
        for name, content in members.items():
            archive.writestr(content, name)
    return stream.getvalue()


def is_right(result):
    return (result["error"], result["score"], result["needs_review"]) == (None, 100, False)


def test_a_workbook_for_each_law(cli):
    files = sorted(FOLDER.iterdir())
    assert is_right(gradekit.check(file=FOLDER))
    assert is_right(gradekit.check(*files))
    assert is_right(cli("check", *files, "--json").json)


@pytest.mark.parametrize(
    "pack",
    [notes.zipped, as_7z, lambda members: notes.zipped({"работа/всё.7z": as_7z(members)})],
)
def test_an_archive_with_attachments(mark, pack):
    extras = {"чертёж.dwg": b"AC1027", "calc.py": b"print(1)", "фото.jpg": b"\xff\xd8\xff"}
    result = mark(pack(MEMBERS | extras | {"__MACOSX/._a": b"1"}), "work.zip")
    assert is_right(result)
    assert any("3 in all" in note for note in result["notes"])


def test_a_files_name_is_a_label(mark):
    answers = work("30")
    answers["law"]["8"]["S"] = [2 * value + 1 for value in answers["law"]["8"]["S"]]
    members = {"вариант 30/итог.csv": layouts.as_csv(layouts.head_rows(answers)[-2:])}
    for law, own in answers["law"].items():
        members[f"вариант 30/закон {law}/a.csv"] = layouts.as_csv(layouts.law_rows(own))
    result = mark(notes.zipped(members), "work.zip")
    assert (result["variant"], list(losses(result))) == ("30", ["law.8.S"])


@pytest.mark.parametrize("wrong_in", ["note", "workbook"])
def test_the_workbook_beats_the_note(mark, wrong_in):
    given = {"note": work("30"), "workbook": work("30")}
    given[wrong_in]["law"]["11"]["rho_min"] = 41.3
    members = {
        "ПЗ.docx": notes.as_docx(notes.note(given["note"])),
        "расчёт.xlsx": layouts.as_xlsx(layouts.tidy_sheets(given["workbook"])),
    }
    result = mark(notes.zipped(members), "work.zip")
    assert list(losses(result)) == ["law.11.rho_min"] * (wrong_in == "workbook")
    assert any("The note gives ρmin" in note for note in result["notes"])


def test_the_note_gives_what_the_workbook_lacks(mark):
    answers = work("30")
    members = {"ПЗ.docx": notes.as_docx(notes.note(answers))}
    del answers["chosen_law"], answers["roller_radius"]
    members["расчёт.xlsx"] = layouts.as_xlsx(layouts.tidy_sheets(answers))
    assert is_right(mark(notes.zipped(members), "work.zip"))


def test_a_damaged_member_is_named_and_sent_to_review(mark):
    members = MEMBERS | {"Закон 3.xlsx": MEMBERS["Закон 3.xlsx"][:3000]}
    result = mark(notes.zipped(members), "work.zip")
    assert (50 < result["score"] < 100, result["needs_review"]) == (True, True)
    assert "Закон 3.xlsx is damaged" in result["notes"][0]


@pytest.mark.parametrize(
    ("cause", "make"),
    [
        ("password", lambda: as_7z(MEMBERS, password="secret")),
        ("cut off", lambda: as_7z(MEMBERS)[:9000]),
        ("source code", lambda: notes.zipped({"a.py": b"print(1)", "b.png": b"\x89PNG"})),
        ("20,000", lambda: notes.zipped(dict.fromkeys(map(str, range(20_001)), b""))),
        ("200 files", lambda: notes.zipped(dict.fromkeys(map(str, range(201)), b"1"))),
        ("inside", lambda: notes.zipped({"a.zip": notes.zipped({"b.zip": notes.zipped(MEMBERS)})})),
    ],
)
def test_an_archive_that_cannot_be_marked(mark, cause, make):
    assert cause in mark(make(), "work.zip")["error"]


def test_no_member_is_written_by_its_name(cli, tmp_path):
    Path("in").mkdir()
    Path("in/work.zip").write_bytes(notes.zipped({f"../{n}": d for n, d in MEMBERS.items()}))
    assert is_right(cli("check", "in/work.zip", "--json").json)
    assert [path.name for path in tmp_path.rglob("*")] == ["in", "work.zip"]


def test_a_notes_trials_do_not_disagree_with_the_workbook(mark):
    answers = work("30")
    radius = answers["law"]["11"]["R0"]
    trials = [["Шаг", "R0, мм", "Вывод"], *([n, 60.0 + n, "уменьшить"] for n in range(4))]
    note = ["2 Закон J = 11", notes.table(trials), f"Принимаем R0 = {radius:.3f} мм."]
    members = {
        "a.xlsx": layouts.as_xlsx(layouts.tidy_sheets(answers)),
        "b.docx": notes.as_docx(note),
    }
    result = mark(notes.zipped(members), "work.zip")
    assert (is_right(result), [note for note in result["notes"] if "gives" in note]) == (True, [])
