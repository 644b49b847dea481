"""Files are written whole or not at all, under names that are safe on every system."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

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


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, then move them all in."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in contents}
    written: list[Path] = []
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            written.append(draft)
            draft.write_bytes(contents[path])
        for path, draft in drafts.items():
            move_in(draft, path)
    except OSError as error:
        raise write_error(path, error) from error
    finally:
        for draft in written:
            if os.path.lexists(draft):
                draft.unlink()


def move_in(draft: Path, path: Path) -> None:
    try:
        path.parent.mkdir(exist_ok=True)
        draft.replace(path)
    except OSError as error:
        raise write_error(path, error) from error


class LockedFileError(InputError):
    """An existing file cannot be replaced, as when Excel has it open."""


def write_error(path: Path, error: OSError) -> InputError:
    if isinstance(error, PermissionError) and path.is_file():
        return LockedFileError(Message("file.locked", file=path))
    if isinstance(error, FileExistsError | NotADirectoryError):
        return InputError(Message("file.not_a_folder", file=path.parent))
    return InputError(Message("file.unwritable", file=path, cause=error.strerror))
