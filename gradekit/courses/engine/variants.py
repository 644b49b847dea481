"""What follows from an engine's sizes, and what makes one impossible."""

from collections.abc import Iterator, Mapping
from typing import Any

from gradekit.core.messages import Message


def with_derived(entry: Mapping[str, Any]) -> dict[str, Any]:
    bore, stroke = entry["bore_mm"] / 1000, entry["stroke_mm"] / 1000
    derived = {
        "lambda_cycle": entry["lambda"],
        "area": round(0.7853981634 * bore**2, 6),
        "pitch": round(1.3 * bore, 3),
        "flywheel_diameter": round(2.5 * stroke, 2),
    }
    return {**derived, **entry}


def faults(
    data: Mapping[str, Any], ranges: Mapping[str, list[float]]
) -> Iterator[tuple[str, Message]]:
    """What makes an engine impossible, with the key to blame."""
    for key, (low, high) in ranges.items():
        if not low <= data[key] <= high:
            yield (
                key,
                Message(
                    "engine.out_of_range",
                    key=key,
                    value=float(data[key]),
                    low=float(low),
                    high=float(high),
                ),
            )
    order = data["firing_order"]
    if not order or sorted(order) != list(range(1, data.get("cylinders", len(order)) + 1)):
        yield (
            "firing_order",
            Message(
                "engine.bad_order", order=tuple(order), count=data.get("cylinders", len(order))
            ),
        )
    if (end := 360 - data["ignition"] + data["phi_z"]) > 540:
        yield "phi_z", Message("engine.late_burn", end=float(end))
