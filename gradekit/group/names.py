"""People's names as they are typed: in either alphabet, in any order, among other words."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from gradekit.core.people import tidy
from gradekit.core.resources import load_toml
from gradekit.recognition.likeness import in_cyrillic, romanised

# Capitals stand for the sounds that take several Latin letters.
_SOUNDS = [
    (re.compile(pattern, re.MULTILINE), sound)
    for pattern, sound in (
        (r"shch|s[sc]h|shh|sh|ŝ|š", "S"),
        (r"t?ch|č", "C"),
        (r"zh|ž", "Z"),
        (r"kh|^x", "h"),
        (r"x", "ks"),
        (r"t[sz]|cz", "c"),
        (r"ph", "f"),
        (r"ck|q", "k"),
        (r"w|ff$", "v"),
        (r"ou", "u"),
        (r"[yj]", "i"),
        (r"(.)\1+", r"\1"),
        (r"i[eo]|(?<=[SCZ])o", "e"),
        (r"(.)\1+", r"\1"),
        (r"^iu", "U"),
        (r"^ia", "A"),
    )
]
_LATIN_INITIALS = {"y": "UAei", "j": "UAZi", "c": "cCk", "s": "sS", "z": "zZ", "k": "kh", "u": "uU"}
_DIGRAPHS = {"Yu", "Ya", "Ju", "Ja", "Zh", "Sh", "Ch", "Kh"}
_SURNAME = re.compile(r"..([oe]va?|ina?|[sc]k(i|aia|oi)|ko|[uaCi]k|ian|[oe]viC|ih|dze|Svili|ec)$")
_PATRONYMIC = re.compile(r".([oe]viC|[oe]vna|iCna)$|^(iliC|kuzmiC|lukiC|fomiC|nikitiC|saviC)$")
_LETTERS = re.compile(r"[^\W\d_]+(?:['’`][^\W\d_]*)*(\.?)")
_FEWEST_FOR_A_SLIP, _SHORTEST_STEM = 4, 5


class Word(NamedTuple):
    text: str
    key: str
    """For an initial, each sound that a name may begin with."""
    is_initial: bool = False
    is_firm: bool = True
    """A capital with no point after it may be an abbreviation, and no initial."""


@lru_cache(maxsize=16384)
def name_key(word: str) -> str:
    """One spelling for every usual transliteration.

    >>> {name_key(word) for word in ("Щукина", "Schukina", "shchukina")}
    {'Sukina'}
    >>> name_key("Фёдоров") == name_key("Fyodorov"), name_key("Юрьев") == name_key("Jurjev")
    (True, True)
    """
    key = re.sub("['’`]", "", word.casefold())
    key = romanised(key) if re.search("[а-яё]", key) else key
    for pattern, sound in _SOUNDS:
        key = pattern.sub(sound, key)
    letters = unicodedata.normalize("NFD", key)
    return key if key.isascii() else "".join(c for c in letters if not unicodedata.combining(c))


@lru_cache(maxsize=4096)
def words_in(text: str) -> tuple[Word, ...]:
    """
    >>> [word.text for word in words_in("ТММ_IvanovIP_v2")]
    ['ТММ', 'Ivanov', 'I', 'P']
    """
    text = re.sub(r"(?<=[a-zа-яё])(?=[A-ZА-ЯЁ])", " ", tidy(text))
    text = re.sub(r"(?<=[A-ZА-ЯЁ])(?=[A-ZА-ЯЁ][a-zа-яё]{2})", " ", text)
    # «В-17» and «v2» are numbers.
    text = re.sub(r"(?<![^\W\d_])[ВвVv][-.]?(?=\d)", " ", text)
    words = [word for match in _LETTERS.finditer(text) for word in _words(match)]
    is_russian = re.search("[а-яё]", text.casefold())
    return tuple(_in_either_alphabet(w) if is_russian and w.is_initial else w for w in words)


def _in_either_alphabet(initial: Word) -> Word:
    other = name_key(in_cyrillic(initial.text.lower()))[:1]
    return initial if other in initial.key else initial._replace(key=initial.key + other)


def _words(match: re.Match[str]) -> Iterator[Word]:
    word = match[0].rstrip(".")
    if len(word) == 1 or (word in _DIGRAPHS and match[1]):
        yield _initial(word, is_firm=bool(match[1]))
    elif len(word) == 2 and not word.istitle() and not is_common(name_key(word)):
        yield Word(word, name_key(word)) if word.islower() else _initial(word[0], is_firm=False)
        yield from () if word.islower() else [_initial(word[1], is_firm=False)]
    elif key := name_key(word):
        yield Word(word, key)


def _initial(letter: str, *, is_firm: bool) -> Word:
    return Word(letter, _LATIN_INITIALS.get(letter.lower(), name_key(letter)[:1]), True, is_firm)


def _name_keys(words: Sequence[str]) -> list[str]:
    """All of one alphabet in one pass, which is far quicker."""
    batches = [[word for word in words if word.isascii() == latin] for latin in (False, True)]
    keys = [iter(name_key("\n".join(batch)).split("\n")) for batch in batches]
    return [next(keys[word.isascii()]) for word in words]


@cache
def _keys(name: str) -> frozenset[str]:
    return frozenset(_name_keys(load_toml("people.toml")[name]))


@cache
def _given_names() -> dict[str, set[int]]:
    """For each form, the names that it is a form of."""
    names: dict[str, set[int]] = {}
    lines = load_toml("people.toml")["given"]
    forms = [(number, form) for number, line in enumerate(lines) for form in line.split()]
    for (number, _), key in zip(forms, _name_keys([form for _, form in forms]), strict=True):
        names.setdefault(key, set()).add(number)
    return names


def says(pattern: str, text: str) -> bool:
    """Whether the text fits this pattern of people.toml."""
    return bool(re.search(load_toml("people.toml")["patterns"][pattern], plain_lower(text)))


def plain_lower(text: str) -> str:
    return tidy(text).casefold().replace("ё", "е")


def is_common(key: str, *, by_stem: bool = False) -> bool:
    stems = (key[:size] for size in range(_SHORTEST_STEM, len(key))) if by_stem else ()
    return not _keys("common").isdisjoint((key, *stems))


def is_particle(key: str) -> bool:
    return key in _keys("particles")


def is_given(key: str) -> bool:
    return key in _given_names()


def is_patronymic(key: str) -> bool:
    return bool(_PATRONYMIC.search(key))


def looks_like_surname(word: Word) -> bool:
    is_other = word.is_initial or is_given(word.key) or is_common(word.key, by_stem=True)
    return not is_other and bool(_SURNAME.search(word.key))


def shortened(key: str) -> set[str]:
    """With each letter left out in turn. Two words that are one slip apart share one of these."""
    if len(key) < _FEWEST_FOR_A_SLIP:
        return {key}
    return {key, *(key[:at] + key[at + 1 :] for at in range(len(key)))}


def is_one_slip(first: str, second: str) -> bool:
    """A letter lost, added or changed, or two swapped."""
    at = next(
        (i for i, pair in enumerate(zip(first, second, strict=False)) if len(set(pair)) > 1), None
    )
    if at is None:
        return abs(len(first) - len(second)) <= 1
    a, b = first[at:], second[at:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def is_same_given(first: Word, second: Word) -> bool:
    """As given names or patronymics; either may be an initial."""
    if first.is_initial or second.is_initial:
        starts = (set(w.key if w.is_initial else w.key[:1]) for w in (first, second))
        return bool(set.intersection(*starts))
    known = [_given_names().get(word.key) for word in (first, second)]
    if known[0] and known[1]:
        return bool(known[0] & known[1])
    short, long = sorted((first.key, second.key), key=len)
    is_declined = len(short) > 2 and long in (f"{short}a", f"{short}u")
    is_slip = len(short) >= _FEWEST_FOR_A_SLIP and is_one_slip(short, long)
    return short == long or is_declined or is_slip


def surname_first(
    name: str, hints: Collection[str] = (), *, from_moodle: bool = False
) -> tuple[str, bool]:
    """The name, and whether its order is sure. `hints` are the keys of likely surnames.

    >>> surname_first("Анна Павловна Ким"), surname_first("Ен Ким", from_moodle=True)
    (('Ким Анна Павловна', True), ('Ким Ен', False))
    """
    parts, keys = name.split(), [name_key(part) for part in name.split()]
    if len(parts) < 2 or not all(re.fullmatch(r"[^\W\d_][\w'’-]+", part) for part in parts):
        return name, True
    if is_particle(keys[-1]) or (len(keys) > 2 and [*map(is_patronymic, keys[-2:])] == [0, 1]):
        return name, True
    first, last = (
        2 * (key in hints) + looks_like_surname(Word(key, key)) - 4 * is_given(key)
        for key in (keys[0], keys[-1])
    )
    is_given_first = from_moodle or is_given(keys[0]) or is_patronymic(keys[-2])
    is_turned = last > first and is_given_first if last != first else from_moodle
    return turned(name) if is_turned else name, abs(last - first) > 1 or not is_given_first


def turned(name: str) -> str:
    """With its last word first."""
    *others, last = name.split()
    return " ".join([last, *others])
