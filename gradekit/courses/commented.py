"""The course file that `init` writes: all that may be set, commented out."""

import json
import re
from collections.abc import Iterator, Mapping
from textwrap import wrap
from typing import Any

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import Language, catalogue
from gradekit.courses.course import Course

_TABLES = ("institution", "rules", "feedback", "grades", "tolerances", "points")


def commented_course_file(course: Course, lang: Language) -> str:
    """A table or a key takes its comment from `init` in the course's catalogue or the common."""
    own, common = catalogue(lang, course.name), catalogue(lang, "init")

    def comment(key: str) -> str:
        return own.get(f"{course.name}.init.{key}") or common.get(f"init.{key}", "")

    def paragraph(key: str) -> list[str]:
        return [f"# {line}" for line in wrap(comment(key), 98)]

    def table(header: str, entries: Mapping[str, Any]) -> Iterator[str]:
        is_variant, name = header.startswith("variants."), header.rpartition(".")[2]
        yield from ("", *paragraph("variants" if is_variant else name))
        yield f"{'#' * is_variant}[{header}]"
        for key, value in entries.items():
            yield from paragraph(f"before.{key}") if header == "points" or is_variant else ()
            said = comment(key) if header not in ("points", "tolerances") else ""
            said = said or own.get(f"{course.name}.data.{key}", "") * is_variant
            yield f"#{_key(key)} = {_value(value)}" + f"  # {said}" * bool(said)

    settings = course.settings
    tables = {name: settings[name] for name in _TABLES if name in settings} | settings["example"]
    lines = [*paragraph("head"), f"schema = {SCHEMA}", f'base = "{course.name}"', ""]
    lines += [*paragraph("drafting_font"), '#drafting_font = "GOST_type_B.ttf"']
    lines += [line for header, entries in tables.items() for line in table(header, entries)]
    return "\n".join(lines) + "\n"


def _key(key: str) -> str:
    return key if re.fullmatch(r"[\w-]+", key, re.ASCII) else f'"{key}"'


def _value(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_key(k)} = {_value(v)}' for k, v in value.items())} }}"
    return json.dumps(value, ensure_ascii=False)
