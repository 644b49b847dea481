"""Every file of a folder, those in its archives included."""

import os
import stat
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO

from gradekit.core.messages import InputError, Message
from gradekit.core.output import long_path
from gradekit.files.archives import LITTER, SUFFIXES, Archive, InputFile, clean_name, refused
from gradekit.files.cells import MOST_BYTES

_LONGEST_PATH = 260


def read_bytes(path: Path) -> bytes:
    """A file's content, or as much of it as shows that it is over the limit."""
    with ExitStack() as resources:
        return _opened(path, resources).read(MOST_BYTES + 1)


def _opened(path: Path, resources: ExitStack) -> IO[bytes]:
    try:
        if long_path(path).is_dir():
            raise InputError(Message("file.is_folder", file=path))
        return resources.enter_context(long_path(path).open("rb"))
    except FileNotFoundError as error:
        raise InputError(Message("file.missing", file=path)) from error
    except OSError as error:
        raise InputError(Message("file.unreadable", file=path, cause=error.strerror)) from error


def in_archive(path: Path, title: str, prefix: str, resources: ExitStack) -> list[InputFile] | None:
    """None for a file that is no archive."""
    return Archive(resources).files(_opened(path, resources), title, prefix)


def in_folder(top: Path, resources: ExitStack) -> Iterator[InputFile]:
    closed: list[OSError] = []
    top = long_path(top)
    for folder, folders, names in os.walk(top, onerror=closed.append):
        folders[:] = [name for name in folders if not LITTER.search(name)]
        # A link to a folder is not followed, but it is accounted for.
        links = [name for name in folders if Path(folder, name).is_symlink()]
        for path in (Path(folder, name) for name in names + links if not LITTER.search(name)):
            yield from unpacked(path, clean_name(path.relative_to(top).as_posix()), resources)
    for error in closed:
        name = clean_name(Path(error.filename).relative_to(top).as_posix())
        yield refused(name, 0, Message("file.unreadable", file=name, cause=error.strerror))


def unpacked(path: Path, name: str, resources: ExitStack) -> list[InputFile]:
    """The file itself, or its members if it is an archive. A bad archive is one bad file."""
    try:
        status = path.stat()
    except OSError as error:
        key = "file.too_long" if len(str(path)) >= _LONGEST_PATH else "file.unreadable"
        return [refused(name, 0, Message(key, file=name, cause=error.strerror))]
    if not stat.S_ISREG(status.st_mode):
        return [refused(name, 0, Message("group.not_a_file", file=name))]
    file = InputFile(name, status.st_mtime, partial(read_bytes, path))
    try:
        is_named_so = name.lower().endswith(SUFFIXES)
        return (is_named_so and in_archive(path, name, f"{name}/", resources)) or [file]
    except InputError as error:
        return [refused(name, file.modified, error.message)]
