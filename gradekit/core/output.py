"""Files are written whole or not at all, under names that are safe on every system."""

import glob
import os
import re
import sys
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO

from gradekit.core.interrupts import uninterrupted
from gradekit.core.messages import InputError, Message

_NAME_BYTES = 120
_MOST_PARTS = 12
_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)$", re.IGNORECASE)


def safe_stem(*parts: str) -> str:
    """A file name, without extension, made from users' text.

    >>> safe_stem("../Иванов И. И.", "", "30")
    'Иванов_И_И_30'
    """
    stem = re.sub(r"[^\w-]+", "_", " ".join(parts)).strip("_-")
    stem = stem.encode()[:_NAME_BYTES].decode(errors="ignore")
    return f"_{stem}" if not stem or _WINDOWS_DEVICES.match(stem) else stem


def safe_path(name: str) -> Path:
    """A path from a browser, as near to itself as any system can store, and never leading up.

    >>> safe_path("../C:\\Иванов И. И./nul.xlsx").as_posix()
    'C_/Иванов И. И/_nul.xlsx'
    """
    parts = []
    for part in re.split(r"[/\\]", re.sub(r'[\x00-\x1f<>:"|?*]', "_", name))[-_MOST_PARTS:]:
        stem, extension = os.path.splitext(part.rstrip(". "))  # noqa: PTH122
        stem = stem.encode()[: 2 * _NAME_BYTES - 40].decode(errors="ignore")
        is_device = _WINDOWS_DEVICES.match(stem.partition(".")[0].rstrip())
        parts.append(("_" if is_device else "") + stem + extension[:10])
    return Path(*parts) if any(parts) else Path("_")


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


def write_files(contents: Mapping[Path, bytes], *, durably: bool = False) -> None:
    """Write every file beside its place first, then move them all in.

    `durably` waits for the disk, for what cannot be made again.
    """
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    with uninterrupted():
        try:
            for path, draft in drafts.items():
                _write_draft(path, draft, contents[path], durably)
            for path, draft in drafts.items():
                move_in(draft, path)
        finally:
            for draft in filter(os.path.lexists, drafts.values()):
                draft.unlink()


def _write_draft(path: Path, draft: Path, content: bytes, durably: bool = False) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # What a killed run left of this very file.
        for earlier in path.parent.glob(f".{glob.escape(path.name)}.*.part"):
            earlier.unlink(missing_ok=True)
        draft.write_bytes(content)
        if durably:
            with draft.open("ab") as stream:
                os.fsync(stream.fileno())
    except OSError as error:
        raise folder_error(path.parent, error) from error


def write_zip(target: Path | IO[bytes], files: Iterable[Path]) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in files:
            archive.write(file, file.name)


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
