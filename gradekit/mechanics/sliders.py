"""Three sliders on perpendicular axes, each joined to the platform P by a rod of length R.

The last axis of every array is (x, y, z) or (1, 2, 3). Any consistent units will do. What is out
of reach is NaN.
"""

import itertools

import numpy as np

from gradekit.mechanics.arrays import Array


def _root(square: Array) -> Array:
    return np.asarray(np.sqrt(np.where(square > 0, square, np.nan)))


def _of_others(values: Array) -> Array:
    """For each axis, the sum over the other two."""
    return np.asarray(values.sum(axis=-1, keepdims=True) - values)


def spans(point: Array, rod: float) -> Array:
    """d1 = √(R² − y² − z²), a rod's length along its slider's axis. The slider is at q = P − d.

    >>> spans(np.array([0.0, 3.0, 0.0]), 5).tolist()
    [4.0, 5.0, 4.0]
    """
    return _root(rod**2 - _of_others(point**2))


def jacobian(point: Array, span: Array) -> Array:
    """J of q̇ = J·Ṗ. Its first row is (1, y/d1, z/d1).

    >>> jacobian(np.array([0.0, 3.0, 0.0]), np.array([4.0, 5.0, 4.0])).tolist()
    [[1.0, 0.75, 0.0], [0.0, 1.0, 0.0], [0.0, 0.75, 1.0]]
    """
    return np.where(np.eye(3, dtype=bool), 1.0, point[..., None, :] / span[..., :, None])


def times(matrix: Array, vector: Array) -> Array:
    """Each row's matrix times that row's vector."""
    return np.asarray((matrix * vector[..., None, :]).sum(axis=-1))


def _cofactors(matrix: Array) -> Array:
    return np.asarray(np.cross(np.roll(matrix, -1, axis=-2), np.roll(matrix, -2, axis=-2)))


def determinant(matrix: Array) -> Array:
    """By cofactors, since numpy's own warns of NaN."""
    return np.asarray((matrix * _cofactors(matrix))[..., 0, :].sum(axis=-1))


def inverse_transposed(matrix: Array) -> Array:
    """J⁻ᵀ, which turns a force at the platform into the drives' forces."""
    return np.asarray(_cofactors(matrix) / determinant(matrix)[..., None, None])


def velocity_terms(span: Array, velocity: Array, speeds: Array) -> Array:
    """What q̈ has beside J·P̈: ((ẋ − q̇1)² + ẏ² + ż²)/d1 for the first slider."""
    return np.asarray(((velocity - speeds) ** 2 + _of_others(velocity**2)) / span)


def drive_forces(mass: float, transfer: Array, platform: Array, sliders: Array) -> Array:
    """F = (m/6)·(2q̈ + P̈ + J⁻ᵀ(6P̈ + q̈)), for three uniform rods of mass m and nothing else.

    `transfer` is J⁻ᵀ, and the last two are the accelerations P̈ and q̈. At P = 0 a drive moves
    10/6 of a rod's mass:

    >>> drive_forces(6, np.eye(3), np.array([1.0, 0, 0]), np.array([1.0, 0, 0])).tolist()
    [10.0, 0.0, 0.0]
    """
    return mass / 6 * (2 * sliders + platform + times(transfer, 6 * platform + sliders))


def platform_at(sliders: Array, rod: float) -> Array:
    """P_i = q_i/2 + s/(2q_i), with s the smaller root of s²·Σ1/(4q²) + s/2 + Σq²/4 − R² = 0.

    >>> platform_at(np.array([-4.0, -2.0, -4.0]), 5).round(9).tolist()
    [0.0, 3.0, 0.0]
    """
    q = np.where(sliders == 0, np.nan, sliders)
    first = (1 / (4 * q**2)).sum(axis=-1, keepdims=True)
    last = (q**2 / 4).sum(axis=-1, keepdims=True) - rod**2
    s = (-0.5 - _root(0.25 - 4 * first * last)) / (2 * first)
    return np.asarray(q / 2 + s / (2 * q))


def determinant_at(sliders: Array, rod: float) -> Array:
    """det J with the sliders at these places. Zero is a singular position."""
    point = platform_at(sliders, rod)
    return determinant(jacobian(point, point - sliders))


def cube(start: float, travel: float, count: int) -> Array:
    """The sliders' places on an even grid with so many points to an edge; 2 gives the corners."""
    return np.array(list(itertools.product(np.linspace(start, start + travel, count), repeat=3)))


def simpson_weights(count: int) -> Array:
    """Of the points of `cube`, for an odd count. They add up to 216 for three points to an edge."""
    edge = np.array([1.0, *([4, 2] * (count // 2))[:-1], 1])
    return np.asarray(np.einsum("i,j,k", edge, edge, edge).ravel())


def workspace_volume(start: float, travel: float, rod: float, count: int = 3) -> float:
    """∫ dq/det J over the sliders' cube, by Simpson's rule.

    >>> round(workspace_volume(-376, 120, 440) / 1e6, 3)
    2.004
    """
    weights, determinants = simpson_weights(count), determinant_at(cube(start, travel, count), rod)
    return float(travel**3 * (weights / determinants).sum() / weights.sum())
