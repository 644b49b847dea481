"""The A1 sheet: the block scheme, both graphs and the shift table."""

from collections.abc import Mapping
from itertools import accumulate
from typing import Any

from gradekit.core.workings import Workings
from gradekit.courses.gearbox.formulas import TEETH_ALLOWANCE
from gradekit.courses.gearbox.pack.graphs import draw_deviations, draw_series
from gradekit.courses.gearbox.pack.scheme import draw_scheme
from gradekit.courses.gearbox.pack.terms import symbol
from gradekit.courses.gearbox.shifts import elements, shift_table
from gradekit.eskd.charts import signed
from gradekit.eskd.pen import THICK, THIN, Pen
from gradekit.eskd.shapes import Rect

_TITLE, _TEXT = 7, 5
_HEADER = 32
_DASH = "–"


def draw(pen: Pen, w: Workings, words: Mapping[str, Any]) -> None:
    own = words["sheet"]
    pen.label(245 + 563j, own["scheme"].format(w["scheme"]), _TITLE)
    pen.label(245 + 551j, own["reconstructed"], _TEXT)
    draw_scheme(pen, Rect(40, 350, 410, 192), w["box"], words["scheme"], w["terms"])
    pen.label(245 + 322j, own["table"], _TITLE)
    _draw_table(pen, Rect(32, 16, 426, 298), w, own)
    pen.label(655 + 563j, own["series"], _TITLE)
    draw_series(pen, Rect(495, 350, 318, 190), w, words["graphs"], _TEXT)
    pen.label(655 + 311j, own["deviations"], _TITLE)
    draw_deviations(pen, Rect(495, 148, 318, 140), w, words["graphs"], _TEXT)
    kinds = {name[0] for name in elements(w["box"])}
    facts = {
        **{key: signed(w[key], 2) for key in ("F2", "F2_teeth")},
        **{kind: text if kind in kinds else "" for kind, text in own["remarks_on"].items()},
        "limit": signed(w["limit_percent"] + TEETH_ALLOWANCE),
    }
    for row, remark in enumerate(own["remarks"]):
        pen.label(complex(480, 116 - 10.5 * row), remark.format(**facts), _TEXT, align=0)


def _rows(w: Workings) -> list[list[str]]:
    rows = []
    for row, gear in enumerate(shift_table(w)):
        torques = gear.running.torques
        forward = gear.state is not None
        rows.append(
            [
                gear.name,
                signed(w["a"][row], 3) if forward else _DASH,
                signed(gear.running.ratio, 3),
                signed(w["deviation"][row], 2) if forward else _DASH,
                signed(w["step"][row - 1], 3) if gear.changed else _DASH,
                *(signed(torques[e], 2) if e in torques else "" for e in elements(w["box"])),
                str(gear.running.flows),
                str(gear.changed or _DASH),
            ]
        )
    return rows


def _draw_table(pen: Pen, area: Rect, w: Workings, words: Mapping[str, Any]) -> None:
    rows, names = _rows(w), [f"${symbol(name)}$" for name in elements(w["box"])]
    before, after = words["columns"]
    shares = [1.4, *[1.15] * (len(before) - 1), *[1.0] * len(names), 1.3, 1.55]
    edges = [area.x + area.width * x / sum(shares) for x in accumulate(shares, initial=0.0)]
    top, pitch = area.y + area.height, (area.height - _HEADER) / len(rows)
    first, last = len(before), len(before) + len(names)

    def rule(left: int, right: int, y: float, *, thick: bool = False) -> None:
        pen.line([complex(edges[left], y), complex(edges[right], y)], THICK if thick else THIN)

    def write(left: int, right: int, y: float, text: str) -> None:
        lines = text.split("\n")
        for number, line in enumerate(lines):
            rise = _TEXT * (1.7 * ((len(lines) - 1) / 2 - number) - 0.5)
            pen.label(complex((edges[left] + edges[right]) / 2, y + rise), line, _TEXT)

    pen.line(area.corners, THICK, closed=True)
    rule(0, -1, top - _HEADER, thick=True)
    rule(first, last, top - _HEADER / 2)
    write(first, last, top - _HEADER / 4, words["torques"])
    for column, header in enumerate([*before, *names, *after]):
        write(column, column + 1, top - _HEADER * (0.75 if first <= column < last else 0.5), header)
        is_inner = first < column < last
        ends = (area.y, top - _HEADER / 2 if is_inner else top)
        pen.line([complex(edges[column], y) for y in ends], THIN if is_inner else THICK)
    for number, row in enumerate(rows):
        y = top - _HEADER - pitch * number
        rule(0, -1, y, thick=number == len(w["a"]))
        for column, cell in enumerate(row):
            if cell:
                write(column, column + 1, y - pitch / 2, cell)
