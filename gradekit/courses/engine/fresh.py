"""Fresh engines: turbocharged diesels of a lorry's or a tractor's proportions."""

import math
from random import Random

from gradekit.core.workings import Workings
from gradekit.courses.engine.analysis import POWER_SLACK
from gradekit.courses.fresh import Entry

_ORDERS = ([1, 3, 4, 2], [1, 2, 4, 3], [1, 5, 3, 6, 2, 4])
_MASSES = {"m_j": (280, 480), "m2": (220, 380), "m_throw": (250, 480)}
"""In kg for a square metre of the piston."""
_HIGHEST_PRESSURE = 14
"""MPa."""


def draw(chance: Random) -> Entry:
    bore, order = chance.randrange(90, 185, 5), chance.choice(_ORDERS)
    stroke = 5 * round(bore * chance.uniform(1, 1.35) / 5)
    area = math.pi * bore**2 / 4e6
    return {
        "prototype": f"{len(order)}ЧН{bore / 10:g}/{stroke / 10:g}".replace(".", ","),
        "bore_mm": bore,
        "stroke_mm": stroke,
        "power_kw": 100,
        "speed_rpm": 50 * round(30_000 * chance.uniform(7.5, 10.5) / stroke / 50),
        "firing_order": order,
        "lambda": chance.randrange(24, 31) / 100,
        **{key: round(area * chance.uniform(*per), 1) for key, per in _MASSES.items()},
        "p_k": chance.randrange(13, 21) / 100,
        "epsilon": chance.randrange(27, 35) / 2,
        "alpha": chance.randrange(32, 42) / 20,
    }


def with_power(entry: Entry, workings: Workings) -> Entry | None:
    power = 5 * round(workings["N_e"] / 5)
    is_near = abs(workings["N_e"] - power) < POWER_SLACK / 3 * power
    is_fit = is_near and workings["p"].max() < _HIGHEST_PRESSURE
    return entry | {"power_kw": power} if is_fit else None
