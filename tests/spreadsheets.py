"""Workbooks as a spreadsheet program sees them."""

import openpyxl
import pytest


def without_stored_values(path, copy, changes=None):
    """openpyxl drops the stored values, so whoever opens the copy must compute them."""
    book = openpyxl.load_workbook(path)
    for (sheet, cell), value in (changes or {}).items():
        book[sheet][cell] = value
    book.save(copy)
    return copy


def values(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


def assert_same_values(computed, stored):
    new, old = values(computed), values(stored)
    differing = {
        cell: (new.get(cell), value)
        for cell, value in old.items()
        if new.get(cell)
        != (value if isinstance(value, str) else pytest.approx(value, rel=1e-6, abs=1e-6))
    }
    assert not differing, differing
