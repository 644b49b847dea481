"""Short series of their own length, such as a sum for each of twelve rays."""

import numpy as np

from gradekit.core.quantities import Quantity
from gradekit.recognition.desk import Claim, Desk
from gradekit.recognition.labels import Level
from gradekit.recognition.matching import RIGHT, Match, factors, slack
from gradekit.recognition.placement import Placement


def claim_list(desk: Desk, quantity: Quantity) -> None:
    """By its values in any order, else by its label."""
    expected = np.sort(np.abs(desk.own()[quantity.key]))
    size, found = len(expected), []
    for strand in desk.strands:
        numbers = strand.series.numbers
        # A closed diagram may repeat its first value at the end.
        if strand.taken_for or len(numbers) not in (size, size + 1):
            continue
        stations = np.where(np.arange(len(numbers)) < size, np.arange(len(numbers)), np.nan)
        placement = Placement(stations, tuple(map(float, range(size))))
        for factor in factors(quantity, strand.label, desk.truth()):
            given = np.sort(np.abs(factor * numbers[:size]))
            share = float(np.mean(np.abs(given - expected) <= slack(quantity, expected)))
            is_named = strand.label[quantity.key].level > Level.HINT
            if share >= RIGHT or (is_named and 0.3 < given.sum() / expected.sum() < 3):
                found.append(Match(strand, placement, factor, share))
    if best := max(found, key=lambda match: match.share, default=None):
        best.strand.taken_for = quantity.key
        desk.claims[quantity.key] = [Claim(best, ("numbers",) if best.is_right else ("label",))]
