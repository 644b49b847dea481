"""Dataclasses that are frozen for the type checker, and cheap to define and to create.

`dataclass(frozen=True)` compiles six methods for each class, which took a tenth of `check`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def entity(cls: _Class) -> _Class:
    """Equal only to itself, as is right for one that holds arrays."""
    made: Any = cls
    # Without one, `dataclass` would inspect the signature to write a docstring.
    made.__doc__ = made.__doc__ or made.__name__
    made.__repr__ = _shown
    dataclass(made, repr=False, eq=False, match_args=False)
    return cls


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: _Class) -> _Class:
    """Equal, and hashed, by its fields.

    >>> @record
    ... class Point:
    ...     x: int
    >>> Point(1), len({Point(1), Point(1), Point(2)})
    (Point(x=1), 2)
    """
    made: Any = entity(cls)
    values: Callable[[object], object] = attrgetter(*(each.name for each in fields(made)))
    made.__eq__ = lambda self, other: type(other) is type(self) and values(self) == values(other)
    made.__hash__ = lambda self: hash(values(self))
    return cls


def _shown(self: Any) -> str:
    parts = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__name__}({', '.join(parts)})"
