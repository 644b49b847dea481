"""7z archives. Their members are packed as one stream, so all are unpacked at once."""

import lzma
from typing import IO

import py7zr
from py7zr.io import Py7zIO, WriterFactory

from gradekit.core.messages import InputError, Message


class _Spool(WriterFactory):
    """All members go into one file, so that no member's name is ever used as a path."""

    def __init__(self, stream: IO[bytes], most: int) -> None:
        self.spans: dict[str, list[int]] = {}
        self._stream, self._most = stream, most

    def create(self, filename: str) -> Py7zIO:
        self.spans[filename] = span = [self._stream.tell(), 0]
        return _Member(self._stream, span, self._most)


class _Member(Py7zIO):
    def __init__(self, stream: IO[bytes], span: list[int], most: int) -> None:
        self._stream, self._span, self._most = stream, span, most

    def write(self, s: bytes | bytearray) -> int:
        self._span[1] += len(s)
        if self._stream.tell() + len(s) > self._most:
            raise lzma.LZMAError("more bytes than the archive declares")
        return self._stream.write(s)

    def read(self, size: int | None = None) -> bytes:
        return b""

    def seek(self, offset: int, whence: int = 0) -> int:
        return 0

    def flush(self) -> None:
        self._stream.flush()

    def size(self) -> int:
        return self._span[1]


class SevenZip:
    def __init__(self, name: str, stream: IO[bytes]) -> None:
        try:
            self._archive = py7zr.SevenZipFile(stream, blocksize=2**16)
            if self._archive.needs_password():
                raise py7zr.PasswordRequired
        except py7zr.PasswordRequired as error:
            raise InputError(Message("kind.protected", file=name)) from error
        self.members = [each for each in self._archive.list() if not each.is_directory]

    def unpack(self, into: IO[bytes]) -> dict[str, list[int]]:
        """Where each member starts in the stream, and its length."""
        spool = _Spool(into, sum(member.uncompressed for member in self.members))
        self._archive.extractall(factory=spool)
        return spool.spans
