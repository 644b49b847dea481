"""A document that is a zip of parts. Programs differ in the slashes and the case of their names."""

import io
import posixpath
import zipfile
from typing import IO
from xml.etree.ElementTree import Element, fromstring


def _plain(name: str) -> str:
    return posixpath.normpath("/" + name.replace("\\", "/")).lstrip("/").casefold()


class Package:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {_plain(member.filename): member for member in self._archive.infolist()}

    def __contains__(self, name: str) -> bool:
        return _plain(name) in self._parts

    @property
    def size(self) -> int:
        return sum(member.file_size for member in self._archive.infolist())

    def size_of(self, name: str) -> int:
        return self._parts[_plain(name)].file_size

    def open(self, name: str) -> IO[bytes]:
        return self._archive.open(self._parts[_plain(name)])

    def read(self, name: str) -> bytes:
        """Empty for a part that is absent."""
        return self._archive.read(self._parts[_plain(name)]) if name in self else b""

    def tree(self, name: str) -> Element:
        return fromstring(self.read(name))

    def links(self, name: str) -> dict[str, str]:
        """The parts that this one refers to, by the id of the relationship."""
        folder, file = posixpath.split(name)
        return {
            link.attrib["Id"]: _plain(posixpath.join("/", folder, link.attrib["Target"]))
            for link in self.tree(posixpath.join(folder, "_rels", f"{file}.rels"))
        }
