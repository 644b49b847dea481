"""Followers lowered onto a finished profile. They know nothing of how it was made."""

import numpy as np


def roller_height(profile, cam_angle, axis, roller):
    """Where a roller on the line x = axis comes to rest, with the cam turned clockwise."""
    points = profile * np.exp(-1j * np.radians(cam_angle))
    # The profile is a polygon: points are added along its sides near the follower.
    near = np.flatnonzero((np.abs(points.real - axis) < roller + 1) & (points.imag > 0))
    sides = np.roll(points, -1)[near] - points[near]
    dense = (points[near, None] + sides[:, None] * np.linspace(0, 1, 6)).ravel()
    dense = dense[np.abs(dense.real - axis) <= roller]
    return np.max(dense.imag + np.sqrt(roller**2 - (dense.real - axis) ** 2))
