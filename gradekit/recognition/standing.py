"""How final a number is, by the words around it: «R0 по построению», «принято», «допуск»."""

from enum import IntEnum
from functools import cache, lru_cache

from gradekit.core.resources import load_toml
from gradekit.core.words import squeezed, words


class Standing(IntEnum):
    """Of several numbers for one quantity, only those of the highest standing count."""

    LIMIT = 0
    DRAFT = 1
    PLAIN = 2
    FINAL = 3


@cache
def _stems() -> dict[Standing, tuple[str, ...]]:
    return {
        Standing[name.upper()]: tuple(map(squeezed, stems))
        for name, stems in load_toml("reading.toml")["standing"].items()
    }


@lru_cache(maxsize=8192)
def word_standing(word: str) -> Standing | None:
    return next((standing for standing, stems in _stems().items() if word.startswith(stems)), None)


def subscript_standing(word: str) -> tuple[int, Standing] | None:
    """Where such a word is joined to a symbol, as in «Θдоп» or «R0прин», and what it tells."""
    found = ((size, word_standing(word[size:])) for size in range(1, min(len(word) - 2, 5)))
    return next(((size, standing) for size, standing in found if standing is not None), None)


@lru_cache(maxsize=4096)
def text_standing(text: str) -> Standing | None:
    """
    >>> text_standing("Первое приближение").name, text_standing("Таблица 1")
    ('DRAFT', None)
    """
    return max(
        (found for word in words(text[:200]) if (found := word_standing(word)) is not None),
        default=None,
    )
