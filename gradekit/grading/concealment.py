"""A result that says what is wrong and why, but not what the right number is."""

from collections.abc import Iterable
from dataclasses import replace

from gradekit.core.messages import Message, reworded
from gradekit.grading.results import Result

_KNOWN_TO_STUDENT = {
    "value",
    "other_value",
    "stated",
    "allowed",
    "right",
    "assigned",
    "margin",
    "low",
    "high",
}
"""Parameters that hold the student's own numbers or the task's data."""


def concealed(result: Result) -> Result:
    checks = tuple(
        replace(
            check, messages=_without_answers(check.messages), curve=None, expected=(), unread=()
        )
        for check in result.checks
    )
    return replace(result, checks=checks, notes=_without_answers(result.notes))


def _without_answers(messages: Iterable[Message]) -> tuple[Message, ...]:
    """A message that has no wording under `hidden` must not give a number away either."""
    kept = []
    for message in messages:
        hidden = reworded(message, "hidden")
        numbers = {name for name, value in message.parameters if isinstance(value, float)}
        if hidden.key == message.key and numbers - _KNOWN_TO_STUDENT:
            hidden = Message("mark.withheld")
        if hidden.text("en"):
            kept.append(hidden)
    return tuple(dict.fromkeys(kept))
