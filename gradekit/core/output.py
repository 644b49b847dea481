"""Files are written whole or not at all, under names that are safe on every system."""

import glob
import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path

from gradekit.core.interrupts import uninterrupted
from gradekit.core.messages import InputError, Message

_NAME_BYTES = 120
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)$", re.IGNORECASE)


def safe_stem(*parts: str) -> str:
    """A file name, without extension, made from users' text.

    >>> safe_stem("../Иванов И. И.", "", "30")
    'Иванов_И_И_30'
    """
    stem = re.sub(r"[^\w-]+", "_", " ".join(parts)).strip("_-")
    stem = stem.encode()[:_NAME_BYTES].decode(errors="ignore")
    return f"_{stem}" if not stem or _WINDOWS_DEVICES.match(stem) else stem


def unused_path(path: Path) -> Path:
    """`path`, or the first of `name-2.ext`, `name-3.ext`… that does not exist yet."""
    candidate, copy = path, 1
    while os.path.lexists(candidate):
        copy += 1
        candidate = path.with_stem(f"{path.stem}-{copy}")
    return candidate


def long_path(path: Path) -> Path:
    """Windows finds nothing past 259 characters, unless a path is given in this form."""
    return Path(extended(str(path.resolve()))) if sys.platform == "win32" else path


def extended(whole: str) -> str:
    r"""
    >>> print(extended(r"C:\works"), extended(r"\\server\works"))
    \\?\C:\works \\?\UNC\server\works
    """
    if whole.startswith(("\\\\?", "\\\\.")):
        return whole
    return f"\\\\?\\UNC{whole[1:]}" if whole.startswith("\\\\") else f"\\\\?\\{whole}"


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, then move them all in."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    with uninterrupted():
        try:
            for path, draft in drafts.items():
                _write_draft(path, draft, contents[path])
            for path, draft in drafts.items():
                move_in(draft, path)
        finally:
            for draft in filter(os.path.lexists, drafts.values()):
                draft.unlink()


def _write_draft(path: Path, draft: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # What a killed run left of this very file.
        for earlier in path.parent.glob(f".{glob.escape(path.name)}.*.part"):
            earlier.unlink(missing_ok=True)
        draft.write_bytes(content)
    except OSError as error:
        raise folder_error(path.parent, error) from error


def check_writable(folder: Path) -> None:
    """Only a trial tells, on Windows."""
    trial = folder / ".trial"
    with uninterrupted():
        _write_draft(trial, trial, b"")
        trial.unlink()


def move_in(draft: Path, path: Path) -> None:
    try:
        draft.replace(path)
    except OSError as error:
        if isinstance(error, PermissionError) and path.is_file():
            raise LockedFileError(Message("file.locked", file=path)) from error
        raise InputError(Message("file.unwritable", file=path, cause=error.strerror)) from error


class LockedFileError(InputError):
    """An existing file cannot be replaced, as when Excel has it open."""


def folder_error(folder: Path, error: OSError) -> InputError:
    if isinstance(error, FileExistsError | NotADirectoryError):
        return InputError(Message("file.not_a_folder", file=folder))
    return InputError(Message("file.unwritable", file=folder, cause=error.strerror))
