"""How far a series' numbers are a quantity's, in some unit and whatever their sign."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from gradekit.core.quantities import Form, Quantity
from gradekit.core.rules import Givens, Rule
from gradekit.core.track import Raster
from gradekit.core.words import unit_factors, unsaid_factors
from gradekit.core.workings import Workings
from gradekit.mechanics.arrays import Array, Mask, every
from gradekit.recognition.labels import Label, Level, Naming
from gradekit.recognition.placement import Placement
from gradekit.recognition.scene import Strand, size_marks
from gradekit.records import entity

RIGHT = 0.85
"""The share of cells from which a series is taken to hold a quantity."""
_WORTH_A_LOOK = 0.4
Solver = Callable[[Raster], Workings]


@entity
class Match:
    strand: Strand
    placement: Placement
    factor: float
    share: float = 0.0
    miss: float = 1.0
    """The mean distance of its cells, in tolerances and at most one each."""

    @property
    def is_right(self) -> bool:
        return self.share >= RIGHT

    @cached_property
    def given(self) -> frozenset[float]:
        """The stations at which it has a number."""
        if not self.strand.has_gaps:
            return self.placement.covered
        stations = self.placement.stations[self.placement.rows]
        return frozenset(stations[~np.isnan(self.numbers)].tolist())

    @property
    def numbers(self) -> Array:
        """Of the rows that are marked, in the quantity's unit."""
        return self.factor * self.strand.series.numbers[self.placement.rows]


def form_factor(form: Form, w: Workings) -> float:
    return float(w[form.factor] if isinstance(form.factor, str) else form.factor)


def factors(quantity: Quantity, label: Label | None, w: Workings) -> list[float]:
    """What a number under this label may need to be multiplied by, the plainest first."""
    said = (label[quantity.key], label.unit) if label else (None, "")
    return _constant_factors(quantity, *said) or list(
        dict.fromkeys([each * form_factor(form, w) for each, form in _conversions(quantity, *said)])
    )


@lru_cache(maxsize=4096)
def _constant_factors(quantity: Quantity, naming: Naming | None, unit: str) -> list[float]:
    """Empty if one of them is a datum of the variant."""
    found = _conversions(quantity, naming, unit)
    products = [each * form.factor for each, form in found if not isinstance(form.factor, str)]
    return list(dict.fromkeys(products)) if len(products) == len(found) else []


@lru_cache(maxsize=4096)
def _conversions(quantity: Quantity, naming: Naming | None, unit: str) -> list[tuple[float, Form]]:
    forms = list(quantity.forms)
    if naming and naming.form and naming.level > Level.HINT:
        # A name says which form is meant, unless only the unit tells them apart.
        forms = [
            naming.form,
            *(f for f in forms if f is not naming.form and f.unit != naming.form.unit),
        ]
    stated = [
        (unit_factors(f.unit)[unit], f) for f in forms if unit and unit in unit_factors(f.unit)
    ]
    guessed = [(each, form) for form in forms for each in unsaid_factors(form.unit)]
    is_binding = stated and naming and naming.level > Level.HINT
    return stated[:1] if is_binding else stated + guessed


def slack(quantity: Quantity, sizes: Array) -> Array:
    """The tolerance, kept small enough to tell a column from its neighbours."""
    tolerance, greatest = quantity.tolerance, float(np.fmax.reduce(sizes))
    least = max(min(tolerance.absolute, greatest / 25), tolerance.of_greatest * greatest, 1e-9)
    return np.maximum(least, max(tolerance.relative, 0.002) * sizes)


def matches(
    strands: Sequence[Strand], quantity: Quantity, rule: Rule, solvers: Sequence[Solver]
) -> Iterator[Match]:
    """For each series and each placement of it, its best match under any of the workings."""
    batches: dict[Placement, list[Strand]] = defaultdict(list)
    for strand in strands:
        if not strand.is_settled or quantity.key in strand.label.namings:
            for placement in strand.placements:
                batches[placement].append(strand)
    for placement, batch in batches.items():
        workings = [solver(placement.raster) for solver in solvers]
        if plain := _plainly_right(batch, placement, quantity, rule, workings[0]):
            yield plain
            batch = [each for each in batch if _may_be_another(each, plain.strand, quantity.key)]
        rows = _hopeful(batch, placement, quantity, workings, 1.3 if len(rule.ways) == 1 else 2.5)
        if not rows:
            continue
        sizes = np.array([strand.sizes * abs(factor) for strand, factor in rows])[:, placement.rows]
        shares, misses = _best_shares(sizes, placement, quantity, rule, workings)
        best: dict[Strand, Match] = {}
        for (strand, factor), share, miss in zip(rows, shares, misses, strict=True):
            is_worth_keeping = share > 0.2 or quantity.key in strand.label.namings
            if is_worth_keeping and (strand not in best or share > best[strand].share + 0.1):
                best[strand] = Match(strand, placement, factor, share, miss)
        yield from best.values()


def _plainly_right(
    strands: Sequence[Strand], placement: Placement, quantity: Quantity, rule: Rule, w: Workings
) -> Match | None:
    """The usual case, which is quick to see: the first series of this name is right as it is."""
    strand = next((s for s in strands if s.label[quantity.key].level is Level.CLEAR), None)
    if strand is None:
        return None
    factor = factors(quantity, strand.label, w)[0]
    expected = np.abs(w.given(**rule.ways[0])[quantity.key][placement.spots])
    allowed = slack(quantity, expected)
    apart = np.abs(strand.sizes[placement.rows] * abs(factor) - expected) / allowed
    telling = apart[expected > allowed].tolist()
    if len(telling) < 3 or not every(apart <= 1):
        return None
    return Match(strand, placement, factor, 1.0, sum(telling) / len(telling))


def _may_be_another(strand: Strand, found: Strand, key: str) -> bool:
    """Beside a series that is found, only one with no other name may hold the same."""
    is_named = key in strand.label.namings
    is_free = not (strand.label.names_another(key) or strand.is_counter)
    return strand is not found and (is_named or is_free)


def _hopeful(
    strands: Sequence[Strand],
    placement: Placement,
    quantity: Quantity,
    workings: Sequence[Workings],
    spread: float,
) -> list[tuple[Strand, float]]:
    """Each series with a unit in which a part of it is within `spread` times the quantity."""
    if not strands:
        return []
    key, rows = quantity.key, []
    plain = factors(quantity, None, workings[0])
    marks = [size_marks(np.abs(w[key])[placement.spots]) for w in workings]
    for strand in strands:
        is_named = key in strand.label.namings
        is_plain = not (is_named or strand.label.unit)
        units = plain if is_plain else factors(quantity, strand.label, workings[0])
        own = strand.marks(placement)
        needed = [b / a for each in marks for a, b in zip(own, each, strict=True) if a]
        least, most = min(needed, default=0) / spread, max(needed, default=0) * spread
        near = [unit for unit in units if least < abs(unit) < most]
        fitting = [u for u in near for n in needed if n < spread * abs(u) < spread * spread * n]
        rows += [(strand, unit) for unit in dict.fromkeys(fitting or units[:is_named])]
    return rows


def _best_shares(
    sizes: Array, placement: Placement, quantity: Quantity, rule: Rule, workings: Sequence[Workings]
) -> tuple[list[float], list[float]]:
    given = sizes == sizes
    shares, misses = [0.0] * len(sizes), [1.0] * len(sizes)

    def distances(w: Workings, givens: Givens) -> tuple[Array, Mask]:
        expected = np.abs(w.given(**givens)[quantity.key])[placement.spots]
        allowed = slack(quantity, expected)
        return np.abs(sizes - expected) / allowed, expected > allowed

    def tally(apart: Array, telling: Mask) -> tuple[list[float], Mask]:
        """Each row's share of right cells, and which cells count."""
        counted = given & (telling | (apart > 1))
        totals, right = np.add.reduce([counted, telling & (apart <= 1)], axis=2).tolist()
        return [each / max(total, 3) for each, total in zip(right, totals, strict=True)], counted

    for w, way in product(workings, rule.ways):
        apart, telling = distances(w, way)
        share, counted = tally(apart, telling)
        # The other alternatives move a few cells only.
        for alternative in rule.alternatives[1:]:
            if not any(_WORTH_A_LOOK < each < 1 for each in share):
                break
            apart = np.fmin(apart, distances(w, {**way, **alternative})[0])
            share, counted = tally(apart, telling)
        for row, new in enumerate(share):
            if new and new >= shares[row]:
                off = counted[row] * np.fmin(apart[row], 1)
                miss = float(off.sum()) / int(np.count_nonzero(counted[row]))
                if new > shares[row] or miss < misses[row]:
                    shares[row], misses[row] = new, miss
        if min(shares) == 1:
            break
    return shares, misses


def likeness(given: Array, expected: Array) -> Array:
    """For each given row, its correlation with the expected one, as typed or by size."""
    known = ~np.isnan(given)
    count = np.maximum(known.sum(axis=1, keepdims=True), 1)
    # A few huge values, such as ρ where a profile is straight, must not decide.
    limit = 4 * np.sort(np.abs(expected))[len(expected) * 3 // 4] or np.inf

    def centred(rows: Array) -> Array:
        rows = np.where(known, rows, 0.0)
        return np.where(known, rows - rows.sum(axis=2, keepdims=True) / count, 0.0)

    expected = expected.clip(-limit, limit)
    a = centred(np.array([given, np.abs(given)]))
    b = centred(np.array([expected, np.abs(expected)])[:, None])
    signed, by_size = (a * b).sum(axis=2) / np.sqrt((a * a).sum(axis=2) * (b * b).sum(axis=2))
    best: Array = np.fmax(np.abs(signed), by_size)
    return np.where(np.isfinite(best), best, 0.0)


def resemblance(match: Match, key: str, solver: Solver) -> float:
    expected = solver(match.placement.raster)[key][match.placement.spots]
    return float(likeness(match.numbers[None, :], expected)[0])


def size_ratio(given: Array, expected: Array) -> float:
    """How many times the given numbers are larger, in the middle."""
    known = ~np.isnan(given)
    sizes = np.sort(np.abs([given[known], expected[known]]), axis=1)
    upper = sizes[:, sizes.shape[1] * 3 // 4] if sizes.size else (np.nan, np.nan)
    return float(np.divide(upper[0], upper[1]))


def in_likeliest_unit(match: Match, quantity: Quantity, solver: Solver) -> Match:
    """A wrong series is in another unit only if that makes it about the right size."""
    if match.share > 0.2:
        return match
    w = solver(match.placement.raster)
    options = factors(quantity, match.strand.label, w)
    ratio = size_ratio(match.numbers / match.factor, w[quantity.key][match.placement.spots])
    factor = next((each for each in options if 0.3 < ratio * abs(each) < 3), options[0])
    return Match(match.strand, match.placement, factor, match.share, match.miss)
