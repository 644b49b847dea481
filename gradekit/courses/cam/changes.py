"""What a course file may change in this course."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from gradekit.core.messages import InputError, Message
from gradekit.courses.cam.solution import solve
from gradekit.courses.cam.variants import DATA_KEYS, load_variant
from gradekit.courses.course_file import (
    CommonChanges,
    Dwell,
    LawNumber,
    Phase,
    PressureAngle,
    Table,
    VariantName,
    check_turn,
    merged,
    require,
)

_Length = Annotated[float, Field(ge=0)]
_Row = Annotated[list[int | str], Field(min_length=10, max_length=10)]


class _Variant(Table):
    laws: Annotated[list[LawNumber], Field(min_length=1, max_length=6)] = []
    rise_deg: Phase = 0
    upper_dwell_deg: Dwell = 0
    return_deg: Phase = 0
    stroke_mm: Annotated[float, Field(ge=1, le=1000)] = 0
    omega_rad_s: Annotated[float, Field(gt=0, le=10000)] = 0
    allowed_pressure_angle_deg: PressureAngle = 0
    target_s6_mm: _Length = 0
    target_s16_mm: _Length = 0
    any_law: bool = False


class _VariantTable(Table):
    letters: dict[Annotated[str, Field(pattern=r"^\p{Lu}$")], int] = {}
    rows: dict[str, _Row] = {}


class _Rules(Table):
    friction: Annotated[float, Field(ge=0, lt=1)] = 0
    strict_pressure_angle: bool = False


class _Changes(CommonChanges):
    rules: _Rules = _Rules()
    table: _VariantTable = _VariantTable()
    variants: dict[VariantName, _Variant] = {}


def amend(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    _Changes.model_validate(changes)
    settings = merged(base, changes)
    for name, change in changes.get("variants", {}).items():
        _settle_variant(settings, name, change)
    settings["table"] = _settled_table(settings, changes.get("table", {}))
    return settings


def _settle_variant(settings: dict[str, Any], name: str, change: Mapping[str, Any]) -> None:
    entry = settings["variants"][name]
    # What was doubtful in the printed data does not hold for the instructor's own.
    if change.keys() & _DOUBTED.get(entry.get("note"), set()):
        for key in {"note", "target_stroke_mm", "any_law"} - change.keys():
            entry.pop(key, None)
    require(entry, name, DATA_KEYS)
    variant = load_variant(settings, name)
    if len(set(variant.laws)) < len(variant.laws):
        raise InputError(Message("cam.laws_repeat", variant=name))
    check_turn(name, variant.rise + variant.upper_dwell + variant.fall)
    if max(variant.targets) > variant.stroke:
        raise InputError(Message("cam.targets_too_high", variant=name))
    nearest = solve(variant).chosen
    is_far = nearest.target_miss > _FAR_MISS * variant.stroke and not variant.any_law
    if is_far and change.keys() & {*_TARGETS, "laws"}:
        facts = {"variant": name, "law": nearest.law, "miss": round(nearest.target_miss, 1)}
        entry["warning"] = Message("cam.targets_far", **facts)


_FAR_MISS = 0.03
"""Of the stroke. The manual's own targets are missed by 2.3% at most."""
_TARGETS = {"stroke_mm", "target_s6_mm", "target_s16_mm"}
_DOUBTED = {
    "targets_scaled": _TARGETS,
    "targets_fit_other_law": _TARGETS | {"laws"},
    "angle_reread": {"allowed_pressure_angle_deg"},
    "omega_22": {"omega_rad_s"},
    "omega_38": {"omega_rad_s"},
}


def _settled_table(settings: Mapping[str, Any], change: Mapping[str, Any]) -> dict[str, Any]:
    table = dict(settings["table"])
    for doubts, own in (("doubtful_letters", "letters"), ("doubtful_cells", "rows")):
        table[doubts] = {k: v for k, v in table[doubts].items() if k not in change.get(own, {})}
    for letter, row in table["letters"].items():
        if str(row) not in table["rows"]:
            raise InputError(Message("cam.table_no_row", letter=letter, row=row))
    for row, variants in table["rows"].items():
        for variant in variants:
            if str(variant) not in settings["variants"]:
                raise InputError(Message("cam.table_no_variant", row=row, variant=variant))
    return table
