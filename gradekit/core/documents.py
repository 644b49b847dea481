"""The shapes of the JSON that commands print and the Python API returns."""

from typing import Any, Literal, NotRequired, TypedDict

SCHEMA = 1
Status = Literal["correct", "follow_through", "partial", "wrong", "missing"]
FileStatus = Literal["marked", "superseded", "unreadable", "not_a_submission", "unassigned"]


class VariantJson(TypedDict):
    variant: str
    other_possible_variants: list[str]
    data: dict[str, Any]
    notes: list[str]


class StudentJson(TypedDict):
    surname: str
    record_book: str
    group: str


class CheckJson(TypedDict):
    id: str
    status: Status
    points: float
    max_points: float
    diagnosis: str | None
    message: str
    cells: list[str]


class OverrideJson(TypedDict):
    score: float | None
    comment: str
    computed_score: float | None
    grade: int | None
    accepted: bool


class QuestionJson(TypedDict):
    question: str
    answer: str


class ResultJson(TypedDict):
    schema: int
    file: str
    student: StudentJson
    variant: str | None
    score: float | None
    score_at_most: float | None
    grade: int | None
    passed: bool
    needs_review: bool
    notes: list[str]
    error: str | None
    checks: list[CheckJson]
    override: NotRequired[OverrideJson]
    files: NotRequired[list[str]]
    attachments: NotRequired[list[str]]
    questions: NotRequired[list[QuestionJson]]
