"""A made-up student of the followers course, who shares no code with gradekit."""

import csv
import math

import numpy as np

from tests.students.cam import DATA, coefficients

with (DATA / "followers/variants.csv").open(encoding="utf-8") as stream:
    VARIANTS = {
        f"{row['scheme']}.{row['column']}": {
            key: float(value) for key, value in row.items() if value and key != "doubtful"
        }
        for row in csv.DictReader(stream)
    }
LAWS = {2: 7, 3: 4, 4: 2, 5: 7}


def shape(data, c, law=None):
    """K_A, K_V and K_S."""
    if law := law or LAWS.get(data["scheme"]):
        return coefficients(law, c)
    turn = 1 / (1 + data["acceleration_ratio"])
    early = c <= turn
    return (
        np.where(early, 2 / turn, -2 / (1 - turn)),
        np.where(early, 2 * c / turn, 2 * (1 - c) / (1 - turn)),
        np.where(early, c**2 / turn, 1 - (1 - c) ** 2 / (1 - turn)),
    )


def motion(data, steps, law=None):
    """φ, S, S′ and S″ over both strokes; a rocker's S is the roller's arc."""
    c, phase = np.linspace(0, 1, steps + 1), data["phase_deg"]
    stroke = data.get("stroke_mm") or data["arm_mm"] * math.radians(data["swing_deg"])
    k_a, k_v, k_s = (np.r_[k, k[::-1]] for k in shape(data, c, law))
    angle = np.r_[c * phase, phase + data["upper_dwell_deg"] + c * phase]
    sign, radians = np.repeat([1, -1], steps + 1), math.radians(phase)
    return angle, stroke * k_s, sign * stroke * k_v / radians, stroke * k_a / radians**2


def pressure_angles(data, s, ds, radius, distance=0.0):
    if "arm_mm" not in data:
        return np.degrees(
            np.arctan(
                (ds - data["offset_mm"]) / (s + math.sqrt(radius**2 - data["offset_mm"] ** 2))
            )
        )
    arm = data["arm_mm"]
    turn = math.acos((distance**2 + arm**2 - radius**2) / (2 * distance * arm)) + s / arm
    return np.degrees(np.arctan((arm - ds - distance * np.cos(turn)) / (distance * np.sin(turn))))


def best_distance(data, radius, law=None):
    """By trying them all. Returns the greatest angle too."""
    _, s, ds, _ = motion(data, 1200, law)
    arm = data.get("arm_mm")
    options = np.linspace(abs(arm - radius), arm + radius, 900)[1:-1] if arm else [0.0]
    return min((np.abs(pressure_angles(data, s, ds, radius, each)).max(), each) for each in options)


def least_curvature_radius(data, radius, distance, law=None):
    """From circles through neighbouring points of a fine pitch curve."""
    angle, s, _, d2s = motion(data, 2000, law)
    if data["scheme"] == 5:
        return (radius + s + d2s).min()
    if arm := data.get("arm_mm"):
        centre = distance - arm * np.exp(
            -1j * (math.acos((distance**2 + arm**2 - radius**2) / (2 * distance * arm)) + s / arm)
        )
    else:
        centre = 1j * (s + math.sqrt(radius**2 - data["offset_mm"] ** 2)) - data["offset_mm"]
    points = (centre * np.exp(1j * np.radians(angle))).reshape(2, -1)
    a, b, c = points[:, :-2], points[:, 1:-1], points[:, 2:]
    radii = abs(b - a) * abs(c - b) * abs(c - a) / (2 * ((b - a).conjugate() * (c - b)).imag)
    return min(radius, np.abs(radii).min() if data["scheme"] == 2 else radii[radii > 0].min())


def work(variant, radius, *, steps=8, by_angle=True, side=1, law=None, in_degrees=False):
    """A submission for a radius that the student has read off a drawing."""
    data = VARIANTS[variant]
    angle, s, ds, d2s = motion(data, steps, law)
    arm, distance = data.get("arm_mm"), 0.0
    if data["scheme"] != 5:
        distance = round(best_distance(data, radius, law)[1], 1)
    if in_degrees:
        ds, d2s = ds * math.pi / 180, d2s * (math.pi / 180) ** 2
    table = (
        {"gamma": np.degrees(s / arm), "dgamma": ds / arm, "d2gamma": d2s / arm}
        if arm and by_angle
        else {"S": s, "dS": ds, "d2S": d2s}
    )
    least = least_curvature_radius(data, radius, distance, law)
    values = {
        "R0": radius,
        "rho_min": round(least, 1),
        **({"center_distance": distance} if arm else {}),
    }
    if data["scheme"] == 5:
        values["face_width"] = math.ceil(2 * ds.max())
    else:
        table["theta"] = np.round(pressure_angles(data, s, side * ds, radius, distance))
        values |= {
            "theta_max": np.abs(table["theta"]).max(),
            "roller_radius": math.floor(min(0.4 * radius, 0.8 * least)),
        }
    columns = {
        key: np.round(column, 3 if "gamma" in key else 2).tolist()
        for key, column in {"phi": angle, **table}.items()
    }
    return {"course": "followers", "variant": variant, **values, **columns}
