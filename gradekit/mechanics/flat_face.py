"""Geometry of a disc cam that turns clockwise under a flat face moving along +y, in mm."""

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.curves import Points
from gradekit.mechanics.motion import Motion
from gradekit.mechanics.roller import on_cam


def curvature_radius(motion: Motion, prime_radius: float) -> Array:
    """ρ = R0 + S + S″."""
    return prime_radius + motion.displacement + motion.acceleration


def least_prime_radius(motion: Motion, least_curvature_radius: float) -> float:
    """R0 = ρmin − min(S + S″)."""
    return least_curvature_radius - float(curvature_radius(motion, 0).min())


def least_face_width(motion: Motion) -> float:
    """2·max|S′|, since the face touches the cam S′ from its axis."""
    return 2 * float(np.abs(motion.velocity).max())


def profile(motion: Motion, prime_radius: float) -> Points:
    """The envelope of the face."""
    contact = np.asarray(1j * (prime_radius + motion.displacement) - motion.velocity, dtype=complex)
    return on_cam(contact, motion.angle)
