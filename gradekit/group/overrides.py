"""Reads the instructor's decisions from overrides.csv, in whatever form it was saved."""

import re
from collections.abc import Iterator
from pathlib import Path

from gradekit.core.messages import InputError, Message
from gradekit.core.people import Student
from gradekit.core.resources import load_toml
from gradekit.files.cells import Cell, Grid, Unreadable
from gradekit.files.folders import read_bytes
from gradekit.files.formats import load
from gradekit.grading.results import GradeScale
from gradekit.group.lists import code_of, header_fields, rows_of, text_of
from gradekit.group.names import plain_lower, says
from gradekit.records import record

NAME = "overrides.csv"
OTHER_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_ERROR = re.compile(r"#(?:[A-ZА-Я/0]+[!?]|N/A|Н/Д)|Err:\d+|Ошибка:\d+")
_NAME_FIELDS = ("name", "full_name", "student", "first_name", "patronymic")


@record
class Line:
    place: str
    student: Student
    file: str
    score: float | None = None
    grade: int | None = None
    accepts: bool = False
    comment: str | None = ""
    """None if a spreadsheet has made an error of it."""
    faults: tuple[Message, ...] = ()
    """On what could not be read, or was probably meant otherwise."""

    @property
    def sheet(self) -> str:
        return self.place.partition(",")[0]

    @property
    def decides(self) -> bool:
        said = self.score is not None, self.grade is not None, self.accepts, self.comment != ""
        return any(said) or bool(self.faults)


def override_files(folder: Path) -> list[Path]:
    """The oldest first, so that the latest word is the last."""
    paths = [folder / NAME, *((folder / NAME).with_suffix(suffix) for suffix in OTHER_SUFFIXES)]
    return sorted(filter(Path.is_file, paths), key=lambda path: path.stat().st_mtime)


def read_overrides(path: Path, scale: GradeScale) -> list[Line]:
    if not (data := read_bytes(path)).strip():
        return []
    content = load(str(path), data)
    sheets = [list(_lines(path.name, grid, scale)) for grid in content if isinstance(grid, Grid)]
    if not any(sheets):
        raise InputError(Message("decision.no_header", file=path))
    return [line for lines in sheets for line in lines if line]


def _lines(file: str, grid: Grid, scale: GradeScale) -> Iterator[Line | None]:
    """None stands for the header."""
    fields: dict[str, int] = {}
    for row, cells in rows_of(grid):
        if not fields:
            found = header_fields(cells, "overrides", "columns")
            fields = found if {"score", "grade"} & found.keys() and len(found) > 1 else {}
            yield from [None] * bool(fields)
            continue
        said = {field: cells.get(column) for field, column in fields.items()}
        places = {field: f"{file}, {grid.address((row, at))}" for field, at in fields.items()}
        accepts = says("acceptance", text_of(said.get("score")))
        score, faults = (
            (None, []) if accepts else read_score(said.get("score"), places.get("score", ""), scale)
        )
        grade, more = read_grade(said.get("grade"), places.get("grade", ""), scale)
        accept = text_of(said.get("accept"))
        formula = grid.typed_formula((row, fields.get("comment", -1)))
        name = " ".join(filter(None, (_plain(said.get(field)) for field in _NAME_FIELDS)))
        yield Line(
            f"{file}, {grid.address((row, min(cells)))}",
            Student(name, code_of(said.get("record_book")) or ""),
            _plain(said.get("file")).replace("\\", "/"),
            score,
            grade,
            accepts or (bool(accept) and not says("refusal", accept)),
            _comment(said.get("comment"), formula),
            (*faults, *more),
        )


def _plain(cell: Cell | None) -> str:
    """Without the apostrophe that kept it from being a formula."""
    return re.sub(r"^'(?=[=+@-])", "", text_of(cell))


def _comment(cell: Cell | None, formula: str) -> str | None:
    """A spreadsheet takes a text that starts with a dash for a formula, and cannot compute it."""
    text = re.sub(r"^=(?=[+-])", "", _plain(cell))
    if _ERROR.fullmatch(text) or (isinstance(cell, Unreadable) and cell.cause != "date"):
        return formula or None
    return text


def _is_empty(cell: Cell | None) -> bool:
    return not isinstance(cell, Unreadable) and text_of(cell) in ("", "-", "–", "—")


def read_score(
    cell: Cell | None, place: str, scale: GradeScale
) -> tuple[float | None, list[Message]]:
    if _is_empty(cell):
        return None, []
    unit = load_toml("people.toml")["patterns"]["points"]
    pattern = rf"'?{_NUMBER}\s*(?:(?:/|из|of|out of)\s*{_NUMBER})?\s*({unit})?"
    match = (
        None if isinstance(cell, Unreadable) else re.fullmatch(pattern, plain_lower(text_of(cell)))
    )
    facts = {"place": place, "text": text_of(cell)}
    points, most = (
        (float((n or "100").replace(",", ".")) for n in match.groups()[:2]) if match else (1, 0)
    )
    if match is None or not most or points > most:
        return None, [Message("decision.bad_score", **facts)]
    top = max(scale.least_scores)
    is_grade = most == top or (0 < points <= top < 20 and not (match[2] or match[3]))
    key = "decision.maybe_grade" if points >= 1 else "decision.maybe_share"
    return round(100 * points / most, 2), [Message(key, **facts)] * is_grade


def read_grade(
    cell: Cell | None, place: str, scale: GradeScale
) -> tuple[int | None, list[Message]]:
    if _is_empty(cell):
        return None, []
    grade = grade_in(text_of(cell))
    if grade in scale.grades and not isinstance(cell, Unreadable):
        return grade, []
    facts = {"place": place, "text": text_of(cell), "grades": scale.grades}
    return None, [Message("decision.bad_grade", **facts)]


def grade_in(text: str) -> int | None:
    """
    >>> grade_in("4 (хорошо)"), grade_in("Неуд."), grade_in("4,5")
    (4, 2, None)
    """
    if number := re.fullmatch(r"(\d+)(?:[.,]0+)?(?:[+-]|\s*\(?[^\W\d][^\d]*)?", text):
        return int(number[1])
    start = plain_lower(text).replace(" ", "")
    words = load_toml("people.toml")["grades"]
    return next((int(grade) for grade in words if start.startswith(tuple(words[grade]))), None)
