"""A course's declaration of what it asks for. Reader, marker and writers all work from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from gradekit.core.resources import load_toml

Shape = Literal["column", "value", "choice"]


@dataclass(frozen=True)
class Tolerance:
    """A value is right within the largest of these."""

    absolute: float
    relative: float = 0.0
    of_greatest: float = 0.0
    """A share of the column's greatest value."""


@dataclass(frozen=True)
class Quantity:
    key: str
    symbol: str
    unit: str
    """A key of `templates/units.toml`."""
    shape: Shape
    """A column or a value within each section, or a choice made once for the whole work."""
    spellings: tuple[str, ...]
    tolerance: Tolerance
    points: float
    stage: str
    """The message key of the stage's name."""
    formula: str = field(compare=False)
    """As feedback prints it."""
    decimals: int
    """As tables print it."""
    multiples: tuple[tuple[str, float], ...]
    """Names of a multiple, with the factor to this quantity: a diameter for a radius."""


@dataclass(frozen=True)
class Vocabulary:
    """Everything that a reader looks for in a submission."""

    course: str
    """Empty for a table that belongs to none."""
    quantities: tuple[Quantity, ...]
    section: str
    """The key under which the work repeats: one section for each law, say. Empty if it does not."""
    section_spellings: tuple[str, ...]
    section_choice: str
    """The choice whose value names a section."""
    axis: str
    """The column that places rows when they are not numbered."""
    printed_only: tuple[str, ...]
    """Keys of the reference solution that are not answers."""
    variant_prefix: tuple[str, ...]
    """Labels of a number that stands before the variant's own, with a point between."""

    def __getitem__(self, key: str) -> Quantity:
        return next(quantity for quantity in self.quantities if quantity.key == key)


def declare(course: str, settings: Mapping[str, Any]) -> Vocabulary:
    """Join a course's quantities with its tolerances and points."""
    entries = {
        key: {**load_toml(f"{own['like']}/course.toml")["quantities"][key], **own}
        if "like" in own
        else own
        for key, own in settings["quantities"].items()
    }
    quantities = tuple(
        Quantity(
            key=key,
            symbol=entry["symbol"],
            unit=entry.get("unit", "one"),
            shape=entry["shape"],
            spellings=(
                key,
                entry["symbol"],
                *entry["spellings"],
                *entry.get("more_spellings", ()),
                *entry.get("multiples", ()),
            ),
            tolerance=Tolerance(**settings["tolerances"][entry["tolerance"]]),
            points=float(settings["points"].get(key, 0)),
            stage=f"{course}.stage.{entry['stage']}",
            formula=entry.get("formula", ""),
            decimals=entry["decimals"],
            multiples=tuple(entry.get("multiples", {}).items()),
        )
        for key, entry in entries.items()
    )
    layout = settings["layout"]
    return Vocabulary(
        course,
        quantities,
        layout.get("section", ""),
        tuple(layout.get("section_spellings", ())),
        layout.get("section_choice", ""),
        layout["axis"],
        tuple(layout["printed_only"]),
        tuple(layout.get("variant_prefix", ())),
    )
