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


def face_height(profile, cam_angle):
    return np.max((profile * np.exp(-1j * np.radians(cam_angle))).imag)


def arm_angle(profile, cam_angle, arm, distance, roller, *, is_outer=False):
    """Where an arm pivoted at (distance, 0) comes to rest, in radians from the line of centres.

    Each point of the profile bars the roller from an arc; the arm stops at the end of the last.
    """
    points = distance - profile * np.exp(-1j * np.radians(cam_angle))
    reach, bearing = np.abs(points), -np.angle(points)
    near = (np.abs(reach - arm) < roller) & (bearing > 0)
    half = np.arccos(
        np.clip((reach[near] ** 2 + arm**2 - roller**2) / (2 * arm * reach[near]), -1, 1)
    )
    return np.min(bearing[near] - half) if is_outer else np.max(bearing[near] + half)
