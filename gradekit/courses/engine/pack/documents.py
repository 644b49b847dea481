"""The pack and the blank, part by part."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.courses.course import Documents
from gradekit.courses.engine.analysis import Analysis
from gradekit.courses.engine.formulas import workings_of
from gradekit.courses.engine.marking import breaches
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
from gradekit.reports.workbook import write_workbook

_SCHEME_HEIGHT = 125


def blank(paperwork: Paperwork, data: Mapping[str, Any]) -> Documents:
    workings = workings_of(data)
    return paperwork.blank(workbook_plan(paperwork, workings, solved=False), w=workings)


def pack(paperwork: Paperwork, data: Mapping[str, Any], notes: Sequence[Message] = ()) -> Documents:
    workings = workings_of(data)
    broken = list(breaches(workings["N_e"], data).values())
    files = {
        "pdf": _pdf(paperwork, Analysis(workings), broken),
        "xlsx": write_workbook(workbook_plan(paperwork, workings, solved=True), solved=True),
    }
    return Documents(files, (*notes, *broken, *paperwork.notes))


def _pdf(paperwork: Paperwork, analysis: Analysis, broken: Sequence[Message]) -> bytes:
    w, later = analysis.w, NOTE_AREAS[1]
    context = {
        "w": w,
        "analysis": analysis,
        "np": np,
        "breaches": [breach.text("ru") for breach in broken],
    }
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
