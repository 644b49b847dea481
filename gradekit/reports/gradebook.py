"""The gradebook as a table, in xlsx and CSV; and the form for the instructor's decisions."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from gradekit.core.messages import Language, Message, format_number
from gradekit.group.gradebook import Gradebook, Row
from gradekit.records import record
from gradekit.reports.feedback import Verdict, verdict_on
from gradekit.reports.xlsx import build_workbook

Entry = str | float | None
_WIDTHS = {
    "name": 32,
    "slip": 44,
    "notes": 70,
    "file": 36,
    "record_book": 14,
    "review": 13,
    "email": 28,
}
_LONGEST_NOTES = 2000
_A4 = 9
_FRAGILE = re.compile(r"0\d+|(?:0?\d|1[0-2])[-./](?:19|20)?\d\d?|\d\d?[-./](?:0?\d|1[0-2])")
"""What a spreadsheet program turns into a number or a date when it opens a CSV."""


@record
class Table:
    keys: list[str]
    titles: list[str]
    rows: list[list[Entry]]


def tabulate(book: Gradebook, lang: Language) -> Table:
    before, after = (
        ("name", "record_book", "group", "variant"),
        ("score", "grade", "review", "slip", "notes", "file"),
    )
    titles = [
        *(f"column.{key}" for key in before),
        *book.stages,
        *(f"column.{key}" for key in after),
    ]
    return Table(
        [*before, *("stage" for _ in book.stages), *after],
        [Message(key).text(lang) for key in titles],
        [_entries(book, row, lang) for row in book.rows],
    )


def _entries(book: Gradebook, row: Row, lang: Language) -> list[Entry]:
    outcome, student = row.outcome, row.student
    result = outcome.result if outcome else None
    if outcome is None:
        slip: Message | None = Message("group.nothing_sent")
    else:
        slip = (
            Message("group.not_read") if outcome.result.error else next(iter(outcome.slips), None)
        )
    state = "review" if row.needs_review else "overridden" if row.is_decided else None
    return [
        student.name or (row.name if row.entry.participant else ""),
        student.record_book,
        student.group,
        (result.variant if result else None) or row.entry.variant,
        *(
            round(outcome.stages[stage], 2) if outcome and stage in outcome.stages else None
            for stage in book.stages
        ),
        row.score,
        row.grade,
        Message(f"group.{state}").text(lang) if state else "",
        slip.text(lang) if slip else "",
        " ".join(note.text(lang) for note in row_notes(row))[:_LONGEST_NOTES],
        "; ".join(each.file for each in row.files.counted),
    ]


def _decision_notes(row: Row) -> list[Message]:
    decision, notes = row.decision, []
    if decision and row.is_decided:
        kind = "grade" if decision.grade is not None and decision.score is None else "score"
        kind = "accepted" if decision.grade is None is decision.score else kind
        if not (kind == "accepted" and decision.doubts):
            notes.append(Message(f"decision.{kind}", score=row.score, grade=row.grade))
        if row.computed_score not in (None, row.score):
            notes.append(Message("decision.computed", score=row.computed_score))
    if decision and decision.comment:
        notes.append(Message("decision.comment", comment=decision.comment))
    return notes


def verdict_of(row: Row, lang: Language) -> Verdict | None:
    """What a student's feedback leads with, where the instructor has decided something."""
    if row.outcome is None or not (notes := _decision_notes(row)):
        return None
    result = replace(row.outcome.result, needs_review=row.needs_review)
    if row.is_decided and row.score is not None:
        result = replace(result, score=row.score, score_at_most=row.score, error=None)
        result = replace(result, grade=row.grade, passed=row.passed)
    verdict = replace(verdict_on(result, lang), remarks=tuple(note.text(lang) for note in notes))
    is_pending = row.decision is not None and bool(row.decision.doubts)
    return (
        replace(verdict, caution=Message("decision.pending").text(lang)) if is_pending else verdict
    )


def group_notes(row: Row) -> list[Message]:
    """What only the whole group's run can know of a student."""
    lists = {"other_files": row.files.superseded, "attachments": row.files.attachments}
    return [
        *(row.decision.doubts if row.decision else ()),
        *_decision_notes(row),
        *dict.fromkeys(row.doubts),
        *(
            Message(f"group.{key}", files=tuple(each.file for each in files))
            for key, files in lists.items()
            if files
        ),
    ]


def row_notes(row: Row) -> list[Message]:
    result = row.outcome.result if row.outcome else None
    own = [] if result is None else [result.error] if result.error else list(result.notes)
    if result and result.is_provisional and not row.is_decided:
        own.insert(
            0, Message("feedback.provisional", score=result.score, most=result.score_at_most)
        )
    notes = group_notes(row)
    listed = [note for note in notes if note.key in ("group.other_files", "group.attachments")]
    return [*(note for note in notes if note not in listed), *own, *listed]


def table_xlsx(table: Table, title: str) -> bytes:
    def fill(workbook: Any) -> None:
        sheet = workbook.add_worksheet(title)
        header = workbook.add_format(
            {
                "bold": True,
                "text_wrap": True,
                "valign": "vcenter",
                "bg_color": "#E8EDF3",
                "bottom": 1,
            }
        )
        text, flag, strong = (
            workbook.add_format(style)
            for style in ({"num_format": "@"}, {"bg_color": "#FFF2CC", "indent": 1}, {"bold": True})
        )
        sheet.write_row(0, 0, table.titles, header)
        sheet.set_row(0, 34)
        for column, key in enumerate(table.keys):
            sheet.set_column(column, column, _WIDTHS.get(key, 13 if key == "stage" else 10))
        for number, entries in enumerate(table.rows, 1):
            for column, (key, entry) in enumerate(zip(table.keys, entries, strict=True)):
                if isinstance(entry, str) and entry:
                    sheet.write_string(number, column, entry, flag if key == "review" else text)
                elif isinstance(entry, int | float):
                    sheet.write_number(number, column, entry, strong if key != "stage" else None)
        sheet.autofilter(0, 0, len(table.rows), len(table.keys) - 1)
        sheet.freeze_panes(1, 1)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        printed = table.keys.index("notes") if "notes" in table.keys else len(table.keys)
        sheet.print_area(0, 0, len(table.rows), printed - 1)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    return build_workbook(fill)


def inert(text: str) -> str:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _csv(rows: Iterable[Sequence[Entry]]) -> bytes:
    """For Russian Excel: a byte-order mark, semicolons and decimal commas."""

    def cell(entry: Entry) -> str:
        if isinstance(entry, str) or entry is None:
            return inert(entry or "")
        return format_number(entry, "ru")

    stream = io.StringIO()
    csv.writer(stream, delimiter=";").writerows(map(cell, row) for row in rows)
    return stream.getvalue().encode("utf-8-sig", errors="replace")


def gradebook_csv(table: Table) -> bytes:
    return _csv([table.titles, *table.rows])


def csv_notes(table: Table) -> list[Message]:
    codes = (entry for row in table.rows for entry in row[1:4] if isinstance(entry, str))
    return [
        Message("group.csv_spoils", text=code)
        for code in islice(filter(_FRAGILE.fullmatch, codes), 1)
    ]


def overrides_csv(book: Gradebook, lang: Language) -> bytes:
    """A line for each student, and one with no name for each file that is nobody's."""
    keys = ("name", "record_book", "file", "score", "comment", "grade", "accept")
    rows = [
        *(
            [row.student.name, row.student.record_book, row.outcome.file if row.outcome else ""]
            for row in book.rows
        ),
        *(["", "", outcome.file] for outcome in book.unassigned),
    ]
    titles = [Message(f"column.{key}").text(lang) for key in keys]
    return _csv([titles, *([*row, *[""] * (len(keys) - len(row))] for row in rows)])
