"""The shift table: each gear's engaged elements, and the torque on every one."""

from gradekit.core.workings import Workings
from gradekit.mechanics.gear_trains import Running, run
from gradekit.mechanics.gearbox import Pair, Scheme, State
from gradekit.records import record


@record
class Gear:
    name: str
    """«1», «2» and so on; «R1» for a reverse gear."""
    state: int | None
    """Its number in the task's list. A reverse gear has none."""
    running: Running
    by_box: tuple[float, ...]
    """Each box's synchroniser torque; 0 if it is idle."""
    changed: int | None
    """How many elements are newly engaged in the shift from the gear below."""


def shift_table(w: Workings) -> list[Gear]:
    """The forward gears from first up, then reverse."""
    box: Scheme = w["box"]

    def gear(name: str, number: int | None, state: State, before: State | None) -> Gear:
        running = run(box, state, w["terms"])
        by_box = tuple(
            sum(running.torques.get(pair.name, 0.0) for pair in pairs) for pairs in switched(box)
        )
        return Gear(name, number, running, by_box, len({*state} - {*before}) if before else None)

    order = w["order"].tolist()
    states = [box.states[number] for number in order]
    forward = zip(order, states, [None, *states], strict=False)
    return [
        *(gear(str(n), at + 1, now, before) for n, (at, now, before) in enumerate(forward, 1)),
        *(gear(f"R{n}", None, state, None) for n, state in enumerate(box.reverse, 1)),
    ]


def switched(box: Scheme) -> list[list[Pair]]:
    """Each box's pairs, with the one for reverse."""
    every = (*box.pairs, *(pair for pair, _ in box.fixed))
    return [[pair for pair in every if pair.box == pairs[0].box] for pairs in box.boxes]


def elements(box: Scheme) -> list[str]:
    """Every element that some gear engages: pairs box by box, then brakes, then locks."""
    pairs = [pair.name for each in switched(box) for pair in each]
    return [*pairs, *sorted({name for state in box.states for name in state} - {*pairs})]
