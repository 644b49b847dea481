"""Geometry of a disc cam with a rocking roller follower.

A motion's S is the roller's arc l·γ in mm. The pivot is at (L, 0) from the cam's centre, and on
the rise the arm turns the same way as the cam, clockwise.
"""

import math

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.motion import Motion
from gradekit.mechanics.roller import RollerPath
from gradekit.mechanics.search import least_of
from gradekit.records import record


@record
class Rocker:
    """l, L and R0 in mm."""

    arm: float
    centre_distance: float
    prime_radius: float

    @property
    def start_angle(self) -> float:
        """γ0 in radians, from R0² = L² + l² − 2·L·l·cos γ0; NaN if the three make no triangle.

        >>> round(math.degrees(Rocker(4, 5, 3).start_angle), 2)
        36.87
        """
        cosine = (self.centre_distance**2 + self.arm**2 - self.prime_radius**2) / (
            2 * self.centre_distance * self.arm
        )
        return math.acos(cosine) if abs(cosine) < 1 else math.nan

    def pressure_angle(self, motion: Motion) -> Array:
        """tan Θ = (l·(1 − γ′) − L·cos(γ0 + γ))/(L·sin(γ0 + γ)), in degrees."""
        turn = self.start_angle + motion.displacement / self.arm
        slide = self.arm - motion.velocity - self.centre_distance * np.cos(turn)
        angle: Array = np.degrees(np.arctan2(slide, self.centre_distance * np.sin(turn)))
        return angle

    def path(self, motion: Motion) -> RollerPath:
        inwards = np.asarray(
            np.exp(-1j * (self.start_angle + motion.displacement / self.arm)), dtype=complex
        )
        return RollerPath(
            motion.angle,
            self.centre_distance - self.arm * inwards,
            1j * inwards * motion.velocity,
            inwards * (1j * motion.acceleration + motion.velocity**2 / self.arm),
            1j * inwards,
        )


def smallest_rocker(motion: Motion, arm: float, allowed_angle: float) -> Rocker | None:
    """The L and the least R0 that keep |Θ| within the limit in degrees, if any do.

    Each position confines the cam's centre to two half-planes. The region that they leave is
    convex, so the distance to it from the roller's lowest point has one minimum over the bearing.
    """
    limit, swing = math.radians(allowed_angle), motion.displacement / arm
    # The pivot is the origin here, and the arm starts along +x.
    normals = np.concatenate(
        [-1j * np.exp(1j * swing) * np.exp(1j * side * (math.pi / 2 - limit)) for side in (1, -1)]
    )
    marks = np.tile((arm - motion.velocity) * np.exp(1j * swing), 2)
    clearances = ((marks - arm) * normals.conjugate()).real

    def distance(bearings: Array) -> Array:
        gain = np.outer(np.cos(bearings), normals.real) + np.outer(np.sin(bearings), normals.imag)
        with np.errstate(divide="ignore", invalid="ignore"):
            reach = clearances / gain
        near, far = (
            np.where(gain > 0, reach, 0).max(axis=1),
            np.where(gain < 0, reach, np.inf).min(axis=1),
        )
        return np.where(near <= far, near, np.inf)

    bearing, radius = least_of(distance, -math.pi, 0)
    if not math.isfinite(radius):
        return None
    return Rocker(arm, abs(arm + radius * complex(math.cos(bearing), math.sin(bearing))), radius)


def easiest_distance(motion: Motion, arm: float, prime_radius: float) -> float:
    """The L that makes the greatest |Θ| least for this R0."""

    def steepest(distances: Array) -> Array:
        return np.array(
            [
                np.abs(Rocker(arm, each, prime_radius).pressure_angle(motion)).max()
                for each in distances
            ]
        )

    return least_of(steepest, abs(arm - prime_radius), arm + prime_radius)[0]


def rocker_behind(angles: Array, motion: Motion, arm: float) -> Rocker:
    """The rocker that best explains these pressure angles in degrees.

    Their equation is linear in L·cos γ0 and L·sin γ0.
    """
    slope, swing = np.tan(np.radians(angles)), motion.displacement / arm
    cosine, sine = np.cos(swing), np.sin(swing)
    system = np.column_stack([slope * sine + cosine, slope * cosine - sine])
    along, across = np.linalg.lstsq(system, arm - motion.velocity)[0]
    return Rocker(arm, math.hypot(along, across), math.hypot(along - arm, across))
