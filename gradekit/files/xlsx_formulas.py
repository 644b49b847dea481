"""The formulas of an xlsx sheet. calamine gives none, and openpyxl is ten times slower."""

import html
import io
import posixpath
import re
import zipfile
from xml.etree.ElementTree import fromstring

from gradekit.files.cells import Formulas
from gradekit.files.formulas import Place, column_index

_FORMULA = re.compile(
    r'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*>\s*<(?:\w+:)?f\b([^>]*)(?:(?<=/)>|>([^<]*)<)'
)
_SHARED = re.compile(r'\bsi="(\d+)"')


def sheet_formulas(data: bytes, name: str) -> Formulas:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = archive.read(_member(archive, name)).decode()
    formulas: dict[Place, tuple[str, Place]] = {}
    shared: dict[str, tuple[str, Place]] = {}
    for letters, row, attributes, text in _FORMULA.findall(xml):
        place = int(row) - 1, column_index(letters)
        group = _SHARED.search(attributes) if "si=" in attributes else None
        if text:
            formulas[place] = html.unescape(text) if "&" in text else text, place
            if group:
                shared[group[1]] = formulas[place]
        elif group and group[1] in shared:
            formulas[place] = shared[group[1]]
    return formulas


def defined_names(data: bytes, name: str) -> dict[str, str]:
    """The workbook's, and over them this sheet's own."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        book = fromstring(archive.read("xl/workbook.xml"))
    number = str([sheet.get("name") for sheet in book.iterfind(".//{*}sheet")].index(name))
    entries = sorted(book.iterfind(".//{*}definedName"), key=lambda e: e.get("localSheetId", ""))
    return {
        entry.attrib["name"]: entry.text
        for entry in entries
        if entry.text and entry.get("localSheetId", number) == number
    }


def _member(archive: zipfile.ZipFile, name: str) -> str:
    sheets = fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == name)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
