"""A course file: an instructor's changes to a built-in course."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import InputError, Message
from gradekit.courses.course import OWN_VARIANT, Course
from gradekit.courses.declaration import merged, refuse_unknown, require
from gradekit.courses.limits import as_list, validate
from gradekit.courses.variant_table import settled_table
from gradekit.files.folders import read_bytes
from gradekit.files.formats import parse_toml
from gradekit.files.text import decode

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


def read_course_file(path: Path, names: Sequence[str], built_in: Callable[[str], Course]) -> Course:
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
        return _amend(path, changes, built_in(_base(changes, names)))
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


def _base(changes: dict[str, Any], names: Sequence[str]) -> str:
    if changes.pop("schema", None) != SCHEMA:
        raise InputError(Message("course.schema", schema=SCHEMA))
    if (base := str(changes.pop("base", ""))) not in names:
        raise InputError(Message("course.base", known=tuple(names)))
    return base


def _amend(path: Path, changes: dict[str, Any], base: Course) -> Course:
    if isinstance(font := changes.get("drafting_font"), str) and font:
        changes["drafting_font"] = str(path.parent.resolve() / font)
        if not Path(changes["drafting_font"]).is_file():
            raise InputError(Message("course.no_font", font=font))
    data = base.settings["data"]
    at_top = [key for key in changes if key in data]
    if at_top and base.settings["layout"].get("own_variant"):
        own = {OWN_VARIANT: {key: changes.pop(key) for key in at_top}}
        others = changes.get("variants", {})
        changes["variants"] = others | own if isinstance(others, dict) else others
    validate(changes, base.settings)
    for table in ("points", "tolerances"):
        refuse_unknown(f"{table}.", changes.get(table, ()), base.settings[table])
    settings = merged(base.settings, changes)
    course = Course(base.name, settings)
    for name, change in changes.get("variants", {}).items():
        entry = settings["variants"][name]
        entry |= {key: as_list(change[key]) for key in change if "size" in data[key]}
        needed = (key for key, limits in data.items() if not limits.get("optional"))
        require(course.data(name), name, needed)
        course.method.settle(name, change)
    if "table" in settings:
        change = changes.get("table", {})
        settings["table"] = settled_table(settings["table"], change, settings["variants"])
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
