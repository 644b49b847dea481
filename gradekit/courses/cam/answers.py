"""A solution in the answer format, and as a comparison of its laws."""

from collections.abc import Callable
from typing import Any

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.courses.answers import DECIMALS, as_json
from gradekit.courses.cam.solution import Cam, Solution
from gradekit.reports.terminal import Comparison, Figure


def answer_document(solution: Solution, vocabulary: Vocabulary) -> dict[str, Any]:
    def answers(cam: Cam) -> dict[str, Any]:
        keys = [
            q.key
            for shape in ("value", "column")
            for q in vocabulary.quantities
            if q.shape == shape
        ]
        return as_json({key: cam.column(key) for key in keys})

    extremes = solution.chosen.true_extremes
    return {
        "chosen_law": solution.chosen_law,
        "roller_radius": solution.roller_radius,
        "law": {str(law): answers(cam) for law, cam in solution.cams.items()},
        "reference": {
            "true_theta_max": round(extremes.greatest_angle, DECIMALS),
            "true_rho_min": round(extremes.least_curvature_radius, DECIMALS),
            "smallest_cam": {
                "e": round(extremes.smallest_offset, DECIMALS),
                "R0": round(extremes.smallest_radius, DECIMALS),
            },
            "law": {str(law): _steps(cam) for law, cam in solution.cams.items()},
        },
    }


def _steps(cam: Cam) -> dict[str, Any]:
    first = cam.first_sizing
    sizes = {"e": first.exact_offset, "S0": first.base_height, "R0": first.exact_radius}
    return {
        "first_sizing": {key: round(size, DECIMALS) for key, size in sizes.items()},
        "trials": [
            {"R0": trial.prime_radius, "theta_max": round(trial.greatest_angle, DECIMALS)}
            for trial in cam.trials
        ],
        "roller_radius": cam.largest_roller,
        "target_miss": round(cam.target_miss, DECIMALS),
        "shocks": cam.has_shocks,
    }


def comparison(solution: Solution) -> Comparison:
    def row(
        name: str, cell: Callable[[Cam], Figure | Message]
    ) -> tuple[Message, list[Figure | Message]]:
        return Message(f"cam.compare.{name}"), [cell(cam) for cam in solution.cams.values()]

    chosen, extremes = solution.chosen, solution.chosen.true_extremes
    return Comparison(
        [Message("cam.section", section=law) for law in solution.cams],
        [
            row("e", lambda cam: Figure(cam.offset, 0)),
            row("first_radius", lambda cam: Figure(cam.first_sizing.prime_radius, 0)),
            row("trials", lambda cam: Figure(len(cam.trials), 0)),
            row("R0", lambda cam: Figure(cam.prime_radius, 2)),
            row("theta_max", lambda cam: Figure(cam.value("theta_max"), 2)),
            row("efficiency", lambda cam: Figure(cam.value("efficiency"), 4)),
            row("R_max", lambda cam: Figure(cam.value("R_max"), 2)),
            row("rho_min", lambda cam: Figure(cam.value("rho_min"), 2)),
            row("roller", lambda cam: Figure(cam.largest_roller, 2)),
            row("miss", lambda cam: Figure(cam.target_miss, 2)),
            row(
                "shocks", lambda cam: Message(f"cam.compare.{'soft' if cam.has_shocks else 'none'}")
            ),
        ],
        [
            Message("cam.compare.chosen", law=chosen.law, roller=solution.roller_radius),
            Message(
                "cam.compare.extremes",
                angle=round(extremes.greatest_angle, 2),
                radius=round(extremes.least_curvature_radius, 2),
            ),
            Message(
                "cam.compare.smallest",
                radius=round(extremes.smallest_radius, 2),
                offset=round(extremes.smallest_offset, 2),
            ),
        ],
    )
