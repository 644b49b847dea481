import zipfile

import openpyxl
import pytest

import gradekit
from tests.marks import losses
from tests.pdf import read_pdf
from tests.spreadsheets import assert_same_values, values, without_stored_values
from tests.students.cam import laws_of, work


def test_libreoffice_computes_the_reference_for_all_14_laws(tmp_path, libreoffice):
    variants = ("0", "7", "19", "30")
    assert {law for variant in variants for law in laws_of(variant)} == set(range(1, 15))
    solved = [gradekit.pack(variant=variant, out=tmp_path)[1] for variant in variants]
    bare = [without_stored_values(path, path.with_stem(f"bare-{path.stem}")) for path in solved]
    for variant, stored, computed in zip(variants, solved, libreoffice(bare, "xlsx"), strict=True):
        assert_same_values(computed, stored)
        for path in (stored, computed):
            result = gradekit.check(path)
            assert (result["score"], result["needs_review"]) == (100, False)
        cells = values(computed)
        for number, law in gradekit.solve(variant=variant)["law"].items():
            assert [cells[f"J={number}", f"U{row}"] for row in range(14, 57)] == pytest.approx(
                law["rho"], rel=1e-6
            )


def test_new_sizes_recompute_the_sheet(tmp_path, libreoffice):
    pdf, solved, _ = gradekit.pack(variant=30, out=tmp_path)
    own = work("30", offset_shift=1, spare_angle=2)["law"]["11"]
    changes = {("J=11", "F3"): own["e"], ("J=11", "F4"): own["R0"]}
    cells = values(
        libreoffice([without_stored_values(solved, tmp_path / "own.xlsx", changes)], "xlsx")[0]
    )
    for key, column in {"theta": "L", "R": "M", "psi": "N", "rho": "U"}.items():
        assert [cells["J=11", f"{column}{row}"] for row in range(14, 57)] == pytest.approx(
            own[key], rel=1e-5, abs=1e-6
        )
    assert (cells["J=11", "F6"], cells["J=4", "F6"]) == ("нет", "да")
    assert sum("charts/chart" in name for name in zipfile.ZipFile(solved).namelist()) == 20
    assert openpyxl.load_workbook(solved)["J=11"]["L19"].value in " ".join(
        sheet.text for sheet in read_pdf(pdf)[-6:]
    )


def test_the_blank_holds_no_answers_and_can_be_filled_in(tmp_path):
    pdf, blank = gradekit.blank("=1+1", "012345", variant=30, out=tmp_path)
    assert (gradekit.check(blank)["score"], len(read_pdf(pdf))) == (0, 1)
    assert "55,37" not in read_pdf(pdf)[0].text
    book, solved = openpyxl.load_workbook(blank), gradekit.pack(variant=30, out=tmp_path)[1]
    assert [
        cell.coordinate
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ] == []
    for (sheet, cell), value in values(solved).items():
        if book[sheet][cell].fill.fgColor.rgb == "FFFFF9E5":
            book[sheet][cell] = value
    book.save(blank)
    result = gradekit.check(blank)
    assert (losses(result), result["student"]["record_book"]) == ({}, "012345")
