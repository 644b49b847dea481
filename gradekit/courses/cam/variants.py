"""A student's variant by table 5.1, and its data."""

from collections.abc import Mapping
from typing import Any

from gradekit.core.messages import Message
from gradekit.core.people import Assignment
from gradekit.courses.course import known_variant
from gradekit.courses.surnames import last_digit, table_letter
from gradekit.records import record

DATA_KEYS = (
    "laws",
    "rise_deg",
    "upper_dwell_deg",
    "return_deg",
    "stroke_mm",
    "omega_rad_s",
    "allowed_pressure_angle_deg",
    "target_s6_mm",
    "target_s16_mm",
)


@record
class Variant:
    """One line of tables Б.1–Б.3: angles in degrees, lengths in mm, ω in rad/s."""

    name: str
    laws: tuple[int, ...]
    rise: float
    upper_dwell: float
    fall: float
    stroke: float
    omega: float
    allowed_angle: float
    targets: tuple[float, float]
    """S6 and S16, scaled to the stroke where they were printed for another."""
    friction: float
    any_law: bool
    """The printed targets cannot decide the choice of law."""


def load_variant(settings: Mapping[str, Any], name: str) -> Variant:
    entry = settings["variants"][name]
    laws, rise, dwell, fall, stroke, omega, angle, s6, s16 = (entry[key] for key in DATA_KEYS)
    scale = stroke / entry.get("target_stroke_mm", stroke)
    return Variant(
        name,
        tuple(laws),
        float(rise),
        float(dwell),
        float(fall),
        float(stroke),
        float(omega),
        float(angle),
        (s6 * scale, s16 * scale),
        settings["rules"]["friction"],
        entry.get("any_law", False),
    )


def by_number(settings: Mapping[str, Any], variant: str) -> Assignment:
    name = known_variant(settings, variant)
    entry = settings["variants"][name]
    data = {key: entry[key] for key in DATA_KEYS} | {"friction": settings["rules"]["friction"]}
    notes = (Message(f"cam.data_note.{entry['note']}"),) if "note" in entry else ()
    return Assignment(name, (), data, (*notes, *filter(None, [entry.get("warning")])))


def by_table(settings: Mapping[str, Any], surname: str, record_book: str) -> Assignment:
    table = settings["table"]
    letter, notes = table_letter(surname, table["letters"])
    digit = last_digit(record_book)

    def cell(row: int, digit: int) -> str:
        return str(table["rows"][str(row)][digit - 1])  # digit 0 is the last column

    def cells(row: int) -> list[str]:
        swapped = table["doubtful_cells"].get(str(row), [])
        return [cell(row, each) for each in (swapped if digit in swapped else [digit])]

    def besides(variant: str, options: list[str]) -> tuple[str, ...]:
        return tuple(option for option in dict.fromkeys(options) if option != variant)

    row = table["letters"][letter]
    variant = cell(row, digit)
    by_cell = besides(variant, cells(row))
    other_rows = table["doubtful_letters"].get(letter, [])
    by_row = besides(variant, [option for other in other_rows for option in cells(other)])
    if other_rows:
        key = "cam.doubtful_row" if by_row else "cam.doubtful_row_same"
        notes += (Message(key, letter=letter, others=by_row),)
    if by_cell:
        notes += (Message("cam.doubtful_cell", row=row, others=by_cell),)
    found = by_number(settings, variant)
    others = besides(variant, [*by_row, *by_cell])
    return Assignment(variant, others, found.data, notes + found.notes)
