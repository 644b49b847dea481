"""The plan of the answer workbook: a sheet for the task, and one for each law."""

from collections.abc import Mapping, Sequence

import numpy as np

from gradekit.core.resources import load_toml
from gradekit.courses.cam import sizing
from gradekit.courses.cam.formulas import ROWS, STEPS, C
from gradekit.courses.cam.solution import Cam, Solution
from gradekit.courses.motion.sheet_formulas import motion_formulas
from gradekit.courses.paperwork import Paperwork
from gradekit.mechanics.arrays import Array
from gradekit.reports.workbook_plan import (
    ChartPlan,
    SheetPlan,
    WorkbookPlan,
    declared_columns,
    declared_fields,
)

_CHARTS = (
    *(ChartPlan("phi", key, has_jumps=key == "d2S") for key in ("S", "dS", "d2S", "theta")),
    ChartPlan("x", "y", is_outline=True),
)


def workbook_plan(paperwork: Paperwork, solution: Solution, *, solved: bool) -> WorkbookPlan:
    layout, variant = load_toml("cam/workbook.toml"), solution.variant
    values = {
        **{
            key: getattr(variant, key)
            for key in (
                "rise",
                "upper_dwell",
                "fall",
                "stroke",
                "omega",
                "allowed_angle",
                "friction",
            )
        },
        "target_6": variant.targets[0],
        "target_16": variant.targets[1],
        "chosen_law": solution.chosen_law,
        "roller_radius": solution.roller_radius,
    }
    fields = declared_fields(layout["task"], values, paperwork.course.vocabulary)
    task = paperwork.task_plan(fields, layout["remarks"]["solved" if solved else "blank"])
    return WorkbookPlan([task, *(_law_sheet(paperwork, cam) for cam in solution.cams.values())])


def _law_sheet(paperwork: Paperwork, cam: Cam) -> SheetPlan:
    layout, vocabulary = load_toml("cam/workbook.toml"), paperwork.course.vocabulary
    values: dict[str, float | str] = {
        q.key: cam.value(q.key) for q in vocabulary.quantities if q.shape == "value"
    }
    holds = sizing.meets_condition(cam.value("theta_max"), cam.variant.allowed_angle)
    values |= {"condition": layout["holds" if holds else "fails"], "miss": cam.target_miss}
    columns = {q.key: cam.column(q.key) for q in vocabulary.quantities if q.shape == "column"}
    columns |= {"i": np.arange(1.0, ROWS + 1), "c": C, **triangles(cam)}
    return SheetPlan(
        f"J={cam.law}",
        f"{layout['law_title'].format(law=cam.law)} ({load_toml('laws.toml')[str(cam.law)]})",
        declared_fields(layout["fields"], values, vocabulary),
        declared_columns(layout["columns"], columns, _row_formulas(cam), vocabulary),
        _CHARTS,
    )


def triangles(cam: Cam) -> Mapping[str, Array]:
    """Each point of the pitch curve, and the triangle that it makes with its neighbours."""
    points = cam.column("R") * np.exp(1j * np.radians(cam.column("psi")))
    before, after = (points[side] for side in cam.workings["neighbours"])
    return {
        "x": points.real,
        "y": points.imag,
        "back": np.abs(points - before),
        "forward": np.abs(after - points),
        "across": np.abs(after - before),
        "area": ((points - before).conjugate() * (after - points)).imag / 2,
    }


def _row_formulas(cam: Cam) -> dict[str, Sequence[str]]:
    """The formulas that change from row to row: with the piece, the stroke or the neighbours."""
    columns = load_toml("cam/workbook.toml")["columns"]
    formulas = motion_formulas(cam.law, STEPS, columns)
    for key, entry in columns.items():
        if "@" in entry.get("formula", ""):
            formulas[key] = [
                entry["formula"].replace("@before", f"@{before}").replace("@after", f"@{after}")
                for before, after in zip(*cam.workings["neighbours"], strict=True)
            ]
    return formulas
