"""Files that hold no answers to read, each named for what it is."""

import re
from pathlib import PurePosixPath

from gradekit.core.messages import InputError, Message

_SIGNATURES = {
    "image": (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*", b"RIFF", b"AT&TFORM"),
    "archive": (b"Rar!", b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"),
    "drawing": (b"AC10",),
    "mathcad": (b".MCAD",),
    "old_table": (
        b"ID;P",
        b"TABLE\r\n0,1",
        b"TABLE\n0,1",
        b"\x00\x00\x02\x00",
        b"\x00\x00\x1a\x00",
    ),
}
_EXTENSIONS = {
    "code": "py pyw ipynb m mlx c cpp cc h hpp cs java js ts pas dpr bas vb vbs f f90 r jl sce",
    "drawing": "dxf dwg cdw frw m3d a3d spw grb sldprt slddrw step stp iges svg vsd vsdx cdr",
    "image": "heic bmp emf wmf",
    "mathcad": "xmcd xmcdz mcd mcdx",
    "other_maths": "sm mw nb",
    "numbers": "numbers pages",
    "slides": "ppt pptx odp key",
    "old_table": "dbf wk1 wks wq1 wb2 gnumeric sxc",
}
_MARKUP = {"mathsoft.com": "mathcad", "smath": "other_maths", "<svg": "drawing"}
_DXF = re.compile(r"\s*(?:999\s.*\s+)?0\s+SECTION\s")
_CODE = re.compile(
    r"^\s*(?:import \w|from \S+ import |def \w+\(|#include|using \w|function\b|program \w+;|begin$"
    r"|(?:for|while|if)\b.*[:{)]$|end;?$|return\b|(?:print|fprintf|printf|writeln|disp|plot)\w*\()",
    re.MULTILINE | re.IGNORECASE,
)
_FEWEST_STATEMENTS = 4


class NotASubmissionError(InputError):
    """The file is whole, but of a kind that holds no answers to read."""


def other_kind(file: str, kind: str) -> NotASubmissionError:
    return NotASubmissionError(Message(f"kind.{kind}", file=file))


def kind_by_signature(data: bytes) -> str | None:
    return next((kind for kind, starts in _SIGNATURES.items() if data.startswith(starts)), None)


def kind_by_name(file: str) -> str | None:
    """For a file whose content has told nothing."""
    extension = PurePosixPath(file).suffix.lower().lstrip(".")
    return next((kind for kind, names in _EXTENSIONS.items() if extension in names.split()), None)


def kind_of_text(file: str, text: str) -> str | None:
    start = text[:2000].lower()
    if start.lstrip().startswith("<"):
        return next((kind for mark, kind in _MARKUP.items() if mark in start), None)
    if _DXF.match(text[:2000]):
        return "drawing"
    statements = len(_CODE.findall(text[:50_000].replace("\r", "")))
    is_code = statements >= max(_FEWEST_STATEMENTS, text.count("\n", 0, 50_000) / 12)
    return "code" if is_code or kind_by_name(file) == "code" else None
