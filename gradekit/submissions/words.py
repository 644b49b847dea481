"""Text reduced to a form in which different ways of typing one label are equal."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from gradekit.core.resources import load_toml

_PRIMES = str.maketrans(dict.fromkeys("′’‘`´ʹʼ", "'") | dict.fromkeys('"″”“„ʺ', "''"))
_MARKS = str.maketrans({"º": "°", "˚": "°", "\u00ad": "", "\u200b": "", "\ufeff": "", "^": ""})
_WORD = re.compile(r"[%°]|[^\s%°,;:=()\[\]{}_.|$\\«»*–—≈-]+")


@cache
def _look_alikes() -> dict[int, int]:
    letters = load_toml("reading.toml")["look_alikes"]
    return str.maketrans(letters["cyrillic"] + "ёі", letters["latin"] + "ei")


def fold(text: str) -> str:
    """One case, one kind of prime, plain digits, and Latin letters for their Cyrillic twins."""
    text = unicodedata.normalize("NFKC", text.translate(_PRIMES).translate(_MARKS))
    return text.casefold().translate(_look_alikes())


@lru_cache(maxsize=8192)
def words(text: str) -> tuple[str, ...]:
    """
    >>> words("S″ (mm/rad²)"), words("К_А") == words("k a")
    (("s''", 'mm/rad2'), True)
    """
    return tuple(_WORD.findall(fold(text)))


def squeezed(text: str) -> str:
    return "".join(words(text))


def squeezed_set(spellings: Iterable[str]) -> frozenset[str]:
    return frozenset(map(squeezed, spellings))


@cache
def unit_factors(unit: str) -> dict[str, float]:
    """What a student may write for a unit, with the factor that converts to it."""
    spellings = load_toml("units.toml")[unit]["read"]
    return {"": 1.0} | {squeezed(text): float(factor) for text, factor in spellings.items()}


@cache
def all_units() -> frozenset[str]:
    return frozenset(text for unit in load_toml("units.toml") for text in unit_factors(unit))
