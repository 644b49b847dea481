"""Sizes are found by drawing, so they are judged by their conditions, with an allowance."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.workings import Workings
from gradekit.courses.followers import geometry
from gradekit.courses.followers.formulas import fine_motion, workings_of
from gradekit.courses.followers.geometry import Sizes
from gradekit.courses.followers.solution import (
    ROLLER_TO_CURVATURE,
    ROLLER_TO_RADIUS,
    Solution,
    with_easiest_distance,
)
from gradekit.grading.checks import Item
from gradekit.grading.results import Check
from gradekit.mechanics.motion import Motion
from gradekit.records import record


@record
class Judge:
    reference: Solution
    truth: Workings
    """With the student's sizes and table of positions."""
    own: Sequence[Workings]
    """The same, carrying the student's motion where it is wrong."""
    allowance: float

    def _is_near(self, value: float, target: float) -> bool:
        return abs(value - target) <= self.allowance * abs(target) + 1e-9

    def _drawn_from(self, tables: Sequence[Workings]) -> Iterator[Sizes]:
        """What a drawing made from the points of these tables gives."""
        return filter(
            None, (geometry.smallest(self.reference.variant, w["motion"]) for w in tables)
        )

    def radius(self, item: Item, radius: float) -> Check:
        variant, least = self.reference.variant, self.reference.least.prime_radius
        if self._is_near(radius, least) or least <= radius <= self.reference.sizes.prime_radius:
            return item.right()
        if any(
            self._is_near(radius, sizes.prime_radius) for sizes in self._drawn_from([self.truth])
        ):
            return item.right()
        if any(self._is_near(radius, sizes.prime_radius) for sizes in self._drawn_from(self.own)):
            return item.follows()
        facts = {
            "value": radius,
            "least": round(
                least - variant.least_curvature_radius * (variant.follower == "flat"), 2
            ),
        }
        if variant.follower == "flat" and (convex := self._convex(item, radius)):
            return convex
        if least < radius <= 2 * least:
            return item.check("partial", 0.5, Message("followers.radius_large", **facts))
        if self._suits_the_rise(radius):
            why = Message("followers.radius_for_rise", **facts)
            return replace(item.check("partial", 0.5, why), diagnosis="rise_only", doubts=(why,))
        key = (
            "radius_large"
            if radius > least
            else "radius_concave"
            if variant.follower == "flat"
            else "radius_small"
        )
        return item.check("wrong", 0.0, Message(f"followers.{key}", **facts))

    def _convex(self, item: Item, radius: float) -> Check | None:
        """The manual asks only for convexity, which a student judges at the table's points."""
        margin, least = self.reference.variant.least_curvature_radius, self.reference.least
        if radius > (1 + self.allowance) * self.reference.sizes.prime_radius:
            return None
        if radius >= least.prime_radius:
            return item.right()
        drawn = self._drawn_from([self.truth])
        if any(radius > each.prime_radius - margin - 0.01 for each in drawn):
            remark = Message(
                "followers.radius_sharp",
                value=radius,
                least=round(least.prime_radius, 2),
                margin=margin,
            )
            return item.check("correct", 1.0, remark)
        is_own = any(radius > each.prime_radius - margin for each in self._drawn_from(self.own))
        return item.follows() if is_own else None

    def _suits_the_rise(self, radius: float) -> bool:
        """Where a spring drives the return, textbooks limit Θ on the rise alone."""
        variant = self.reference.variant
        if variant.follower == "flat" or variant.has_groove:
            return False
        whole = fine_motion(variant)
        rise = Motion(*(column[whole.angle <= variant.rise] for column in astuple(whole)))
        least = geometry.smallest(variant, rise)
        if variant.follower == "rocker":
            table = self.truth.given(on_table=True)
            steepest = min(
                np.abs(table.given(side=side)["theta"][table["direction"] > 0]).max()
                for side in (1, -1)
            )
            if abs(steepest / variant.allowed_angle - 1) <= self.allowance:
                return True
        return least is not None and abs(radius / least.prime_radius - 1) <= 2 * self.allowance

    def _steepest(self, workings: Workings, sizes: Sizes) -> float:
        if not geometry.is_buildable(self.reference.variant, sizes):
            return 90.0
        return float(
            min(
                workings.given(sizes=sizes, side=side, on_table=True)["theta_max"]
                for side in (1, -1)
            )
        )

    def distance(self, item: Item, distance: float) -> Check:
        variant, sizes = (
            self.reference.variant,
            replace(self.truth["sizes"], centre_distance=distance),
        )
        limit, angle = (
            variant.allowed_angle * (1 + self.allowance),
            self._steepest(self.truth, sizes),
        )
        if angle <= limit:
            return item.right()
        best = with_easiest_distance(variant, sizes)
        why = Message(
            "followers.distance_off",
            value=distance,
            angle=round(angle, 1),
            allowed=variant.allowed_angle,
            best=best.centre_distance,
        )
        if any(
            self._is_near(distance, each.centre_distance)
            for each in (self.reference.least, *self._drawn_from([self.truth]))
        ):
            return item.check("correct", 1.0, why)
        # Too small an R0 is charged once, not again here.
        is_best_possible = angle <= self._steepest(self.truth, best) * (1 + self.allowance)
        if is_best_possible or any(self._steepest(w, sizes) <= limit for w in self.own):
            return item.follows()
        return item.check("wrong", 0.0, why)

    def offset(self, item: Item, offset: float) -> Check:
        expected = abs(self.reference.sizes.offset)
        if abs(abs(offset) - expected) <= max(1.0, self.allowance * expected):
            return item.right()
        return item.check(
            "wrong", 0.0, Message("followers.offset_off", value=offset, expected=expected)
        )

    def roller(self, item: Item, radius: float, curvature_radii: Sequence[float]) -> Check:
        """`curvature_radii` are the values of ρmin that the student may rightly have used."""
        faults = roller_faults(
            radius, self.truth["sizes"].prime_radius, max(curvature_radii), self.allowance
        )
        if faults:
            return item.check("wrong", 0.0, *faults)
        return _right_unless_odd(item, radius, radius < self.truth["sizes"].prime_radius / 50)

    def face(self, item: Item, width: float) -> Check:
        def is_enough(workings: Workings) -> bool:
            return bool(
                width >= workings.given(on_table=True)["least_face_width"] * (1 - self.allowance)
            )

        if is_enough(self.truth):
            return _right_unless_odd(item, width, width > 10 * self.truth["least_face_width"])
        if any(map(is_enough, self.own)):
            return item.follows()
        return item.check("wrong", 0.0, _narrow_face(width, self.truth))


def _right_unless_odd(item: Item, size: float, is_odd: bool) -> Check:
    """A one-sided condition passes a size that nobody would build."""
    doubt = Message("followers.odd_size", name=Message(f"followers.result.{item.id}"), value=size)
    return replace(item.right(), doubts=(doubt,) if is_odd else ())


def _narrow_face(width: float, workings: Workings) -> Message:
    return Message(
        "followers.face_narrow", value=width, least=round(workings["least_face_width"], 2)
    )


def roller_faults(
    radius: float, prime_radius: float, least_radius: float, allowance: float = 0.0
) -> list[Message]:
    limits = {
        "over_radius": ROLLER_TO_RADIUS * prime_radius,
        "over_curvature": ROLLER_TO_CURVATURE * least_radius,
    }
    faults = [
        Message(f"followers.roller_{key}", value=radius, limit=round(limit, 2))
        for key, limit in limits.items()
        if radius > limit * (1 + allowance) + 0.005
    ]
    return faults if radius > 0 else [Message("mark.not_positive")]


def breaches(solution: Solution) -> Iterator[Message]:
    """The conditions that a design breaks, with no allowance."""
    variant, radius = solution.variant, solution.sizes.prime_radius
    w = workings_of(variant).given(sizes=solution.sizes)
    if variant.follower == "flat":
        if w["rho_min"] < variant.least_curvature_radius - 0.005:
            yield Message(
                "followers.own.sharp",
                radius=radius,
                least=round(w["rho_min"], 2),
                allowed=variant.least_curvature_radius,
            )
        if solution.tip < w["least_face_width"] - 0.005:
            yield _narrow_face(solution.tip, w)
        return
    if w["theta_max"] > variant.allowed_angle + 0.01:
        yield Message(
            "followers.own.steep",
            radius=radius,
            angle=round(w["theta_max"], 2),
            allowed=variant.allowed_angle,
        )
    yield from roller_faults(solution.tip, radius, w["rho_min"])


def on_the_rise(checks: Sequence[Check], *, is_allowed: bool) -> list[Check]:
    """Θmax over the rise follows from sizing on the rise alone, which a course may allow."""
    is_sized_so = any(check.diagnosis == "rise_only" for check in checks)

    def settled(check: Check) -> Check:
        item = Item(check.id, check.quantity, check.section, check.max_points)
        is_angle = check.id == "theta_max" and Message("slip.rise_alone") in check.messages
        if is_sized_so and (is_angle or (is_allowed and check.diagnosis == "rise_only")):
            return replace(item.right() if is_allowed else item.follows(), cells=check.cells)
        return check

    return list(map(settled, checks))
