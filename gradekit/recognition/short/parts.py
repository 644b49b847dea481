"""Which part of the design a text speaks of: a drive, a gear pair, a differential."""

import re
from functools import cache, lru_cache
from string import ascii_letters

from gradekit.core.quantities import Vocabulary
from gradekit.core.words import fold, plain
from gradekit.recognition.likeness import sound
from gradekit.recognition.ordinals import with_digits

_PIECE = re.compile(r"[^\W\d_]+|\d+(?:[.,]\d+)?")
_ORDINAL = re.compile(r"\b(\d)-[а-я]{1,2}\s+([^\W\d_]{3,})")
"""«2-й привод» is «привод 2»."""
_LONGEST = 600


class PartNames:
    def __init__(self, vocabulary: Vocabulary) -> None:
        spelled = (
            (part, tuple(_PIECE.findall(plain(text))))
            for part, spellings in vocabulary.parts.items()
            for text in (part, *spellings, *_indexed(part, vocabulary))
        )
        self._spellings = sorted(spelled, key=lambda each: -len(each[1]))
        texts = (text for q in vocabulary.quantities for text in q.forms[0].spellings)
        own = {sound(word) for _, spelling in self._spellings for word in spelling}
        self._others = {sound(word) for text in texts for word in _PIECE.findall(text)} - own
        self._is_same = lru_cache(maxsize=65536)(self._stands_for)
        self.in_text = lru_cache(maxsize=8192)(self._in_text)

    def _in_text(self, text: str) -> tuple[tuple[str, ...], str]:
        """The parts that it names, in order, and the text without their names."""
        text = _ORDINAL.sub(r"\2 \1", with_digits(plain(text[:_LONGEST].replace("№", " "))))
        pieces, parts, rest, at, done = list(_PIECE.finditer(text)), [], "", 0, 0
        typed = [piece[0] for piece in pieces]
        while at < len(typed):
            for part, spelling in self._spellings:
                here = typed[at : at + len(spelling)]
                if len(here) == len(spelling) and all(map(self._is_same, here, spelling)):
                    parts.append(part)
                    rest += text[done : pieces[at].start()] + " "
                    at += len(spelling) - 1
                    done = pieces[at].end()
                    break
            at += 1
        return tuple(dict.fromkeys(parts)), " ".join((rest + text[done:]).split()).strip("_ ")

    def _stands_for(self, typed: str, known: str) -> bool:
        """A word may be cut short or inflected, but not so far that it is another word."""
        if len(known) < 4 or len(typed) < 3:
            return fold(typed) == fold(known)
        own, whole = sound(typed), sound(known)
        if whole.startswith(own):
            is_long = len(own) >= min(4, len(whole))
            return own == whole or (is_long and not any(w.startswith(own) for w in self._others))
        pairs = enumerate(zip(own, whole, strict=False))
        shared = next((at for at, (a, b) in pairs if a != b), len(whole))
        return shared >= max(len(whole) - 2, len(own) - 4, min(len(whole) - 1, 4))


def _indexed(part: str, vocabulary: Vocabulary) -> list[str]:
    """A part that goes by a quantity's symbol, such as i3, goes by its other symbols too."""
    index = part.lstrip(ascii_letters)
    own = (q.forms[0].spellings for q in vocabulary.quantities if q.key == q.part == part)
    return [text + index for spellings in own for text in spellings if len(text) == 1]


@cache
def part_names(vocabulary: Vocabulary) -> PartNames:
    return PartNames(vocabulary)
