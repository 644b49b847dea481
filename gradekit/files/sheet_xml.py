"""What calamine leaves out of an xlsx sheet. Searching the XML is far faster than parsing it."""

import html
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from gradekit.files.cells import Formulas, Unreadable, check_size
from gradekit.files.formulas import Place, column_index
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
_FORMULA = re.compile(r'<c [^>]*?\br="([A-Z]+)(\d+)"[^>]*>\s*<f\b([^>]*)(?:(?<=/)>|>([^<]*)<)')
_SHARED = re.compile(r'\bsi="(\d+)"')


@dataclass
class Survey:
    """What a sheet holds, seen before anything is built in memory."""

    cells: int = 0
    rows: int = _NEAR_ROWS
    columns: int = 0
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
        for match in (match for pattern in _NO_VALUE for match in pattern.finditer(xml)):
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


def sheet_formulas(package: Package, part: str) -> Formulas:
    formulas: dict[Place, tuple[str, Place]] = {}
    shared: dict[str, tuple[str, Place]] = {}
    for xml in _whole_rows(package, part):
        for letters, row, attributes, text in (
            _FORMULA.findall(xml.decode()) if b"<f" in xml else ()
        ):
            place = int(row) - 1, column_index(letters)
            group = _SHARED.search(attributes) if "si=" in attributes else None
            if text:
                formulas[place] = html.unescape(text) if "&" in text else text, place
                if group:
                    shared[group[1]] = formulas[place]
            elif group and group[1] in shared:
                formulas[place] = shared[group[1]]
    return formulas
