"""The formulas of a motion table in a workbook, which change from row to row."""

from collections.abc import Mapping, Sequence
from typing import Any

from gradekit.courses.motion.formulas import LawName, named_law, unit_turn
from gradekit.reports.notation import spreadsheet


def motion_formulas(
    law_name: LawName, steps: int, columns: Mapping[str, Any]
) -> dict[str, Sequence[str]]:
    """The coefficients piece by piece, and the columns that are declared `by_stroke`."""
    law, turn = named_law(law_name), unit_turn(steps)
    divisor = spreadsheet(law.divisor, "")
    wrapper = "{}" if divisor == "1" else f"({{}})/({divisor})"
    pieces = [law.pieces[int(index)] for index in law.piece_index(turn.c[:-1])]
    formulas: dict[str, Sequence[str]] = {
        key: [*(wrapper.format(spreadsheet(piece.curves[order], "{c}")) for piece in pieces), ""]
        for order, key in enumerate(("K_A", "K_V", "K_S"))
    }
    strokes = [{1: "rise", -1: "fall", 0: "end"}[direction] for direction in turn.direction]
    for key, entry in columns.items():
        if "by_stroke" in entry:
            formulas[key] = [entry["by_stroke"].get(stroke, "") for stroke in strokes]
    return formulas
