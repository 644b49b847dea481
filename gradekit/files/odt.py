"""OpenDocument text. Each equation is a small document of its own, in MathML."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from gradekit.core.words import in_symbol_font
from gradekit.files.equations import equation_text, raised
from gradekit.files.flow import OBJECT, Block, Paragraph, Rows
from gradekit.files.package import Package, attribute, local_name

_UNSEEN = {"tracked-changes", "annotation", "note", "table-of-content", "desc", "title", "image"}
_UNSEEN |= {"automatic-styles", "master-styles", "styles", "meta", "text-box"}
_MOST_REPEATED = 64


def odt_blocks(root: Element, package: Package) -> Iterator[Block]:
    return _Reader(root, package).blocks(root)


class _Reader:
    def __init__(self, root: Element, package: Package) -> None:
        self._package = package
        self._styles = {
            attribute(style, "name"): style.find("{*}text-properties")
            for style in root.iterfind("*/{*}style")
        }

    def blocks(self, parent: Element) -> Iterator[Block]:
        for element in parent:
            name = local_name(element)
            if name in ("p", "h"):
                yield from map(Paragraph, self._text(element).split("\n"))
                for box in element.iterfind("{*}frame/{*}text-box"):
                    yield from self.blocks(box)
            elif name == "table" and element.find(".//{*}table") is None:
                yield Rows([self._row(row) for row in element.iterfind(".//{*}table-row")])
            elif name not in _UNSEEN:
                yield from self.blocks(element)

    def _row(self, row: Element) -> dict[int, str]:
        column, texts = 0, {}
        for cell in row:
            text = " ".join(map(self._text, cell))
            for _ in range(
                min(int(attribute(cell, "number-columns-repeated", "1")), _MOST_REPEATED)
            ):
                if local_name(cell) == "table-cell":
                    texts[column] = text
                column += 1
        return texts

    def _text(self, element: Element) -> str:
        name = local_name(element)
        if name in _UNSEEN:
            return ""
        if name in ("s", "tab", "line-break"):
            return "\n" if name == "line-break" else " "
        if name in ("object", "object-ole"):
            return self._object(element)
        text = (element.text or "") + "".join(self._text(e) + (e.tail or "") for e in element)
        style = self._styles.get(attribute(element, "style-name")) if name == "span" else None
        if attribute(style, "font-name").startswith("Symbol"):
            text = in_symbol_font(text)
        position = attribute(style, "text-position", "0")
        return text if position.startswith(("0", "-", "sub")) else raised(text)

    def _object(self, element: Element) -> str:
        # A flat document holds the object itself, and not a link to it.
        root, part = next(iter(element), None), f"{attribute(element, 'href')}/content.xml"
        if attribute(element, "href") and part in self._package:
            root = self._package.tree(part)
        if root is None or local_name(element) == "object-ole":
            return OBJECT
        return f" {equation_text(root)} " if local_name(root) == "math" else ""
