"""Text reduced to a form in which different ways of typing one label are equal."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from gradekit.core.resources import load_toml

_PRIMES = str.maketrans(dict.fromkeys("′’‘`´ʹʼ", "'") | dict.fromkeys('"″”“„ʺ', "''"))
_MARKS = str.maketrans({"º": "°", "˚": "°", "\u00ad": "", "\u200b": "", "\ufeff": "", "^": ""})
_GREEK = str.maketrans(
    {
        "⌀": "Ø",
        "∅": "Ø",
        "∑": "Σ",
        "∆": "Δ",
        "ө": "θ",
        "Ө": "Θ",
        "\uf0a2": "'",
        "\uf0b2": "''",
        "\uf0b0": "°",
    }
    | dict(zip("\uf0a3\uf0b3\uf0bb\uf0d7\uf0b4\uf02d\uf03d\uf020", "≤≥≈·×−= ", strict=True))
    # The Symbol font keeps Greek letters in the private use area, in the places of Latin ones.
    | {
        chr(0xF000 + ord(latin)): greek
        for first, letters in (
            ("A", "ΑΒΧΔΕΦΓΗΙθΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"),
            ("a", "αβχδεφγηιφκλμνοπθρστυπωξψζ"),
        )
        for latin, greek in zip(map(chr, range(ord(first), 128)), letters, strict=False)
    }
)
_PLAIN = {**_GREEK, **_PRIMES, **_MARKS}
_WORD = re.compile(r"[%°]|[^\s%°,;:=()\[\]{}_.|$\\«»*·–—≈-]+")


@cache
def _look_alikes() -> dict[int, int]:
    letters = load_toml("reading.toml")["look_alikes"]
    return str.maketrans(letters["cyrillic"] + "ёі", letters["latin"] + "ei")


def in_symbol_font(text: str) -> str:
    """
    >>> in_symbol_font("Q = 5")
    'Θ = 5'
    """
    return "".join(_GREEK.get(0xF000 + ord(char), char) for char in text)


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """One kind of prime, plain digits and true Greek letters."""
    return unicodedata.normalize("NFKC", text.translate(_PLAIN))


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Plain text in one case, with Latin letters for their Cyrillic twins."""
    return plain(text).casefold().translate(_look_alikes())


@lru_cache(maxsize=8192)
def words(text: str) -> tuple[str, ...]:
    """
    >>> words("S″ (mm/rad²)"), words("К_А") == words("k a")
    (("s''", 'mm/rad2'), True)
    """
    return tuple(_WORD.findall(fold(text)))


@lru_cache(maxsize=8192)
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
def unsaid_factors(unit: str) -> tuple[float, ...]:
    """The factors that a number may need when its label names no unit."""
    return (1.0, *map(float, load_toml("units.toml")[unit].get("unsaid", ())))


@cache
def all_units() -> frozenset[str]:
    return frozenset(text for unit in load_toml("units.toml") for text in unit_factors(unit))
