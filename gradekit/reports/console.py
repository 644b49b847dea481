"""Text that any console can show."""

import codecs
import io
import json
import re
import sys
import unicodedata
from collections.abc import Mapping
from typing import TextIO

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_NUMBER_LIST = re.compile(r"\[\n([-+\d.e,\s]+)\]")
# fmt: off
_PLAIN = {
    "Θ": "Theta", "Φ": "Phi", "φ": "phi", "ψ": "psi", "ρ": "rho", "η": "eta", "ω": "omega",
    "π": "pi", "′": "'", "″": "''", "²": "^2", "−": "-", "–": "-", "—": "-", "«": '"', "»": '"',
    "“": '"', "”": '"', "’": "'", "≤": "<=", "≥": ">=", "≈": "~", "√": "sqrt", "∫": "int ",
    "±": "+-", "·": "*", "×": "x", "…": "...", "°": " deg", "№": "No",
}
# fmt: on


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    base = unicodedata.normalize("NFKD", char)[0]
    return _PLAIN.get(char, base if base.isascii() else "?"), error.start + 1


codecs.register_error("plain_signs", _plain_signs)


def use_plain_signs(stream: io.TextIOWrapper) -> None:
    """Where a code page lacks a sign, write its name or its plain twin."""
    stream.reconfigure(errors="plain_signs")


def printable(text: str, stream: TextIO) -> str:
    """The text as the stream will show it, without control codes."""
    encoding = stream.encoding or "utf-8"
    return _CONTROL.sub(" ", text).encode(encoding, errors="plain_signs").decode(encoding)


def say(text: str) -> None:
    print(printable(text, sys.stdout))


def warn(text: str) -> None:
    print(printable(text, sys.stderr), file=sys.stderr)


def print_json(document: Mapping[str, object]) -> None:
    """Escaped unless the stream is UTF-8, so that a redirected file is valid JSON everywhere."""
    is_utf8 = codecs.lookup(sys.stdout.encoding or "utf-8").name == "utf-8"
    print(json_text(document, is_escaped=not is_utf8))


def json_text(document: Mapping[str, object], *, is_escaped: bool = False) -> str:
    text = json.dumps(document, ensure_ascii=is_escaped, allow_nan=False, indent=1)
    return _NUMBER_LIST.sub(lambda numbers: f"[{' '.join(numbers[1].split())}]", text)
