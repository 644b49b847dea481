"""The pack and the blank, part by part."""

from collections.abc import Sequence

import numpy as np

from gradekit.core.workings import Workings
from gradekit.courses.declared.pack import DeclaredPack
from gradekit.courses.engine.analysis import Analysis
from gradekit.courses.engine.pack.scheme import draw_scheme
from gradekit.courses.engine.pack.sheets import sheets
from gradekit.courses.engine.pack.workbook import workbook_plan
from gradekit.courses.paperwork import NOTE_AREAS, TEXT_WIDTH, Paperwork, note_document
from gradekit.eskd.contents import contents
from gradekit.eskd.covers import title_page
from gradekit.eskd.flow import Block, paginate
from gradekit.eskd.markup import parse
from gradekit.eskd.pages import Page
from gradekit.eskd.shapes import Rect
from gradekit.eskd.title_blocks import stamped
from gradekit.reports.workbook_plan import WorkbookPlan

_SCHEME_HEIGHT = 125


class EnginePack(DeclaredPack):
    def plan(self, w: Workings, *, solved: bool) -> WorkbookPlan:
        return workbook_plan(self.paperwork, w, solved=solved)

    def pdf(self, w: Workings, breaches: Sequence[str]) -> bytes:
        return _pdf(self.paperwork, Analysis(w), breaches)


PACK = EnginePack


def _pdf(paperwork: Paperwork, analysis: Analysis, breaches: Sequence[str]) -> bytes:
    w, later = analysis.w, NOTE_AREAS[1]
    context = {"w": w, "analysis": analysis, "np": np, "breaches": breaches}
    scheme = Block(
        _SCHEME_HEIGHT,
        lambda pen, corner: draw_scheme(
            pen,
            Rect(corner.real, corner.imag - _SCHEME_HEIGHT, TEXT_WIDTH, _SCHEME_HEIGHT),
            w["lambda"],
        ),
    )
    text = paperwork.text("note", **context)
    body = paginate(parse({"note": (text, TEXT_WIDTH)}, {"scheme": scheme})["note"], later, later)
    task, stamp = paperwork.task_sheet(w=w), paperwork.stamp
    drawings = [
        page
        for sheet in sheets(analysis, paperwork.words["sheets"])
        for page in stamped(sheet, stamp)
    ]

    def contents_pages(before: int) -> list[Page]:
        """For a body that has so many numbered pages before it."""
        return paginate(contents([*body, *drawings], TEXT_WIDTH, before + 1), later, later)

    # The contents stand before what they list, and their length does not depend on the numbers.
    front = 1 + len(contents_pages(0))
    counts = {
        "sheets": front + len(body),
        "tables": text.count("@table "),
        "figures": text.count("@figure "),
    }
    abstract = parse(
        {"abstract": (paperwork.text("abstract", **context, **counts), TEXT_WIDTH)}, {}
    )["abstract"]
    note = note_document(
        [*paginate(abstract, *NOTE_AREAS), *contents_pages(len(task) + front), *body]
    )
    return paperwork.pdf([title_page(paperwork.cover)], [*task, *stamped(note, stamp), *drawings])
