import json
import re
from pathlib import Path

import pytest

import gradekit
from tests.pdf import misplaced_text, read_pdf
from tests.spreadsheets import assert_same_values, without_stored_values
from tests.students.engine import own_engine, work

ENGINES = [
    {"firing_order": [1], "power_kw": 25},
    {"firing_order": [1, 2, 4, 5, 3], "ignition": 7, "phi_z": 96, "prototype": "$5 | [[x]]"},
    {},
]


def test_the_parts_and_their_page_numbers(tmp_path):
    sheets = read_pdf(gradekit.pack(variant=1, course="engine", out=tmp_path)[0])
    assert [(sheet.width, sheet.height) for sheet in sheets[-4:]] == [(210, 297), *[(841, 594)] * 3]
    assert [fault for sheet in sheets for fault in misplaced_text(sheet)] == []
    assert f"листов – {len(sheets) - 5}," in sheets[2].text
    assert sheets[2].block_text(165, 15, 20, 5) == str(len(sheets) - 5)
    entries = re.findall(
        r"(.+?)(?: \.)+ ?(\d+)", sheets[3].text_in(20, 25, 185, 262).removeprefix("Оглавление")
    )
    assert len(entries) > 20
    for title, page in entries:
        assert title.strip().split(". ")[-1] in sheets[int(page)].text


@pytest.mark.parametrize("changes", ENGINES)
def test_other_engines_in_the_pages_and_in_libreoffice(cli, libreoffice, changes):
    options = own_engine(**changes)
    pdf, workbook = (Path(line).resolve() for line in cli("pack", *options).out.split())
    assert [fault for sheet in read_pdf(pdf) for fault in misplaced_text(sheet)] == []
    (computed,) = libreoffice([without_stored_values(workbook, workbook.with_stem("bare"))], "xlsx")
    assert_same_values(computed, workbook)
    result = cli("check", computed, "--json", *options).json
    assert (result["score"], result["needs_review"]) == (100, False), result["notes"]


def test_a_blank_scores_nothing(tmp_path):
    pdf, workbook = gradekit.blank(variant=1, course="engine", out=tmp_path)
    assert (len(read_pdf(pdf)), gradekit.check(workbook, course="engine")["score"]) == (1, 0)


def test_a_pack_on_own_decisions(cli):
    Path("own.json").write_text(json.dumps(work(mass=12.5) | {"alpha": 2.0}))
    outcome = cli("pack", "--from", "own.json", "--course", "engine")
    text = " ".join(sheet.text for sheet in read_pdf(Path(outcome.out.split()[0])))
    assert "off the assigned 136 kW" in outcome.err
    assert ("= 12,5 кг" in text, "больше допустимых" in text) == (True, True)
