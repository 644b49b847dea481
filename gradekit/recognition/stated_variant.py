"""The variant as a work writes it: «вар.17», «В-17», «24 вариант», «схема 1, вариант 3»."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import PurePosixPath

from gradekit.core.people import variant_spellings
from gradekit.core.resources import load_toml
from gradekit.recognition.likeness import sound, stands_for
from gradekit.recognition.ordinals import with_digits
from gradekit.records import record

_NUMBER = r"(?<!\d)(?<!\d[.,])(\d{1,3}(?:[.,/-]\d{1,2})?)(?![\d]|[.,]\d|\s*[–—…÷]\s*\d|\s+-\s+\d)"
_WORD = r"[^\W\d_]+(?:-[^\W\d_](?![^\W\d_]))?"
_GAP = r"[\s_.:=#№–—(-]*(?:(?:no|n|задания|номер)[\s_.:=№]*)?"
_AFTER_WORD = re.compile(rf"(?=(?<![^\W\d_])({_WORD}){_GAP}{_NUMBER})", re.IGNORECASE)
_BEFORE_WORD = re.compile(rf"{_NUMBER}(?:-?(?:й|ый|ой|ий|th))?[\s_-]*({_WORD})(?![\s_.:=№-]*\d)")
_PLURAL = ("нты", "нтов", "нтах", "nts")
"""«Варианты 1-13» heads a table of them all."""
_DIGIT = re.compile(r"\d")
_LETTER = re.compile(rf"(?<![^\W_])[ВвVv](?:\s?[-–№]\s?|\.|(?<=[Вв])){_NUMBER}(?![^\W_])")


@record
class Statement:
    """Numbers that a work calls its variant, and those that it calls its scheme or the like."""

    numbers: tuple[str, ...] = ()
    prefixes: tuple[str, ...] = ()
    listed: tuple[str, ...] = ()
    """Those of several rows copied from the table of variants; one of them is the student's."""
    is_loose: bool = False
    """No word calls it a variant: «табл. 2.1» may only refer to the manual."""

    @property
    def text(self) -> str:
        first = next(iter(self.numbers), "")
        return f"{self.prefixes[0]}.{first}" if self.prefixes and first.isdigit() else first

    def fitting(self, known: Collection[str]) -> list[str]:
        """The variants that it may mean; several where it gives only a part of the name."""
        for number in self.numbers:
            joined = [f"{prefix}.{int(number)}" for prefix in self.prefixes if number.isdigit()]
            whole = [*joined, *variant_spellings(re.sub("[/-]", ".", number))[:2], number]
            if found := [name for name in whole if name in known][:1]:
                return found
            bare = variant_spellings(number)[1]
            if parts := [n for n in known if n == f"{bare}.0" or n.endswith(f".{bare}")]:
                return sorted(parts, key=lambda name: name != f"{bare}.0")
        return [
            name for name in known for prefix in self.prefixes[:1] if name.startswith(f"{prefix}.")
        ]


@cache
def _variant_words() -> tuple[str, ...]:
    return tuple(map(sound, load_toml("reading.toml")["variant_words"]))


def _is_one_of(word: str, known: Iterable[str]) -> bool:
    head, _, tail = map(sound, word.partition("-"))
    if tail:
        return any(each.startswith(head) and each.endswith(tail) for each in known)
    return len(word) > 1 and any(
        stands_for(head, each) and (len(head) > 2 or len(each) < 7) for each in known
    )


def names_variant(text: str) -> bool:
    """A label whose number stands in another cell: «Вариант», «Номер варианта задания»."""
    return _is_label_of(text[:60], _variant_words())


def names_prefix(text: str, prefix_words: Sequence[str]) -> bool:
    return bool(prefix_words) and _is_label_of(text[:60], tuple(map(sound, prefix_words)))


@lru_cache(maxsize=4096)
def _is_label_of(text: str, known: tuple[str, ...]) -> bool:
    said = re.findall(_WORD, text)
    return 0 < len(said) < 4 and any(_is_one_of(word, known) for word in said[:2])


def _numbers_by(text: str, known: Sequence[str]) -> Iterator[str]:
    if known:
        after = (m for m in _AFTER_WORD.finditer(text) if not m[1].lower().endswith(_PLURAL))
        yield from (m[2] for m in after if _is_one_of(m[1], known))
        yield from (m[1] for m in _BEFORE_WORD.finditer(text) if _is_one_of(m[2], known))


def statement_in(texts: Iterable[str], prefix_words: Sequence[str]) -> Statement:
    """
    >>> [statement_in([text], ["схема"]).text for text in ("вар.17", "24 вариант", "В-7")]
    ['17', '24', '7']
    >>> statement_in(["Схема 1, вариант № 3"], ["схема"]).text
    '1.3'
    """
    numbers: list[str] = []
    letters: list[str] = []
    prefixes: list[str] = []
    known = [sound(word) for word in prefix_words]
    for text in (with_digits(text[:300]) for text in dict.fromkeys(texts)):
        if not _DIGIT.search(text):
            continue
        numbers += _numbers_by(text, _variant_words())
        prefixes += _numbers_by(text, known)
        letters += [
            m[1] for m in _LETTER.finditer(text) if m[0][0] in "Вв" or not m[0][1].isdigit()
        ]
    whole = [prefix for prefix in prefixes if not prefix.isdigit()]
    digits = tuple(prefix for prefix in prefixes if prefix.isdigit())
    return Statement(tuple(numbers or whole or letters), digits, is_loose=not numbers)


def statement_in_path(path: str, prefix_words: Sequence[str]) -> Statement:
    return statement_in([PurePosixPath(path).stem], prefix_words)
