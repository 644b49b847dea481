"""A few cells worked out again with a formula mended, to see whether that is the whole slip."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from gradekit.files.cells import Grid, Sheets
from gradekit.files.formulas import Place, Reference, references

Mend = Callable[[Grid, Place, str], str]
"""From a cell and its formula, the formula to use instead."""
_LONGEST = 1000
_DEEPEST = 10
_LARGEST_RANGE = 2000
_OPERATORS: Mapping[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}
_OF_NUMBERS: Mapping[str, Callable[..., Any]] = {
    **{
        name.upper(): getattr(math, name)
        for name in (
            "sin",
            "cos",
            "tan",
            "asin",
            "acos",
            "atan",
            "sqrt",
            "exp",
            "radians",
            "degrees",
        )
    },
    "ABS": abs,
    "LN": math.log,
    "PI": lambda: math.pi,
    "POWER": math.pow,
    "MOD": operator.mod,
    "ATAN2": lambda x, y: math.atan2(y, x),
    "ROUND": lambda number, digits: round(number, int(digits)),
    "SIGN": lambda number: (number > 0) - (number < 0),
}
_OF_LISTS: Mapping[str, Callable[[list[float]], Any]] = {
    "MAX": max,
    "MIN": min,
    "SUM": sum,
    "COUNT": len,
    "AVERAGE": lambda numbers: math.fsum(numbers) / len(numbers),
    "AND": all,
    "OR": any,
}


@lru_cache(maxsize=1024)
def _parsed(formula: str) -> tuple[ast.expr, list[Reference]]:
    """Excel's arithmetic is Python's, once references are names and a few signs are respelt."""
    found = list(references(formula))
    for number, (match, _) in reversed(list(enumerate(found))):
        formula = f"{formula[: match.start()]}_{number}{formula[match.end() :]}"
    spelt = re.sub(r"(?<![<>=])=", "==", formula).replace("<>", "!=").replace("^", "**")
    return ast.parse(spelt.strip(), mode="eval").body, [reference for _, reference in found]


class Recalculation:
    def __init__(
        self, sheets: Sheets, is_settled: Callable[[Grid, Place], bool], mend: Mend
    ) -> None:
        """A settled cell keeps its stored value, unless it is the one asked for."""
        self._sheets = sheets
        self._is_settled = is_settled
        self._mend = mend
        self._values: dict[tuple[Grid, Place], Any] = {}

    def value(self, grid: Grid, place: Place) -> float:
        """NaN where a formula is beyond this, or fails."""
        try:
            return float(self._computed(grid, place, 0))
        except (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
            return math.nan

    def _computed(self, grid: Grid, place: Place, depth: int) -> Any:
        if (grid, place) not in self._values:
            formula = self._mend(grid, place, grid.formula(place))
            if not formula or len(formula) > _LONGEST:
                return grid.cells.get(place, 0.0)
            tree, found = _parsed(formula)
            self._values[grid, place] = self._evaluate(tree, grid, found, depth)
        return self._values[grid, place]

    def _cell(self, grid: Grid, place: Place, depth: int) -> Any:
        if depth > _DEEPEST or self._is_settled(grid, place):
            return grid.cells.get(place, 0.0)
        return self._computed(grid, place, depth + 1)

    def _range(self, grid: Grid, reference: Reference) -> Iterator[float]:
        (top, left), (bottom, right) = reference.first, reference.last
        if (bottom - top + 1) * (right - left + 1) > _LARGEST_RANGE:
            raise ValueError(reference)
        cells = (
            grid.cells.get((r, c)) for r in range(top, bottom + 1) for c in range(left, right + 1)
        )
        return (cell for cell in cells if isinstance(cell, float))

    def _evaluate(self, node: ast.expr, grid: Grid, found: list[Reference], depth: int) -> Any:
        def of(child: ast.expr) -> Any:
            return self._evaluate(child, grid, found, depth)

        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id=name):
                reference = found[int(name.removeprefix("_"))]
                target = self._sheets.named(reference.sheet, grid)
                if target is None:
                    raise KeyError(reference.sheet)
                if reference.first == reference.last:
                    return self._cell(target, reference.first, depth)
                return list(self._range(target, reference))
            case ast.UnaryOp(op=op, operand=operand):
                return _OPERATORS[type(op)](float(of(operand)))
            case ast.BinOp(left=left, op=op, right=right):
                return _OPERATORS[type(op)](float(of(left)), float(of(right)))
            case ast.Compare(left=left, ops=[comparison], comparators=[right]):
                return _OPERATORS[type(comparison)](of(left), of(right))
            case ast.Call(func=ast.Name(id="IF"), args=[condition, then, otherwise]):
                return of(then if of(condition) else otherwise)
            case ast.Call(func=ast.Name(id=name), args=arguments) if name in _OF_LISTS:
                parts = [each if isinstance(each, list) else [each] for each in map(of, arguments)]
                return _OF_LISTS[name]([number for part in parts for number in part])
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return _OF_NUMBERS[name](*map(of, arguments))
        raise ValueError(node)
