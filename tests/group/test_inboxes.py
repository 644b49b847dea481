"""Inboxes and Moodle downloads that were made with no knowledge of gradekit."""

import html
import os
import shutil
from pathlib import Path

import pytest

from tests.groups import csv_rows, feedback_of, gradebook, owners, results, signs, statuses
from tests.students.cam import DATA

GROUP, MOODLE = DATA / "group", DATA / "moodle"
OPTIONS = ("--roster", GROUP / "roster.xlsx", "--course", GROUP / "course.toml", "--out", "out")


def by_surname():
    return {name.split()[0]: row for name, row in gradebook().items()}


@pytest.mark.parametrize(
    ("source", "roster", "count"),
    [
        ("named_by_file.zip", None, 3),
        ("no_variant.zip", "worksheet.csv", 3),
        ("blind.zip", "roster.csv", 3),
        ("csv_per_sheet.zip", "roster_one.csv", 1),
        ("script_displaces_workbook.zip", "roster_one.csv", 1),
        ("draft_and_final.zip", None, 1),
        ("team.zip", None, 3),
    ],
)
def test_moodle_downloads(cli, source, roster, count):
    cli(
        "grade", MOODLE / source, "--out", "out", *["--roster", MOODLE / str(roster)] * bool(roster)
    )
    assert list(gradebook().values()) == [("100", "")] * count
    assert set(by_surname()) <= {"Петров", "Смирнов", "Кузнецова", "Иволгин"}


def test_only_the_rosters_rows(cli):
    inbox = shutil.copytree(GROUP / "phantoms", "inbox")
    os.utime(Path(inbox, "Щукина.xlsx"), (1e9, 1e9))
    cli("grade", inbox, *OPTIONS)
    found = owners()
    assert len(csv_rows("out/gradebook.csv")) == len(gradebook()) == 18
    assert [
        found[file]
        for file in ("Соколов_ПЗ.docx", "Ivanov_TMM_v2.xlsx", "Schukina_ispravleno.xlsx")
    ] == ["Соколов", "Иванов", "Щукина"]
    assert by_surname()["Щукина"] == ("100", "")


def test_a_copy_under_a_latin_name_displaces_nothing(cli):
    cli("grade", GROUP / "latin_copy", *OPTIONS)
    assert owners() == {"Fedorov_TMM.xlsx": "Фёдоров", "Абрамов ТММ.xlsx": "Абрамов"}
    assert set(statuses().values()) == {"marked"}
    assert by_surname()["Фёдоров"][1] == "review"


def test_signs_are_for_the_instructor_alone(cli):
    cli("grade", GROUP / "copy", *OPTIONS)
    assert [sign for sign in signs() if sign[0] != "same_file"] == [
        ("made_by_pack", ["Белова_23-ТМ-0412_cam-102.xlsx"]),
        ("pasted_reference", ["Воробьев.xlsx"]),
        ("shared_mistake", ["Абрамов ТММ.xlsx", "Григорьев ТММ.xlsx"]),
    ]
    assert by_surname()["Белова"] == ("100", "")
    index = html.unescape(Path("out/index.html").read_text("utf-8"))
    for sign in results()["signs"]:
        assert sign["evidence"][:30] in index
        assert all(sign["evidence"][:30] not in feedback_of(name) for name in owners().values())


def test_a_decision_leads_and_a_grade_for_a_score_is_queried(cli):
    Path("out").mkdir()
    shutil.copy(GROUP / "override/overrides.csv", "out")
    outcome = cli("grade", GROUP / "override/w", *OPTIONS)
    assert (by_surname()["Григорьев"], by_surname()["Белова"]) == (
        ("0", "decided"),
        ("4", "review"),
    )
    page = feedback_of("Григорьев")
    assert page.index(" 0 of 100") < page.index("The computed score") < page.index("Списано")
    assert "D3" in outcome.err


def test_a_decision_on_an_earlier_file_needs_review(cli):
    inbox = Path(shutil.copytree(GROUP / "stale/w", "inbox"))
    shutil.copy(GROUP / "phantoms/Щукина.xlsx", inbox)
    cli("grade", inbox, *OPTIONS)
    shutil.copy(GROUP / "stale/overrides.csv", "out")
    cli("grade", inbox, *OPTIONS)
    assert by_surname()["Щукина"] == ("55", "decided")
    shutil.copy(GROUP / "stale/w/Щукина.xlsx", inbox)
    for _ in range(2):
        cli("grade", inbox, *OPTIONS)
        assert by_surname()["Щукина"] == ("55", "review")


def test_a_header_left_commented(cli):
    outcome = cli(
        "solve", "--variant", "101", "--course", GROUP / "course_header_left_commented.toml"
    )
    assert (outcome.status, "Uncomment [variants.101]" in outcome.err) == (2, True)
