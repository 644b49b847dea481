"""The solution that a pack shows: the reference, or one built on a student's own decisions."""

from collections.abc import Iterator
from dataclasses import replace

from gradekit.core.messages import InputError, Message
from gradekit.courses.cam import decisions, sizing
from gradekit.courses.cam.formulas import law_workings
from gradekit.courses.cam.law_marking import LARGEST_CAM, LawMarks
from gradekit.courses.cam.marking import CamMarks
from gradekit.courses.cam.solution import Cam, Solution
from gradekit.records import record


@record
class Design:
    solution: Solution
    breaches: tuple[Message, ...] = ()
    """Conditions that the student's decisions break."""
    borrowed: tuple[Message, ...] = ()
    """Decisions that the student did not state."""


def own_design(reference: Solution, marks: CamMarks) -> Design:
    borrowed = [
        Message("cam.own.no_sizes", law=law, missing=missing)
        for law, stated in marks.laws.items()
        if (
            missing := tuple(
                key
                for key, size in (("e", stated.offset), ("R0", stated.prime_radius))
                if size is None
            )
        )
    ]
    cams = {law: _own_cam(cam, marks.laws[law]) for law, cam in reference.cams.items()}
    chosen = cams[marks.chosen_law or reference.chosen_law]
    if marks.chosen_law is None:
        borrowed.append(Message("cam.own.no_law", law=chosen.law))
    roller = chosen.largest_roller if marks.roller_radius is None else marks.roller_radius
    if marks.roller_radius is None:
        borrowed.append(Message("cam.own.no_roller", radius=roller))
    if not 0 < roller < chosen.prime_radius:
        raise InputError(Message("cam.own.no_profile", value=roller, radius=chosen.prime_radius))
    solution = Solution(reference.variant, cams, chosen.law, roller)
    return Design(solution, tuple(_breaches(solution)), tuple(borrowed))


def _own_cam(cam: Cam, stated: LawMarks) -> Cam:
    offset = cam.offset if stated.offset is None else stated.offset
    radius = stated.prime_radius
    if radius is not None and not abs(offset) < radius < LARGEST_CAM * cam.prime_radius:
        raise InputError(Message("cam.own.no_cam", law=cam.law, offset=offset, radius=radius))
    try:
        trials = sizing.refine_radius(
            cam.variant, law_workings(cam.variant, cam.law), offset, cam.first_sizing.prime_radius
        )
    except InputError:
        if radius is None:
            raise
        trials = ()
    return replace(
        cam, trials=trials, offset=offset, prime_radius=radius or trials[-1].prime_radius
    )


def _breaches(solution: Solution) -> Iterator[Message]:
    allowed, chosen = solution.variant.allowed_angle, solution.chosen
    for cam in solution.cams.values():
        angle = cam.value("theta_max")
        facts = {
            "law": cam.law,
            "radius": cam.prime_radius,
            "angle": round(angle, 2),
            "allowed": allowed,
        }
        if not decisions.is_admissible(angle, allowed, strict=True):
            yield Message(
                "cam.own.angle_over" if angle > allowed else "cam.own.angle_under", **facts
            )
    best = min(solution.cams.values(), key=lambda cam: cam.target_miss)
    if (
        not solution.variant.any_law
        and chosen.target_miss > best.target_miss + decisions.TARGET_SLACK
    ):
        yield Message(
            "cam.law_misses",
            law=chosen.law,
            miss=round(chosen.target_miss, 2),
            best=best.law,
            least=round(best.target_miss, 2),
        )
    sizes = (solution.roller_radius, chosen.prime_radius, chosen.value("rho_min"))
    yield from decisions.roller_limits(*sizes)
    yield from decisions.roller_advice(*sizes)
