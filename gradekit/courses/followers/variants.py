"""A variant and its data."""

import math
from collections.abc import Mapping
from typing import Any, Literal

from gradekit.records import record

Follower = Literal["rocker", "roller", "flat"]


@record
class Variant:
    """Angles in degrees and lengths in mm; what a follower does not have is 0."""

    name: str
    follower: Follower
    has_groove: bool
    law: int | str
    """A number of table А.1, or the ratio a1/a2 as text."""
    is_law_assumed: bool
    rise: float
    upper_dwell: float
    fall: float
    stroke: float
    """For a rocker, the arc that the roller travels."""
    arm: float
    swing: float
    offset: float | None
    """None leaves it to be chosen."""
    allowed_angle: float
    least_curvature_radius: float
    """For a flat face."""


def scheme_law(scheme: Mapping[str, Any]) -> int | None:
    law: int | None = scheme.get("law") or scheme.get("assumed_law")
    return law


def load_variant(settings: Mapping[str, Any], name: str) -> Variant:
    entry = settings["variants"][name]
    scheme = settings["schemes"][str(entry["scheme"])]
    law = settings["rules"].get("law") or entry.get("law") or scheme_law(scheme)
    arm, swing = (float(entry.get(key, 0)) for key in ("arm_mm", "swing_deg"))
    return Variant(
        name,
        scheme["follower"],
        scheme.get("groove", False),
        law or str(entry["acceleration_ratio"]),
        "assumed_law" in scheme
        and "law" not in {**scheme, **entry}
        and "law" not in settings["rules"],
        float(entry["phase_deg"]),
        float(entry["upper_dwell_deg"]),
        float(entry.get("return_deg", entry["phase_deg"])),
        float(entry.get("stroke_mm", arm * math.radians(swing))),
        arm,
        swing,
        float(entry["offset_mm"]) if "offset_mm" in entry else None,
        float(entry.get("allowed_pressure_angle_deg", 0)),
        float(settings["rules"]["least_curvature_radius_mm"]),
    )
