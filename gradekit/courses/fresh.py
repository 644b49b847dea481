"""What the courses share in drawing fresh variants."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from random import Random
from typing import Any

from gradekit.core.messages import InputError

Entry = dict[str, Any]


def well_apart(
    known: Iterable[Mapping[str, Any]],
    draw: Callable[[], Entry],
    traits: Callable[[Mapping[str, Any]], Iterable[Hashable]],
    finish: Callable[[Entry], Entry | None],
) -> Iterator[Entry | None]:
    """Two variants that share a trait would share answers. `finish` solves one, or refuses it."""
    taken = {trait for entry in known for trait in traits(entry)}
    while True:
        entry = draw()
        try:
            finished = finish(entry) if taken.isdisjoint(traits(entry)) else None
        except InputError:
            finished = None
        taken.update(traits(entry) if finished else ())
        yield finished


def drawn(declared: Mapping[str, Any], chance: Random) -> Entry:
    """Each key's value is `[least, most, step]`, or `{ among = [...] }`.

    >>> drawn({"a": [0.4, 0.4, 0.1], "b": {"among": [7]}}, Random())
    {'a': 0.4, 'b': 7}
    """

    def value(options: Any) -> Any:
        if isinstance(options, dict):
            return chance.choice(options["among"])
        least, most, step = options
        return round(least + step * chance.randint(0, round((most - least) / step)), 9)

    return {key: value(options) for key, options in declared.items()}
