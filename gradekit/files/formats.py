"""A file's format is known by its content, whatever its extension says."""

import json
import re
from pathlib import Path, PurePath
from typing import Any

import tomli

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import MOST_BYTES, MOST_UNPACKED_BYTES, Grid
from gradekit.files.package import Package
from gradekit.files.text import decode, read_delimited

_SIGNATURES = {
    "pdf": (b"%PDF",),
    "word": (b"{\\rtf",),
    "image": (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*", b"RIFF"),
    "archive": (b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b"),
}
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_TOML_LINE = re.compile(
    r"""^\s*(?:(?:schema|course|surname|variant|chosen_law)\s*=\s*["'\d]|\[\w+\."?\d+"?\])""",
    re.MULTILINE,
)
_AROUND_JSON = re.compile(r"^[ \t]*(?://|```).*", re.MULTILINE)
"""Comment lines and Markdown fences. Their line ends stay, so that an error names the true line."""


class NotASubmissionError(InputError):
    """The file is whole, but of a kind that holds no answers to read."""


def read_bytes(path: Path) -> bytes:
    """A file's content, or as much of it as shows that it is over the limit."""
    try:
        if path.is_dir():
            raise InputError(Message("file.is_folder", file=path))
        with path.open("rb") as stream:
            return stream.read(MOST_BYTES + 1)
    except FileNotFoundError as error:
        raise InputError(Message("file.missing", file=path)) from error
    except OSError as error:
        raise InputError(Message("file.unreadable", file=path, cause=error.strerror)) from error


def load(file: str, data: bytes) -> list[Grid] | dict[str, Any]:
    """The sheets of a spreadsheet, or the document of a JSON or TOML file."""
    for kind, signatures in _SIGNATURES.items():
        if data.startswith(signatures):
            raise _other_kind(file, kind)
    if len(data) > MOST_BYTES:
        raise InputError(Message("limit.bytes", file=file, limit=MOST_BYTES >> 20))
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06", _COMPOUND_FILE)):
        return _load_workbook(file, data)
    text = decode(data)
    if text is None:
        raise _other_kind(file, "binary")
    if not text.strip():
        raise InputError(Message("read.empty_file", file=file))
    return _load_text(file, text)


def _other_kind(file: str, kind: str) -> NotASubmissionError:
    return NotASubmissionError(Message(f"kind.{kind}", file=file))


def _load_workbook(file: str, data: bytes) -> list[Grid]:
    try:
        if data.startswith(_COMPOUND_FILE):
            return _load_compound_file(file, data)
        return _load_package(file, Package(data))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # Damage shows as any exception of four libraries, and a Rust panic is no Exception at all.
    except BaseException as error:
        raise InputError(Message("read.damaged", file=file)) from error


def _load_compound_file(file: str, data: bytes) -> list[Grid]:
    from gradekit.files.xls import read_xls

    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        raise InputError(Message("kind.protected", file=file))
    if has_stream("WordDocument"):
        raise _other_kind(file, "word")
    return read_xls(file, data)


def _load_package(file: str, package: Package) -> list[Grid]:
    if package.size > MOST_UNPACKED_BYTES:
        raise InputError(Message("limit.unpacked", file=file, limit=MOST_UNPACKED_BYTES >> 20))
    if "xl/workbook.xml" in package:
        from gradekit.files.xlsx import read_xlsx

        return read_xlsx(file, package)
    mimetype = package.read("mimetype")
    if b"opendocument.spreadsheet" in mimetype:
        from gradekit.files.ods import read_ods

        is_locked = b"encryption-data" in package.read("META-INF/manifest.xml")
        if is_locked or "encrypted-package" in package:
            raise InputError(Message("kind.protected", file=file))
        return read_ods(file, package)
    if "word/document.xml" in package or b"opendocument.text" in mimetype:
        raise _other_kind(file, "word")
    raise _other_kind(file, "binary" if mimetype or "[Content_Types].xml" in package else "archive")


def _load_text(file: str, text: str) -> list[Grid] | dict[str, Any]:
    bare = _AROUND_JSON.sub("", text)
    start, suffix = bare.lstrip(), PurePath(file).suffix.lower()
    if re.match(r"<(?:[!?]|html|table)", start, re.IGNORECASE):
        raise _other_kind(file, "markup")
    if start.startswith("{") or (suffix == ".json" and start.startswith("[")):
        return _load_json(file, bare)
    if _TOML_LINE.search(text) or (suffix == ".toml" and not re.search(r"[;\t].*[;\t]", text)):
        return parse_toml(file, text)
    if suffix == ".json" and not re.search(r"[;,\t]", text):
        return _load_json(file, text)
    return [read_delimited(file, text)]


def _load_json(file: str, text: str) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            Message("read.bad_json", file=file, line=error.lineno, column=error.colno)
        ) from error
    except (RecursionError, ValueError) as error:
        raise InputError(Message("read.damaged", file=file)) from error
    if not isinstance(document, dict):
        raise InputError(Message("read.not_an_object", file=file))
    return document


def parse_toml(file: str, text: str) -> dict[str, Any]:
    try:
        spaced = re.sub(r"\u00a0(?=\s*=)|(?<==)\u00a0", " ", text)
        return tomli.loads("\n".join(spaced.splitlines()))
    except (RecursionError, ValueError) as error:
        line = re.search(r"line (\d+)", str(error))
        number = line[1] if line else len(text.splitlines())
        raise InputError(Message("read.bad_toml", file=file, line=number)) from error
