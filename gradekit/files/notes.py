"""The explanatory note, from any word processor."""

from contextlib import suppress
from dataclasses import replace

from gradekit.files.cells import MOST_BYTES, Grid
from gradekit.files.docx import docx_blocks
from gradekit.files.flow import Block, Paragraph, Rows, note_grid
from gradekit.files.odt import odt_blocks
from gradekit.files.package import Package

_MOST_EMBEDDED = 12


def read_note(package: Package) -> list[Grid]:
    if not package.main_part:
        return [note_grid(package.file, odt_blocks(package.tree("content.xml"), package))]
    return [note_grid(package.file, docx_blocks(package)), *_embedded_sheets(package)]


def _embedded_sheets(package: Package) -> list[Grid]:
    """A table that was pasted as an object brings its workbook along, and shows only a part."""
    parts = [
        part for part in package.under("word/embeddings/") if part.endswith((".xlsx", ".xlsm"))
    ]
    grids = []
    for part in parts[:_MOST_EMBEDDED]:
        from gradekit.files.xlsx import read_xlsx

        # The note is read already, and no fault in an attachment may lose it.
        with suppress(Exception):
            inner = Package(package.file, package.read(part))
            if inner.size < MOST_BYTES:
                name = part.rpartition("/")[2]
                grids += [replace(g, file=name, is_outranked=True) for g in read_xlsx(inner)]
    return grids


def read_rtf(file: str, text: str) -> Grid:
    from striprtf.striprtf import rtf_to_text

    blocks: list[Block] = []
    for line in rtf_to_text(text, encoding="cp1251", errors="replace").splitlines():
        if not line.endswith("|"):
            blocks.append(Paragraph(line))
            continue
        if not (blocks and isinstance(table := blocks[-1], Rows)):
            blocks.append(table := Rows([]))
        table.rows.append(dict(enumerate(line.split("|")[:-1])))
    return note_grid(file, blocks)
