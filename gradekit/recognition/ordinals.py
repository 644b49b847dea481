"""Ordinal words as digits: «шестая схема, девятый вариант»."""

import re
from functools import cache, lru_cache

from gradekit.core.resources import load_toml


@cache
def _pattern() -> tuple[re.Pattern[str], dict[str, int]]:
    reading = load_toml("reading.toml")["ordinals"]
    stems, tens = reading["stems"], reading["tens"]
    pattern = (
        rf"\b(?:({'|'.join(tens)})\s+)?({'|'.join(stems)})(?:{'|'.join(reading['endings'])})\b"
    )
    return re.compile(pattern, re.IGNORECASE), stems | tens


@lru_cache(maxsize=4096)
def with_digits(text: str) -> str:
    """
    >>> with_digits("Шестая схема, двадцать третий вариант")
    '6-й схема, 23-й вариант'
    """
    pattern, values = _pattern()
    return pattern.sub(
        lambda match: f"{sum(values[word.lower()] for word in match.groups() if word)}-й", text
    )
