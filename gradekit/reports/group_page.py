"""index.html: the group at a glance, for the instructor alone."""

from collections.abc import Mapping

from gradekit.core.messages import Language, Message, format_number
from gradekit.group.gradebook import Gradebook, Row
from gradekit.reports.gradebook import Entry, Table, row_notes
from gradekit.reports.html import render

_SHOWN_SLIPS = 6
_SHOWN_CHECKS = 6
_HIDDEN = ("notes", "file")
_CLASSES = {
    "record_book": "wide",
    "group": "wide",
    "variant": "wide",
    "stage": "number wider soft",
    "score": "number",
    "grade": "number wide",
}


def summary(book: Gradebook) -> Message:
    return Message(
        "group.summary",
        students=len(book.rows),
        passed=sum(map(book.passed, book.rows)),
        failed=sum(row.score is not None and not book.passed(row) for row in book.rows),
        unscored=sum(row.score is None for row in book.rows),
        review=sum(row.needs_review for row in book.rows),
    )


def _name(row: Row) -> str:
    return row.student.name or (row.outcome.result.file if row.outcome else "")


def alike_lines(book: Gradebook) -> list[Message]:
    return [
        Message(
            "group.alike_line",
            names=tuple(map(_name, rows)),
            checks=tuple(
                Message("group.quoted", text=first.titles[check])
                for check in checks[:_SHOWN_CHECKS]
            ),
        )
        for rows, checks in book.alike
        if (first := rows[0].outcome)
    ]


def group_page(book: Gradebook, table: Table, links: Mapping[Row, str], lang: Language) -> str:
    def say(key: str) -> str:
        return Message(f"group.{key}").text(lang)

    def cell(row: Row, key: str, entry: Entry) -> dict[str, object]:
        entry = _name(row) if key == "name" else "" if entry is None else entry
        tone = {
            "review": "override" if row.is_overridden else "review",
            "score": "passed" if book.passed(row) else "failed",
        }
        return {
            "value": entry,
            "text": entry if isinstance(entry, str) else format_number(entry, lang),
            "classes": f"{_CLASSES.get(key, '')} {tone.get(key, '')}".strip(),
        }

    def states(row: Row) -> str:
        holds = {
            "all": True,
            "review": row.needs_review,
            "failed": row.score is not None and not book.passed(row),
            "unscored": row.score is None,
        }
        return " ".join(state for state, is_so in holds.items() if is_so)

    histogram = [0] * 10
    for row in book.rows:
        if row.score is not None:
            histogram[min(int(row.score // 10), 9)] += 1
    return render(
        "group.html",
        lang=lang,
        say=say,
        summary=summary(book).text(lang),
        histogram=histogram,
        pass_mark=book.scale.pass_mark,
        slips=[(slip.text(lang), count) for slip, count in book.commonest_slips[:_SHOWN_SLIPS]],
        columns=[
            {"title": title, "classes": _CLASSES.get(key, "")}
            for key, title in zip(table.keys, table.titles, strict=True)
            if key not in _HIDDEN
        ],
        rows=[
            {
                "link": links.get(row),
                "states": states(row),
                "cells": [
                    cell(row, k, e)
                    for k, e in zip(table.keys, entries, strict=True)
                    if k not in _HIDDEN
                ],
            }
            for row, entries in zip(book.rows, table.rows, strict=True)
        ],
        lists=[
            (say("why_review"), _reasons([row for row in book.rows if row.needs_review], lang)),
            (
                say("overrides"),
                _reasons([row for row in book.rows if row.override], lang)
                + [w.text(lang) for w in book.warnings],
            ),
            (say("alike"), [line.text(lang) for line in alike_lines(book)]),
            (say("uncounted"), _uncounted(book, lang)),
        ],
    )


def _reasons(rows: list[Row], lang: Language) -> list[str]:
    return [
        f"{_name(row)} — " + " ".join(note.text(lang) for note in row_notes(row)[:4])
        for row in rows
    ]


def _uncounted(book: Gradebook, lang: Language) -> list[str]:
    shown = {row.outcome.index for row in book.rows if row.outcome}
    return [
        (outcome.result.error or Message("group.superseded", file=outcome.result.file)).text(lang)
        for outcome, _ in book.files
        if outcome.index not in shown
    ]
