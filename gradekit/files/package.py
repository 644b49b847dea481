"""A document that is a zip of parts. Programs differ in the slashes and the case of their names."""

import io
import posixpath
import zipfile
from functools import cached_property, lru_cache
from typing import IO
from xml.etree.ElementTree import Element, fromstring

from gradekit.core.messages import InputError, Message
from gradekit.files.zips import open_member

_MOST_XML = 60 * 2**20
_MOST_TAGS = 1_200_000
"""A tree of so many stays under 300 MB. A note of 300 pages of tables has half as many."""


def parse_xml(file: str, xml: bytes | None) -> Element:
    """None stands for a text that is too long to be worth unpacking."""
    if xml is None or xml.count(b"<") > _MOST_TAGS:
        raise InputError(Message("limit.markup", file=file))
    return fromstring(xml)


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def attribute(element: Element | None, name: str, default: str = "") -> str:
    """In whatever namespace: strict and transitional documents differ in theirs."""
    for key, value in () if element is None else element.items():
        if key.rpartition("}")[2] == name:
            return value
    return default


@lru_cache(maxsize=1024)
def _plain(name: str) -> str:
    return posixpath.normpath("/" + name.replace("\\", "/")).lstrip("/").casefold()


class Package:
    def __init__(self, file: str, data: bytes) -> None:
        self.file = file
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
        return open_member(self._archive, self._parts[_plain(name)])

    def read(self, name: str) -> bytes:
        """Empty for a part that is absent."""
        if name not in self:
            return b""
        with self.open(name) as stream:
            return stream.read()

    def under(self, folder: str) -> list[str]:
        return [name for name in self._parts if name.startswith(folder)]

    def tree(self, name: str) -> Element:
        return parse_xml(self.file, self.read(name) if self.size_of(name) < _MOST_XML else None)

    def repacked(self) -> bytes:
        """With plain names and no compression, as every library takes it."""
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            for member in self._archive.infolist():
                archive.writestr(member.filename.replace("\\", "/"), self.read(member.filename))
        return stream.getvalue()

    def links(self, name: str) -> dict[str, str]:
        """The parts that this one refers to, by the id of the relationship."""
        folder, file = posixpath.split(name)
        return {
            link.attrib["Id"]: _plain(posixpath.join("/", folder, link.attrib["Target"]))
            for link in self.tree(posixpath.join(folder, "_rels", f"{file}.rels"))
        }

    @cached_property
    def main_part(self) -> str:
        """Of an Office Open XML document; else empty."""
        links = self.tree("_rels/.rels") if "_rels/.rels" in self else ()
        named = (
            e.get("Target", "") for e in links if e.get("Type", "").endswith("/officeDocument")
        )
        usual = ("xl/workbook.xml", "xl/workbook.bin", "word/document.xml")
        return next((_plain(name) for name in (*named, *usual) if name in self), "")
