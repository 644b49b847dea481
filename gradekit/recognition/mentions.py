"""The sections that a text names: «J=4», «закон № 4», «4 закон», «з-н 4»."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from gradekit.core.quantities import Vocabulary
from gradekit.core.resources import load_toml
from gradekit.core.words import plain, squeezed, squeezed_set, words
from gradekit.recognition.likeness import sound, stands_for
from gradekit.recognition.ordinals import with_digits

_LONGEST, _LONGEST_NAME = 600, 50
_WORD = r"[^\W\d_]+(?:-[^\W\d_]+)?"
_WORDS = re.compile(_WORD)
_NUMBER = re.compile(r"(?<!\d)(?<!\d[.,])\d{1,2}(?!\d|[.,]\d)")
_BARE_NUMBER = re.compile(r"[\s№#N(]*(\d{1,2})(?!\d|[.,]\d)")
_SEVERAL = re.compile(r"\b\d\d?(?:(?:, | и | and )\d\d?\b(?![.,]\d| ?мм))+")
_GAP_BEFORE = re.compile(r"[\s_:=#№.,–—(-]*")
_WORD_AFTER = re.compile(rf"(?:-?(?:й|ый|ой|ий|го|му|th|st|nd|rd)\b)?[\s_-]*({_WORD})")
_ORDINAL = re.compile(r"(?<![\d.,])(\d{1,2})-?(?:й|ый|ой|ий)\b(?!\s+[^\W\d]{4})")
"""One that stands alone, with no noun after it: «берём 11-й»."""
_CLAUSE_END = re.compile(r"[;:!\n]|[,.](?!\d)\s|\s(?:но|а|чем|так как|т\.\s?к\.|but|than)\s")


@cache
def _stems(name: str) -> tuple[str, ...]:
    return tuple(squeezed_set(load_toml("reading.toml")[name]))


@lru_cache(maxsize=4096)
def is_choosing(text: str) -> bool:
    """Whether it has a word of choice that is not denied."""
    said = words(text[:_LONGEST])
    return any(
        word.startswith(_stems("choosing")) and before not in _stems("denying")
        for before, word in zip(("", *said), said, strict=False)
    )


class Mentions:
    def __init__(self, vocabulary: Vocabulary) -> None:
        titles = {word for text in vocabulary.section_spellings for word in text.split()[:1]}
        self._titles = set(map(sound, titles))
        self._symbols = {squeezed(title) for title in titles if len(title) == 1}
        self._companions = {
            sound(word) for text in vocabulary.section_spellings for word in text.split()[1:]
        }
        self._spans = lru_cache(maxsize=4096)(self._find)
        self._is_title_word = lru_cache(maxsize=4096)(self._stands_for_title)
        self.section = lru_cache(maxsize=4096)(self._section)
        self.is_title = lru_cache(maxsize=4096)(self._is_title)

    def sections(self, text: str) -> list[int]:
        spans = self._spans(text)
        return list(dict.fromkeys([number for number, _, _ in spans])) if spans else []

    def _section(self, text: str) -> int | None:
        """The one section that a text names."""
        named = self.sections(text)
        return named[0] if len(named) == 1 else None

    def bare(self, text: str, names: Mapping[int, str]) -> int | None:
        """The section that a short text names with no title word."""
        if not self._titles or len(text) > _LONGEST_NAME:
            return None
        number = _BARE_NUMBER.match(with_digits(text))
        named = [int(number[1])] if number else self.by_name(text, names)
        return next((section for section in named if section in names), None)

    def is_listed(self, text: str) -> bool:
        """Whether it may name a row of a comparison."""
        return bool(self._titles and _BARE_NUMBER.match(text))

    def without(self, text: str) -> str:
        for _, start, end in reversed(self._spans(text)):
            text = f"{text[:start]} {text[end:]}"
        return text

    def _is_title(self, text: str) -> bool:
        """«Закон», «№ закона», «J =»: the section's number is in another cell."""
        if not self._titles or _NUMBER.search(text):
            return False
        said = _WORDS.findall(plain(text[:60]).replace("No", " "))
        said = [word for word in said if squeezed(word) not in _stems("numbering")]
        return any(map(self._is_title_word, said)) and all(
            self._is_title_word(word) or self._is_companion(word) for word in said
        )

    def chosen(self, text: str, names: Mapping[int, str]) -> int | None:
        """The section that a sentence chooses, by its number or by one of these names."""
        # «Законы 7 и 10 лучше по динамике» chooses neither.
        text = _SEVERAL.sub("", with_digits(text[:_LONGEST]))
        clauses = _CLAUSE_END.split(text) if self._titles else []
        for index, clause in enumerate(clauses):
            if not is_choosing(clause):
                continue
            # «…закон 1, который и принимается»
            points_back = index and any(word in _stems("pointing") for word in words(clause))
            near = (clause, *clauses[index - 1 : index] * points_back, *clauses[index + 1 :][:1])
            for each in near:
                ordinals = [int(n) for n in _ORDINAL.findall(each) if int(n) in names]
                if named := self.sections(each) or self.by_name(each, names) or ordinals:
                    return named[0]
        return None

    def by_name(self, text: str, names: Mapping[int, str]) -> list[int]:
        said = [sound(word) for word in re.findall(r"[^\W\d_]{5,}", text)]
        named = [
            section
            for section, name in names.items()
            if any(stands_for(word, sound(name.split()[0])) for word in said)
        ]
        return named if len(named) == 1 else []

    def _stands_for_title(self, word: str) -> bool:
        if len(word) == 1:
            return squeezed(word) in self._symbols
        head, _, tail = map(sound, word.partition("-"))
        if tail:
            return any(title.startswith(head) and tail[0] in title[-2:] for title in self._titles)
        return len(word) > 2 and any(stands_for(head, title) for title in self._titles)

    def _is_companion(self, word: str) -> bool:
        return any(stands_for(sound(word), known) for known in self._companions)

    def _find(self, text: str) -> tuple[tuple[int, int, int], ...]:
        return tuple(self._each(text[:_LONGEST])) if self._titles and _NUMBER.search(text) else ()

    def _each(self, text: str) -> Iterator[tuple[int, int, int]]:
        end = -9
        for number in _NUMBER.finditer(text):
            start = self._title_before(text, number.start())
            after = _WORD_AFTER.match(text, number.end())
            # «Законы 4, 8 и 11» names them all.
            is_listed = re.fullmatch(r"\s*(?:[,;]|и|and)\s*", text[max(end, 0) : number.start()])
            if start is not None or (end > 0 and is_listed):
                end = number.end()
                yield int(number[0]), number.start() if start is None else start, end
            elif after and self._is_title_after(text, after):
                end = after.end()
                yield int(number[0]), number.start(), end

    def _is_title_after(self, text: str, word: re.Match[str]) -> bool:
        # «2 Закон J = 5» starts with the number of its chapter.
        following = _NUMBER.search(text, word.end())
        start = self._title_before(text, following.start()) if following else None
        between = _WORDS.findall(text, word.end(), start or 0)
        has_own_number = start is not None and all(map(self._is_companion, between))
        return len(word[1]) > 1 and self._is_title_word(word[1]) and not has_own_number

    def _title_before(self, text: str, end: int) -> int | None:
        for word in reversed(list(_WORDS.finditer(text, 0, end))[-4:]):
            if not _GAP_BEFORE.fullmatch(text, word.end(), end):
                break
            if self._is_title_word(word[0]):
                return word.start()
            if not (self._is_companion(word[0]) or squeezed(word[0]) in _stems("numbering")):
                break
            end = word.start()
        return None
