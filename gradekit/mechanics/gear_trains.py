"""Any state of a gearbox by its linear equations: speeds, and the reactions as torques."""

import numpy as np

from gradekit.mechanics.gearbox import Pair, Scheme, State, Terms
from gradekit.records import record

_NOTHING = 1e-9


@record
class Running:
    """A state at unit input speed and torque, with no losses."""

    ratio: float
    torques: dict[str, float]
    """The size for each engaged element. A lock's is all that its differential passes on."""
    powers: dict[str, float]
    """The share of the input power that each engaged pair carries; negative if it flows back."""

    @property
    def flows(self) -> int:
        return sum(abs(power) > _NOTHING for power in self.powers.values())

    @property
    def circulates(self) -> bool:
        return min(self.powers.values()) < -_NOTHING


def run(scheme: Scheme, state: State, q: Terms) -> Running:
    """Solve A·ω = (1, 0, …), where the first row sets ω_I and each element adds a row.

    By virtual work the reactions λ solve Aᵀ·λ = e_O. Scaled to a unit input torque, a row's λ times
    its coefficient of a link is the torque between that element and that link.

    >>> from gradekit.mechanics.gearbox import SCHEMES
    >>> box = SCHEMES["DO"]
    >>> found = run(box, ("i4", "Bc"), box.terms(np.full(5, 1.5)))
    >>> round(found.ratio, 3), {name: round(m, 3) for name, m in found.torques.items()}
    (-0.6, {'i4': 0.4, 'Bc': 0.6})
    """
    pairs = {
        pair.name: pair
        for pair in (*scheme.pairs, *(pair for pair, _ in scheme.fixed))
        if pair.name in state or not pair.box
    }
    rows = {"input": {"I": 1.0}, **_equations(scheme, state, pairs, q)}
    links = sorted({link for row in rows.values() for link in row})
    matrix = np.array([[row.get(link, 0.0) for link in links] for row in rows.values()])
    # A state may leave an idle shaft free to turn, so the matrix need not be square.
    inverse = np.linalg.pinv(matrix)
    speeds = dict(zip(links, inverse[:, 0].tolist(), strict=True))
    reactions = inverse[links.index("O")] / speeds["O"]
    on_links = dict(zip(rows, reactions[:, None] * matrix, strict=True))

    def torque(name: str) -> float:
        if name in pairs:
            pair = pairs[name]
            shaft = pair.driven if pair.is_synchronised_after else pair.driving
            return abs(float(on_links[name][links.index(shaft)]))
        own = on_links[f"k{name[1]}"] if name[0] == "L" else 0
        return float(np.abs(on_links[name] + own).max())

    powers = {
        name: -float(on_links[name][links.index(pair.driving)]) * speeds[pair.driving]
        for name, pair in pairs.items()
        if pair.box
    }
    return Running(1 / speeds["O"], {name: round(torque(name), 12) for name in state}, powers)


def _equations(
    scheme: Scheme, state: State, pairs: dict[str, Pair], q: Terms
) -> dict[str, dict[str, float]]:
    """Each element's coefficients of the links' speeds, in an equation whose right side is 0."""
    rows = {name: {pair.driving: 1.0, pair.driven: -q[name]} for name, pair in pairs.items()}
    for k, (sun, ring, carrier) in zip(scheme.ks, scheme.differentials, strict=True):
        rows[k] = {sun: 1.0, ring: q[k], carrier: -1 - q[k]}
        if f"L{k[1]}" in state:
            rows[f"L{k[1]}"] = {sun: 1.0, carrier: -1.0}
    return rows | {name: {name[1]: 1.0} for name in state if name[0] == "B"}
