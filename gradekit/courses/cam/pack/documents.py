"""The pack and the blank, part by part."""

from collections.abc import Mapping
from functools import cached_property
from typing import cast

import numpy as np

from gradekit.courses.cam import decisions
from gradekit.courses.cam.formulas import STEPS, C, phases_of
from gradekit.courses.cam.method import CamMethod
from gradekit.courses.cam.pack import graphs
from gradekit.courses.cam.pack.design import Design, own_design
from gradekit.courses.cam.pack.pitch_drawing import pitch_document
from gradekit.courses.cam.pack.sizing_drawing import sizing_document
from gradekit.courses.cam.pack.workbook import triangles, workbook_plan
from gradekit.courses.cam.pack.working_drawing import scheme_figure, working_document
from gradekit.courses.cam.solution import Cam
from gradekit.courses.course import Documents
from gradekit.courses.motion.drawing import turned
from gradekit.courses.paperwork import (
    NOTE_AREAS,
    PLAIN_AREA,
    TEXT_WIDTH,
    Pack,
    Paperwork,
    note_document,
    plain_pages,
    with_contents,
)
from gradekit.eskd.covers import folder_label, proposal_title_page, title_page
from gradekit.eskd.flow import paginate
from gradekit.eskd.markup import parse
from gradekit.eskd.statement import statement
from gradekit.eskd.title_blocks import Document, stamped
from gradekit.mechanics.laws import standard_law, velocity_peak
from gradekit.recognition.work import Work
from gradekit.reports.workbook import write_workbook
from gradekit.reports.workbook_plan import WorkbookPlan


class CamPack(Pack):
    @cached_property
    def _method(self) -> CamMethod:
        return cast(CamMethod, self.paperwork.course.method)

    def workbook(self) -> WorkbookPlan:
        return workbook_plan(self.paperwork, self._method.solution(self.variant), solved=True)

    def blank(self) -> Documents:
        solution = self._method.solution(self.variant)
        plan = workbook_plan(self.paperwork, solution, solved=False)
        return self.paperwork.blank(plan, variant=solution.variant)

    def solved(self, decided_by: Work | None) -> Documents:
        solution = self._method.solution(self.variant)
        if decided_by is None:
            return _pack(self.paperwork, Design(solution))
        marks = self._method.marks(decided_by, self.variant)
        return _pack(self.paperwork, own_design(solution, marks))


PACK = CamPack


def _pack(paperwork: Paperwork, design: Design) -> Documents:
    from gradekit.reports.dxf import outlines_dxf

    solution, clockwise = design.solution, paperwork.order.clockwise
    plan = workbook_plan(paperwork, solution, solved=True)
    rollers = {"PITCH_CURVE": 0.0, "WORKING_PROFILE": solution.roller_radius}
    outlines = {
        layer: turned(solution.chosen.profile(roller), clockwise=clockwise)
        for layer, roller in rollers.items()
    }
    files = {
        "pdf": _pdf(paperwork, design, plan),
        "xlsx": write_workbook(plan, solved=True),
        "dxf": outlines_dxf(outlines),
    }
    return Documents(files, (*design.borrowed, *design.breaches, *paperwork.notes))


def _pdf(paperwork: Paperwork, design: Design, plan: WorkbookPlan) -> bytes:
    solution, words, clockwise = design.solution, paperwork.words, paperwork.order.clockwise
    chosen, cover, stamp = solution.chosen, paperwork.cover, paperwork.stamp
    sizings = {
        law: sizing_document(cam, words, clockwise=clockwise) for law, cam in solution.cams.items()
    }
    profiles = [
        pitch_document(chosen, words, clockwise=clockwise),
        working_document(chosen, solution.roller_radius, words, clockwise=clockwise),
    ]
    figures = {
        f"theta{law}": graphs.pressure_figure(cam, TEXT_WIDTH, words)
        for law, cam in solution.cams.items()
    }
    figures["scheme"] = scheme_figure(
        chosen, solution.roller_radius, TEXT_WIDTH, clockwise=clockwise
    )
    context = {
        "variant": solution.variant,
        "solution": solution,
        "breaches": [breach.text("ru") for breach in design.breaches],
        "laws": [_law_facts(cam, sizings[law]) for law, cam in solution.cams.items()],
        "profile_scales": [document.scale for document in profiles],
        "measured": _measured(chosen),
        "phases": phases_of(solution.variant),
        "plan": plan,
        "C": C,
        "is_admissible": decisions.is_admissible,
        "fast_cam": decisions.FAST_CAM,
    }
    widths = {"note": TEXT_WIDTH, "sources": PLAIN_AREA.width, "appendix": PLAIN_AREA.width}
    texts = parse(
        {part: (paperwork.text(part, **context), width) for part, width in widths.items()}, figures
    )
    documents = [
        each
        for law, cam in solution.cams.items()
        for each in (graphs.graphs_document(cam, words), sizings[law])
    ]
    documents += [*profiles, note_document(paginate(texts["note"], *NOTE_AREAS))]
    framed = [
        page
        for document in (statement(documents, stamp, paperwork.face), *documents)
        for page in stamped(document, stamp)
    ]
    pages = [
        *paperwork.task_sheet(variant=solution.variant),
        proposal_title_page(cover, stamp),
        *framed,
        *plain_pages(texts["sources"]),
        *plain_pages(texts["appendix"]),
    ]
    return paperwork.pdf([folder_label(cover), title_page(cover)], with_contents(pages))


def _law_facts(cam: Cam, drawing: Document) -> Mapping[str, object]:
    """What the note says of a law, beyond what the cam itself holds."""
    law, curvature = standard_law(cam.law), cam.column("rho")
    return {
        "cam": cam,
        "law": law,
        "peak": velocity_peak(law),
        "charts": graphs.motion_charts(cam),
        "scale": drawing.scale,
        "triangles": triangles(cam),
        "steepest": int(np.argmax(np.abs(cam.column("theta")).round(9))),
        "sharpest": int(np.argmin(np.where(curvature > 0, curvature, np.inf).round(9))),
        "first_step": float(cam.column("S")[1]),
        "top_speed": float(np.abs(cam.column("V")).max()),
        "top_acceleration": float(np.abs(cam.column("A")).max()),
    }


def _measured(cam: Cam) -> Mapping[str, object]:
    """The phase angles and the stroke, worked back from the polar coordinates of the profile."""
    rows = [0, STEPS, STEPS + 1, -2]
    radius, polar_angle = cam.column("R")[rows], cam.column("psi")[rows]
    turn = polar_angle - np.degrees(np.arcsin(cam.offset / radius))
    heights = np.sqrt(radius**2 - cam.offset**2)
    return {
        "profile_angles": np.diff(polar_angle),
        "phases": np.diff(turn),
        "stroke": heights[1] - heights[0],
    }
