"""The plan of the answer workbook: the task, the cycle, and the kinematics with the forces."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gradekit.core.resources import load_toml
from gradekit.core.workings import Workings
from gradekit.courses.engine.formulas import ANGLES
from gradekit.courses.paperwork import Paperwork
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.combustion import PASSES
from gradekit.reports.workbook_plan import (
    ChartPlan,
    SheetPlan,
    WorkbookPlan,
    declared_columns,
    declared_fields,
)

_CHARTS = ("j", "P_sum", "T", "T_sum", "Q")


def workbook_plan(paperwork: Paperwork, w: Workings, *, solved: bool) -> WorkbookPlan:
    layout, vocabulary = load_toml("engine/workbook.toml"), paperwork.course.vocabulary
    cycle = w["cycle"]
    own = dict(zip(("l_compression", "l_burning", "l_expansion"), cycle.works, strict=True))
    own |= {
        "power_error": 100 * (w["N_e"] / w["power_kw"] - 1),
        "order": "-".join(map(str, w["firing_order"])),
    }
    rows = {"first": cycle.burn.start, "last": cycle.burn.stop - 1, "end": len(cycle.angle) - 1}

    def fields(part: str) -> Any:
        entries = {
            key: entry | {"formula": _at_rows(entry.get("formula", ""), rows)}
            for key, entry in layout[part].items()
        }
        return declared_fields(
            entries, {key: own[key] if key in own else w[key] for key in entries}, vocabulary
        )

    cycle_values = {
        "angle": cycle.angle,
        "volume": cycle.volume,
        "burnt": cycle.burnt,
        "pressure": cycle.pressure,
        "temperature": cycle.temperature,
    }
    cycle_values |= {
        f"{name}{n + 1}": cycle.passes[:, n, part]
        for n in range(PASSES)
        for part, name in enumerate(("K", "pressure", "temperature"))
    }
    steps = (cycle.pressure[1:] + cycle.pressure[:-1]) / 2 * np.diff(cycle.volume)
    cycle_values["work"] = np.append(0, steps) * (cycle.passes[:, 0, 0] > 0)
    forces = {key: np.degrees(w[key]) if key == "beta" else w[key] for key in layout["forces"]}
    sheets = [
        SheetPlan(
            layout["cycle_sheet"]["name"],
            layout["cycle_sheet"]["title"],
            fields("cycle_fields"),
            declared_columns(
                layout["cycle"], cycle_values, _cycle_formulas(layout["cycle"], rows), vocabulary
            ),
            [ChartPlan("angle", "pressure"), ChartPlan("angle", "temperature")],
        ),
        SheetPlan(
            layout["forces_sheet"]["name"],
            layout["forces_sheet"]["title"],
            fields("forces_fields"),
            declared_columns(
                layout["forces"], forces, _force_formulas(w, layout["forces"]), vocabulary
            ),
            [ChartPlan("phi", key) for key in _CHARTS],
        ),
    ]
    return WorkbookPlan(
        [
            paperwork.task_plan(fields("task"), layout["remarks"]["solved" if solved else "blank"]),
            *sheets,
        ]
    )


def _at_rows(formula: str, rows: Mapping[str, int]) -> str:
    for name, row in rows.items():
        formula = formula.replace(f"@{name}}}", f"@{row}}}")
    return formula


def _cycle_formulas(
    columns: Mapping[str, Any], rows: Mapping[str, int]
) -> dict[str, Sequence[str]]:
    phases = [
        "compression" if row <= rows["first"] else "burning" if row <= rows["last"] else "expansion"
        for row in range(rows["end"] + 1)
    ]
    return {
        key: [
            _at_rows(entry.get(phase, ""), {**rows, "before": row - 1})
            for row, phase in enumerate(phases)
        ]
        for key, entry in columns.items()
        if "burning" in entry
    }


def _between(key: str, angles: Array, angle: float) -> str:
    """A column's value at an angle: one cell, or two weighed by their nearness."""
    place = round(float(np.interp(angle, angles, np.arange(len(angles)))), 12)
    row, share = int(place), round(place % 1, 12)
    return (
        f"{round(1 - share, 12)}*{{{key}@{row}}}+{share}*{{{key}@{row + 1}}}"
        if share
        else f"{{{key}@{row}}}"
    )


def _force_formulas(w: Workings, columns: Mapping[str, Any]) -> dict[str, Sequence[str]]:
    def total(angle: float) -> str:
        return "+".join(
            _between("T", ANGLES, (angle - lag) % 720).replace("@72}", "@0}") for lag in w["lags"]
        )

    return {
        "p": [
            "{p_a}"
            if a <= 180
            else "{p_r}"
            if a >= 540
            else _between("pressure", w["cycle"].angle, a)
            for a in ANGLES
        ],
        "T_sum": [total(angle) for angle in ANGLES],
        "surplus": [
            "",
            *(
                _at_rows(columns["surplus"]["step"], {"before": row})
                for row in range(len(ANGLES) - 1)
            ),
        ],
    }
