"""The spherical part of a parallel mechanism: its drives' angles from Euler's. All in degrees."""

import math


def drive_angles(psi: float, theta: float, phi: float) -> tuple[float, float, float]:
    """α, ξ and ε, each between −90° and 90°.

    tan α = cos ψ·tan θ; tan ξ = sin ψ·tan θ;
    tan ε = (sin ψ cos φ + cos ψ sin φ cos θ)/(sin ψ sin φ cos θ − cos ψ cos φ).

    >>> [round(angle, 2) for angle in drive_angles(30, 20, 15)]
    [17.5, 10.31, -44.13]
    """
    turns = [math.radians(angle) for angle in (psi, theta, phi)]
    sin_psi, sin_theta, sin_phi = map(math.sin, turns)
    cos_psi, cos_theta, cos_phi = map(math.cos, turns)
    return (
        _arctangent(cos_psi * sin_theta, cos_theta),
        _arctangent(sin_psi * sin_theta, cos_theta),
        _arctangent(
            sin_psi * cos_phi + cos_psi * sin_phi * cos_theta,
            sin_psi * sin_phi * cos_theta - cos_psi * cos_phi,
        ),
    )


def _arctangent(upper: float, lower: float) -> float:
    return math.degrees(math.atan2(upper if lower >= 0 else -upper, abs(lower)))
