"""The workbook. Its states are sorted into gears by formulas, so any ratio may be changed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from gradekit.core.quantities import Vocabulary
from gradekit.core.resources import load_toml
from gradekit.core.workings import Workings
from gradekit.courses.gearbox.formulas import TEETH, TORQUES
from gradekit.courses.gearbox.pack.terms import Term, spreadsheet, written
from gradekit.courses.paperwork import Paperwork
from gradekit.mechanics.gearbox import Scheme
from gradekit.reports.workbook_plan import (
    SheetPlan,
    WorkbookPlan,
    declared_columns,
    declared_fields,
)


def workbook_plan(paperwork: Paperwork, w: Workings, *, solved: bool) -> WorkbookPlan:
    layout, vocabulary = load_toml("gearbox/workbook.toml"), paperwork.course.vocabulary
    given = {key: w[key] for key in ("scheme", "limit_percent")}
    given |= {f"held_{name}": k for name, k in w["held"].items()}
    task = declared_fields(layout["task"], given, vocabulary)
    remarks = layout["remarks"]["solved" if solved else "blank"]
    sheets = [
        _sheet(layout[name], vocabulary, *content(w))
        for name, content in (("ratios", _ratios), ("teeth", _teeth), ("gears", _gears))
    ]
    if solved:
        sheets.append(_sheet(layout["states"], vocabulary, *_states(w)))
    else:
        # A blank needs no sheet of states, and so can have no formulas that name it.
        columns = [replace(column, formulas=()) for column in sheets[-1].columns]
        sheets[-1] = replace(sheets[-1], columns=columns)
    return WorkbookPlan([paperwork.task_plan(task, remarks), *sheets])


_Content = tuple[Mapping[str, Any], Mapping[str, Any], Mapping[str, Any]]
"""The fields' values, the columns' values, and the formulas that workbook.toml cannot hold."""


def _sheet(layout: Mapping[str, Any], vocabulary: Vocabulary, *content: Any) -> SheetPlan:
    values, columns, formulas = content
    fields = [
        replace(field, formula=formulas.get(field.key, field.formula))
        for field in declared_fields(layout.get("fields", {}), values, vocabulary)
    ]
    table = declared_columns(layout.get("columns", {}), columns, formulas, vocabulary)
    return SheetPlan(layout["name"], layout["title"], fields, table)


def _ratios(w: Workings) -> _Content:
    return {name: float(w["terms"][name]) for name in w["box"].names}, {}, {}


def _teeth(w: Workings) -> _Content:
    return {key: w[key] for name in w["box"].names for key in TEETH[name]}, {}, {}


def _gears(w: Workings) -> _Content:
    box: Scheme = w["box"]
    count = len(box.states)
    columns = {
        "gear": np.arange(1, count + 1),
        "state": w["order"] + 1,
        "engaged": np.array([" ".join(box.states[number]) for number in w["order"]]),
        "step": np.array(["–", *w["step"].tolist()], dtype=object),
        **{key: w[key] for key in ("a", "b", "deviation", *TORQUES[: len(box.boxes)], "b_teeth")},
    }
    lower, upper, steps = (
        f"{{{key}@{first}}}:{{{key}@{first + count - 2}}}"
        for key, first in (("a", 0), ("a", 1), ("step", 1))
    )
    formulas = {
        "step": ["", *(f"{{b@{row - 1}}}/{{b}}" for row in range(1, count))],
        "F3": f"SUMPRODUCT((1-{lower}/{upper}/{steps})^2)",
    }
    return {key: w[key] for key in ("F1", "F2", "F3", "F2_teeth")}, columns, formulas


def _states(w: Workings) -> _Content:
    box: Scheme = w["box"]
    stated, by_teeth = _cells(box), _cells(box, by_teeth=True)
    torques = zip(*(box.torques(s, stated, Term(("{state_b}",))) for s in box.states), strict=True)
    columns = {
        "number": np.arange(1, len(box.states) + 1),
        "elements": np.array([" ".join(state) for state in box.states]),
        "state_b": w["state_ratios"],
        "place": np.argsort(w["order"]) + 1,
        "state_b_teeth": w["teeth_state_ratios"],
        "teeth_place": np.argsort(w["teeth_order"]) + 1,
    }
    formulas: dict[str, Any] = {
        "state_b": [spreadsheet(box.ratio(state, stated)) for state in box.states],
        "state_b_teeth": [spreadsheet(box.ratio(state, by_teeth)) for state in box.states],
        "w": f"1/(1+{_ratio_cell(box, box.ks[-1])})",
        "w_teeth": f"1/(1+{_teeth_cell(box, box.ks[-1])})",
    }
    if not box.is_sorted:
        formulas |= {key: ["{number}"] * len(box.states) for key in ("place", "teeth_place")}
    for key, terms in zip(TORQUES, torques, strict=False):
        columns[f"state_{key}"] = w[key][np.argsort(w["order"])]
        formulas[f"state_{key}"] = [spreadsheet(term) for term in terms]
    weights = {"w": float(w["terms"]["w"]), "w_teeth": float(w["teeth_terms"]["w"])}
    return weights, columns, formulas


def _ratio_cell(box: Scheme, name: str) -> str:
    """With the scheme's sign, whichever is typed."""
    return f"(-ABS({{{name}}}))" if box.signs[box.names.index(name)] < 0 else f"ABS({{{name}}})"


def _teeth_cell(box: Scheme, name: str) -> str:
    sign = "-" if box.signs[box.names.index(name)] < 0 else ""
    return f"({sign}{{{TEETH[name][-1]}}}/{{{TEETH[name][0]}}})"


def _cells(box: Scheme, *, by_teeth: bool = False) -> dict[str, Term]:
    cell, weight = (_teeth_cell, "{w_teeth}") if by_teeth else (_ratio_cell, "{w}")
    texts = {name: cell(box, name) for name in box.names}
    texts |= {pair.name: f"({ratio})" for pair, ratio in box.fixed}
    texts |= {"K": f"(1+{texts['k1']})", "w": weight, "v": f"(1-{weight})"}
    return written(box, texts.__getitem__)
