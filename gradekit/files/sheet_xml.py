"""What calamine leaves out of an xlsx sheet. Searching the XML is far faster than parsing it."""

import html
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from gradekit.files.cells import Formulas, Unreadable, check_size
from gradekit.files.formulas import Place, cell_place, column_index, column_letters
from gradekit.files.package import Package

CHUNK = 2**22
_PREFIX = re.compile(rb"<(\w+:)worksheet\b")
_ADDRESS = re.compile(rb' r="([A-Z]+)(\d+)"')
_FILLED = re.compile(rb'<c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</)')
_FAR = re.compile(rb' r="[A-Z]{1,2}(?:[A-Z]|\d{4})')
_NEAR_ROWS = 999
_ERROR = re.compile(rb' t="e"[^>]*>(?:\s*<f\b[^<]*(?:</f>)?)?\s*<v>([^<]*)')
_HAS_NO_VALUE = rb"(?!\s*<v(?: [^>]*)?>[^<])"
_NO_VALUE = [re.compile(end + _HAS_NO_VALUE) for end in (rb"</f>", rb"<f [^>]*/>")]
_FORMULA = re.compile(r'<c [^>]*?\br="([A-Z]+\d+)"[^>]*>\s*<f\b([^>]*(?:(?<=/)|>[^<]*))')
_SHARED = re.compile(r'\bsi="(\d+)"')


@dataclass
class Survey:
    """What a sheet holds, seen before anything is built in memory."""

    cells: int = 0
    rows: int = _NEAR_ROWS
    columns: int = 0
    has_formulas: bool = False
    unreadable: dict[Place, Unreadable] = field(default_factory=dict)
    digits: dict[Place, int] = field(default_factory=dict)
    """For a cell whose format pads it with zeros, how many it shows."""


def _whole_rows(package: Package, part: str) -> Iterator[bytes]:
    """In pieces, and with no prefix on the names of elements."""
    with package.open(part) as stream:
        rest, prefix = b"", None
        while chunk := stream.read(CHUNK):
            xml = rest + chunk
            prefix = prefix or _PREFIX.search(xml, 0, 2000)
            if prefix:
                xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
            cut = xml.rfind(b"<row ") if len(chunk) == CHUNK else 0
            cut = cut if cut > 0 else len(xml)
            yield xml[:cut]
            rest = xml[cut:]
        yield rest


def _cell_at(xml: bytes, position: int) -> Iterator[tuple[Place, bytes]]:
    """The place and the opening tag of the cell that a position lies in."""
    start = xml.rfind(b"<c ", 0, position + 1)
    tag = xml[start : xml.find(b">", start)]
    if address := _ADDRESS.search(tag):
        yield (int(address[2]) - 1, column_index(address[1].decode())), tag


def survey(
    file: str, package: Package, part: str, padded: Mapping[int, int], *, counted: int | None
) -> Survey:
    """`padded` gives the digits of each style that has leading zeros.

    `counted` is the cells of the earlier sheets, or None in a file too small to need a count.
    """
    found = Survey()
    for xml in _whole_rows(package, part):
        if filled := _FILLED.findall(xml) if counted is not None or _FAR.search(xml) else ():
            found.cells += len(filled)
            check_size(file, cells=(counted or 0) + found.cells)
            found.rows = max(found.rows, int(filled[-1][1]))
            used = {letters for letters, _ in filled}
            found.columns = max(found.columns, *(column_index(each.decode()) + 1 for each in used))
        found.has_formulas = found.has_formulas or b"<f" in xml
        patterns = _NO_VALUE if found.has_formulas else []
        for match in (match for pattern in patterns for match in pattern.finditer(xml)):
            for place, tag in _cell_at(xml, match.start()):
                if b't="str"' not in tag and b't="inlineStr"' not in tag:
                    found.unreadable[place] = Unreadable("no_value")
        for match in _ERROR.finditer(xml):
            for place, _ in _cell_at(xml, match.start()):
                found.unreadable[place] = Unreadable("error", match[1].decode(errors="replace"))
        for style, digits in padded.items():
            for match in re.finditer(rb' s="%d"[^>]*(?<!/)>' % style, xml):
                found.digits.update((place, digits) for place, _ in _cell_at(xml, match.start()))
    return found


class SheetFormulas(Formulas):
    """Few of a sheet's formulas are ever asked for, so each is taken apart only then."""

    def __init__(self, package: Package, part: str, surveyed: Survey) -> None:
        self._stored: dict[str, str] = {}
        for xml in _whole_rows(package, part) if surveyed.has_formulas else ():
            self._stored.update(_FORMULA.findall(xml.decode()))

    def __getitem__(self, place: Place) -> tuple[str, Place]:
        attributes, _, text = self._stored[f"{column_letters(place[1])}{place[0] + 1}"].partition(
            ">"
        )
        if text:
            return html.unescape(text) if "&" in text else text, place
        group = _SHARED.search(attributes)
        return self[self._origins[group[1] if group else ""]]

    def __iter__(self) -> Iterator[Place]:
        return map(cell_place, self._stored)

    def __len__(self) -> int:
        return len(self._stored)

    @cached_property
    def _origins(self) -> dict[str, Place]:
        """The cell that each shared formula was written for."""
        written = (item for item in self._stored.items() if not item[1].endswith((">", "/")))
        groups = ((_SHARED.search(stored), address) for address, stored in written)
        return {group[1]: cell_place(address) for group, address in groups if group}
