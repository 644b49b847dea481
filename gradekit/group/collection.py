"""Every file of a folder or an archive, archives inside it included."""

import os
import re
import shutil
import tempfile
import time
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import MOST_BYTES
from gradekit.files.formats import read_bytes

MOST_MEMBERS = 20_000
MOST_UNPACKED = 2 * 2**30
_LITTER = re.compile(r"(?:^|/)(?:~\$|\.|__MACOSX(?:/|$)|(?:Thumbs\.db|desktop\.ini)$)(?!\.?/)")
_OWN_OUTPUT = re.compile(
    r"feedback/[^/]+\.(?:html|pdf)|(?:gradebook|moodle|index|results)(?:-edited)?(?:-\d+)?\.(?:xlsx|csv|html|json)|overrides\.csv"
)
_UTF8_NAME = 0x800
_ENCRYPTED = 0x1


@dataclass(frozen=True)
class InputFile:
    name: str
    """Its path from the top of the group, with `/`; an archive counts as a folder."""
    modified: float
    read: Callable[[], bytes]
    """Raises InputError for a file that cannot be had."""


@dataclass
class _Allowance:
    """Shared by an archive and those inside it."""

    members: int = MOST_MEMBERS
    size: int = MOST_UNPACKED


def collect(source: Path, out: Path, resources: ExitStack) -> list[InputFile]:
    """`resources` keeps the archives open. What an earlier run wrote is left out."""
    if source.is_dir():
        files = list(_in_folder(source, resources))
    elif zipfile.is_zipfile(source) and not _is_workbook(
        archive := _open(source, str(source), resources)
    ):
        files = list(_in_archive(archive, str(source), "", _Allowance(), resources))
    else:
        is_cut = source.exists() and source.suffix.lower() == ".zip"
        key = (
            "read.damaged" if is_cut else "group.not_a_group" if source.exists() else "file.missing"
        )
        raise InputError(Message(key, file=source))
    names = {file.name for file in files}
    earlier = {name.removesuffix("results.json") for name in names if name.endswith("results.json")}
    folders = {folder for folder in earlier if f"{folder}index.html" in names}
    if out.resolve().is_relative_to(source.resolve()):
        folders.add(f"{out.resolve().relative_to(source.resolve()).as_posix()}/".removeprefix("./"))
    return [
        file
        for file in sorted(files, key=lambda file: file.name)
        if not any(
            file.name.startswith(f) and _OWN_OUTPUT.fullmatch(file.name[len(f) :]) for f in folders
        )
    ]


def _refused(name: str, modified: float, cause: Message) -> InputFile:
    def read() -> bytes:
        raise InputError(cause)

    return InputFile(name, modified, read)


def _clean(name: str) -> str:
    """Composed Unicode, even from a name that is not valid in the system's encoding."""
    try:
        name.encode()
    except UnicodeEncodeError:
        name = os.fsencode(name).decode("cp866")
    return unicodedata.normalize("NFC", name)


def _in_folder(top: Path, resources: ExitStack) -> Iterator[InputFile]:
    closed: list[OSError] = []
    for folder, folders, names in os.walk(top, onerror=closed.append):
        folders[:] = [name for name in folders if not _LITTER.search(name)]
        # A link to a folder is not followed, but it is accounted for.
        links = [name for name in folders if Path(folder, name).is_symlink()]
        for path in (Path(folder, name) for name in names + links if not _LITTER.search(name)):
            name = _clean(path.relative_to(top).as_posix())
            if not path.is_file():
                yield _refused(name, 0, Message("group.not_a_file", file=name))
                continue
            file = InputFile(name, path.stat().st_mtime, partial(read_bytes, path))
            yield from _unpacked(file, partial(Path, path), None, resources)
    for error in closed:
        name = _clean(Path(error.filename).relative_to(top).as_posix())
        yield _refused(name, 0, Message("file.unreadable", file=name, cause=error.strerror))


def _unpacked(
    file: InputFile, on_disk: Callable[[], Path], outer: _Allowance | None, resources: ExitStack
) -> list[InputFile]:
    """The file itself, or its members if it is an archive. A bad archive is one bad file."""
    if not file.name.lower().endswith(".zip"):
        return [file]
    try:
        archive = _open(on_disk(), file.name, resources)
        if _is_workbook(archive):
            return [file]
        members = _in_archive(
            archive,
            file.name,
            f"{file.name}/",
            outer or _Allowance(),
            resources,
            is_inner=outer is not None,
        )
        return list(members) or [file]
    except InputError as error:
        return [_refused(file.name, file.modified, error.message)]


def _open(path: Path, name: str, resources: ExitStack) -> zipfile.ZipFile:
    try:
        return resources.enter_context(zipfile.ZipFile(path))
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise InputError(Message("read.damaged", file=name)) from error


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    return not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def _in_archive(
    archive: zipfile.ZipFile,
    title: str,
    prefix: str,
    allowance: _Allowance,
    resources: ExitStack,
    *,
    is_inner: bool = False,
) -> Iterator[InputFile]:
    members = archive.infolist()
    size = sum(member.file_size for member in members)
    if len(members) > allowance.members:
        raise InputError(Message("limit.members", file=title))
    if size > allowance.size:
        raise InputError(Message("limit.archive", file=title, limit=MOST_UNPACKED >> 30))
    allowance.members -= len(members)
    allowance.size -= size
    for member in members:
        name = prefix + _member_name(member)
        if name.endswith("/") or _LITTER.search(name):
            continue
        file = InputFile(name, _modified(member), partial(_read_member, archive, member, name))
        if is_inner and PurePosixPath(name).suffix.lower() == ".zip":
            yield _refused(name, file.modified, Message("limit.nesting", file=name))
        else:
            yield from _unpacked(
                file, partial(_spool, archive, member, name, resources), allowance, resources
            )


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if (
        not member.flag_bits & _UTF8_NAME
        and (raw := name.encode("cp437", errors="replace")).decode("cp437") == name
    ):
        try:
            name = raw.decode()
        except UnicodeDecodeError:
            name = raw.decode("cp866")
    return _clean(name).replace("\\", "/")


def _modified(member: zipfile.ZipInfo) -> float:
    try:
        return time.mktime((*member.date_time, 0, 0, -1))
    except (OverflowError, ValueError):
        return 0.0


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    with _member_stream(archive, member, name) as stream:
        return stream.read(MOST_BYTES + 1)


def _spool(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str, resources: ExitStack
) -> Path:
    """An inner archive may be too large for memory. Its own name is never used as a path."""
    path = Path(resources.enter_context(tempfile.TemporaryDirectory()), "inner.zip")
    with _member_stream(archive, member, name) as stream, path.open("wb") as copy:
        shutil.copyfileobj(stream, copy)
    return path


@contextmanager
def _member_stream(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str
) -> Iterator[IO[bytes]]:
    if member.flag_bits & _ENCRYPTED:
        raise InputError(Message("kind.protected", file=name))
    try:
        with archive.open(member) as stream:
            yield stream
    # Each compression method has its own exceptions for damage.
    except Exception as error:
        raise InputError(Message("read.damaged", file=name)) from error
