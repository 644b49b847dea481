"""Word's documents. python-docx reads no equations, and its import alone would slow a check."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from gradekit.core.words import in_symbol_font
from gradekit.files.equations import equation_text, raised
from gradekit.files.flow import OBJECT, Block, Paragraph, Rows
from gradekit.files.package import Package, attribute, local_name

_UNSEEN = {"del", "moveFrom", "instrText", "Fallback", "pPr", "rPr", "txbxContent"}
_SIGNS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "object": OBJECT}


def docx_blocks(package: Package) -> Iterator[Block]:
    return _blocks(package.tree(package.main_part))


def _blocks(parent: Element) -> Iterator[Block]:
    for element in parent:
        name = local_name(element)
        if name == "p":
            yield from map(Paragraph, _text(element).split("\n"))
            for box in _text_boxes(element):
                yield from _blocks(box)
        elif name == "tbl":
            yield from _table(element)
        elif name not in _UNSEEN:
            yield from _blocks(element)


def _text_boxes(parent: Element) -> Iterator[Element]:
    for element in parent:
        if (name := local_name(element)) == "txbxContent":
            yield element
        elif name not in _UNSEEN:
            yield from _text_boxes(element)


def _children(parent: Element, name: str) -> Iterator[Element]:
    """Also those inside content controls."""
    for element in parent:
        if (own := local_name(element)) == name:
            yield element
        elif own in ("sdt", "sdtContent", "customXml"):
            yield from _children(element, name)


def _table(table: Element) -> Iterator[Block]:
    # A table that holds others only lays the page out.
    if len(list(table.iter(table.tag))) > 1:
        for cell in (cell for row in _children(table, "tr") for cell in _children(row, "tc")):
            yield from _blocks(cell)
        return
    yield Rows([_row(row) for row in _children(table, "tr") if _setting(row, "del") is None])


def _setting(row: Element, name: str) -> Element | None:
    space = row.tag.removesuffix("tr")
    style = row.find(f"{space}trPr")
    return None if style is None else style.find(space + name)


def _row(row: Element) -> dict[int, str]:
    column, texts = int(attribute(_setting(row, "gridBefore"), "val", "0")), {}
    for cell in _children(row, "tc"):
        texts[column] = " ".join(map(_text, _children(cell, "p")))
        style = cell[0] if len(cell) else ()
        spans = (attribute(each, "val") for each in style if each.tag.endswith("}gridSpan"))
        column += int(next(spans, "1"))
    return texts


def _text(parent: Element) -> str:
    parts = []
    for element in parent:
        name = local_name(element)
        if name == "r":
            parts.append(_run(element))
        elif name == "oMath":
            parts.append(f" {equation_text(element)} ")
        elif name not in _UNSEEN:
            parts.append(_text(element))
    return "".join(parts)


def _run(run: Element) -> str:
    text, style = "", {}
    for element in run:
        name = local_name(element)
        if name == "t":
            text += element.text or ""
        elif name == "rPr":
            style = {local_name(each): each for each in element}
        elif name == "sym":
            text += chr(int(attribute(element, "char", "20"), 16) | 0xF000)
        else:
            text += _SIGNS.get(name, "")
    if style.keys().isdisjoint(("vanish", "vertAlign", "rFonts")):
        return text
    if "vanish" in style and attribute(style["vanish"], "val") not in ("0", "false"):
        return ""
    if attribute(style.get("rFonts"), "ascii") == "Symbol":
        text = in_symbol_font(text)
    return raised(text) if attribute(style.get("vertAlign"), "val") == "superscript" else text
