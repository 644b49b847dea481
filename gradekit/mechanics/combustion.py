"""The working cycle of a diesel by Wiebe's method.

Angles are crank degrees, with the firing top centre at 360. Pressures are in MPa, volumes in
m³/kg, temperatures in K, heat and work in MJ/kg.
"""

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.records import entity, record

STEP = 5.0
PASSES = 4
"""Of each step's iteration on its mean temperature; a fifth would change T by under 0.001 K."""


def specific_volume(
    angle: Array, start: float, compression_ratio: float, rod_ratio: float
) -> Array:
    """v = (va/ε)·(1 + (ε − 1)·σ/2), with σ = 1 + 1/λ − cos φ − √(1 − λ²·sin²φ)/λ.

    >>> specific_volume(np.array([180.0, 360.0]), 0.8, 16, 0.27).round(6).tolist()
    [0.8, 0.05]
    """
    turn = np.radians(angle)
    travel = (
        1 + 1 / rod_ratio - np.cos(turn) - np.sqrt(1 - (rod_ratio * np.sin(turn)) ** 2) / rod_ratio
    )
    return np.asarray(start / compression_ratio * (1 + (compression_ratio - 1) * travel / 2))


def burnt_share(progress: Array, shape: float) -> Array:
    """x = 1 − exp(−6.908·(φ/φz)^(m + 1)), from the share φ/φz of the burn and Wiebe's m."""
    return np.asarray(1 - np.exp(-6.908 * progress ** (shape + 1)))


def cycle_angles(ignition: float, duration: float) -> tuple[Array, slice]:
    """From 180° to 540° in steps that also fall on both ends of the burn, and the burn's rows."""
    even, end = np.arange(180, 540 + STEP, STEP), ignition + duration
    before, burn = (
        even[even < ignition - 1e-9],
        np.append(np.arange(ignition, end - 1e-9, STEP), end),
    )
    return np.concatenate([before, burn, even[even > end + 1e-9]]), slice(
        len(before), len(before) + len(burn)
    )


@record
class Charge:
    """The cylinder's content at the start of compression, and how it burns."""

    pressure: float
    temperature: float
    compression_exponent: float
    expansion_exponent: float
    heat: float
    excess_air: float
    greatest_mole_ratio: float


@entity
class Cycle:
    angle: Array
    volume: Array
    pressure: Array
    temperature: Array
    burn: slice
    burnt: Array
    passes: Array
    """For each row and pass, K, p and T; zeros outside the burn."""
    works: tuple[float, float, float]
    """Of compression, burning and expansion."""


def run_cycle(charge: Charge, angle: Array, volume: Array, burn: slice, burnt: Array) -> Cycle:
    """Polytropes on both sides of the burn, and the first law step by step within it."""
    first, last, squeeze = burn.start, burn.stop - 1, volume[0] / volume
    n1, n2 = charge.compression_exponent, charge.expansion_exponent
    pressure, temperature = charge.pressure * squeeze**n1, charge.temperature * squeeze ** (n1 - 1)
    gas = temperature[first] / (pressure[first] * volume[first])
    passes = np.zeros((len(angle), PASSES, 3))
    for row in range(first + 1, last + 1):
        share, before, after = (burnt[row - 1] + burnt[row]) / 2, volume[row - 1], volume[row]
        released, moles = (
            charge.heat * (burnt[row] - burnt[row - 1]),
            1 + (charge.greatest_mole_ratio - 1) * share,
        )
        temperature[row] = temperature[row - 1]
        for attempt in range(PASSES):
            mean = (temperature[row - 1] + temperature[row]) / 2
            k = 1.259 + 76.7 / mean - (0.005 + 0.0372 / charge.excess_air) * share
            factor = (k + 1) / (k - 1)
            pressure[row] = (2 * released + pressure[row - 1] * (factor * before - after)) / (
                factor * after - before
            )
            temperature[row] = gas * pressure[row] * after / moles
            passes[row, attempt] = factor, pressure[row], temperature[row]
    opening = volume[last] / volume[last:]
    pressure[last:], temperature[last:] = (
        pressure[last] * opening**n2,
        temperature[last] * opening ** (n2 - 1),
    )
    energy = pressure * volume
    works = (
        (energy[0] - energy[first]) / (n1 - 1),
        np.trapezoid(pressure[burn], volume[burn]),
        (energy[last] - energy[-1]) / (n2 - 1),
    )
    return Cycle(
        angle,
        volume,
        pressure,
        temperature,
        burn,
        burnt,
        passes,
        (float(works[0]), float(works[1]), float(works[2])),
    )
