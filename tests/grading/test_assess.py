"""Whose work it is, and which variant."""

import json
from pathlib import Path

from tests.students.cam import work
from tests.students.layouts import as_csv, one_sheet

IVANOV = {"surname": "Иванов", "record_book": "065431"}


def test_the_variant_comes_from_the_table_when_it_is_not_stated(mark):
    result = mark(work("30") | IVANOV | {"variant": None})
    assert (result["variant"], result["score"], result["student"]["record_book"]) == (
        "30",
        100,
        "065431",
    )


def test_the_student_comes_from_the_files_name(mark):
    assert mark(work("30") | {"variant": None}, "курсовая_Иванов_765431.json")["score"] == 100


def test_a_stated_variant_that_the_table_cannot_give(mark, cli):
    result = mark(work("5") | IVANOV)
    assert (result["score"], result["needs_review"]) == (100, False)
    assert "table of variants gives 30" in result["notes"][0]
    Path("roster.csv").write_text("ФИО;Зачётная книжка\nИванов Иван;065431\n", "utf-8")
    assert cli("check", "work.json", "--roster", "roster.csv", "--json").json["needs_review"]


def test_the_option_wins_over_the_stated_variant(mark):
    result = mark(work("30") | {"variant": "5"}, variant=30)
    assert (result["variant"], result["score"], result["needs_review"]) == ("30", 100, True)


def test_a_doubtful_entry_of_the_table_costs_nothing(mark):
    result = mark(work("7") | {"surname": "Волков", "record_book": "1", "variant": None})
    assert (result["variant"], result["score"]) == ("7", 100)


def test_odd_json_values_are_reported(mark):
    answers = work("30")
    answers["law"]["4"] |= {"R0": [1], "S": "много", "theta": [float("inf")] * 43, "colour": 1}
    result = mark(answers)
    json.dumps(result, allow_nan=False)
    assert result["needs_review"]
    assert 85 < result["score"] < 100


def test_the_instructor_is_not_taken_for_the_student(mark):
    head = [
        ["Преподаватель", "ФИО", "Примеров П. П."],
        ["Выполнил: студент гр. 7-31 Образцов О. О."],
    ]
    assert mark(as_csv(head + one_sheet(work("30"))), "1.csv")["student"]["surname"] == "Образцов"
