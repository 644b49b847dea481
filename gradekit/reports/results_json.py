"""results.json, in pieces, so that a large group never stands in memory whole."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

from gradekit.core.documents import SCHEMA, ResultJson
from gradekit.core.messages import Language
from gradekit.group.gradebook import Gradebook, Row
from gradekit.group.outcome import Outcome
from gradekit.reports.gradebook import group_notes


def results_json(
    book: Gradebook, course: str, draft: Callable[[Outcome, str], Path], lang: Language
) -> Iterator[str]:
    """`draft` says where the JSON of a work's checks is kept."""
    yield f'{{"schema": {SCHEMA}, "course": {_text(course)},\n"results": ['
    marked = ((row, row.outcome) for row in book.rows if row.outcome)
    for number, (row, outcome) in enumerate(marked):
        # The checks are most of the text, and go in as they are.
        head = {k: v for k, v in _completed(row, outcome, lang).items() if k != "checks"}
        checks = draft(outcome, "json").read_text("utf-8")
        yield f'{"," if number else ""}\n{_text(head)[:-1]}, "checks": {checks}}}'
    rest = {
        "missing": [
            {
                "student": row.student.to_json(),
                "score": row.score,
                "grade": row.grade,
                "needs_review": row.needs_review,
                "notes": [note.text(lang) for note in group_notes(row)],
            }
            for row in book.rows
            if row.outcome is None
        ],
        "files": [
            {
                "file": outcome.file,
                "status": status,
                "error": outcome.result.error.text(lang)
                if outcome.result.error and status != "marked"
                else None,
                "student": row.student.to_json() if row else None,
            }
            for outcome, status, row in book.files
        ],
        "signs": [
            {"kind": sign.kind, "files": sign.files, "evidence": sign.evidence.text(lang)}
            for sign in book.signs
        ],
        "shared_errors": [
            {"files": sign.files, "checks": sign.checks} for sign in book.signs if sign.checks
        ],
    }
    yield (
        "],\n" + ",\n".join(f"{_text(key)}: {_text(value)}" for key, value in rest.items()) + "}\n"
    )


def _text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _completed(row: Row, outcome: Outcome, lang: Language) -> ResultJson:
    result = outcome.result.to_json(lang)
    result["score"], result["grade"], result["passed"] = row.score, row.grade, row.passed
    result["needs_review"] = row.needs_review
    result["notes"][:0] = [note.text(lang) for note in group_notes(row)]
    result["files"] = [each.file for each in row.files.counted]
    result["attachments"] = [each.file for each in row.files.attachments]
    result["questions"] = [
        {"question": text.text(lang), "answer": answer.text(lang)}
        for text, answer in outcome.questions
    ]
    if row.is_decided:
        result["score_at_most"] = row.score
    if decision := row.decision:
        result["override"] = {
            "score": decision.score,
            "comment": decision.comment,
            "computed_score": row.computed_score,
            "grade": decision.grade,
            "accepted": decision.accepts,
        }
    return result
