"""What all written workbooks share: the same bytes every time, and a seal that saving breaks."""

import datetime
import io
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import xlsxwriter

_SEAL = b"gradekit"
"""The zip's comment. A spreadsheet program drops it when it saves the file."""


def build_workbook(fill: Callable[[Any], None]) -> bytes:
    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(stream, options) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        fill(workbook)
    with zipfile.ZipFile(stream, "a") as archive:
        archive.comment = _SEAL
    return stream.getvalue()


def may_be_edited(path: Path) -> bool:
    """Whether a file is there that is not a workbook exactly as gradekit wrote it."""
    try:
        return not path.read_bytes().endswith(_SEAL)
    except OSError:
        return False
