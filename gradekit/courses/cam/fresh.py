"""Fresh variants, in the manner of the manual's own."""

import math
from collections.abc import Hashable, Iterator, Mapping
from functools import partial
from random import Random
from typing import Any

from gradekit.courses.cam import decisions, sizing
from gradekit.courses.cam.formulas import TARGET_ROWS, law_workings
from gradekit.courses.cam.solution import solve
from gradekit.courses.cam.variants import load_variant
from gradekit.courses.fresh import Entry, well_apart

_CLEAR_LEAD = 5 * decisions.TARGET_SLACK
"""In mm: how much further from the targets the second law must pass."""
_RADII, _SMALLEST_ROLLER = (20, 120), 5
_MARGIN = 0.95
_LONGEST_MOTION = 320
_OFFSET_MARGIN = 0.02
"""An offset this near a whole millimetre would be rounded up by some and not by others."""


def fresh_variants(settings: Mapping[str, Any], chance: Random) -> Iterator[Entry | None]:
    def draw() -> Entry:
        return {
            "laws": sorted(chance.sample(range(1, 15), 4)),
            "rise_deg": chance.randrange(70, 165, 5),
            "upper_dwell_deg": chance.randrange(10, 65, 5),
            "return_deg": chance.randrange(60, 155, 5),
            "stroke_mm": chance.randrange(16, 51),
            "omega_rad_s": round(math.pi * chance.randrange(70, 460, 10) / 30, 2),
            "allowed_pressure_angle_deg": chance.choice((25, 28, 30, 32, 35)),
        }

    finish = partial(_finished, settings, chance)
    return well_apart(settings["variants"].values(), draw, _traits, finish)


def _traits(entry: Mapping[str, Any]) -> list[Hashable]:
    """A stroke's whole motion; and the pressure angles, which do not depend on the scale."""
    rise, fall, stroke = (entry[key] for key in ("rise_deg", "return_deg", "stroke_mm"))
    return [("rise", rise, stroke), ("return", fall, stroke), (rise, fall, *entry["laws"])]


def _finished(settings: Mapping[str, Any], chance: Random, entry: Entry) -> Entry | None:
    if entry["rise_deg"] + entry["upper_dwell_deg"] + entry["return_deg"] > _LONGEST_MOTION:
        return None
    entry |= {"target_s6_mm": 0, "target_s16_mm": 0}
    course = {**settings, "variants": {"": entry}}
    lifts = law_workings(load_variant(course, ""), chance.choice(entry["laws"]))["S"][TARGET_ROWS]
    entry["target_s6_mm"], entry["target_s16_mm"] = (round(float(lift), 1) for lift in lifts)
    solution = solve(load_variant(course, ""))
    best, second, *_ = sorted(cam.target_miss for cam in solution.cams.values())
    chosen, roller = solution.chosen, solution.roller_radius
    sharpest = min(chosen.value("rho_min"), chosen.true_extremes.least_curvature_radius)
    offsets = (abs(cam.first_sizing.exact_offset) for cam in solution.cams.values())
    is_fit = (
        second - best >= _CLEAR_LEAD
        and all(_RADII[0] <= cam.prime_radius <= _RADII[1] for cam in solution.cams.values())
        and all(each < 1e-9 or abs(each - round(each)) > _OFFSET_MARGIN for each in offsets)
        and roller >= max(_SMALLEST_ROLLER, sizing.ROLLER_BAND[0] * chosen.prime_radius / _MARGIN)
        and roller <= _MARGIN * sizing.ROLLER_TO_CURVATURE * sharpest
    )
    return entry if is_fit else None
