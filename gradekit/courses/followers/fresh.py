"""Fresh variants, in the manner of the manual's own."""

from collections.abc import Hashable, Iterator, Mapping
from functools import partial
from random import Random
from typing import Any

from gradekit.courses.followers.solution import ROLLER_TO_CURVATURE, solve
from gradekit.courses.followers.variants import load_variant, scheme_law
from gradekit.courses.fresh import Entry, well_apart

_RADII, _SMALLEST_TIP = (20, 220), 5
_MARGIN = 0.95


def fresh_variants(settings: Mapping[str, Any], chance: Random) -> Iterator[Entry | None]:
    def draw() -> Entry:
        number = chance.choice(sorted(settings["schemes"]))
        scheme = settings["schemes"][number]
        angle = {"allowed_pressure_angle_deg": chance.choice((30, 32, 35, 38, 40, 45))}
        sizes = {
            "rocker": {
                "arm_mm": chance.randrange(100, 260, 10),
                "swing_deg": chance.randrange(14, 29),
                **angle,
            },
            "roller": {
                "stroke_mm": chance.randrange(14, 41),
                "offset_mm": chance.randrange(4, 13),
                "allowed_pressure_angle_deg": chance.choice((20, 22, 25, 28, 30)),
            },
            "flat": {"stroke_mm": chance.randrange(6, 21)},
        }
        # A scheme's law is stated, so that nothing in the variant is assumed.
        ratio = {"acceleration_ratio": chance.randrange(14, 23) / 10}
        return {
            "scheme": int(number),
            **({"law": law} if (law := scheme_law(scheme)) else ratio),
            **sizes[scheme["follower"]],
            "phase_deg": chance.randrange(50, 135, 5),
            "upper_dwell_deg": chance.randrange(0, 45, 5),
        }

    return well_apart(settings["variants"].values(), draw, _traits, partial(_finished, settings))


def _traits(entry: Mapping[str, Any]) -> list[Hashable]:
    """The lift of a stroke, and the angles of a turn."""
    lift = entry.get("swing_deg"), entry.get("stroke_mm")
    turn = entry["phase_deg"], entry["upper_dwell_deg"]
    return [(entry["phase_deg"], *lift), (entry["scheme"], *turn)]


def _finished(settings: Mapping[str, Any], entry: Entry) -> Entry | None:
    solution = solve(load_variant({**settings, "variants": {"": entry}}, ""))
    is_flat = solution.variant.follower == "flat"
    is_fit = (
        _RADII[0] <= solution.sizes.prime_radius <= _RADII[1]
        and solution.tip >= _SMALLEST_TIP
        and (is_flat or solution.tip <= _MARGIN * ROLLER_TO_CURVATURE * solution.values["rho_min"])
    )
    return entry if is_fit else None
