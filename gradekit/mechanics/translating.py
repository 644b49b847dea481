"""Geometry of a disc cam with a translating roller follower.

Lengths are in mm and angles in degrees. The offset e is positive on the side that eases the rise.
Plane points are complex numbers about the cam's centre, for a cam that turns clockwise under a
follower that moves along +y: the follower's axis is then the line x = −e.
"""

import math

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.motion import Motion
from gradekit.mechanics.roller import RollerPath


def base_height(prime_radius: float, offset: float) -> float:
    """S0 = √(R0² − e²), the roller's lowest height over the cam's centre.

    >>> base_height(5, 3)
    4.0
    """
    return math.sqrt(max(prime_radius**2 - offset**2, 0.0))


def pressure_angle(
    displacement: Array, velocity: Array, prime_radius: float, offset: float, pi: float = math.pi
) -> Array:
    """Θ = atan((S′ − e)/(S + S0)).

    >>> pressure_angle(np.array([4.0]), np.array([10.18592]), 15.5, -1).round(2).tolist()
    [29.88]
    """
    height = displacement + base_height(prime_radius, offset)
    angle: Array = np.arctan2(velocity - offset, height) * 180 / pi
    return angle


def efficiency(angle: float, friction: float, pi: float = math.pi) -> float:
    """η = 1 − f·tan Θ, for a follower with no overhang.

    >>> round(efficiency(29.88, 0.3), 4)
    0.8276
    """
    return 1 - friction * math.tan(angle * pi / 180)


def pitch_radius(displacement: Array, prime_radius: float, offset: float) -> Array:
    """R = √(S² + R0² + 2·S·S0), the distance from the cam's centre to the roller's."""
    return np.hypot(displacement + base_height(prime_radius, offset), offset)


def polar_angle(
    angle: Array, radius: Array, prime_radius: float, offset: float, pi: float = math.pi
) -> Array:
    """ψ = φ + asin(e/R) − asin(e/R0), laid off against the cam's rotation."""
    turn: Array = np.arcsin(offset / radius) - np.arcsin(offset / prime_radius)
    return angle + turn * 180 / pi


def path(motion: Motion, prime_radius: float, offset: float) -> RollerPath:
    up = np.full(len(motion.angle), 1j)
    height = motion.displacement + base_height(prime_radius, offset)
    return RollerPath(
        motion.angle, up * height - offset, up * motion.velocity, up * motion.acceleration, up
    )


def limiting_lines_crossing(
    rise_peak: float, return_peak: float, peak_displacement: float, allowed_angle: float
) -> tuple[float, float]:
    """e = (v1 − v3)/2 and S0 = (v1 + v3)/(2·tan Θa) − S*, from the peak |S′| of both strokes.

    >>> [round(x, 3) for x in limiting_lines_crossing(10.18592, 10.18592, 4, 30)]
    [0.0, 13.643]
    """
    reach = (rise_peak + return_peak) / (2 * math.tan(math.radians(allowed_angle)))
    return (rise_peak - return_peak) / 2, reach - peak_displacement


def least_prime_radius(motion: Motion, offset: float, allowed_angle: float) -> float:
    """The least R0 that keeps |Θ| within the limit at every point of the motion."""
    slope = math.tan(math.radians(allowed_angle))
    height = np.max(np.abs(motion.velocity - offset) / slope - motion.displacement)
    return math.hypot(height, offset)


def _reaches(motion: Motion, allowed_angle: float) -> tuple[float, float]:
    """How far from the axis each stroke's limiting line crosses the level S = 0."""
    lift = motion.displacement * math.tan(math.radians(allowed_angle))
    return float(np.max(motion.velocity - lift)), float(np.max(-motion.velocity - lift))


def balanced_offset(motion: Motion, allowed_angle: float) -> float:
    """The e with which both strokes reach the allowed angle at one R0."""
    right, left = _reaches(motion, allowed_angle)
    return (right - left) / 2


def smallest_cam(motion: Motion, allowed_angle: float) -> tuple[float, float]:
    """The offset that allows the least R0, and that R0.

    Each stroke confines the cam's centre to a half-plane. The nearest point of the wedge they
    leave is its apex, or the foot of the perpendicular on one of its sides.
    """
    right, left = _reaches(motion, allowed_angle)
    foot = math.cos(math.radians(allowed_angle)) ** 2
    offsets = (balanced_offset(motion, allowed_angle), right * foot, -left * foot)
    radius, offset = min((least_prime_radius(motion, e, allowed_angle), e) for e in offsets)
    return offset, radius


def sizes_behind(angles: Array, displacement: Array, velocity: Array) -> tuple[float, float]:
    """The e and R0 that best explain these pressure angles: S′ − S·tan Θ = e + S0·tan Θ."""
    slope = np.tan(np.radians(angles))
    offset, height = _straight_line(slope, velocity - displacement * slope)
    return offset, math.hypot(height, offset)


def _straight_line(x: Array, y: Array) -> tuple[float, float]:
    """The intercept and the slope of least squares."""
    mean_x, mean_y = x.sum() / len(x), y.sum() / len(y)
    centred = x - mean_x
    slope = float(centred @ y / (centred @ centred or math.inf))
    return float(mean_y - slope * mean_x), slope


def sizes_behind_radii(radii: Array, displacement: Array) -> tuple[float, float]:
    """The |e| and R0 that best explain these pitch radii: R² − S² = 2·S·S0 + R0².

    >>> [round(x, 6) for x in sizes_behind_radii(np.array([5, 9.48683298]), np.array([0, 5.0]))]
    [3.0, 5.0]
    """
    square, height = _straight_line(2 * displacement, radii**2 - displacement**2)
    return math.sqrt(max(square - height**2, 0.0)), math.sqrt(max(square, 0.0))
