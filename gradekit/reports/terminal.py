"""Solutions and feedback in the terminal."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gradekit.core.messages import Language, Message, format_number
from gradekit.reports.console import printable

if TYPE_CHECKING:
    from gradekit.reports.feedback import Advice, Feedback

_MOST_SLIPS = 6


@dataclass(frozen=True)
class Figure:
    value: float
    decimals: int


@dataclass(frozen=True)
class Comparison:
    columns: Sequence[Message]
    rows: Sequence[tuple[Message, Sequence[Figure | Message]]]
    conclusions: Sequence[Message]


def _text(text: str, style: str = "") -> Text:
    """Never a plain string: rich would read users' brackets as markup."""
    return Text(printable(text, sys.stdout), style=style)


def print_comparison(comparison: Comparison, lang: Language) -> None:
    def cell(content: Figure | Message) -> Text:
        if isinstance(content, Figure):
            return _text(format_number(content.value, lang, content.decimals))
        return _text(content.text(lang))

    table = Table("", box=box.SIMPLE_HEAD, pad_edge=False)
    for column in comparison.columns:
        table.add_column(cell(column), justify="right")
    for name, cells in comparison.rows:
        table.add_row(cell(name), *map(cell, cells))
    console = Console()
    console.print(table)
    for conclusion in comparison.conclusions:
        console.print(cell(conclusion))


def print_feedback(feedback: "Feedback", *, verbose: bool) -> None:
    console, result = Console(), feedback.result

    def heading(key: str) -> None:
        console.print()
        console.print(_text(feedback.say(key), "bold"))

    def indented(text: str, depth: int = 2) -> None:
        for line in _text(text).wrap(console, console.width - depth):
            console.print(Text(" " * depth + line.plain.rstrip()))

    def advise(key: str, items: Sequence["Advice"], most: int | None = None) -> None:
        if items:
            heading(key)
        for number, item in enumerate(items[:most], 1):
            indented(f"{number}. {item.title}" + (f" ({item.lost})" if item.lost else ""))
            indented(item.text, 5)
        if most and len(items) > most:
            indented(feedback.say("more", count=len(items) - most))

    console.print(_text(feedback.who))
    console.print(_text(feedback.verdict, "bold green" if result.passed else "bold red"))
    if result.needs_review:
        console.print(_text(feedback.say("needs_review"), "yellow"))
    advise("slips", feedback.slips, None if verbose else _MOST_SLIPS)
    advise("absent", feedback.absent)
    advise("remarks", feedback.remarks)
    if feedback.notes:
        heading("notes")
    for note in feedback.notes:
        indented(note)
    heading("stages")
    width = max(len(name) for name, _, _ in feedback.stages)
    for name, points, _ in feedback.stages:
        indented(f"{name:{width}}  {points}")
    if verbose:
        heading("reading")
        for line in result.reading:
            indented(line.text(feedback.lang))
