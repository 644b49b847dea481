"""The gradebook as a table, in xlsx and CSV; and the CSV files that go with it."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from gradekit.core.messages import Language, Message, format_number
from gradekit.group.gradebook import Gradebook, Row
from gradekit.reports.xlsx import build_workbook

Entry = str | float | None
_WIDTHS = {"name": 32, "slip": 44, "notes": 70, "file": 36, "record_book": 14, "review": 13}
_LONGEST_NOTES = 2000


@dataclass(frozen=True)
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
    state = "overridden" if row.is_overridden else "review" if row.needs_review else None
    return [
        student.name,
        student.record_book,
        student.group,
        (result.variant if result else None) or (row.listed.variant if row.listed else ""),
        *(
            round(outcome.stages[stage], 2) if outcome and stage in outcome.stages else None
            for stage in book.stages
        ),
        row.score,
        book.grade(row),
        Message(f"group.{state}").text(lang) if state else "",
        slip.text(lang) if slip else "",
        " ".join(note.text(lang) for note in row_notes(row))[:_LONGEST_NOTES],
        result.file if result else "",
    ]


def override_notes(row: Row) -> list[Message]:
    notes = []
    if row.override and row.is_overridden:
        key = "group.override" if row.computed_score is not None else "group.override_alone"
        notes.append(Message(key, score=row.override.score, computed=row.computed_score))
    if row.override and row.override.comment:
        notes.append(Message("group.comment", comment=row.override.comment))
    return notes


def group_notes(row: Row) -> list[Message]:
    """What only the whole group's run can know of a student."""
    files = tuple(outcome.result.file for outcome in row.superseded)
    return [
        *override_notes(row),
        *row.doubts,
        *([Message("group.other_files", files=files)] if files else []),
    ]


def row_notes(row: Row) -> list[Message]:
    result = row.outcome.result if row.outcome else None
    own = [] if result is None else [result.error] if result.error else list(result.notes)
    if result and result.is_provisional:
        own.insert(
            0, Message("feedback.provisional", score=result.score, most=result.score_at_most)
        )
    return group_notes(row) + own


def gradebook_xlsx(table: Table, lang: Language) -> bytes:
    def fill(workbook: Any) -> None:
        sheet = workbook.add_worksheet(Message("group.title").text(lang))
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
            for style in ({"num_format": "@"}, {"bg_color": "#FFF2CC"}, {"bold": True})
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
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    return build_workbook(fill)


def _inert(text: str) -> str:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _csv(rows: Iterable[Sequence[Entry]], *, for_excel: bool) -> bytes:
    """For Russian Excel: a byte-order mark, semicolons and decimal commas."""

    def cell(entry: Entry) -> str:
        if isinstance(entry, str) or entry is None:
            return _inert(entry or "")
        return format_number(entry, "ru" if for_excel else "en")

    stream = io.StringIO()
    csv.writer(stream, delimiter=";" if for_excel else ",").writerows(
        map(cell, row) for row in rows
    )
    return stream.getvalue().encode("utf-8-sig" if for_excel else "utf-8")


def gradebook_csv(table: Table) -> bytes:
    return _csv([table.titles, *table.rows], for_excel=True)


def overrides_csv(book: Gradebook, lang: Language) -> bytes:
    titles = [
        Message(f"column.{key}").text(lang)
        for key in ("name", "record_book", "file", "score", "comment")
    ]
    rows = [
        [
            row.student.name,
            row.student.record_book,
            row.outcome.result.file if row.outcome else "",
            "",
            "",
        ]
        for row in book.rows
    ]
    return _csv([titles, *rows], for_excel=True)


def moodle_csv(book: Gradebook, lang: Language) -> tuple[bytes | None, list[Message]]:
    """Moodle matches by one column and stops at a bad row, so only sound rows go in."""
    titles = {"email": "Email address", "id_number": "ID number", "username": "Username"}
    listed = [(row, row.listed) for row in book.rows if row.listed]
    key = max(titles, key=lambda key: sum(bool(getattr(entry, key)) for _, entry in listed))
    if not any(getattr(entry, key) for _, entry in listed):
        return None, []
    scored = [(row, getattr(row.listed, key, "")) for row in book.rows if row.score is not None]
    rows: list[list[Entry]] = [
        [identifier, row.student.name, row.score, row.override.comment if row.override else ""]
        for row, identifier in scored
        if identifier
    ]
    left_out = tuple(row.student.name or "?" for row, identifier in scored if not identifier)
    header = [
        titles[key],
        *(Message(f"column.{name}").text(lang) for name in ("name", "score", "comment")),
    ]
    return _csv([header, *rows], for_excel=False), [
        Message("group.not_for_moodle", names=left_out)
    ] if left_out else []
