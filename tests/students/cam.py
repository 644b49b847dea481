"""A made-up student who works the cam course by the manual, sharing no code with gradekit."""

import csv
import math
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.polynomial import Polynomial

DATA = Path(__file__).parent.parent / "data"
with (DATA / "cam/variants.csv").open(encoding="utf-8") as stream:
    VARIANTS = {row["variant"]: row for row in csv.DictReader(stream)}

R40 = [1, 1.06, 1.12, 1.18, 1.25, 1.32, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2, 2.12, 2.24, 2.36, 2.5]
R40 += [2.65, 2.8, 3, 3.15, 3.35, 3.55, 3.75, 4, 4.25, 4.5, 4.75, 5, 5.3, 5.6, 6, 6.3, 6.7, 7.1]
R40 += [7.5, 8, 8.5, 9, 9.5]
RAMPS = {8: (0.25, 0.25), 9: (0.15, 0.35), 10: (0.2, 0.3), 11: (0.1, 0.4), 12: (0.05, 0.45)}
C = np.array([*range(21), *range(20, -1, -1), 0]) / 20
RETURNING = (np.arange(43) > 20) & (np.arange(43) < 42)


@dataclass(frozen=True)
class Habits:
    """How a student works. Everything but `slip` is allowed."""

    pi: float = math.pi
    decimals: int = 9
    rounds_as_they_go: bool = False
    velocity_sign: int = 1
    angle_sign: int = 1
    signs_k_v: bool = False
    offset_sign: int = 1
    offset_shift: float = 0.0
    offset_side: int = 1
    polar_side: int = 1
    unsigned_curvature: bool = False
    at_jumps: str = "before"
    spare_angle: float = 0.015
    roller_rank: int = -1
    slip: str = ""
    slipped_law: int = 0


def laws_of(variant):
    return [int(law) for law in VARIANTS[variant]["laws"].split()]


def acceleration_pieces(law):
    if law in RAMPS:
        a, b = RAMPS[law]
        top = 3 / (0.5 - 0.5 * a + (b - a) - 2 * a * (b - a) - (b - a) ** 2)
        corners = [(0, 0), (a, top), (b, top), (1 - b, -top), (1 - a, -top), (1, 0)]
        return [
            (x0, x1, Polynomial.fit([x0, x1], [y0, y1], 1).convert())
            for (x0, y0), (x1, y1) in pairwise(corners)
            if x1 > x0
        ]
    halves = {1: ([4], [-4]), 3: ([0, 24], [-24, 24])}
    if law in halves:
        return [(0, 0.5, Polynomial(halves[law][0])), (0.5, 1, Polynomial(halves[law][1]))]
    return [
        (
            0,
            1,
            Polynomial(
                {2: [6, -12], 13: [0, 60, -180, 120], 14: [0, 0, 420, -1680, 2100, -840]}[law]
            ),
        )
    ]


def coefficients(law, c, pi=math.pi, *, after_jump=False, drops_constant=False):
    """K_A, K_V and K_S. `drops_constant` loses the last constant of K_S."""
    x, kept = pi * c, not drops_constant
    if law == 4:
        return pi**2 / 2 * np.cos(x), pi / 2 * np.sin(x), (kept - np.cos(x)) / 2
    if law == 5:
        k = 2 * pi**2 / (4 + pi)
        return (
            k * (np.cos(x) + np.sin(2 * x)),
            k / pi * (np.sin(x) + (1 - np.cos(2 * x)) / 2),
            k / pi**2 * (kept - np.cos(x) + x / 2 - np.sin(2 * x) / 4),
        )
    if law == 6:
        return (
            pi**2 / 2 * (np.cos(x) - np.cos(2 * x)),
            pi / 2 * (np.sin(x) - np.sin(2 * x) / 2),
            (0.75 * kept - np.cos(x) + np.cos(2 * x) / 4) / 2,
        )
    if law == 7:
        return 2 * pi * np.sin(2 * x), 1 - np.cos(2 * x), c - np.sin(2 * x) / (2 * pi)
    result, speed, path = np.zeros((3, len(c))), 0.0, 0.0
    for start, end, k_a in acceleration_pieces(law):
        k_v = k_a.integ(k=speed, lbnd=start)
        k_s = k_v.integ(k=path, lbnd=start)
        rows = c >= start + (-1e-9 if after_jump or not start else 1e-9)
        result[:, rows] = (
            k_a(c[rows]),
            k_v(c[rows]),
            k_s(c[rows]) - (k_s(0) if drops_constant and end == 1 else 0),
        )
        speed, path = k_v(end), k_s(end)
    return tuple(result)


def curvature_radii(radius, angle, phi):
    """By the law of cosines and the triangle's area, as the manual has it."""
    radii = []
    for i in range(43):
        distinct = [j % 42 for j in range(i + 1, i + 42) if abs(phi[j % 42] - phi[i] % 360) > 1e-6]
        three = [(radius[j], angle[j]) for j in (distinct[-1], i, distinct[0])]
        pairs = list(zip(three, [*three[1:], three[0]], strict=True))
        sides = [math.sqrt(a * a + b * b - 2 * a * b * math.cos(v - u)) for (a, u), (b, v) in pairs]
        area = sum(a * b * math.sin(v - u) for (a, u), (b, v) in pairs) / 2
        radii.append(math.prod(sides) / (4 * area))
    return np.array(radii)


class LawWork:
    def __init__(self, variant, law, habits):
        self.data = {key: float(value) for key, value in VARIANTS[variant].items() if key != "laws"}
        self.law, self.habits, self.answers = law, habits, {}
        self.slip = habits.slip if habits.slipped_law == law else ""
        self.work_motion()
        self.work_sizes()
        self.work_profile()

    def put(self, key, value):
        """Write a result down, and return what later steps use."""
        written = np.round(value, self.habits.decimals)
        self.answers[key] = written
        return written if self.habits.rounds_as_they_go else value

    def work_motion(self):
        habits, data, slip = self.habits, self.data, self.slip
        law = self.law % 7 + 1 if slip == "other_law" else self.law
        k_a, k_v, k_s = coefficients(
            law,
            C,
            habits.pi,
            after_jump=habits.at_jumps == "after",
            drops_constant=slip == "missing_constant",
        )
        jumps = (C == 0) | (C == 1) | ((C == 0.5) & (law in (1, 3)))
        k_a = np.where((jumps & (habits.at_jumps == "zero")) | (np.arange(43) == 42), 0, k_a)
        k_a, k_v, k_s = self.put("K_A", k_a), self.put("K_V", k_v), self.put("K_S", k_s)
        if habits.signs_k_v:
            self.answers["K_V"] = np.where(RETURNING, -1, 1) * self.answers["K_V"]
        rise, fall, stroke = data["rise_deg"], data["return_deg"], data["stroke_mm"]
        turning = np.where(RETURNING, rise + data["upper_dwell_deg"] + (1 - C) * fall, C * rise)
        self.phi = self.put("phi", np.r_[turning[:-1], 360])
        phase = np.where(RETURNING & (slip != "return_uses_rise_angle"), fall, rise)
        phase = phase * (1 if slip == "degrees_for_radians" else habits.pi / 180)
        self.s = self.put("S", k_s * stroke)
        self.ds = self.put(
            "dS", np.where(RETURNING & (slip != "return_sign_lost"), -1, 1) * k_v * stroke / phase
        )
        self.answers["dS"] = habits.velocity_sign * self.answers["dS"]
        self.put("d2S", k_a * stroke / phase ** (1 if slip == "phase_not_squared" else 2))
        if slip == "rows_shifted":
            self.answers["d2S"] = np.r_[0, self.answers["d2S"][:-1]]
        if slip == "isolated_cells":
            self.answers["S"] = self.answers["S"] + 3.0 * np.isin(np.arange(43), (7, 30))

    def angles(self, radius):
        offset = 0 if self.slip == "offset_ignored" else self.offset
        height = radius if self.slip == "radius_for_root" else math.sqrt(radius**2 - offset**2)
        return np.arctan((self.ds - offset) / (self.s + height)) * 180 / self.habits.pi

    def work_sizes(self):
        habits, data, slip = self.habits, self.data, self.slip
        peak = coefficients(self.law, np.linspace(0, 1, 601))[1].max() * data["stroke_mm"]
        exact = (
            peak / math.radians(data["rise_deg"]) - peak / math.radians(data["return_deg"])
        ) / 2
        size = abs(math.ceil(abs(exact) - 1e-9) + habits.offset_shift)
        self.offset = math.copysign(size, exact) * habits.offset_side
        self.answers["e"] = habits.offset_sign * self.offset
        low, high = size + 1e-6, 1000.0
        # Someone whose S′ is 57 times too small takes the radius from the drawing.
        velocity, self.ds = (
            self.ds,
            self.ds * (180 / math.pi if slip == "degrees_for_radians" else 1),
        )
        for _ in range(30):
            middle = (low + high) / 2
            is_steep = (
                np.abs(self.angles(middle)).max()
                > data["allowed_pressure_angle_deg"] - habits.spare_angle
            )
            low, high = (middle, high) if is_steep else (low, middle)
        self.ds, self.radius = velocity, round(high, 2)
        self.answers["R0"] = self.radius
        theta = self.angles(
            math.ceil(0.85 * self.radius) if slip == "stale_radius" else self.radius
        )
        unit = math.pi / 180 if slip == "radians_for_degrees" else 1
        self.answers["theta"] = np.round(habits.angle_sign * theta * unit, habits.decimals)
        steepest = self.put("theta_max", np.abs(theta).max())
        self.put("efficiency", 1 - 0.3 * math.tan(steepest * habits.pi / 180))

    def work_profile(self):
        habits, start, offset = self.habits, self.radius, self.offset * self.habits.polar_side
        radius = self.put(
            "R", np.sqrt(self.s**2 + start**2 + 2 * self.s * math.sqrt(start**2 - offset**2))
        )
        psi = self.put(
            "psi",
            self.phi + (np.arcsin(offset / radius) - math.asin(offset / start)) * 180 / habits.pi,
        )
        rho = curvature_radii(radius, psi * habits.pi / 180, self.phi)
        rho = self.put("rho", np.abs(rho) if habits.unsigned_curvature else rho)
        self.put("rho_min", rho[rho > 0].min())

    @property
    def miss(self):
        targets = np.array([self.data["target_s6_mm"], self.data["target_s16_mm"]])
        scale = self.data["stroke_mm"] / 35 if self.data["variant"] in (6, 29) else 1
        return np.abs(self.s[[5, 15]] - targets * scale).max()

    @property
    def roller(self):
        limit = min(0.35 * self.radius, 0.7 * self.answers["rho_min"])
        sizes = [
            round(size * decade, 4)
            for decade in (0.1, 1, 10)
            for size in R40
            if size * decade <= limit
        ]
        return ([size for size in sizes if size >= 0.2 * self.radius] or sizes[-1:])[
            self.habits.roller_rank
        ]


def work(variant, **habits):
    """A whole submission in the answer format."""
    laws = {law: LawWork(variant, law, Habits(**habits)) for law in laws_of(variant)}
    chosen = min(laws.values(), key=lambda law: law.miss)
    profile = ("R", "psi", "rho", "rho_min")
    return {
        "variant": variant,
        "chosen_law": chosen.law,
        "roller_radius": chosen.roller,
        "law": {
            str(number): {
                key: (np.asarray(value) + 0.0).tolist()
                for key, value in law.answers.items()
                if law is chosen or key not in profile
            }
            for number, law in laws.items()
        },
    }


def random_habits(random):
    """One of the many right ways to do the work."""
    sign = (1, -1)
    return {
        "pi": random.choice((math.pi, 3.14)),
        "decimals": random.choice((2, 2, 3, 9)),
        "velocity_sign": random.choice(sign),
        "angle_sign": random.choice(sign),
        "signs_k_v": random.random() < 0.5,
        "offset_sign": random.choice(sign),
        "offset_shift": random.choice((0, 0, 1, -1, -0.5)),
        "offset_side": random.choice((1, 1, -1)),
        "polar_side": random.choice(sign),
        "unsigned_curvature": random.random() < 0.5,
        "at_jumps": random.choice(("before", "after", "zero")),
        "spare_angle": random.choice((0.015, random.uniform(0.02, 4.9))),
        "roller_rank": random.choice((0, -1)),
    }
