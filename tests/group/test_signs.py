import json
import random
import shutil
from pathlib import Path

import pytest

import gradekit
from tests.groups import make_folder, results, signs
from tests.students import layouts
from tests.students.cam import DATA, work


def test_what_pack_wrote_is_known_however_it_is_saved(cli, libreoffice):
    pdf, workbook, _ = gradekit.pack(variant=30, out="pack")
    saved = [pdf, workbook, *(libreoffice([workbook], kind)[0] for kind in ("xlsx", "ods", "xls"))]
    files = {f"Образцов_10000{n}{path.suffix}": path.read_bytes() for n, path in enumerate(saved)}
    cli("grade", make_folder("group", files), "--out", "out")
    assert signs() == [("made_by_pack", [name]) for name in files]


def test_pasted_answers(cli):
    solved = json.dumps(gradekit.solve(variant=30)).encode()
    cli("grade", make_folder("group", {"Образцов.json": solved}), "--out", "out")
    assert signs() == [("pasted_reference", ["Образцов.json"])]


def test_one_workbook_under_two_names(cli, libreoffice):
    path = DATA / "works/cam-4.xlsx"
    Path("roster.csv").write_bytes(layouts.as_csv([["ФИО"], ["Образцов Иван"], ["Примеров Лев"]]))
    files = {"Образцов.xlsx": path, "Примеров.xlsx": libreoffice([path], "xlsx")[0]}
    make_folder("group", {name: path.read_bytes() for name, path in files.items()})
    cli("grade", "group", "--roster", "roster.csv", "--out", "out")
    assert signs() == [("same_file", list(files))]


def test_honest_works_with_equal_right_answers_raise_none(cli):
    files = {
        f"Образцов_10000{n}.xlsx": layouts.as_xlsx(
            layouts.scattered_sheets(work("30"), random.Random(n), on_one_sheet=False)
        )
        for n in range(4)
    }
    make_folder("group", files)
    for name in ("cam-4.xlsx", "cam-17.xlsx", "cam-33.docx"):
        shutil.copy(DATA / "works" / name, "group")
    cli("grade", "group", "--out", "out")
    assert (len(results()["results"]), signs()) == (7, [])


@pytest.mark.parametrize(
    "name", ["cam-4", "followers-1.3", "followers-5.6", "followers-6.2", "engine-manual"]
)
def test_three_questions_for_the_instructor_alone(cli, name):
    make_folder("group", {"Образцов.xlsx": (DATA / f"works/{name}.xlsx").read_bytes()})
    cli("grade", "group", "--out", "out", "--course", name.partition("-")[0], "--lang", "ru")
    asked = results()["results"][0]["questions"]
    assert len({each["question"] for each in asked}) == 3
    for question in (each["question"][:25] for each in asked):
        assert question in Path("out/index.html").read_text("utf-8")
        assert question not in next(Path("out/feedback").iterdir()).read_text("utf-8")
