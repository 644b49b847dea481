"""What a course file may change in this course."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from gradekit.core.messages import InputError, Message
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
from gradekit.courses.followers.solution import solve
from gradekit.courses.followers.variants import load_variant

_Length = Annotated[float, Field(ge=1, le=2000)]
_OWN_KEYS = {
    "rocker": ("arm_mm", "swing_deg", "allowed_pressure_angle_deg"),
    "roller": ("stroke_mm", "allowed_pressure_angle_deg", "offset_mm"),
    "flat": ("stroke_mm",),
}


class _Variant(Table):
    scheme: Annotated[int, Field(ge=1, le=6)] = 1
    law: LawNumber = 1
    acceleration_ratio: Annotated[float, Field(ge=0.1, le=10)] = 1
    arm_mm: _Length = 1
    swing_deg: Annotated[float, Field(ge=1, le=120)] = 1
    stroke_mm: _Length = 1
    offset_mm: Annotated[float, Field(ge=-500, le=500)] = 0
    phase_deg: Phase = 5
    upper_dwell_deg: Dwell = 0
    return_deg: Phase = 5
    allowed_pressure_angle_deg: PressureAngle = 5


class _Scheme(Table):
    law: LawNumber


class _Rules(Table):
    allowance: Annotated[float, Field(ge=0, lt=1)] = 0
    least_curvature_radius_mm: Annotated[float, Field(gt=0, le=1000)] = 1
    rise_alone: bool = False


class _Changes(CommonChanges):
    rules: _Rules = _Rules()
    schemes: dict[Annotated[str, Field(pattern="^[1-6]$")], _Scheme] = {}
    variants: dict[VariantName, _Variant] = {}


def amend(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    _Changes.model_validate(changes)
    settings = merged(base, changes)
    for scheme in changes.get("schemes", {}):
        settings["schemes"][scheme]["assumed"] = False
    for name, change in changes.get("variants", {}).items():
        entry = settings["variants"][name]
        entry["doubtful"] = [key for key in entry.get("doubtful", ()) if key not in change]
        _check_variant(settings, name)
    return settings


def _check_variant(settings: Mapping[str, Any], name: str) -> None:
    entry = settings["variants"][name]
    require(entry, name, ("scheme", "phase_deg", "upper_dwell_deg"))
    scheme = settings["schemes"][str(entry["scheme"])]
    own = _OWN_KEYS[scheme["follower"]]
    require(entry, name, (key for key in own if key != "offset_mm"))
    require(entry, name, () if "law" in entry or "law" in scheme else ("acceleration_ratio",))
    for key in entry:
        if key not in own and any(key in keys for keys in _OWN_KEYS.values()):
            raise InputError(
                Message(
                    "followers.foreign_key", key=f"variants.{name}.{key}", scheme=entry["scheme"]
                )
            )
    variant = load_variant(settings, name)
    check_turn(name, variant.rise + variant.upper_dwell + variant.fall)
    solve(variant)
