import json
import re
from pathlib import Path

import ezdxf
import pytest

import gradekit
from tests.pdf import misplaced_text, read_pdf
from tests.spreadsheets import assert_same_values, without_stored_values
from tests.students.followers import VARIANTS, work


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_pages_are_in_order(tmp_path, variant):
    rotation = "ccw" if int(variant[-1]) % 2 else "cw"
    pdf, workbook, dxf = gradekit.pack(
        variant=variant, course="followers", rotation=rotation, out=tmp_path
    )
    *note, drawing, contents = read_pdf(pdf)
    assert [fault for sheet in (*note, drawing, contents) for fault in misplaced_text(sheet)] == []
    assert min(box[0] for sheet in note[1:] for box in sheet.boxes) > 29.5
    assert ((drawing.width, drawing.height), contents.text[:10]) == ((841, 594), "Оглавление")
    radius = gradekit.solve(variant=variant, course="followers")["R0"]
    factor = float(re.search(r"Профиль кулачка.*?= ([\d,]+)", drawing.text)[1].replace(",", "."))
    assert any(
        abs(abs(s.end - s.start) * factor - radius) < 0.01
        for s in drawing.segments
        if s.end.imag < 355
    )
    assert gradekit.check(workbook, course="followers")["score"] == 100
    assert not ezdxf.readfile(dxf).audit().has_errors


def test_libreoffice_computes_the_reference_for_each_scheme(tmp_path, libreoffice):
    solved = [
        gradekit.pack(variant=f"{scheme}.0", course="followers", out=tmp_path)[1]
        for scheme in range(1, 7)
    ]
    bare = [without_stored_values(path, path.with_stem(f"bare-{path.stem}")) for path in solved]
    for stored, computed in zip(solved, libreoffice(bare, "xlsx"), strict=True):
        assert_same_values(computed, stored)


@pytest.mark.parametrize("variant", ["1.0", "5.0", "6.0"])
def test_a_blank_scores_nothing(tmp_path, variant):
    pdf, workbook = gradekit.blank(variant=variant, course="followers", out=tmp_path)
    assert (len(read_pdf(pdf)), gradekit.check(workbook, course="followers")["score"]) == (1, 0)


@pytest.mark.parametrize(
    ("variant", "radius", "said"),
    [("1.0", 120, "over the allowed 40°"), ("5.0", 40, "under the allowed 5 mm")],
)
def test_a_pack_on_own_sizes_says_what_they_break(cli, variant, radius, said):
    Path("own.json").write_text(json.dumps(work(variant, radius)))
    outcome = cli("pack", "--from", "own.json", "--course", "followers")
    text = " ".join(sheet.text for sheet in read_pdf(Path(outcome.out.split()[0])))
    assert said in outcome.err
    assert f"= {radius} мм" in text
    assert "не всем условиям" in text


def test_a_pack_on_the_students_own_law_names_that_law(cli):
    Path("own.json").write_text(
        cli("solve", "--course", "followers", "--variant", "3.0", "--law", "7", "--json").out
    )
    outcome = cli("pack", "--from", "own.json", "--course", "followers")
    text = " ".join(sheet.text for sheet in read_pdf(Path(outcome.out.split()[0])))
    assert ("– синусоидальный" in text, "закон 4" in text) == (True, False)
