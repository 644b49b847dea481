"""A course file: an instructor's changes to a built-in course."""

import re
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import InputError, Message
from gradekit.courses.course import Course
from gradekit.files.folders import read_bytes
from gradekit.files.formats import parse_toml
from gradekit.files.text import decode

Score = Annotated[float, Field(ge=0, le=100)]
Phase = Annotated[float, Field(ge=5, lt=360)]
Dwell = Annotated[float, Field(ge=0, lt=360)]
PressureAngle = Annotated[float, Field(ge=5, le=60)]
LawNumber = Annotated[int, Field(ge=1, le=14)]
VariantName = Annotated[str, Field(pattern=r"^[\w.-]{1,12}$")]
_HEADER = re.compile(r'\s*(#?)\s*(\[[\w."-]+\])\s*(?:#|$)')
_WINDOWS_PATH = re.compile(r'\s*drafting_font\s*=\s*"(?:[^"\\]|\\\\)*\\(?![\\"]|u[0-9a-fA-F]{4})')
_LIMITS = {
    "greater_than": "gt",
    "greater_than_equal": "ge",
    "less_than": "lt",
    "less_than_equal": "le",
}
_KINDS = {
    "extra_forbidden": "unknown_key",
    "missing": "missing_key",
    "float_type": "not_number",
    "finite_number": "not_number",
    "int_type": "not_whole",
    "string_type": "not_text",
    "bool_type": "not_flag",
    "list_type": "not_list",
    "dict_type": "not_table",
    "model_type": "not_table",
    "too_short": "length",
    "too_long": "length",
}


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class _Institution(Table):
    ministry: str = ""
    university: str = ""
    faculty: str = ""
    discipline: str = ""
    city: str = ""
    prefix: str = ""
    study_form: str = ""


class _Tolerance(Table):
    absolute: Annotated[float, Field(ge=0)] = 0
    relative: Annotated[float, Field(ge=0, lt=1)] = 0
    of_greatest: Annotated[float, Field(ge=0, lt=1)] = 0


class _Grades(Table):
    pass_mark: Score = Field(default=0, alias="pass")
    scale: Annotated[
        dict[Annotated[str, Field(pattern=r"^[0-9]{1,3}$")], Score], Field(min_length=1)
    ] = {}


class _Feedback(Table):
    hide_expected: bool = False
    checks_per_hour: Annotated[int, Field(ge=0)] = 0


class CommonChanges(Table):
    """What a course file may change in any course; each course adds its own tables."""

    drafting_font: str = ""
    institution: _Institution = _Institution()
    tolerances: dict[str, _Tolerance] = {}
    points: dict[str, Annotated[float, Field(ge=0)]] = {}
    grades: _Grades = _Grades()
    feedback: _Feedback = _Feedback()


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables are merged key by key, but a grade scale only makes sense whole."""
    result = dict(base)
    for key, change in changes.items():
        is_table = isinstance(change, dict) and key != "scale"
        result[key] = merged(base.get(key, {}), change) if is_table else change
    return result


def require(entry: Mapping[str, Any], variant: str, keys: Iterable[str]) -> None:
    for key in keys:
        if key not in entry:
            raise InputError(Message("course.missing_key", key=f"variants.{variant}.{key}"))


def check_turn(variant: str, phases: float) -> None:
    if phases > 360:
        raise InputError(Message("course.phases_too_long", variant=variant, total=phases))


def read_course_file(path: Path, courses: Mapping[str, Course]) -> Course:
    text = decode(read_bytes(path)) or ""
    lines = text.splitlines()
    for number, line in enumerate(lines, 1):
        if _WINDOWS_PATH.match(line):
            raise InputError(Message("course.backslash", file=path, line=number))
    try:
        changes = parse_toml(str(path), text)
    except InputError as error:
        number = int(str(dict(error.message.parameters)["line"]))
        is_repeated = "overwrite" in str(error.__cause__)
        hint = _commented_header(lines, number) if is_repeated else None
        raise InputError(
            Message("file.at", file=path, cause=hint) if hint else error.message
        ) from error
    try:
        return _amend(path, changes, courses)
    except ValidationError as error:
        cause = _header_to_restore(lines, error) or _explain(error)
        raise InputError(Message("file.at", file=path, cause=cause)) from error
    except InputError as error:
        raise InputError(Message("file.at", file=path, cause=error.message)) from error


def _header_to_restore(lines: Sequence[str], error: ValidationError) -> Message | None:
    """Keys whose header is left commented out fall into the table before it."""
    for key in (str(each["loc"][-1]) for each in error.errors() if each["type"] != "missing"):
        for number, line in enumerate(lines, 1):
            if line.partition("=")[0].strip() == key and (hint := _commented_header(lines, number)):
                return hint
    return None


def _commented_header(lines: Sequence[str], number: int) -> Message | None:
    headers = [(at, m) for at, line in enumerate(lines[:number], 1) if (m := _HEADER.match(line))]
    if not headers or not headers[-1][1][1]:
        return None
    return Message("course.commented", line=headers[-1][0], header=headers[-1][1][2])


def _amend(path: Path, changes: dict[str, Any], courses: Mapping[str, Course]) -> Course:
    if changes.pop("schema", None) != SCHEMA:
        raise InputError(Message("course.schema", schema=SCHEMA))
    base = courses.get(str(changes.pop("base", "")))
    if base is None:
        raise InputError(Message("course.base", known=tuple(courses)))
    if isinstance(font := changes.get("drafting_font"), str) and font:
        changes["drafting_font"] = str(path.parent.resolve() / font)
        if not Path(changes["drafting_font"]).is_file():
            raise InputError(Message("course.no_font", font=font))
    course = base.amended(changes)
    for table in ("points", "tolerances"):
        for key in changes.get(table, {}).keys() - base.settings[table].keys():
            known = get_close_matches(key, base.settings[table]) or base.settings[table]
            raise InputError(
                Message("course.unknown_among", key=f"{table}.{key}", known=tuple(known))
            )
    if not any(course.settings["points"].values()):
        raise InputError(Message("course.no_points"))
    grades = sorted(course.grade_scale.least_scores.items())
    if [least for _, least in grades] != sorted({least for _, least in grades}):
        raise InputError(Message("course.scale_order"))
    return course


def _explain(error: ValidationError) -> Message:
    first = error.errors()[0]
    key = ".".join(str(part) for part in first["loc"] if isinstance(part, str) and part != "[key]")
    if first["type"] == "extra_forbidden" and re.fullmatch(r"variants\.\d+\.\d+", key):
        return Message("course.unquoted", name=key.removeprefix("variants."))
    if limit := _LIMITS.get(first["type"]):
        return Message(f"course.{limit}", key=key, limit=float(first["ctx"][limit]))
    return Message(f"course.{_KINDS.get(first['type'], 'bad_value')}", key=key)
