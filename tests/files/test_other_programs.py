"""Spreadsheets as other programs write them."""

import io
import random
import zipfile

import pytest
from msoffcrypto.format.ooxml import OOXMLFile

import gradekit
from gradekit.group.roster_reading import read_roster
from tests.students import layouts, notes
from tests.students.cam import DATA, work

FILES = DATA / "files"


@pytest.mark.parametrize(
    ("name", "score"),
    [
        ("strict_with_empty_formula.xlsx", 100),
        ("empty_fill_with_empty_formula.xlsx", 100),
        ("backslash_parts.xlsx", 100),
        ("binary.xlsb", 100),
        ("deflate64.zip", 100),
        ("mhtml.xls", 100),
        ("overlapping_sectors.xls", 98),
    ],
)
def test_a_file_that_a_spreadsheet_program_opens_is_read(name, score):
    assert gradekit.check(FILES / name)["score"] == pytest.approx(score, abs=0.5)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("mathcad.xmcd", "Mathcad"), ("apple.numbers", "Numbers"), ("name_value.csv", "o answers")],
)
def test_another_kind_of_file_is_named(name, cause):
    assert cause in gradekit.check(FILES / name)["error"]


@pytest.mark.parametrize("name", ["roster_phpexcel_style.xls", "roster_excel95_no_codepage.xls"])
def test_a_roster_from_an_old_program(name):
    names = [entry.student.surname for entry in read_roster(FILES / name).entries]
    assert names
    assert all("А" <= name[0] <= "Я" for name in names)


@pytest.mark.parametrize(("password", "score"), [("VelvetSweatshop", 100), ("secret", None)])
def test_only_excels_own_password_opens_a_workbook(mark, password, score):
    plain = io.BytesIO((DATA / "cam/right.xlsx").read_bytes())
    OOXMLFile(plain).encrypt(password, locked := io.BytesIO())
    result = mark(locked.getvalue(), "work.xlsx")
    assert (result["score"], "password" in str(result["error"])) == (score, score is None)


def test_part_names_in_another_letter_case(mark):
    with zipfile.ZipFile(DATA / "cam/right.xlsx") as book:
        parts = {name.replace("xl/", "XL/"): book.read(name) for name in book.namelist()}
    assert mark(notes.zipped(parts), "work.xlsx")["score"] == 100


@pytest.fixture(scope="module")
def samples(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    book, note = folder / "book.xlsx", folder / "note.docx"
    book.write_bytes(layouts.as_xlsx(layouts.tidy_sheets(work("30"))))
    note.write_bytes(notes.as_docx(notes.note(work("30"))))
    paths = [note, FILES / "binary.xlsb", FILES / "mhtml.xls", FILES / "deflate64.zip"]
    for source, extensions in ((book, "html fods"), (note, "odt fodt pdf rtf")):
        paths += [libreoffice([source], extension)[0] for extension in extensions.split()]
    made = {path.suffix[1:]: path.read_bytes() for path in paths}
    return made | {"txt": notes.printout(work("30"), " | ").encode()}


@pytest.mark.parametrize("kind", ["html", "fods", "fodt"])
def test_markup_under_another_extension(mark, samples, kind):
    assert mark(samples[kind], "work.xls")["score"] == 100


def damaged(data, seeded):
    data = bytearray(data)
    for _ in range(seeded.choice((1, 5, 40))):
        at, size = seeded.randrange(len(data)), seeded.choice((1, 4, 300))
        source = seeded.randrange(len(data))
        data[at : at + size] = seeded.choice((b"", data[source : source + size], b"\xff", b"9" * 9))
    return bytes(data)


@pytest.mark.parametrize(
    "kind", ["docx", "odt", "pdf", "rtf", "xlsb", "xls", "html", "fods", "txt", "zip"]
)
def test_random_damage_ends_in_a_result_or_a_cause(mark, samples, kind):
    seeded, whole = random.Random(kind), samples[kind]
    for _ in range(8):
        data = damaged(whole, seeded)
        # A package's checksums would stop most damage before it reached a parser.
        if kind in ("docx", "odt", "xlsb"):
            with zipfile.ZipFile(io.BytesIO(whole)) as package:
                parts = {name: package.read(name) for name in package.namelist()}
            largest = max(parts, key=lambda name: len(parts[name]))
            data = notes.zipped(parts | {largest: damaged(parts[largest], seeded)})
        result = mark(data, f"work.{kind}")
        assert (result["score"] is None) != (result["error"] is None)
