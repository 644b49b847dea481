"""The error e of a drive that follows A·sin ωt under ẍ = k1·ė + k2·e, with no feed-forward.

Then ë + k1·ė + k2·e = −A·ω²·sin ωt. Time is in s, k1 in 1/s, k2 in 1/s², and e in the unit of A.
"""

import math

import numpy as np

from gradekit.mechanics.arrays import Array


def damping(k1: float, k2: float) -> float:
    """ζ = k1/(2√k2).

    >>> round(damping(120, 7202), 3)
    0.707
    """
    return k1 / (2 * math.sqrt(k2))


def steady_error(amplitude: float, omega: float, k1: float, k2: float) -> complex:
    """c = −A·ω²/(k2 − ω² + j·k1·ω). Once the start has died away, e = Im(c·exp(jωt)).

    >>> round(abs(steady_error(10, 10, 120, 7202)), 3)
    0.139
    """
    return -amplitude * omega**2 / complex(k2 - omega**2, k1 * omega)


def free_motion(time: Array, k1: float, k2: float, start: float, speed: float) -> Array:
    """The solution of ë + k1·ė + k2·e = 0 from e(0) and ė(0), at any damping.

    With n = k1/2 it is exp(−nt)·(e(0)·C + (ė(0) + n·e(0))·S). Under ζ = 1, C = cos wt and
    S = sin(wt)/w, where w² = k2 − n². At it they are 1 and t, and over it hyperbolic.

    >>> free_motion(np.array([0.0, 1.0]), 2, 1, 1, 0).round(4).tolist()
    [1.0, 0.7358]
    """
    n = k1 / 2
    w = math.sqrt(abs(k2 - n**2))
    if k2 >= n**2:
        decay, even, odd = n, np.cos(w * time), time * np.sinc(w * time / math.pi)
    else:
        # cosh and sinh would overflow at a high gain, so their growth goes into the decay.
        fast = np.expm1(-2 * w * time)
        decay, even, odd = n - w, 1 + fast / 2, -fast / (2 * w)
    return np.asarray(np.exp(-decay * time) * (start * even + (speed + n * start) * odd))


def error(
    time: Array, steady: complex, omega: float, k1: float, k2: float, start: float, speed: float
) -> Array:
    """e(t) from e(0) = `start` and ė(0) = `speed`; `steady` is the c of `steady_error`."""
    free = free_motion(time, k1, k2, start - steady.imag, speed - omega * steady.real)
    return np.asarray((steady * np.exp(1j * omega * time)).imag + free)
