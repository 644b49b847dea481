"""The marking of one law."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from gradekit.core.messages import Message
from gradekit.core.quantities import Quantity, Vocabulary
from gradekit.core.workings import Workings
from gradekit.courses.cam import decisions, slips
from gradekit.courses.cam.formulas import RASTER
from gradekit.courses.cam.rules import RULES, marking_workings
from gradekit.courses.cam.solution import Cam
from gradekit.courses.motion.rules import SCHOOL_PI
from gradekit.grading.checks import Item, disagreement
from gradekit.grading.entries import candidates
from gradekit.grading.formula_slips import Workbook
from gradekit.grading.lines import Line
from gradekit.grading.marker import SectionMarker
from gradekit.grading.marks import as_filler, mark_quantity, without_results
from gradekit.grading.results import Check
from gradekit.grading.section_answers import SectionAnswers
from gradekit.mechanics import translating
from gradekit.mechanics.arrays import Array
from gradekit.recognition.answers import Value
from gradekit.records import record

_MOST_OFFSETS, _MOST_RADII = 3, 12
LARGEST_CAM = 10
"""A radius over this many times the reference's is no cam to check further."""
_PROFILE = "cam.stage.profile"
_TUNED_TO = (
    None,
    "inverse_function_lost",
    "formula_differs",
    "unanchored_reference",
    "formula_not_filled",
    "offset_ignored",
    "radius_for_root",
    "return_sign_lost",
    "return_uses_rise_angle",
)
"""Slips in Θ itself, named or not, to which a student will have fitted R0."""


@record
class LawMarks:
    checks: tuple[Check, ...]
    own: decisions.OwnCam
    offset: float | None
    """As stated, signed by the side that the work shows."""
    prime_radius: float | None


@record
class LawTask:
    cam: Cam
    vocabulary: Vocabulary
    answers: SectionAnswers
    workbook: Workbook
    is_chosen: bool
    strict: bool
    is_foreign: bool = False
    """The numbers solve another variant."""
    paid_for: tuple[Message, ...] = ()
    """The mistyped data that an earlier law was charged for."""

    @property
    def workings(self) -> Workings:
        """On the student's own positions; e and R0 are still to be given."""
        raster, profile = self.answers.raster, self.answers.raster_of("rho", "psi", "R")
        w = marking_workings(self.cam.variant, self.cam.law, raster)
        return w if profile == raster else w.given(profile_raster=profile)

    def item(self, quantity: Quantity) -> Item:
        points = quantity.points if self.is_chosen or quantity.stage != _PROFILE else 0.0
        return Item(f"law.{self.cam.law}.{quantity.key}", quantity, self.cam.law, points)


def mark_law(task: LawTask) -> LawMarks:
    """Where e or R0 stands more than once, the pair that earns most counts."""

    def options(key: str, most: int) -> list[Value | None]:
        distinct = {value.number: value for value in candidates(task.answers.values, key)}
        latest: list[Value | None] = [*distinct.values()]
        return latest[::-1][:most] or [None]

    with np.errstate(all="ignore"):
        pairs = product(options("e", _MOST_OFFSETS), options("R0", _MOST_RADII))
        attempts = [_mark_with(task, offset, radius) for offset, radius in pairs]
    return max(attempts, key=lambda marks: sum(check.points for check in marks.checks))


def _mark_with(task: LawTask, offset: Value | None, radius: Value | None) -> LawMarks:
    cam, answers = task.cam, task.answers
    e, r0, is_sensible = _sizes(task, offset, radius)
    stated = task.workings.given(e=e, R0=r0)
    truth = stated.given(e=cam.offset, R0=cam.prime_radius) if task.is_foreign else stated
    marker = SectionMarker(
        truth,
        truth["phi"],
        task.workbook,
        follows_through=not task.is_foreign,
        paid_for=task.paid_for,
    )
    checks: dict[str, Check] = {}
    sizing_lines: list[Line] = []
    for quantity in task.vocabulary.quantities:
        earlier = marker.own_lines if quantity.key == "theta" else []
        if quantity.key in RULES and (
            check := mark_quantity(task.item(quantity), RULES[quantity.key], answers, marker)
        ):
            checks[quantity.key] = check
        if quantity.key == "theta":
            is_tuned = "theta" in checks and checks["theta"].diagnosis in _TUNED_TO
            is_tuned = is_tuned and checks["theta"].has_wrong_values
            sizing_lines = [*marker.own_lines, *earlier] if is_tuned else earlier
    sides = [marker.shown["side"]] if "side" in marker.shown else [1, -1]
    verdicts = {
        side: _judge_radius(task, radius, stated if is_sensible else None, sizing_lines, side)
        for side in sides
    }
    side = max(sides, key=lambda side: verdicts[side].points)
    checks["R0"] = verdicts[side]
    checks["e"] = _judge_offset(
        task, offset, sizing_lines, enlarges=side < 0 and bool(e and cam.offset)
    )
    ordered = [checks[q.key] for q in task.vocabulary.quantities if q.key in checks]
    if answers.is_filler:
        ordered, is_sensible = as_filler(ordered), False
    elif task.is_foreign:
        ordered = without_results(ordered)
    own = decisions.OwnCam(
        truth["R0"],
        _least_curvature_radii(marker, checks.get("rho_min"), answers) if task.is_chosen else (),
        _accepted_displacement(task, marker, checks),
        is_sensible and not task.is_foreign,
    )
    return LawMarks(
        tuple(ordered),
        own,
        side * math.copysign(offset.number, cam.first_sizing.exact_offset) if offset else None,
        radius.number if radius else None,
    )


def _judge_offset(
    task: LawTask, offset: Value | None, lines: list[Line], *, enlarges: bool
) -> Check:
    item = task.item(task.vocabulary["e"])
    if offset is None:
        return item.missing()
    check = decisions.judge_offset(
        item, offset.number, task.cam, (line.under({}) for line in lines)
    )
    if enlarges:
        remark = (*check.messages, Message("slip.offset_side"))
        check = replace(check, diagnosis="offset_side", messages=remark)
    return _from_cell(task, check, offset)


def _judge_radius(
    task: LawTask, radius: Value | None, stated: Workings | None, lines: list[Line], side: int
) -> Check:
    item = task.item(task.vocabulary["R0"])
    if radius is None:
        return item.missing()
    if stated is None:
        check = item.check("wrong", 0.0, Message("cam.radius_absurd", value=radius.number))
        return _from_cell(task, check, radius)
    ways = ({"side": side}, {"side": side, "pi": SCHOOL_PI})
    # The condition holds on the manual's positions, or on the student's own.
    tables = dict.fromkeys([RASTER, task.answers.raster])
    true = (stated.given(**way, raster=each)["theta_max"] for each in tables for way in ways)
    own = (line.under(way)["theta_max"] for line in lines for way in ways)
    check = decisions.judge_radius(item, radius.number, task.cam, true, own, strict=task.strict)
    return _from_cell(task, check, radius)


def _from_cell(task: LawTask, check: Check, value: Value) -> Check:
    doubts = disagreement(check.quantity, value, candidates(task.answers.values, value.key))
    return replace(check, cells=(value.cell,), doubts=doubts)


def _sizes(task: LawTask, offset: Value | None, radius: Value | None) -> tuple[float, float, bool]:
    """e on the side that eases the cam, R0, and whether the stated ones make a cam at all.

    A size that is not stated is worked back from the columns, so that they lose nothing by it.
    """
    cam = task.cam
    e = abs(offset.number) if offset else None
    r0 = radius.number if radius else None
    is_sensible = r0 is None or (e or 0.0) < r0 < LARGEST_CAM * cam.prime_radius
    if not is_sensible:
        r0 = None
    if e is not None and e >= (r0 or cam.prime_radius):
        e = None
    if e is None or r0 is None:
        shown_e, shown_r0 = _sizes_shown(task, e)
        e = shown_e if e is None else e
        r0 = r0 or shown_r0
    if e >= r0:
        return cam.offset, cam.prime_radius, False
    return math.copysign(e, cam.first_sizing.exact_offset), r0, is_sensible


def _sizes_shown(task: LawTask, offset: float | None) -> tuple[float, float]:
    cam, angles = task.cam, task.answers.column("theta")
    given, w = ~np.isnan(angles), task.workings
    for sign in (1, -1) if given.sum() > 4 else ():
        moving = w["S"][given], w["dS"][given]
        e, r0 = translating.sizes_behind(sign * angles[given], *moving)
        if np.allclose(translating.pressure_angle(*moving, r0, e), sign * angles[given], atol=0.1):
            return abs(e), r0
    e = abs(cam.offset) if offset is None else offset
    return e, slips.fit_radius(
        w.given(e=e, R0=cam.prime_radius), "R", task.answers.column("R")
    ) or cam.prime_radius


def _accepted_displacement(
    task: LawTask, marker: SectionMarker, checks: Mapping[str, Check]
) -> Array:
    """The S by which the student will have compared the laws."""
    own = ("other_law", "missing_constant", "wrong_datum")
    has_own_motion = task.paid_for or any(check.diagnosis in own for check in checks.values())
    worked: Array = (marker.explained if has_own_motion else marker.truth).under({})["S"]
    if "S" in checks and not checks["S"].has_wrong_values:
        typed = task.answers.column("S")
        worked = np.where(np.isnan(typed), worked, typed)
    # The target points may lie between the student's rows.
    departure = worked - marker.truth.under({})["S"]
    return np.asarray(task.cam.column("S") + np.interp(RASTER, task.answers.raster, departure))


def _least_curvature_radii(
    marker: SectionMarker, check: Check | None, answers: SectionAnswers
) -> list[float]:
    """The true ρmin, and the student's own if it was accepted."""
    shown = {key: value for key, value in marker.shown.items() if key != "least_by_size"}
    lines = (
        [marker.truth]
        if check is not None and check.status == "correct"
        else [marker.truth, marker.explained]
    )
    radii = [line.under(shown)["rho_min"] for line in lines]
    if check is not None and check.status in ("correct", "follow_through"):
        radii += [value.number for value in candidates(answers.values, "rho_min")[-1:]]
    return [radius for radius in radii if radius > 0]
