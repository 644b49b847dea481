"""Messages travel as keys with parameters, and become Russian or English at the edge."""

import locale
import os
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from gradekit.core.resources import TEMPLATES, load_toml

Language = Literal["ru", "en"]


@dataclass(frozen=True, init=False)
class Message:
    """A catalogue key and what goes into its braces.

    >>> Message("file.missing", file="a.xlsx").text("en")
    'a.xlsx: there is no such file. Check the path.'
    """

    key: str
    parameters: tuple[tuple[str, object], ...]

    def __init__(self, key: str, /, **parameters: object) -> None:
        vars(self).update(key=key, parameters=tuple(parameters.items()))

    def text(self, lang: Language) -> str:
        values = {
            name: value if type(value) is str else spell(value, lang)
            for name, value in self.parameters
        }
        return _template(lang, self.key).format_map(values)


class Location(str):
    """A place in a note. As a string it is English, and a message says it in its own language."""

    message: Message

    def __new__(cls, message: Message) -> "Location":
        location = super().__new__(cls, message.text("en"))
        location.message = message
        return location

    def __getnewargs__(self) -> tuple[Message]:  # type: ignore[override]
        return (self.message,)


class InputError(Exception):
    """Bad input or usage. `message.text("ru")` gives the cause in Russian."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        return self.message.text("en")


def format_number(value: float, lang: Language, decimals: int | None = None) -> str:
    """A number as a person writes it: five significant digits, or a fixed count of decimals.

    >>> format_number(-1234.567, "en"), format_number(-0.001, "ru", 2)
    ('-1234.6', '0,00')
    """
    decimals = 0 if decimals is None and 99_999 < abs(value) < 1e9 else decimals
    text = f"{value:z.5g}" if decimals is None else f"{value:z.{decimals}f}"
    return text.replace(".", ",") if lang == "ru" else text


def spell(value: object, lang: Language) -> str:
    if isinstance(value, Message):
        return value.text(lang)
    if isinstance(value, Location):
        return value.message.text(lang)
    if isinstance(value, float):
        return format_number(value, lang)
    if isinstance(value, tuple | list):
        has_commas = lang == "ru" and any(isinstance(x, float) and x % 1 for x in value)
        return ("; " if has_commas else ", ").join(spell(item, lang) for item in value)
    return str(value)


def reworded(message: Message, manner: str) -> Message:
    """In the words that the catalogue has for it under `manner`, if it has any.

    >>> reworded(Message("mark.cell", cell="B2", value=3.0, expected=4.0), "hidden").text("en")
    'B2 has 3, which is not right.'
    """

    def inner(value: object) -> object:
        return reworded(value, manner) if isinstance(value, Message) else value

    prefix, _, rest = message.key.partition(".")
    key = f"{prefix}.{manner}.{rest}"
    parameters = {name: inner(value) for name, value in message.parameters}
    return Message(key if key in catalogue("en", prefix) else message.key, **parameters)


@cache
def _template(lang: Language, key: str) -> str:
    if key in (common := catalogue(lang, key.partition(".")[0])):
        return common[key]
    # A course's catalogue may add to the common tables, as it does with its own slips.
    folders = (path.parent.name for path in TEMPLATES.glob(f"*/messages.{lang}.toml"))
    for name in folders:
        if text := catalogue(lang, name).get(f"{name}.{key}"):
            return text
    raise KeyError(key)


@cache
def catalogue(lang: Language, prefix: str) -> dict[str, str]:
    """The messages that hold the keys starting with `prefix`: a course's own, or the common."""
    if (TEMPLATES / prefix / f"messages.{lang}.toml").is_file():
        return dict(_flatten(load_toml(f"{prefix}/messages.{lang}.toml"), f"{prefix}."))
    common = load_toml(f"messages/{lang}.toml")
    return dict(_flatten(common[prefix], f"{prefix}."))


def _flatten(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def system_language() -> Language:
    variables = ("LC_ALL", "LC_MESSAGES", "LANGUAGE", "LANG")
    name = next(filter(None, map(os.environ.get, variables)), "")
    if not name and sys.platform == "win32":
        name = locale.getlocale()[0] or ""
    return "ru" if name.lower().startswith("ru") else "en"
