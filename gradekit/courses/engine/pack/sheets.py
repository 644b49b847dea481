"""The three A1 sheets."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from gradekit.courses.engine.analysis import Analysis
from gradekit.courses.engine.pack.graphs import draw_graph
from gradekit.courses.engine.pack.polar import draw_polar, draw_wear
from gradekit.courses.engine.pack.scheme import draw_scheme
from gradekit.eskd.charts import fit_chart, signed
from gradekit.eskd.pages import A1, Page
from gradekit.eskd.pen import Pen
from gradekit.eskd.shapes import Rect
from gradekit.eskd.title_blocks import Document
from gradekit.mechanics.crankshaft import in_turned_axes

_FINE = 20
"""Points of a drawn curve to each step of the table."""


def sheets(analysis: Analysis, words: Mapping[str, Any]) -> list[Document]:
    fine = _refined(analysis)
    drawings = (_draw_forces, _draw_torques, _draw_loads)
    return [
        Document(
            name,
            f"Д{number}",
            "1",
            [Page(A1, partial(draw, table=analysis, fine=fine, words=words))],
        )
        for number, (name, draw) in enumerate(zip(words["names"], drawings, strict=True), 1)
    ]


def _refined(analysis: Analysis) -> Analysis:
    """Smooth curves through the table's points, with the exhaust's drop spread over one row."""
    w = analysis.w
    angle = np.linspace(0, 720, (len(w["phi"]) - 1) * _FINE + 1)
    cycle, is_working = w["cycle"], (angle > 180) & (angle <= 530)
    working = PchipInterpolator(cycle.angle, cycle.pressure)(angle.clip(180, 540))
    return Analysis(
        w.given(phi=angle, p=np.where(is_working, working, np.interp(angle, w["phi"], w["p"])))
    )


def _draw_forces(pen: Pen, table: Analysis, fine: Analysis, words: Mapping[str, Any]) -> None:
    w, turn = fine.w, fine.w["phi"] <= 360
    for key, y in (("s", 410), ("v", 220), ("j", 30)):
        draw_graph(
            pen,
            Rect(45, y, 144, 135),
            words,
            key,
            w["phi"][turn],
            {key: w[key][turn]},
            w["mean_speed"] if key == "v" else None,
        )
    groups = {
        "piston": {"P_Σ": "P_sum", "P_г": "P_g", "P_j": "P_j"},
        "rod": {"P_ш": "P_rod", "N": "N"},
        "pin": {"T": "T", "Z": "Z"},
    }
    for (key, curves), y in zip(groups.items(), (410, 220, 30), strict=True):
        draw_graph(
            pen,
            Rect(245, y, 360, 135),
            words,
            key,
            w["phi"],
            {name: w[column] for name, column in curves.items()},
        )
    pen.label(742 + 559j, words["scheme"], 5)
    draw_scheme(pen, Rect(650, 305, 184, 245), w["lambda"])
    _draw_indicator(pen, Rect(662, 85, 145, 170), table, words)


def _draw_indicator(pen: Pen, area: Rect, table: Analysis, words: Mapping[str, Any]) -> None:
    cycle = table.w["cycle"]
    chart = fit_chart(area, float(cycle.volume.max()), [cycle.pressure])
    chart.axes(
        pen,
        words["indicator_axes"][0],
        words["indicator_axes"][1],
        0.1 if cycle.volume.max() < 1.2 else 0.2,
    )
    chart.curve(
        pen, np.append(cycle.volume, cycle.volume[0]), np.append(cycle.pressure, cycle.pressure[0])
    )
    pen.label(area.at(0.5, 1) + 22j, words["indicator"], 5)
    pen.label(
        area.at(0.5, 1) + 14j,
        words["indicator_factors"].format(signed(chart.x_factor), signed(chart.y_factor)),
    )


def _draw_torques(pen: Pen, table: Analysis, fine: Analysis, words: Mapping[str, Any]) -> None:
    w, angle, journal = fine.w, fine.w["phi"], table.most_twisted
    draw_graph(
        pen,
        Rect(50, 410, 480, 135),
        words,
        "total",
        angle,
        {"ΣT": w["T_sum"], "T_1": w["T"]},
        table.w["T_mean"],
    )
    torque, mean = w["T_sum"] * w["R"], table.w["torque_mean"]
    chart = draw_graph(pen, Rect(50, 220, 480, 135), words, "torque", angle, {"M": torque}, mean)
    period = angle <= 720 / w["cylinders_count"]
    start = int(np.argmin(np.where(period, w["surplus"], np.inf)))
    rising = slice(start, start + int(np.argmax(w["surplus"][start : start + period.sum()])) + 1)
    pen.hatch(
        np.append(
            chart.points(angle[rising], torque[rising]),
            chart.points(angle[rising][[-1, 0]], np.array([mean, mean])),
        ),
        1.6,
    )
    pen.label(
        complex(50, 205), words["excess"].format(work=signed(table.w["excess_work"], 3)), align=0
    )
    draw_graph(pen, Rect(50, 30, 480, 135), words, "load", angle, {"Q": w["Q"]}, table.w["Q_mean"])
    draw_wear(pen, Rect(590, 300, 240, 272), words, table.w["wear"], table.oil_ray)
    named = {
        **words,
        "graphs": {
            "running": [
                words["graphs"]["running"][0].format(journal=journal),
                *words["graphs"]["running"][1:],
            ]
        },
    }
    draw_graph(
        pen,
        Rect(610, 90, 180, 160),
        named,
        "running",
        angle,
        {"M": fine.running_torques[journal - 1]},
    )


def _draw_loads(pen: Pen, table: Analysis, fine: Analysis, words: Mapping[str, Any]) -> None:
    w, journal = fine.w, table.most_loaded
    bearing = w["bearing_loads"][journal - 1]
    diagrams = (
        (Rect(25, 12, 270, 555), w["pin_load"]),
        (Rect(295, 12, 190, 555), w["big_end_load"]),
        (Rect(490, 325, 340, 242), in_turned_axes(bearing, -np.radians(w["phi"]))),
        (Rect(490, 97, 340, 226), bearing),
    )
    for (area, load), (title, *axes) in zip(diagrams, words["polar"], strict=True):
        draw_polar(pen, area, words, title.format(journal=journal), axes, load, _FINE)
    for row, remark in enumerate(words["polar_remarks"]):
        pen.label(complex(655, 90 - 6.5 * row), remark, align=0)
