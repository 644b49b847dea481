"""The internal ratios that bring a gearbox's series nearest to a wanted one.

Targets a and gears b are sizes, from first gear up, along the last axis.
"""

from collections.abc import Callable, Mapping
from typing import Any, Literal

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.gearbox import Scheme

Criterion = Literal["minimax", "squares", "steps"]
DECIMALS = 4
"""Of the ratios found, so that they can be retyped."""

STARTS, DESCENT_STEPS = 384, 30
_SEED, _REFINED = 2020, 40
_NUDGE = 1e-7
_TIE = 1e-6
"""Designs whose errors differ by less are equally good."""
_SCALE_WEIGHT = 3e-3
"""F3 ignores scale. So faint a pull only chooses between designs that F3 cannot tell apart."""
_USUAL_K = 2.0

Residuals = Callable[[Array], Array]


def deviations(targets: Array, gears: Array) -> Array:
    """δ = 1 − b/a.

    >>> deviations(np.array([4.0, 2.0]), np.array([3.0, 2.0]))
    array([0.25, 0.  ])
    """
    return 1 - gears / targets


def steps(series: Array) -> Array:
    """Each ratio over the next."""
    return series[..., :-1] / series[..., 1:]


def step_deviations(targets: Array, gears: Array) -> Array:
    """1 − (a[n−1]/a[n])/(b[n−1]/b[n])."""
    return 1 - steps(targets) / steps(gears)


def error(criterion: Criterion, targets: Array, gears: Array) -> Any:
    """F2 = max|δ| for «minimax», F1 = Σδ² for «squares», and F3, the same sum over the steps.

    >>> a, b = np.array([4.0, 2.0]), np.array([3.0, 2.0])
    >>> [round(float(error(name, a, b)), 4) for name in ("minimax", "squares", "steps")]
    [0.25, 0.0625, 0.1111]
    """
    if criterion == "minimax":
        return np.abs(deviations(targets, gears)).max(axis=-1)
    misses = (deviations if criterion == "squares" else step_deviations)(targets, gears)
    return np.square(misses).sum(axis=-1)


def synthesise(
    scheme: Scheme,
    targets: Array,
    criterion: Criterion = "minimax",
    held: Mapping[str, float] | None = None,
) -> Array:
    """The sizes of `scheme.names`, within their limits and rounded. `held` ones are not varied.

    Seeded starts descend on a sum of squares all at once. The gears are sorted at every evaluation,
    so no orders of states need listing. The best distinct minima are then refined one by one.

    >>> from gradekit.mechanics.gearbox import SCHEMES
    >>> box, wanted = SCHEMES["ID"], np.array([4.7, 3.133, 2.143, 1.7, 1.298, 1, 0.839, 0.667])
    >>> round(100 * float(error("minimax", wanted, box.gears(synthesise(box, wanted)))), 1)
    5.0
    """
    limits = scheme.limits.copy()
    for name, size in (held or {}).items():
        limits[scheme.names.index(name)] = size
    bounds = np.log(limits)
    starts = np.random.default_rng(_SEED).uniform(bounds[:, 0], bounds[:, 1], (STARTS, len(bounds)))

    def misses(gears: Array) -> Array:
        if criterion != "steps":
            return deviations(targets, gears)
        scale = np.log(gears / targets).mean(axis=-1, keepdims=True)
        return np.concatenate([step_deviations(targets, gears), _SCALE_WEIGHT * scale], axis=-1)

    def in_order_of(start: Array) -> Residuals:
        order = scheme.order(scheme.ratios(scheme.terms(np.exp(start))))
        return lambda x: misses(np.abs(scheme.ratios(scheme.terms(np.exp(x))))[..., order])

    minima, costs = _descend(lambda x: misses(scheme.gears(np.exp(x))), starts, bounds)
    refine = _least_greatest if criterion == "minimax" else _least_squares
    chosen = _distinct(scheme, minima, costs)
    found = np.array([refine(in_order_of(start), start, bounds) for start in chosen])
    left = misses(scheme.gears(np.exp(found)))
    errors = np.abs(left).max(axis=1) if criterion == "minimax" else np.square(left).sum(axis=1)
    best = found[np.argmax(errors <= errors.min() + _TIE)]
    if criterion == "minimax":
        # Minimax leaves some ratios free to move; they go where the other gears are served best.
        best = _least_squares(in_order_of(best), best, bounds, within=errors.min() + _TIE)
    sizes = _as_usual(scheme, np.exp(best), limits)
    if criterion == "steps":
        sizes = _to_scale(scheme, sizes, targets)
    return np.asarray(sizes.round(DECIMALS).clip(*limits.T))


def _with_slopes(residuals: Residuals, x: Array) -> tuple[Array, Array]:
    """The residuals at x, and their derivatives with a row for each variable."""
    size = x.shape[-1]
    values = residuals(x[..., None, :] + _NUDGE * np.eye(size + 1, size, -1))
    return values[..., 0, :], (values[..., 1:, :] - values[..., :1, :]) / _NUDGE


def _descend(residuals: Residuals, x: Array, bounds: Array) -> tuple[Array, Array]:
    """Levenberg–Marquardt steps from every row of x at once: the rows reached, and their costs."""
    low, high = bounds.T
    damping = np.full(len(x), 0.1)
    for _ in range(DESCENT_STEPS):
        values, slopes = _with_slopes(residuals, x)
        costs, gradient = np.square(values).sum(axis=1), (slopes @ values[..., None])[..., 0]
        # A variable that presses on its bound sits this step out.
        is_free = ~(((x <= low) & (gradient > 0)) | ((x >= high) & (gradient < 0)))
        slopes *= is_free[..., None]
        normal = slopes @ slopes.swapaxes(1, 2) + damping[:, None, None] * np.eye(len(low))
        step = np.linalg.solve(normal, (gradient * is_free)[..., None])[..., 0]
        tried = (x - step).clip(low, high)
        tried_costs = np.square(residuals(tried)).sum(axis=1)
        is_better = tried_costs < costs
        x, costs = np.where(is_better[:, None], tried, x), np.minimum(tried_costs, costs)
        damping = np.where(is_better, damping / 3, damping * 4).clip(1e-8, 1e8)
    return x, costs


def _distinct(scheme: Scheme, minima: Array, costs: Array) -> list[Array]:
    """The best minimum for each order of states, or for each cost where there is one order."""
    minima, costs = _boxes_sorted(scheme, minima[np.argsort(costs, kind="stable")]), np.sort(costs)
    orders = scheme.order(scheme.ratios(scheme.terms(np.exp(minima))))
    kept: dict[object, Array] = {}
    for x, cost, order in zip(minima, costs, orders, strict=True):
        kept.setdefault(order.tobytes() if scheme.is_sorted else f"{cost:.2g}", x)
    return list(kept.values())[:_REFINED]


def _boxes_sorted(scheme: Scheme, x: Array) -> Array:
    """Where gears are sorted a box's pairs can change names, so the first is made the greater."""
    x = x.copy()
    for box in scheme.boxes if scheme.is_sorted else ():
        columns = [scheme.names.index(pair.name) for pair in box]
        x[..., columns] = -np.sort(-x[..., columns], axis=-1)
    return x


def _remembering(residuals: Residuals) -> Callable[[Array], tuple[Array, Array]]:
    """SLSQP asks for values and slopes apart, and both cost no more than one."""
    known: dict[bytes, tuple[Array, Array]] = {}

    def at(x: Array) -> tuple[Array, Array]:
        if (key := x.tobytes()) not in known:
            known[key] = _with_slopes(residuals, x)
        return known[key]

    return at


def _slsqp(
    cost: Callable[[Array], tuple[float, Array]],
    start: Array,
    bounds: Array,
    constraint: Mapping[str, Any] | None,
) -> Array:
    from scipy.optimize import minimize

    constraints = [{"type": "ineq", **constraint}] if constraint else []
    options = {"maxiter": 80, "ftol": 1e-11}
    found = minimize(
        cost,
        start,
        jac=True,
        method="SLSQP",
        bounds=bounds,
        constraints=constraints,
        options=options,
    )
    return np.asarray(found.x.clip(*bounds.T))


def _least_greatest(residuals: Residuals, start: Array, bounds: Array) -> Array:
    """Minimise ε under |δ| ≤ ε. The last variable is ε."""
    at, along = _remembering(residuals), np.eye(len(start) + 1)[-1]

    def room(z: Array) -> Array:
        values = at(z[:-1])[0]
        return np.concatenate([z[-1] - values, z[-1] + values])

    def room_slopes(z: Array) -> Array:
        slopes = at(z[:-1])[1].T
        return np.column_stack([np.concatenate([-slopes, slopes]), np.ones(2 * len(slopes))])

    first = np.append(start, np.abs(at(start)[0]).max())
    limits = np.vstack([bounds, [0, np.inf]])
    found = _slsqp(lambda z: (z[-1], along), first, limits, {"fun": room, "jac": room_slopes})[:-1]
    return found if np.abs(at(found)[0]).max() <= first[-1] else start


def _least_squares(
    residuals: Residuals, start: Array, bounds: Array, within: float = np.inf
) -> Array:
    """Minimise Σδ², under |δ| ≤ `within` if that is given."""
    at = _remembering(residuals)

    def cost(x: Array) -> tuple[float, Array]:
        values, slopes = at(x)
        return float(values @ values), 2 * slopes @ values

    constraint = {
        "fun": lambda x: np.concatenate([within - at(x)[0], within + at(x)[0]]),
        "jac": lambda x: np.concatenate([-at(x)[1].T, at(x)[1].T]),
    }
    found = _slsqp(cost, start, bounds, constraint if within < np.inf else None)
    is_sound = cost(found)[0] <= cost(start)[0] and np.abs(at(found)[0]).max() <= within + _TIE
    return found if is_sound else start


def _as_usual(scheme: Scheme, sizes: Array, limits: Array) -> Array:
    """In ID any k gives the same series, and so does either box in the other's place.

    So k is 2, and first gear runs through box 1, wherever the limits allow.
    """
    sizes = _boxes_sorted(scheme, sizes)
    if scheme.name != "ID":
        return sizes

    def gains(k: float) -> Array:
        """Of each pair, the ratio of the gear that it gives alone, over its own."""
        q = scheme.terms(np.array([1, 1, 1, 1, k]))
        return np.repeat([-q["id"] / q["w"], -q["ie"] / q["v"]], 2)

    alone = sizes[:4] * gains(sizes[4])
    placings = sorted([alone, np.roll(alone, 2)], key=lambda each: -each[0])
    same = [np.append(each / gains(k), k) for k in (_USUAL_K, sizes[4]) for each in placings]
    low, high = limits.T
    return next(x for x in same if np.allclose(x, x.clip(low, high), rtol=1e-9))


def _to_scale(scheme: Scheme, sizes: Array, targets: Array) -> Array:
    """Scaling every pair scales every gear. The geometric mean of b/a goes as near 1 as it can."""
    count = len(scheme.pairs)
    room = scheme.limits[:count] / sizes[:count, None]
    wanted = np.exp(np.log(targets / scheme.gears(sizes)).mean())
    factor = min(max(wanted, room[:, 0].max()), room[:, 1].min())
    return np.concatenate([sizes[:count] * factor, sizes[count:]])
