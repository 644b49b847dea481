"""Tables saved as HTML, MHTML or Excel's XML of 2003, often under the name of a workbook."""

import email
import email.policy
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from xml.etree.ElementTree import Element

from gradekit.files.cells import Cell, Grid, Unreadable, check_size
from gradekit.files.formulas import Place
from gradekit.files.package import attribute
from gradekit.files.text import decode

_WIDEST_SPAN = 64
_BLOCKS = {"p", "div", "h1", "h2", "h3", "h4", "li", "caption", "br", "table"}
_UNSEEN = {"style", "script", "title", "xml"}


class _Page(HTMLParser):
    """Lays a page out as a spreadsheet program does: table under table, with texts between."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.cells: dict[Place, Cell] = {}
        self._file = file
        self._row = self._column = 0
        self._taken: dict[int, int] = {}
        """For each column, the row up to which a merged cell fills it."""
        self._cell: Place | None = None
        self._stored: str | None = None
        self._text: list[str] = []
        self._unseen = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen += tag in _UNSEEN
        if tag in ("tr", "td", "th") or (tag in _BLOCKS and self._cell is None):
            self.flush()
        if tag == "tr":
            self._row, self._column = self._row + bool(self._column), 0
        elif tag in ("td", "th"):
            self._open_cell(dict(attrs))
        elif tag in _BLOCKS:
            self._text.append(" ")

    def _open_cell(self, attrs: dict[str, str | None]) -> None:
        down, across = (
            min(int(span), _WIDEST_SPAN) if (span := attrs.get(name) or "").isdecimal() else 1
            for name in ("rowspan", "colspan")
        )
        while self._taken.get(self._column, 0) > self._row:
            self._column += 1
        self._cell = self._row, self._column
        # Excel and LibreOffice keep the unrounded number beside the one that they show.
        self._stored = attrs.get("x:num") or attrs.get("sdval")
        self._taken |= dict.fromkeys(range(self._column, self._column + across), self._row + down)
        self._column += max(across, 1)

    def handle_endtag(self, tag: str) -> None:
        self._unseen -= tag in _UNSEEN and self._unseen > 0
        if tag in ("td", "th", "tr", "table") or (tag in _BLOCKS and self._cell is None):
            self.flush()
        if tag in ("tr", "table"):
            self._row, self._column = self._row + 1, 0

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._text.append(data)

    def flush(self) -> None:
        text = self._stored or " ".join("".join(self._text).split())
        if text:
            self.cells[self._cell or (self._row, 0)] = text
            self._row += self._cell is None
            check_size(self._file, cells=len(self.cells))
        self._cell, self._stored, self._text = None, None, []


def read_html(file: str, text: str, name: str = "") -> Grid:
    page = _Page(file)
    page.feed(text)
    page.close()
    page.flush()
    return Grid(name, page.cells)


def read_mhtml(file: str, data: bytes) -> list[Grid]:
    """Excel saves each sheet as a part of its own, and names them in the first."""
    parts = email.message_from_bytes(data, policy=email.policy.default).walk()
    pages = [
        decode(payload) or ""
        for part in parts
        if part.get_content_type() == "text/html"
        and isinstance(payload := part.get_payload(decode=True), bytes)
    ]
    names = re.findall(r"<x:ExcelWorksheet>\s*<x:Name>([^<]*)", "".join(pages[:1]))
    sheets = pages[1:] if names and len(pages) > 1 else pages
    check_size(file, sheets=len(sheets))
    names += [""] * len(sheets)
    return [read_html(file, page, name) for page, name in zip(sheets, names, strict=False)]


def read_spreadsheet_xml(file: str, root: Element) -> list[Grid]:
    sheets = root.findall("{*}Worksheet")
    check_size(file, sheets=len(sheets))
    return [
        Grid(
            attribute(sheet, "Name"),
            dict(_xml_cells(sheet)),
            "Hidden" in sheet.findtext("{*}WorksheetOptions/{*}Visible", ""),
        )
        for sheet in sheets
    ]


def _xml_cells(sheet: Element) -> Iterator[tuple[Place, Cell]]:
    row = 0
    for cells in sheet.iterfind("{*}Table/{*}Row"):
        row, column = int(attribute(cells, "Index", str(row + 1))), 0
        for cell in cells.iterfind("{*}Cell"):
            column = int(attribute(cell, "Index", str(column + 1)))
            data = cell.find("{*}Data")
            text, kind = "" if data is None else "".join(data.itertext()), attribute(data, "Type")
            if kind in ("Error", "DateTime"):
                yield (
                    (row - 1, column - 1),
                    Unreadable("error" if kind == "Error" else "date", text),
                )
            elif text.strip():
                yield (row - 1, column - 1), text.strip()
            column += int(attribute(cell, "MergeAcross", "0"))
        row += int(attribute(cells, "Span", "0"))
