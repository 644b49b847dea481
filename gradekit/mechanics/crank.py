"""One crank train. The crank angle is in degrees, R in m, ω in rad/s, and λ = R/L."""

import numpy as np

from gradekit.mechanics.arrays import Array


def travel(angle: Array, radius: float, rod_ratio: float) -> Array:
    """s = R·(1 + λ/4 − cos φ − (λ/4)·cos 2φ), in m from top centre.

    >>> travel(np.array([0.0, 180.0]), 0.1, 0.25).round(9).tolist()
    [0.0, 0.2]
    """
    turn = np.radians(angle)
    return np.asarray(
        radius * (1 + rod_ratio / 4 - np.cos(turn) - rod_ratio / 4 * np.cos(2 * turn))
    )


def velocity(angle: Array, radius: float, rod_ratio: float, omega: float) -> Array:
    """v = R·ω·(sin φ + (λ/2)·sin 2φ), in m/s."""
    turn = np.radians(angle)
    return np.asarray(radius * omega * (np.sin(turn) + rod_ratio / 2 * np.sin(2 * turn)))


def acceleration(angle: Array, radius: float, rod_ratio: float, omega: float) -> Array:
    """j = R·ω²·(cos φ + λ·cos 2φ), in m/s²."""
    turn = np.radians(angle)
    return np.asarray(radius * omega**2 * (np.cos(turn) + rod_ratio * np.cos(2 * turn)))


def rod_angle(angle: Array, rod_ratio: float) -> Array:
    """β in radians, from sin β = λ·sin φ."""
    return np.asarray(np.arcsin(rod_ratio * np.sin(np.radians(angle))))
