"""The desk's folder: what outlives it, and how it takes turns with `grade` and with Excel."""

import io
import re
import shutil
import zipfile

import openpyxl
import pytest

import gradekit
from gradekit.group.journal import Ruling, write_journal
from tests.groups import gradebook, make_folder, make_zip, submission
from tests.servers import serving, text_of
from tests.students import layouts
from tests.students.cam import DATA, work
from tests.students.layouts import as_csv

ANNA, LEV = "Образцова Анна", "Примеров Лев"
WORKS = {"a.json": submission(ANNA), "b.json": submission(LEV, slip="degrees_for_radians")}
ROSTER = {"список.csv": as_csv([["ФИО", "Вариант"], [ANNA, 30], [LEV, 30], ["Тихая Яна", 30]])}


def scores(desk):
    workbook = openpyxl.load_workbook(io.BytesIO(desk.get("/downloads/gradebook.xlsx").content))
    header, *rows = workbook.active.values
    column = header.index("Score")
    return {row[0]: row[column] for row in rows if row[column] is not None}


def type_in_excel(out, *lines):
    (out / "overrides.csv").write_bytes(as_csv([["ФИО", "Балл"], *lines]))


def test_a_decision_survives_a_kill_and_a_regrade(desk, tmp_path):
    out = tmp_path / "out"
    desk.drop(WORKS, ROSTER)
    assert desk.decide(LEV, score="71", comment="устно").status_code == 303
    desk.kill()
    with serving(out) as again:
        again.wait()
        assert scores(again) == {ANNA: 100, LEV: 71}
    gradekit.grade(out / "desk/works", out)
    assert gradebook(out)[LEV] == ("71", "decided")
    assert not list(out.glob(".gradekit-*"))


def test_grade_and_the_desk_take_turns(tmp_path):
    source, out = make_folder(tmp_path / "inbox", WORKS), tmp_path / "out"
    gradekit.grade(source, out, roster=make_folder(tmp_path, ROSTER) / "список.csv")
    with serving(out) as desk:
        desk.wait()
        with pytest.raises(gradekit.InputError, match="Another gradekit"):
            gradekit.grade(source, out)
        shutil.move(source, tmp_path / "elsewhere")
        desk.drop({"late.json": submission("Тихая Яна")})
        assert (
            desk.get(desk.link("a.json", desk.link(ANNA)) + "/original").content == WORKS["a.json"]
        )
        desk.decide(ANNA, grade="4")
        assert desk.interrupt()[0] == 0
    assert gradebook(out)[ANNA] == ("89", "decided")
    gradekit.grade(tmp_path / "elsewhere", out)
    assert [gradebook(out)[name][0] for name in (ANNA, "Тихая Яна")] == ["89", "100"]


def test_works_that_are_gone_are_named_and_nothing_is_overwritten(tmp_path):
    source, out = make_folder(tmp_path / "inbox", WORKS), tmp_path / "out"
    gradekit.grade(source, out)
    shutil.rmtree(source)
    with serving(out) as desk:
        desk.wait()
        assert "no longer there" in text_of(desk.get("/"))
        assert gradebook(out).keys() == {ANNA, LEV}
        desk.post("/works/remove", data={"option": "source"})
        desk.drop(WORKS)
        assert scores(desk).keys() == {ANNA, LEV}


def test_a_broken_overrides_file_is_named_until_it_is_mended(desk, tmp_path):
    desk.drop(WORKS, ROSTER)
    (tmp_path / "out/overrides.csv").write_text("1;2\n3;4\n")
    assert "has no column" in text_of(desk.get("/"))
    type_in_excel(tmp_path / "out", [LEV, 65])
    assert scores(desk)[LEV] == 65


def test_excel_saving_an_older_copy_loses_nothing_and_its_later_word_counts(desk, tmp_path):
    out = tmp_path / "out"
    desk.drop(WORKS, ROSTER)
    desk.decide(LEV, score="71")
    type_in_excel(out, [ANNA, 90], [LEV, ""])
    assert scores(desk) == {ANNA: 90, LEV: 71}
    desk.decide(ANNA, score="95")
    type_in_excel(out, [ANNA, 90], [LEV, 65])
    typed = (out / "overrides.csv").read_bytes()
    assert scores(desk) == {ANNA: 95, LEV: 65}
    assert (out / "overrides.csv").read_bytes() == typed


def test_a_page_from_before_an_edit_in_excel_is_refused(desk, tmp_path):
    desk.drop(WORKS, ROSTER)
    seen = desk.seen(path := desk.link(LEV))
    type_in_excel(tmp_path / "out", [LEV, 65])
    assert desk.post(path, data={"seen": seen, "accepts": "yes"}).status_code == 409
    assert scores(desk)[LEV] == 65


def test_undo_brings_back_the_decision_before(desk):
    desk.drop(WORKS, ROSTER)
    first, second = (
        desk.decide(LEV, score=score).headers["location"].partition("done=")[2]
        for score in ("60", "70")
    )
    assert desk.post("/undo", data={"ruling": first}).status_code == 409
    desk.post("/undo", data={"ruling": second})
    assert scores(desk)[LEV] == 60


def test_a_new_version_reopens_a_decision(desk):
    desk.drop(WORKS, ROSTER)
    desk.decide(LEV, score="71", comment="Радианы!")
    desk.drop({"b.json": submission(LEV)})
    assert "has changed since your decision" in text_of(desk.get("/"))
    desk.decide(LEV, accepts="yes", comment="Радианы!")
    assert scores(desk)[LEV] == 100
    assert "Радианы" not in desk.get("/downloads/gradebook.csv").text
    assert "Nothing waits" in text_of(desk.get("/"))


def test_decisions_outlive_a_roster_that_comes_later(desk):
    desk.drop(WORKS)
    desk.decide(LEV, score="71")
    desk.drop(roster=ROSTER)
    assert scores(desk)[LEV] == 71


def test_a_file_is_set_aside_and_a_drop_removed(desk):
    desk.drop(WORKS, ROSTER)
    desk.drop({"stray.json": submission("Чужой Пётр")})
    desk.decide("stray.json", aside="nobody")
    assert "Nothing waits" in text_of(desk.get("/"))
    desk.post("/works/remove", data={"drop": "2"})
    desk.wait()
    assert "stray.json" not in text_of(desk.get("/"))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"roster": {"список.csv": b"\x89PNG\r\n\x1a\n"}}, "список.csv"),
        ({"course_file": {"course.toml": b"schema = 1\nbase = 'cam'\nfoo = 1"}}, "“foo”"),
        ({"variant": "999"}, "no variant “999”"),
    ],
)
def test_a_bad_setting_is_named_and_changes_nothing(desk, tmp_path, fields, cause):
    desk.drop(WORKS, ROSTER)
    answer = desk.drop({"late.json": submission("Тихая Яна")}, **fields)
    assert answer.status_code == 400
    assert cause in text_of(answer) and str(tmp_path) not in answer.text
    assert scores(desk).keys() == {ANNA, LEV}


def test_another_course_marks_everything_again(desk):
    desk.drop([DATA / "works/followers-1.3.xlsx"])
    assert "Is it the right course?" in text_of(desk.get("/"))
    desk.drop(course="followers")
    assert "Is it the right course?" not in text_of(desk.get("/"))
    assert list(scores(desk).values()) == [100]


def test_a_file_that_kills_its_worker_can_still_be_decided_on(tmp_path):
    with serving(tmp_path / "out", program=("-m", "tests.jobs.faulty")) as desk:
        desk.drop({"a.json": WORKS["a.json"], "Примеров dies.json": WORKS["b.json"]}, ROSTER)
        assert "died" in text_of(desk.get(desk.link(LEV)))
        desk.decide(LEV, score="60")
        assert scores(desk) == {ANNA: 100, LEV: 60}


def test_fresh_variants_blanks_and_packs(desk, tmp_path):
    desk.drop(roster={"список.csv": as_csv([["ФИО"], [ANNA]])})
    desk.post("/handouts", data={"kind": "variants"})
    desk.wait()
    (name,) = set(re.findall(r"variants-\d+", desk.get("/handouts").text))
    roster = desk.get(f"/handouts/{name}/roster.xlsx").content
    assert list(openpyxl.load_workbook(io.BytesIO(roster)).active.values)[1] == (ANNA, "101")
    for form in ({"use": name}, {"kind": "blank"}, {"kind": "pack", "date": "2026-05-20"}):
        desk.post("/handouts", data=form)
        desk.wait()
    blanks, packs = (
        zipfile.ZipFile(io.BytesIO(desk.get(f"/handouts/{kind}.zip").content))
        for kind in ("blanks", "packs")
    )
    assert blanks.namelist() == [f"Образцова_cam-101_blank.{end}" for end in ("pdf", "xlsx")]
    desk.drop({"Образцова.xlsx": packs.read("Образцова_cam-101.xlsx")})
    assert scores(desk) == {ANNA: 100}
    assert "gradekit pack" in text_of(desk.get("/signs"))
    assert "has works already" in text_of(desk.post("/handouts", data={"use": name}))
    desk.drop(roster=ROSTER)
    assert desk.get("/handouts/blanks.zip").status_code == 404


def test_a_blank_for_one_student_takes_the_variant_of_the_work(desk):
    roster = {"список.csv": as_csv([["ФИО"], [ANNA], [LEV], ["Тихая Яна"]])}
    desk.drop(WORKS, roster)
    for only, names in (("A3", {"Примеров"}), ("", {"Образцова", "Примеров"})):
        desk.post("/handouts", data={"kind": "blank", "only": only})
        desk.wait()
        archive = zipfile.ZipFile(io.BytesIO(desk.get("/handouts/blanks.zip").content))
        assert {name.partition("_cam-30")[0] for name in archive.namelist()} == names
    assert "Тихая Яна: the variant is not known" in text_of(desk.get("/handouts"))


def test_a_later_download_from_moodle_replaces_a_work(desk):
    name = "Лев Примеров_7_assignsubmission_file/b.json"
    for content in (WORKS["b.json"], submission(LEV)):
        desk.drop({"all.zip": make_zip({zipfile.ZipInfo(name): content})})
    assert scores(desk) == {LEV: 100}


def test_a_student_who_is_not_on_the_list_can_be_added(desk, tmp_path):
    desk.drop(WORKS | {"c.json": submission("Чужой Пётр")}, ROSTER)
    desk.decide("c.json", name="Чужой Пётр Ильич")
    desk.decide("Чужой Пётр Ильич", score="77")
    desk.interrupt()
    gradekit.grade(tmp_path / "out/desk/works", tmp_path / "out")
    assert gradebook(tmp_path / "out")["Чужой Пётр Ильич"] == ("77", "decided")


def test_a_nameless_work_is_offered_to_whom_the_table_gives_its_variant(desk):
    rows = [["ФИО", "Зачётная книжка"], ["Иванов Иван", "765431"], [ANNA, "765432"]]
    desk.drop({"Книга1.json": submission()}, {"список.csv": as_csv(rows)})
    page = desk.get(desk.link("Книга1")).text
    assert re.search(r'Most likely">\s*<option[^>]*>Иванов Иван</option>\s*</optgroup>', page)


def test_a_nameless_photo_waits_while_someone_has_sent_nothing(desk):
    desk.drop(WORKS | {"IMG_2041.jpg": b"\xff\xd8\xff\xe0"}, ROSTER)
    assert "<img" in desk.get(desk.link("IMG_2041")).text
    desk.drop({"c.json": submission("Тихая Яна")})
    assert "Nothing waits" in text_of(desk.get("/"))
    desk.post("/works/remove", data={"drop": "1", "name": "IMG_2041.jpg"})
    desk.wait()
    assert "IMG_2041" not in desk.get("/").text and len(scores(desk)) == 3


def test_an_answer_that_was_not_recognised_stands_beside_the_reference(desk):
    answers = work("30")
    angle = answers["law"]["4"].pop("theta_max")
    sheets = layouts.tidy_sheets(answers)
    sheets["J=4"] += [[], [], [None, None, None, angle]]
    desk.drop({"Образцов.xlsx": layouts.as_xlsx(sheets)})
    page = desk.get(desk.link("Образцов"))
    assert "In the reference solution: 24.9" in text_of(page)
    assert re.search(r'class="n doubt[^>]*>24.9', page.text)
    desk.decide("Образцов", offered="100/100")
    assert scores(desk) == {"Образцов": 100}


@pytest.mark.parametrize("damage", [("71.0", "NaN"), ("71.0", '"n/a"'), ('"mark"', "1"), ("]", "")])
def test_a_damaged_journal_is_named_and_left_as_it_is(tmp_path, damage):
    source, out = make_folder(tmp_path / "inbox", WORKS), tmp_path / "out"
    write_journal(out, [Ruling("1", "mark", "b.json", score=71.0)])
    journal = out / "desk/decisions.json"
    journal.write_text(text := journal.read_text().replace(*damage))
    with pytest.raises(gradekit.InputError, match=r"decisions\.json.* is damaged"):
        gradekit.grade(source, out)
    assert journal.read_text() == text
