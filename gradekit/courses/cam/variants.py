"""A variant's data."""

from collections.abc import Mapping
from typing import Any

from gradekit.records import record

DATA_KEYS = (
    "laws",
    "rise_deg",
    "upper_dwell_deg",
    "return_deg",
    "stroke_mm",
    "omega_rad_s",
    "allowed_pressure_angle_deg",
    "target_s6_mm",
    "target_s16_mm",
)


@record
class Variant:
    """One line of tables Б.1–Б.3: angles in degrees, lengths in mm, ω in rad/s."""

    name: str
    laws: tuple[int, ...]
    rise: float
    upper_dwell: float
    fall: float
    stroke: float
    omega: float
    allowed_angle: float
    targets: tuple[float, float]
    """S6 and S16, scaled to the stroke where they were printed for another."""
    friction: float
    any_law: bool
    """The printed targets cannot decide the choice of law."""


def load_variant(settings: Mapping[str, Any], name: str) -> Variant:
    entry = settings["variants"][name]
    laws, rise, dwell, fall, stroke, omega, angle, s6, s16 = (entry[key] for key in DATA_KEYS)
    scale = stroke / entry.get("target_stroke_mm", stroke)
    return Variant(
        name,
        tuple(laws),
        float(rise),
        float(dwell),
        float(fall),
        float(stroke),
        float(omega),
        float(angle),
        (s6 * scale, s16 * scale),
        settings["rules"]["friction"],
        entry.get("any_law", False),
    )
