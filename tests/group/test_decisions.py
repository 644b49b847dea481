"""What an instructor types into overrides.csv is never lost or misread."""

import shutil
from pathlib import Path

import pytest

from tests.groups import (
    csv_rows,
    feedback_of,
    gradebook,
    make_folder,
    owners,
    results,
    statuses,
    submission,
)
from tests.students.cam import DATA
from tests.students.layouts import as_csv, as_xlsx

HEADER = ["Студент", "Зачётная книжка", "Файл", "Балл", "Комментарий", "Оценка", "Принять"]
ANNA, LEV = "Образцова Анна", "Примеров Лев"
ROSTER = [["ФИО", "Зачётная книжка", "E-mail"], [ANNA, "011", "a@example.org"]]
ROSTER += [[LEV, "021", "l@example.org"]]


@pytest.fixture
def regrade(cli):
    """Grades Анна's right work, after saving these lines as the instructor's decisions."""
    make_folder("group", {"a.json": submission("Образцова", "011")})
    Path("roster.csv").write_bytes(as_csv(ROSTER))
    cli("grade", "group", "--roster", "roster.csv", "--out", "out")

    def run(*lines):
        if lines:
            Path("out/overrides.csv").write_bytes(as_csv([HEADER, *lines], "cp1251"))
        return cli("grade", "group", "--out", "out")

    return run


def for_moodle():
    return [(row["Score"], row["Comment"]) for row in csv_rows("out/moodle.csv", ",")]


@pytest.mark.parametrize(
    ("typed", "score"),
    [("85/100", "85"), ("17 из 20", "85"), ("85%", "85"), ("70,5 балла", "70,5"), ("0", "0")],
)
def test_a_score_however_it_is_typed(regrade, typed, score):
    regrade([ANNA, "11", "", typed])
    assert gradebook()[ANNA] == (score, "decided")
    assert for_moodle() == [(score.replace(",", "."), "")]


@pytest.mark.parametrize("typed", ["отлично", "03.май", "120", "4", "0,85"])
def test_a_doubtful_score_is_named_held_back_and_costs_only_its_row(regrade, typed):
    outcome = regrade([ANNA, "", "", typed], [LEV, "", "", "60"])
    assert (outcome.status, "D2" in outcome.err, gradebook()[ANNA][1]) == (0, True, "review")
    assert for_moodle() == [("60", "")]


def test_a_second_line_adds_a_comment(regrade):
    regrade([ANNA, "", "", "70"], ["Анна Образцова", "", "", "", "Сдано поздно"])
    assert for_moodle() == [("70", "Сдано поздно")]


def test_two_scores_need_review(regrade):
    regrade([ANNA, "", "", "70"], [ANNA, "", "", "80"])
    assert (gradebook()[ANNA][1], for_moodle()) == ("review", [])


def test_a_grade_leads_every_output(regrade):
    regrade([ANNA, "", "", "", "", "хорошо"])
    (result,) = results()["results"]
    assert (result["grade"], result["override"]["computed_score"]) == (4, 100)
    assert 75 <= result["score"] == float(for_moodle()[0][0]) < 90
    assert "grade 4" in feedback_of("Образцова")[:300]


def test_accepting_settles_a_review(regrade):
    make_folder("group", {"a.json": submission("Образцова", "011"), "Образцова 2.xlsx": b"PK\3\4"})
    regrade()
    assert (gradebook()[ANNA], for_moodle()) == (("100", "review"), [])
    regrade([ANNA, "", "", "", "", "", "да"])
    assert (gradebook()[ANNA], for_moodle()) == (("100", "decided"), [("100", "")])


def test_a_sheet_saved_as_xlsx_counts_with_a_note(regrade):
    Path("out/overrides.xlsx").write_bytes(as_xlsx({"1": [HEADER, [ANNA, 11, "a.json", 65]]}))
    assert "overrides.xlsx" in regrade().err
    assert gradebook()[ANNA] == ("65", "decided")


def test_a_comment_that_starts_with_a_dash_survives_a_spreadsheet(regrade):
    for saved in ("- нет чертежа", "'- нет чертежа", "=- нет чертежа", "#ИМЯ?"):
        regrade([ANNA, "", "a.json", "70", saved])
        assert for_moodle() == [("70", "- нет чертежа")], saved


def test_a_real_spreadsheet_program_saves_the_form(regrade, libreoffice):
    regrade([ANNA, "011", "a.json", "72.5", "Проверено"])
    shutil.copy(libreoffice([Path("out/overrides.csv")], "ods")[0], "saved.ods")
    shutil.copy(libreoffice([Path("saved.ods")], "csv")[0], "out/overrides.csv")
    regrade()
    assert gradebook()[ANNA] == ("72,5", "decided")


def test_a_changed_work_needs_review_until_the_line_is_changed(regrade):
    regrade([ANNA, "", "", "70"])
    make_folder("group", {"a.json": submission("Образцова", "011", "stale_radius")})
    assert "overrides.csv, A2" in regrade().err
    assert (gradebook()[ANNA], for_moodle()) == (("70", "review"), [])
    regrade([ANNA, "", "", "70", "", "", "да"])
    assert gradebook()[ANNA] == ("70", "decided")


def test_a_file_is_assigned_by_a_name_beside_it(regrade):
    make_folder("group", {"Книга1.json": submission()})
    assert "Книга1.json is unassigned" in regrade().err
    assert statuses()["Книга1.json"] == "unassigned"
    assert csv_rows("out/overrides.csv")[-1]["File"] == "Книга1.json"
    regrade(["Примеров Л.", "", "Книга1.json"])
    assert (owners()["Книга1.json"], gradebook()[LEV][0]) == ("Примеров", "100")


def test_a_line_for_nobody_is_named_and_kept(regrade):
    outcome = regrade(["Пробный Ян", "", "", "50"])
    assert "Пробный Ян" in outcome.err
    assert "Пробный Ян" in Path("out/overrides.csv").read_text("cp1251")


def test_the_folder_remembers_its_course_and_roster_when_moved(cli):
    make_folder("term/group", {"a.json": submission("Образцова", "011", "stale_radius")})
    Path("term/roster.csv").write_bytes(as_csv(ROSTER))
    Path("term/c.toml").write_text('schema = 1\nbase = "cam"\n[points]\nR0 = 50\n')
    cli(
        "grade",
        "term/group",
        "--out",
        "term/out",
        "--roster=term/roster.csv",
        "--course=term/c.toml",
    )
    before = gradebook("term/out")
    Path("term").rename("moved")
    assert "c.toml" in cli("grade", "moved/group", "--out", "moved/out").err
    assert gradebook("moved/out") == before
    Path("moved/c.toml").unlink()
    outcome = cli("grade", "moved/group", "--out", "moved/out")
    assert (outcome.status, "--course" in outcome.err, gradebook("moved/out")) == (2, True, before)


def test_a_results_folder_of_schema_1(cli):
    stored = shutil.copytree(DATA / "schema-1/results", "out")
    typed = Path(stored, "overrides.csv").read_bytes()
    files = {"a.json": submission("Образцова", "011"), "b.json": submission("Примеров", "021")}
    cli(
        "grade", make_folder("group", files), "--out", "out", "--course", DATA / "schema-1/cam.toml"
    )
    assert gradebook() == {"Образцова": ("70,5", "decided"), "Примеров": ("100", "")}
    assert "Сдано поздно" in feedback_of("Образцова")
    assert Path(stored, "overrides.csv").read_bytes() == typed


def test_an_acceptance_does_not_pass_to_a_new_work(regrade):
    regrade([ANNA, "", "", "", "", "", "да"])
    make_folder("group", {"a.json": submission("Образцова", "011", "stale_radius")})
    regrade()
    assert (gradebook()[ANNA][1], "has accepted" in feedback_of("Образцова")) == ("review", False)


def test_a_grade_at_odds_with_its_score_is_pointed_out(regrade):
    assert "does not give the grade 3" in regrade([ANNA, "", "", "95", "", "3"]).err


def test_a_run_that_has_lost_works_says_so(regrade, cli):
    late = make_folder("late", {"b.json": submission("Примеров", "021")})
    assert "is not in late: 1" in cli("grade", late, "--out", "out").err
