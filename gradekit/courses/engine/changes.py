"""What a course file may change in this course: above all, its engines."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import Field, create_model

from gradekit.core.messages import InputError, Message
from gradekit.core.resources import load_toml
from gradekit.courses.course_file import CommonChanges, Table, VariantName, merged, require
from gradekit.courses.engine.analysis import POWER_SLACK, Analysis
from gradekit.courses.engine.formulas import workings_of
from gradekit.courses.engine.variants import engine_data, faults
from gradekit.mechanics.search import least_of

_REQUIRED = (
    "bore_mm",
    "stroke_mm",
    "power_kw",
    "speed_rpm",
    "firing_order",
    "lambda",
    "m_j",
    "m2",
    "m_throw",
)
_FROM_SIZES = {"lambda_cycle": "lambda", "area": "bore_mm"}


class _Named(Table):
    prototype: Annotated[str, Field(max_length=60)] = ""
    cylinders: Annotated[int, Field(ge=1, le=16)] = 1
    firing_order: Annotated[list[int], Field(min_length=1, max_length=16)] = []


_numbers: dict[str, Any] = dict.fromkeys(load_toml("engine/course.toml")["ranges"], (float, 0))
_Engine: Any = create_model("_Engine", __base__=_Named, **_numbers)


class _Changes(CommonChanges):
    variants: dict[VariantName, _Engine] = {}


def amend(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    _Changes.model_validate(changes)
    settings = merged(base, changes)
    for name, change in changes.get("variants", {}).items():
        entry = settings["variants"][name]
        require(entry, name, _REQUIRED)
        # What the manual prints for its own sizes does not hold for new ones.
        for key, source in _FROM_SIZES.items():
            if source in change and key not in change:
                entry.pop(key, None)
        try:
            _settle(settings, name, may_tune="p_k" not in change)
        except InputError as error:
            raise InputError(
                Message("engine.in_variant", variant=name, cause=error.message)
            ) from error
    return settings


def _settle(settings: dict[str, Any], name: str, *, may_tune: bool) -> None:
    """Refuses an impossible engine, and chooses the boost that gives the assigned power."""
    for _, fault in faults(engine_data(settings, name), settings["ranges"]):
        raise InputError(fault)
    workings = workings_of(engine_data(settings, name))

    def miss(boost: float) -> float:
        with np.errstate(all="ignore"):
            return abs(Analysis(workings.given(p_k=boost)).power_error)

    if miss(workings["p_k"]) <= POWER_SLACK:
        return
    boost = round(least_of(np.vectorize(miss), workings["p0"], settings["ranges"]["p_k"][1])[0], 3)
    if not miss(boost) <= POWER_SLACK:
        raise InputError(Message("engine.power_unreachable", power=float(workings["power_kw"])))
    if not may_tune:
        raise InputError(
            Message(
                "engine.power_missed",
                power=round(workings["N_e"], 1),
                assigned=float(workings["power_kw"]),
                boost=boost,
            )
        )
    settings["variants"][name]["p_k"] = boost
