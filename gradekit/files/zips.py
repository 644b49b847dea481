"""A zip's members, also those that Windows packs with Deflate64, which zipfile lacks."""

import copy
import io
import zipfile
import zlib
from typing import IO

_DEFLATE64 = 9
_PIECE = 2048
"""Small, since a few bytes of Deflate64 may unpack to 64 KB."""


def open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.compress_type != _DEFLATE64:
        return archive.open(member)
    bare = copy.copy(member)
    # The checksum is of the unpacked bytes, and zipfile checks none where there is none.
    del bare.CRC
    bare.compress_type, bare.file_size = zipfile.ZIP_STORED, member.compress_size
    return io.BufferedReader(_Inflating(archive.open(bare), member))


class _Inflating(io.RawIOBase):
    def __init__(self, packed: IO[bytes], member: zipfile.ZipInfo) -> None:
        from inflate64 import Inflater

        self._packed, self._member, self._inflater = packed, member, Inflater()
        self._ready = memoryview(b"")
        self._size = self._checksum = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "bytearray | memoryview") -> int:  # type: ignore[override]
        while not self._ready and (piece := self._packed.read(_PIECE)):
            self._ready = memoryview(self._inflater.inflate(piece))
            self._size += len(self._ready)
            self._checksum = zlib.crc32(self._ready, self._checksum)
        is_wrong = not self._ready and self._checksum != self._member.CRC
        if is_wrong or self._size > self._member.file_size:
            raise zipfile.BadZipFile(self._member.filename)
        count = min(len(buffer), len(self._ready))
        buffer[:count], self._ready = self._ready[:count], self._ready[count:]
        return count
