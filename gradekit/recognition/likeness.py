"""Whether a typed word stands for a known one: cut short, inflected, mistyped or romanised."""

import re
from functools import cache, lru_cache
from itertools import groupby

from gradekit.core.resources import load_toml

_SOUNDS = re.compile(r"shch|sch|tch|kh|ts|tz|ph|(?<![csz])h|[yjwxq]")
_ENDING = re.compile(r"[aeiou]{1,2}[mvh]?i?|s")
_ONE_SPELLING = {
    **dict.fromkeys(("shch", "sch"), "sh"),
    **dict.fromkeys(("ts", "tz"), "c"),
    **dict.fromkeys(("y", "j"), "i"),
    **{"tch": "ch", "kh": "h", "ph": "f", "w": "v", "x": "ks", "q": "k", "h": "h"},
}


@cache
def _letters() -> tuple[dict[int, int], dict[int, str]]:
    reading = load_toml("reading.toml")
    twins = reading["look_alikes"]
    return str.maketrans(twins["latin"], twins["cyrillic"]), str.maketrans(reading["romanisation"])


def in_cyrillic(word: str) -> str:
    """With its twin for each Latin letter that has one."""
    return word.translate(_letters()[0])


def romanised(word: str) -> str:
    """A word in lower case. Latin letters among Cyrillic ones are taken for their twins."""
    return word if word.isascii() else in_cyrillic(word).translate(_letters()[1])


@lru_cache(maxsize=8192)
def sound(word: str) -> str:
    """One spelling for a word in either alphabet.

    >>> sound("Эксцентриситет") == sound("ekscentrisitet") == sound("экcцентриситет")
    True
    """
    word = _SOUNDS.sub(lambda match: _ONE_SPELLING[match[0]], romanised(word.casefold()))
    return "".join(letter for letter, _ in groupby(word))


@lru_cache(maxsize=65536)
def stands_for(typed: str, known: str, *, or_mistyped: bool = True) -> bool:
    """Both are sounds.

    >>> [stands_for(sound(w), sound("ускорение")) for w in ("ускор", "ускорения", "ускарение")]
    [True, True, True]
    >>> stands_for(sound("условие"), sound("ускорение"))
    False
    """
    if typed[:1] != known[:1]:
        return False
    if known.startswith(typed):
        return len(typed) > 1
    if len(known) < 5 and typed.startswith(known):
        return bool(_ENDING.fullmatch(typed, len(known)))
    shared = next(
        (i for i, (a, b) in enumerate(zip(typed, known, strict=False)) if a != b), len(known)
    )
    if shared >= 3 and shared >= max(len(known) - 3, len(typed) - 3, 0.6 * len(known)):
        return True
    is_long = min(len(typed), len(known)) > 4 and abs(len(typed) - len(known)) < 3
    if not (is_long and or_mistyped) or len(set(typed) ^ set(known)) > 4:
        return False
    from difflib import SequenceMatcher

    return SequenceMatcher(None, typed, known).ratio() >= 0.82
