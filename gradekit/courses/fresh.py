"""What the courses share in drawing fresh variants."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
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
