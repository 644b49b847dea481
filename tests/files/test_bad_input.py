"""Bad input gets its cause and place, and costs no more than it must."""

import datetime
import io
import json
import random
import zipfile

import openpyxl
import pytest

from tests.marks import by_id, losses
from tests.students import layouts
from tests.students.cam import DATA, work


def workbook(**cells):
    book = openpyxl.load_workbook(io.BytesIO(layouts.as_xlsx(layouts.tidy_sheets(work("30")))))
    for cell, value in cells.items():
        book["J=4"][cell] = value
    return book


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def zipped(**members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (datetime.date(2026, 5, 1), "a date"),
        ("#DIV/0!", "#DIV/0!"),
        ("=D12*20", "no stored value"),
        ("см. выше", "cannot be read"),
    ],
)
def test_an_unreadable_cell_is_named_and_costs_only_itself(mark, value, cause):
    result = mark(saved(workbook(F12=value)), "work.xlsx")
    assert any("J=4!F12" in note and cause in note for note in result["notes"])
    assert (list(losses(result)), result["needs_review"]) == (["law.4.S"], True)
    assert result["score"] > 99.9


@pytest.mark.parametrize("extension", ["xls", "ods", "xlsx"])
def test_dates_and_errors_as_a_real_program_saves_them(mark, libreoffice, tmp_path, extension):
    workbook(F12=datetime.date(2026, 5, 1), G13="=1/0").save(tmp_path / "source.xlsx")
    notes = " ".join(
        mark(libreoffice([tmp_path / "source.xlsx"], extension)[0].read_bytes(), "work")["notes"]
    )
    assert "J=4!F12: a date" in notes
    assert "J=4!G13: the formula gives the error #DIV/0!" in notes


def test_two_tables_that_disagree(mark):
    answers = work("30")
    sheets = layouts.tidy_sheets(answers)
    doubled = {"S": [2 * value for value in answers["law"]["4"]["S"]]}
    sheets["J=4"] += [[], *layouts.table(doubled, ["S"], layouts.PLAIN, "i")]
    result = mark(layouts.as_xlsx(sheets), "work.xlsx")
    assert (result["score"], result["needs_review"]) == (100, True)
    assert "S is given twice" in result["notes"][0]


def test_a_wrong_value_remembers_its_cell(mark):
    assert by_id(mark(saved(workbook(F12=99)), "work.xlsx"))["law.4.S"]["cells"] == ["J=4!F12"]


BAD_FILES = {
    "is damaged": lambda: b"%PDF-1.7 ...",
    "is an image": lambda: b"\x89PNG\r\n",
    "source code": lambda: b"import math\ndef s(c):\n    return c\nfor c in x:\n    print(c)\n",
    "drawing": lambda: b"  0\nSECTION\n  2\nHEADER\n",
    "Pack the work as zip or 7z": lambda: b"Rar!\x1a\x07\x00",
    "password": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage\0".encode("utf-16-le"),
    "is empty": lambda: b"",
    "cut off": lambda: saved(workbook())[:5000],
    "line 1": lambda: json.dumps(work("30")).encode()[:500],
    "schema 2": lambda: b'{"schema": 2}',
    "schema [2]": lambda: b'{"schema": [2]}',
    "course “True”": lambda: b'{"course": true}',
    "--course engine": lambda: b'{"course": "engine"}',
    "line 3": lambda: b'// mine\n{\n"schema": }',
    "no variant “99”": lambda: json.dumps(work("30") | {"variant": 99}).encode(),
    "variant is not stated": lambda: b'{"law": {"4": {"S": [0, 7, 1, 9, 3, 8, 2]}}}',
    "20 MB": lambda: b"1;2\n" * (5 * 2**20 + 1),
    "200 MB": lambda: zipped(**{"xl/workbook.xml": " " * (200 * 2**20 + 1)}),
    "100 sheets": lambda: layouts.as_xlsx({str(number): [] for number in range(101)}),
    "1,000,000": lambda: b"1;2\n" * 500_001,
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_file_that_cannot_be_marked(mark, cause):
    result = mark(BAD_FILES[cause](), "work.xlsx")
    assert cause in result["error"]
    assert "work.xlsx" in result["error"]
    assert (result["score"], result["passed"]) == (None, False)


@pytest.mark.parametrize(
    "head", [{"course": " CAM. "}, {"course": None}, {"course": ""}, {"schema": 1.0}]
)
def test_a_loosely_typed_head_of_json_is_understood(mark, head):
    assert mark(json.dumps(work("30") | head).encode(), "work.json")["score"] == 100


@pytest.mark.parametrize("around", ["```json\n%s\n```\n", "// my answers\r\n%s"])
def test_json_is_found_under_a_comment_or_in_a_fence(mark, around):
    assert mark((around % json.dumps(work("30"))).encode(), "work.json")["score"] == 100


def test_a_sheet_formatted_to_the_last_row_is_ordinary(mark):
    book = workbook()
    book["J=4"]["Z1048576"].number_format = "0.00"
    assert mark(saved(book), "work.xlsx")["score"] == 100


@pytest.mark.parametrize(
    "name", ["right.xlsx", "return-slip.xls", "anticlockwise.ods", "worked-example.csv"]
)
def test_random_damage_gives_a_score_or_a_cause(mark, name):
    seeded, whole = random.Random(name), (DATA / "cam" / name).read_bytes()
    for _ in range(15):
        data = bytearray(whole[: seeded.choice((None, seeded.randrange(50, len(whole))))])
        for _ in range(3):
            data[seeded.randrange(len(data))] = seeded.randrange(256)
        result = mark(bytes(data), name)
        assert (result["score"] is None) != (result["error"] is None)


@pytest.mark.parametrize("stray", [b"\xff", b"\x00"])
def test_a_stray_byte_does_not_change_the_encoding(mark, stray):
    text = layouts.as_csv(layouts.one_sheet(work("30")), "utf-8")
    assert mark(text + stray + b"\r\n", "work.csv")["score"] == 100
