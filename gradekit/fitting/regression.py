"""Least-squares models of a measured column against the cam angle in degrees."""

import math

import numpy as np
from numpy.polynomial import Polynomial
from scipy.special import fdtri

from gradekit.mechanics.arrays import Array
from gradekit.records import entity, record

SIGNIFICANCE = 0.05


@record
class PowerSeries:
    polynomial: Polynomial

    @classmethod
    def fit(cls, angle: Array, values: Array, degree: int) -> "PowerSeries":
        return cls(Polynomial.fit(angle, values, degree, full=True)[0])

    @property
    def size(self) -> int:
        return len(self.polynomial)

    @property
    def coefficients(self) -> list[float]:
        """Of 1, φ, φ²…"""
        plain: list[float] = [float(each) for each in self.polynomial.convert().coef.real]
        return plain + [0.0] * (self.size - len(plain))

    def __call__(self, angle: Array) -> Array:
        return np.asarray(self.polynomial(angle), dtype=float)


@entity
class FourierSeries:
    """a0/2 + Σ(ak·cos kx + bk·sin kx), with x = 2π·φ/period.

    >>> angle = np.arange(0, 360, 30.0)
    >>> series = FourierSeries.fit(angle, 1 + 3 * np.sin(np.radians(2 * angle)), 2, 360)
    >>> (series.weights.round(9) + 0).tolist()
    [2.0, 0.0, 0.0, 0.0, 3.0]
    """

    period: float
    weights: Array
    """a0, then every ak, then every bk."""

    @classmethod
    def fit(cls, angle: Array, values: Array, harmonics: int, period: float) -> "FourierSeries":
        return cls(
            period, np.linalg.lstsq(_waves(angle, harmonics, period), values)[0].astype(float)
        )

    @property
    def size(self) -> int:
        return len(self.weights)

    def __call__(self, angle: Array) -> Array:
        return _waves(angle, self.size // 2, self.period) @ self.weights


def _waves(angle: Array, harmonics: int, period: float) -> Array:
    turns = np.outer(2 * math.pi * angle / period, np.arange(1, harmonics + 1))
    return np.column_stack([np.full_like(angle, 0.5), np.cos(turns), np.sin(turns)])


@record
class Combined:
    split: float
    before: PowerSeries
    after: FourierSeries

    @property
    def size(self) -> int:
        return self.before.size + self.after.size

    def __call__(self, angle: Array) -> Array:
        return np.where(angle < self.split, self.before(angle), self.after(angle))


Model = PowerSeries | FourierSeries | Combined


@record
class Statistics:
    correlation_ratio: float
    """η = √(1 − SSres/SStot)."""
    mean_error: float
    """Per cent of the column's range, since its values pass through zero."""
    standard_error: float
    """√(SSres/(n − parameters)), which does not reward a model for being larger."""
    fisher: float
    """Infinite for an exact fit."""
    critical_fisher: float


def statistics(model: Model, angle: Array, values: Array) -> Statistics:
    """For a column that varies, with more points than the model has parameters."""
    residuals, freedom = values - model(angle), len(values) - model.size
    left, total = float(residuals @ residuals), float(np.var(values)) * len(values)
    left = left if left > 1e-20 * total else 0.0
    return Statistics(
        math.sqrt(max(1 - left / total, 0)),
        100 * float(np.mean(np.abs(residuals)) / np.ptp(values)),
        math.sqrt(left / freedom),
        max(total - left, 0) / (model.size - 1) / (left / freedom) if left else math.inf,
        float(fdtri(model.size - 1, freedom, 1 - SIGNIFICANCE)),
    )
