"""The marking of a submission."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Vocabulary
from gradekit.core.workings import Workings
from gradekit.courses.followers import geometry
from gradekit.courses.followers.decisions import Judge, on_the_rise
from gradekit.courses.followers.formulas import ANGLE_KEYS, PATH_KEYS, phases_of, workings_of
from gradekit.courses.followers.geometry import Sizes
from gradekit.courses.followers.rules import rules_for
from gradekit.courses.followers.solution import Solution, solve, with_easiest_distance
from gradekit.courses.followers.subject import subject_of
from gradekit.courses.followers.variants import Variant
from gradekit.courses.motion.conventions import by_convention
from gradekit.courses.motion.recognition import SAME, motion_fit
from gradekit.grading.checks import Item, best_of
from gradekit.grading.entries import candidates
from gradekit.grading.formula_slips import Workbook
from gradekit.grading.marker import SectionMarker
from gradekit.grading.marks import mark_quantity, whole_marking
from gradekit.grading.results import Check, Marking
from gradekit.grading.section_answers import SectionAnswers
from gradekit.mechanics.laws import LAW_NUMBERS
from gradekit.recognition.answers import Block, Submission
from gradekit.recognition.work import Work
from gradekit.records import record

_LARGEST_CAM = 5
_POLAR, _CARTESIAN = ("R", "psi"), ("x", "y")
_ROCKER_ANGLE = "tg Θ = (l·(1 − γ′) − L·cos(γ0 + γ))/(L·sin(γ0 + γ))"
_DRAWN = 0.01
"""Of a column's greatest value: how closely a motion table must fit to be some variant's."""


@record
class FollowerMarks:
    marking: Marking
    reference: Solution
    """For the law that the work follows, where the course only assumes one."""
    stated: Mapping[str, float]
    """The sizes that the marks went by."""


def mark(
    work: Work,
    variant: Variant,
    vocabulary: Vocabulary,
    variants: Iterable[Variant],
    rules: Mapping[str, Any],
) -> FollowerMarks:
    submission, answers = _read(work, variant, vocabulary)

    def fit(other: Variant) -> float:
        keys = (*ANGLE_KEYS, *PATH_KEYS) if other.follower == "rocker" else PATH_KEYS
        if not any(key in answers.entries for key in keys):
            return 0.0
        return motion_fit(answers, workings_of(other, answers.raster), ("phi", *keys), _DRAWN)

    doubts, solves = [], None
    if any(key in answers.entries for key in (*PATH_KEYS, *ANGLE_KEYS)) and fit(variant) < SAME:
        laws = [replace(variant, law=law) for law in LAW_NUMBERS if variant.is_law_assumed]
        if laws and fit(own := max(laws, key=fit)) >= SAME:
            doubts.append(Message("followers.own_law", law=own.law, assumed=variant.law))
            variant = own
            submission, answers = _read(work, variant, vocabulary)
        else:
            solves = next((other.name for other in variants if fit(other) >= SAME), None)
    task = _Task(
        solve(variant),
        vocabulary,
        answers,
        Workbook(submission),
        rules["allowance"],
        is_foreign=solves is not None,
    )
    with np.errstate(all="ignore"):
        checks = on_the_rise(task.checks(), is_allowed=rules["rise_alone"])
    stated = {
        c.id: value.number
        for c in checks
        for value in answers.values
        if value.cell in c.cells[:1] and value.key == c.id
    }
    return FollowerMarks(
        whole_marking(checks, answers, submission, doubts, solves), task.reference, stated
    )


def _read(
    work: Work, variant: Variant, vocabulary: Vocabulary
) -> tuple[Submission, SectionAnswers]:
    subject = subject_of(variant, vocabulary)
    submission = work.answers(subject)
    block = submission.blocks.get(None, Block())
    columns = by_convention(block, phases_of(variant))
    return submission, SectionAnswers(vocabulary, subject.track, block.values, columns)


@record
class _Task:
    reference: Solution
    vocabulary: Vocabulary
    answers: SectionAnswers
    workbook: Workbook
    allowance: float
    is_foreign: bool

    def item(self, key: str) -> Item:
        quantity = self.vocabulary[key]
        if key == "theta" and self.reference.variant.follower == "rocker":
            quantity = replace(quantity, formula=_ROCKER_ANGLE)
        # The manual asks of a flat face only that the profile be convex.
        if key == "rho_min" and self.reference.variant.follower == "flat":
            quantity = replace(quantity, is_optional=True)
        return Item(key, quantity, None, quantity.points)

    @property
    def motion_keys(self) -> tuple[str, ...]:
        """A rocker's columns count in whichever form the student gave them."""
        if self.reference.variant.follower != "rocker":
            return PATH_KEYS

        def merit(key: str) -> tuple[int, int]:
            columns = [column for column in self.answers.columns if column.key == key]
            right = (len(column.numbers) for column in columns if "numbers" in column.evidence)
            return sum(right), len(columns)

        return tuple(max(pair, key=merit) for pair in zip(ANGLE_KEYS, PATH_KEYS, strict=True))

    def sizes(self) -> tuple[Sizes, bool]:
        """The student's, completed from the reference; and whether the stated ones make a cam."""
        variant, sizes = self.reference.variant, self.reference.sizes
        stated = {
            key: values[-1].number
            for key in ("R0", "center_distance", "e")
            if (values := candidates(self.answers.values, key))
        }
        own = replace(sizes, prime_radius=stated.get("R0", sizes.prime_radius))
        if (
            self.is_foreign
            or not 1 / _LARGEST_CAM < own.prime_radius / sizes.prime_radius < _LARGEST_CAM
        ):
            return sizes, False
        if variant.offset is None and "e" in stated:
            own = replace(own, offset=float(np.copysign(stated["e"], sizes.offset)))
        own = replace(own, centre_distance=stated.get("center_distance", 0.0))
        if variant.follower == "rocker" and not geometry.is_buildable(variant, own):
            own = (
                sizes
                if own.prime_radius == sizes.prime_radius
                else with_easiest_distance(variant, own)
            )
        return (own, True) if geometry.is_buildable(variant, own) else (sizes, False)

    def checks(self) -> list[Check]:
        variant, (sizes, is_sensible) = self.reference.variant, self.sizes()
        rollers = candidates(self.answers.values, "roller_radius")
        truth = workings_of(variant, self.answers.raster).given(
            sizes=sizes,
            motion_keys=self.motion_keys,
            roller_radius=rollers[-1].number if rollers else self.reference.tip,
            profile_raster=self.answers.raster_of("rho", *_POLAR, *_CARTESIAN)
            if "rho" in self.answers.entries
            else self.answers.raster,
        )
        marker = SectionMarker(
            truth, truth["phi"], self.workbook, follows_through=not self.is_foreign
        )
        checks = self._computed(marker, ("phi", *self.motion_keys))
        is_wrong = any(check.has_wrong_values for check in checks)
        own = [line.under({}) for line in marker.own_lines] if is_wrong else []
        checks += self._computed(
            marker,
            ("rho", "rho_min")
            if variant.follower == "flat"
            else ("theta", "theta_max", "rho", "rho_min"),
        )
        checks += self._profile(marker)
        judge = Judge(self.reference, truth.given(**marker.shown), own, self.allowance)
        radii = self._curvature_radii(judge.truth, checks)

        def roller(item: Item, radius: float) -> Check:
            return (
                judge.roller(item, radius, radii)
                if is_sensible
                else item.check("wrong", 0.0, Message("mark.no_cam"))
            )

        judges: dict[str, Callable[[Item, float], Check]] = {
            "R0": judge.radius,
            "center_distance": judge.distance,
            "roller_radius": roller,
            "face_width": judge.face,
            **({"e": judge.offset} if variant.offset is None else {}),
        }
        return checks + [
            self._decided(key, judges[key]) for key in self.reference.values if key in judges
        ]

    def _computed(self, marker: SectionMarker, keys: Iterable[str]) -> list[Check]:
        rules = rules_for(self.reference.variant.follower)
        return [
            check
            for key in keys
            if (check := mark_quantity(self.item(key), rules[key], self.answers, marker))
        ]

    def _profile(self, marker: SectionMarker) -> list[Check]:
        """Either pair of coordinates gives the profile, so the other is not missed."""
        checks = self._computed(marker, (*_POLAR, *_CARTESIAN))
        given = [check for check in checks if check.status != "missing"]
        is_polar = given and all(check.id in _POLAR for check in given)
        wanted = _POLAR if is_polar else _CARTESIAN
        return [check for check in checks if check in given or check.id in wanted]

    def _decided(self, key: str, judge: Callable[[Item, float], Check]) -> Check:
        item = self.item(key)
        return best_of(
            item, candidates(self.answers.values, key), lambda value: judge(item, value.number)
        )

    def _curvature_radii(self, truth: Workings, checks: Sequence[Check]) -> list[float]:
        is_accepted = any(
            check.id == "rho_min" and check.status in ("correct", "follow_through")
            for check in checks
        )
        stated = candidates(self.answers.values, "rho_min")[-1:] if is_accepted else []
        return [truth["rho_min"], *(value.number for value in stated)]
