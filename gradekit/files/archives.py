"""The members of a zip, a 7z or a letter, and of one inside another. None is written by name."""

import io
import os
import re
import shutil
import tempfile
import time
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import IO

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import MOST_BYTES
from gradekit.files.zips import open_member
from gradekit.records import record

MOST_MEMBERS = 20_000
MOST_UNPACKED = 2 * 2**30
LITTER = re.compile(r"(?:^|/)(?:~\$|\.|__MACOSX(?:/|$)|(?:Thumbs\.db|desktop\.ini)$)(?!\.?/)")
SUFFIXES = (".zip", ".7z", ".eml")
_SEVEN_ZIP = b"7z\xbc\xaf"
_DOCUMENT_PARTS = {"[content_types].xml", "mimetype", "index/document.iwa", "index.zip"}
_MOST_IN_MEMORY = 5 * MOST_BYTES
_UTF8_NAME = 0x800
_ENCRYPTED = 0x1


@record
class InputFile:
    name: str
    """Its path from the top, with `/`; an archive counts as a folder."""
    modified: float
    read: Callable[[], bytes]
    """Raises InputError for a file that cannot be had."""


def refused(name: str, modified: float, cause: Message) -> InputFile:
    def read() -> bytes:
        raise InputError(cause)

    return InputFile(name, modified, read)


def clean_name(name: str) -> str:
    """Composed Unicode, even from a name that is not valid in the system's encoding."""
    try:
        name.encode()
    except UnicodeEncodeError:
        name = os.fsencode(name).decode("cp866")
    return unicodedata.normalize("NFC", name)


@record
class _Member:
    name: str
    modified: float
    open: Callable[[], IO[bytes]]


class Archive:
    """One allowance serves an archive and those inside it. `resources` keeps them open."""

    def __init__(self, resources: ExitStack) -> None:
        self._resources = resources
        self._members, self._size = MOST_MEMBERS, MOST_UNPACKED

    def files(
        self, stream: IO[bytes], title: str, prefix: str, *, is_inner: bool = False
    ) -> list[InputFile] | None:
        """None for a file that is no archive, as a workbook is not."""
        start = stream.read(4)
        stream.seek(0)
        with _as_damage(title):
            if start == _SEVEN_ZIP:
                members = self._of_7z(stream, title)
            elif start.startswith(b"PK") and not _is_document(archive := zipfile.ZipFile(stream)):
                members = self._of_zip(archive, title)
            elif title.lower().endswith(".eml"):
                members = self._of_letter(stream, title)
            else:
                return None
        kept = (m for m in members if not (m.name.endswith("/") or LITTER.search(m.name)))
        return [file for member in kept for file in self._unpacked(member, prefix, is_inner)]

    def _unpacked(self, member: _Member, prefix: str, is_inner: bool) -> list[InputFile]:
        name = prefix + member.name
        file = InputFile(name, member.modified, partial(_read, member, name))
        if not name.lower().endswith(SUFFIXES):
            return [file]
        if is_inner:
            return [refused(name, file.modified, Message("limit.nesting", file=name))]
        try:
            # An inner archive may be too large for memory.
            copy = self._resources.enter_context(_spool())
            with _as_damage(name), member.open() as stream:
                shutil.copyfileobj(stream, copy)
            copy.seek(0)
            return self.files(copy, name, f"{name}/", is_inner=True) or [file]
        except InputError as error:
            return [refused(name, file.modified, error.message)]

    def _allow(self, title: str, sizes: list[int]) -> None:
        if len(sizes) > self._members:
            raise InputError(Message("limit.members", file=title))
        if sum(sizes) > self._size:
            raise InputError(Message("limit.archive", file=title, limit=MOST_UNPACKED >> 30))
        self._members -= len(sizes)
        self._size -= sum(sizes)

    def _of_zip(self, archive: zipfile.ZipFile, title: str) -> list[_Member]:
        def opened(member: zipfile.ZipInfo) -> IO[bytes]:
            if member.flag_bits & _ENCRYPTED:
                raise _LockedError
            return open_member(archive, member)

        self._allow(title, [member.file_size for member in archive.infolist()])
        return [_Member(_name(m), _modified(m), partial(opened, m)) for m in archive.infolist()]

    def _of_7z(self, stream: IO[bytes], title: str) -> list[_Member]:
        from gradekit.files.seven_zip import SevenZip

        archive = SevenZip(title, stream)
        self._allow(title, [member.uncompressed for member in archive.members])
        spool = self._resources.enter_context(_spool())
        spans = archive.unpack(spool)
        return [
            _Member(
                clean_name(member.filename).replace("\\", "/"),
                member.creationtime.timestamp() if member.creationtime else 0.0,
                partial(_span, spool, *spans.get(member.filename, (0, 0))),
            )
            for member in archive.members
        ]

    def _of_letter(self, stream: IO[bytes], title: str) -> list[_Member]:
        from gradekit.files.letters import attachments

        sent, attached = attachments(title, stream)
        self._allow(title, [len(data) for _, data in attached])
        spool, members = self._resources.enter_context(_spool()), []
        for name, data in attached:
            opened = partial(_span, spool, spool.tell(), spool.write(data))
            members.append(_Member(clean_name(name).replace("\\", "/"), sent, opened))
        return members


def _span(spool: IO[bytes], start: int, size: int) -> IO[bytes]:
    spool.seek(start)
    return io.BytesIO(spool.read(min(size, _MOST_IN_MEMORY)))


def _spool() -> IO[bytes]:
    return tempfile.SpooledTemporaryFile(2**16)


class _LockedError(Exception):
    pass


@contextmanager
def _as_damage(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _LockedError as error:
        raise InputError(Message("kind.protected", file=name)) from error
    # Each compression method has its own exceptions for damage.
    except Exception as error:
        raise InputError(Message("read.damaged", file=name)) from error


def _read(member: _Member, name: str) -> bytes:
    with _as_damage(name), member.open() as stream:
        return stream.read(MOST_BYTES + 1)


def _is_document(archive: zipfile.ZipFile) -> bool:
    names = {name.casefold().replace("\\", "/") for name in archive.namelist()}
    return not _DOCUMENT_PARTS.isdisjoint(names) or "xl/workbook.xml" in names


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    raw = name.encode("cp437", errors="replace")
    if not member.flag_bits & _UTF8_NAME and raw.decode("cp437") == name:
        try:
            name = raw.decode()
        except UnicodeDecodeError:
            name = raw.decode("cp866")
    return clean_name(name).replace("\\", "/")


def _modified(member: zipfile.ZipInfo) -> float:
    try:
        return time.mktime((*member.date_time, 0, 0, -1))
    except (OverflowError, ValueError):
        return 0.0
