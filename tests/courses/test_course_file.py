import json
import re
from pathlib import Path

import pytest

import gradekit
from gradekit.courses.registry import course_names, load_course
from gradekit.eskd.fonts import load_font
from tests.marks import by_id, losses
from tests.pdf import misplaced_text, read_pdf
from tests.students.cam import DATA, work

HEAD = 'schema = 1\nbase = "cam"\n'


def course(text):
    Path("course.toml").write_text(HEAD + text, "utf-8")
    return "--course", "course.toml"


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("name", course_names())
def test_init_shows_the_defaults_and_a_variant_that_solves(cli, name, lang):
    assert cli("init", "--course", name, "--lang", lang).status == 0
    assert cli("init").status == 2
    path, built_in = Path("course.toml"), load_course(name).settings
    assert load_course(path).settings["points"] == built_in["points"]
    path.write_text(re.sub(r"(?m)^#(?=\S)(?!drafting_font)", "", path.read_text("utf-8")), "utf-8")
    settings = load_course(path).settings
    for table in ("institution", "rules", "grades", "tolerances", "points"):
        assert settings.get(table) == built_in.get(table)
    (own,) = settings["variants"].keys() - built_in["variants"].keys()
    Path("answers.json").write_text(
        cli("solve", "--variant", own, "--json", "--course", path).out, "utf-8"
    )
    assert cli("check", "answers.json", "--json", "--course", path).json["score"] == 100
    assert cli("pack", "--variant", own, "--course", path).status == 0
    assert [
        fault for sheet in read_pdf(next(Path().glob("*.pdf"))) for fault in misplaced_text(sheet)
    ] == []


def test_a_corrected_table_ends_the_doubt(cli):
    found = cli("variant", "Лосев", "1", "--json", *course('[table.letters]\n"Л" = 9')).json
    assert (found["variant"], found["other_possible_variants"], found["notes"]) == ("30", [], [])


def test_another_institution_and_font(cli):
    Path("own.ttf").write_bytes(Path(load_font("DejaVuSansMono.ttf").face.filename).read_bytes())
    options = course(
        'drafting_font = "own.ttf"\n[institution]\nuniversity = "Учебный <вуз>"\nprefix = "УВ"'
    )
    path = Path(cli("pack", "Иванов", "765431", *options).out.split()[0])
    text = " ".join(sheet.text for sheet in read_pdf(path))
    assert ("Учебный <вуз>" in text, "УВ.765431.30 ПТ" in text, "ННГУ" in text) == (
        True,
        True,
        False,
    )
    assert b"DejaVuSansMono" in path.read_bytes()


@pytest.mark.parametrize(
    ("text", "score", "grade"),
    [
        ("", 99.0, 5),
        ("[points]\nd2S = 0", 100, 5),
        ("[tolerances]\nlength = { absolute = 500 }", 100, 5),
        ("[grades]\nscale = { 10 = 99.5, 9 = 50 }", 99.0, 9),
        ("[rules]\nstrict_pressure_angle = true", 87.0, 4),
    ],
)
def test_marking_rules_reach_check_and_grade(cli, text, score, grade):
    Path("group").mkdir()
    Path("group/work.json").write_text(
        json.dumps(work("30", spare_angle=2, slip="phase_not_squared", slipped_law=4))
    )
    cli("grade", "group", "--out", "out", *course(text))
    graded = json.loads(Path("out/results.json").read_bytes())["results"][0]
    for result in (cli("check", "group/work.json", "--json", *course(text)).json, graded):
        assert (result["score"], result["grade"]) == (pytest.approx(score, abs=0.5), grade)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("colour = 1", "colour"),
        ("[points]\nR_0 = 1", "points.R_0"),
        ("[points]\nR0 = -1", "points.R0"),
        ("[variants.50]\nlaws = [1]", "variants.50.rise_deg"),
        ("[variants.1]\nrise_deg = 300", "variant 1"),
        ("[variants.1]\nlaws = [15]", "variants.1.laws"),
        ('[table.letters]\n"Л" = 13', "row 13"),
        ("[rules]\nfriction = 0,3", "line 4"),
        ('drafting_font = "absent.ttf"', "absent.ttf"),
    ],
)
def test_a_fault_is_refused_by_name(cli, text, named):
    outcome = cli("variant", "Иванов", "1", *course(text))
    assert (outcome.status, "course.toml" in outcome.err) == (2, True)
    assert named in outcome.err


def test_points_for_what_earns_none_by_default(tmp_path):
    path = tmp_path / "course.toml"
    path.write_text('schema = 1\nbase = "followers"\n[points]\nx = 5\ny = 5\n', "utf-8")
    with_profile, without = (
        gradekit.check(DATA / name, course=path)
        for name in ("works/followers-6.2.xlsx", "schema-1/followers-6_2.xlsx")
    )
    assert (with_profile["score"], list(losses(without))) == (100, ["x", "y"])


def test_feedback_lists_what_the_manual_asks_for_and_the_work_lacks():
    checks = by_id(gradekit.check(DATA / "schema-1/engine-1.xlsx", course="engine"))
    for key in ("running_torque", "bearing_load", "wear"):
        assert (checks[key]["max_points"], checks[key]["status"]) == (0, "missing")
        assert "The manual asks for this" in checks[key]["message"]
