import csv
import unicodedata

import pytest

import gradekit
from tests.students.cam import DATA, VARIANTS


def table(name):
    with (DATA / f"cam/table-5.1-{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def test_every_letter_and_digit():
    rows = {row["row"]: row for row in table("rows")}
    for entry in table("letters"):
        for digit in "0123456789":
            found = gradekit.variant(f"{entry['letter']}ов", f"76543{digit}")
            assert found["variant"] == rows[entry["row"]][f"digit_{digit}"]
            others = {rows[row][f"digit_{digit}"] for row in entry["other_possible_rows"].split()}
            assert others - {found["variant"]} <= set(found["other_possible_variants"])
            assert any("--variant" in note for note in found["notes"]) or not others


@pytest.mark.parametrize("variant", VARIANTS)
def test_data_and_notes(cli, variant):
    found = cli("variant", "--variant", variant, "--json").json
    printed = {
        key: float(value)
        for key, value in VARIANTS[variant].items()
        if key not in ("variant", "laws")
    }
    assert printed.items() <= found["data"].items()
    assert " ".join(map(str, found["data"]["laws"])) == VARIANTS[variant]["laws"]
    assert bool(found["notes"]) == (int(variant) in (6, 7, 10, 11, 20, 22, 29, 38))


@pytest.mark.parametrize(("digit", "variant", "other"), [("1", "11", "7"), ("2", "7", "11")])
def test_the_cells_that_may_be_swapped(digit, variant, other):
    found = gradekit.variant("Волков", digit)
    assert (found["variant"], found["other_possible_variants"]) == (variant, [other])


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("  иванов Иван ", "Иванов"),
        ("И. П. Сидоров", "Сидоров"),
        (unicodedata.normalize("NFD", "Йодов"), "Иванов"),
        ("Ёлкин", "Елкин"),
        ("Cидоров", "Сидоров"),
        ("Zhukov", "Жуков"),
    ],
)
def test_ways_to_write_a_surname(typed, plain):
    assert gradekit.variant(typed, "4")["variant"] == gradekit.variant(plain, "4")["variant"]


@pytest.mark.parametrize(
    ("surname", "book", "cause"),
    [
        ("Egorov", "1", "any of Е, Э"),
        ("Иванов", "12а", "digit"),
        ("123", "1", "no letters"),
        ("Ыков", "1", "no row"),
    ],
)
def test_nothing_is_guessed(surname, book, cause):
    with pytest.raises(gradekit.InputError, match=cause):
        gradekit.variant(surname, book)
