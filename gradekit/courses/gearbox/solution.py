"""The reference design for a designer to read, in the terminal and as JSON."""

from collections.abc import Iterator
from functools import reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.workings import Workings
from gradekit.courses.answers import as_json
from gradekit.courses.gearbox.conditions import close_gears
from gradekit.courses.gearbox.shifts import shift_table
from gradekit.mechanics.gear_synthesis import error

if TYPE_CHECKING:
    from gradekit.reports.terminal import Comparison

_COLUMNS = ("elements", "target", "ratio", "deviation", "step", "changed")
_OFF_SCALE = 0.1


def _errors(w: Workings, key: str) -> dict[str, float]:
    gears = np.abs(w[key])
    f1, f2, f3 = (float(error(name, w["a"], gears)) for name in ("squares", "minimax", "steps"))
    return {"F1": f1, "F2": 100 * f2, "F3": f3}


def details(w: Workings) -> dict[str, Any]:
    table = shift_table(w)
    rows = [
        {
            "gear": gear.name,
            "state": gear.state,
            **as_json({"ratio": gear.running.ratio}),
            "torques": as_json(gear.running.torques),
            "flows": gear.running.flows,
            "elements_changed": gear.changed,
        }
        for gear in table
    ]
    return {
        **{key: w[key] for key in ("scheme", "criterion", "limit_percent")},
        "targets": w["a"].tolist(),
        "shifts": rows[: len(w["a"])],
        "reverse": rows[len(w["a"]) :],
        "errors": {"ratios": as_json(_errors(w, "b")), "teeth": as_json(_errors(w, "b_teeth"))},
    }


def comparison(w: Workings) -> "Comparison":
    from gradekit.reports.terminal import Comparison, Figure

    def plain(text: object = "") -> Message:
        return Message("gearbox.solve.plain", text=text)

    rows: list[tuple[Message, list[Figure | Message]]] = []
    for row, gear in enumerate(shift_table(w)):
        loads = gear.running.torques.items()
        each = (Message("gearbox.solve.load", name=n, value=round(m, 2)) for n, m in loads)
        engaged = reduce(
            lambda some, more: Message("gearbox.solve.loads", some=some, more=more), each
        )
        cells: list[Figure | Message] = [
            engaged,
            Figure(w["a"][row], 3) if gear.state else plain(),
            Figure(gear.running.ratio, 3),
            Figure(w["deviation"][row], 2) if gear.state else plain(),
            Figure(w["step"][row - 1], 3) if gear.changed else plain(),
            plain(gear.changed or ""),
        ]
        rows.append((plain(gear.name), cells))
    columns = [Message(f"gearbox.solve.{name}") for name in _COLUMNS]
    return Comparison(columns, rows, list(_conclusions(w)))


def _conclusions(w: Workings) -> Iterator[Message]:
    facts = {key: w[key] for key in ("scheme", "criterion")}
    yield Message("gearbox.solve.scheme", **facts, limit=float(w["limit_percent"]))
    for name in w["box"].names:
        teeth = "/".join(map(str, w["wheels"][name]))
        sizes = {"value": w[name], "real": round(float(w["teeth_terms"][name]), 4)}
        kind = "differential" if name in w["box"].ks else "pair"
        yield Message(f"gearbox.solve.{kind}", name=name, teeth=teeth, **sizes)
    for stage, key in (("before", "b"), ("after", "b_teeth")):
        errors = {name: round(e, 2 if name == "F2" else 4) for name, e in _errors(w, key).items()}
        yield Message(f"gearbox.solve.{stage}", **errors)
    yield from close_gears(w)
    scale = float(np.exp(np.log(w["a"] / np.abs(w["b"])).mean()))
    if abs(scale - 1) > _OFF_SCALE and w["F2"] > 200 * _OFF_SCALE:
        yield Message("gearbox.solve.off_scale", factor=float(f"{scale:.3g}"))
