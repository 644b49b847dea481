"""An answer that names a part, such as the best of several drives."""

import re
from collections.abc import Iterator, Sequence

from gradekit.core.quantities import Quantity
from gradekit.core.resources import load_toml
from gradekit.core.words import squeezed_set, words
from gradekit.files.formulas import Place
from gradekit.recognition.answers import Value
from gradekit.recognition.likeness import sound, stands_for
from gradekit.recognition.mentions import is_choosing
from gradekit.recognition.short.parts import PartNames
from gradekit.recognition.short.surroundings import Surroundings

_SENTENCE = re.compile(r"(?<!\d)[.;!\n](?!\d)|,\s+(?:а|но)\s")
_WORD = re.compile(r"[^\W\d_]{3,}")
_COMPARED_WITH = re.compile(r"\b(?:чем|сравнению|против|относительно|than)\b.*", re.IGNORECASE)


def named_part(quantity: Quantity, places: Sequence[Surroundings], names: PartNames) -> list[Value]:
    cues = [[sound(w) for w in _WORD.findall(text)] for text in quantity.forms[0].spellings[2:]]
    found = [
        (not around.grid.is_secondary, strength, order, place, around, part)
        for order, around in enumerate(places)
        for strength, place, part in _statements(around, names, cues)
        if part in quantity.among
    ]
    if not found:
        return []
    *_, place, around, part = max(found, key=lambda each: (*each[:3], -each[3][0]))
    number = quantity.among.index(part) + 1.0
    return [Value(quantity.key, number, around.grid.address(place), ("label",))]


def _asks(text: str, cues: Sequence[Sequence[str]]) -> bool:
    typed = [sound(word) for word in _WORD.findall(text)]
    is_denied = not squeezed_set(load_toml("reading.toml")["denying"]).isdisjoint(words(text))
    has_cue = any(
        all(any(len(w) > 3 and stands_for(w, c) for w in typed) for c in cue) for cue in cues
    )
    return has_cue and not is_denied


def _statements(
    around: Surroundings, names: PartNames, cues: Sequence[Sequence[str]]
) -> Iterator[tuple[int, Place, str]]:
    """The part that each text gives for the answer, with how plainly it does."""
    concluding = tuple(squeezed_set(load_toml("reading.toml")["concluding"]))
    for place, text in around.cells.texts.items():
        is_conclusion = "".join(words(text[:20])).startswith(concluding)
        if not (_asks(text, cues) or is_conclusion or is_choosing(text)):
            continue
        if not names.in_text(text)[0]:
            if _asks(text, cues) or is_conclusion:
                yield from _beside(around, names, place, 4 if _asks(text, cues) else 1)
            continue
        for sentence in _SENTENCE.split(text):
            parts = names.in_text(_COMPARED_WITH.sub("", sentence))[0]
            if parts and _asks(sentence, cues):
                yield 3 if len(parts) == 1 else 2, place, parts[0]
            elif len(parts) == 1 and is_choosing(sentence) and not any(map(str.isdigit, sentence)):
                yield 0, place, parts[0]


def _beside(
    around: Surroundings, names: PartNames, place: Place, strength: int
) -> Iterator[tuple[int, Place, str]]:
    """The answer to a label stands after it; a remark in a table is about its row or column."""
    right = [each for group in around.groups(place, (0, 1))[:1] for each in group]
    below = [(at, around.cells.texts.get(at, "")) for at in [(place[0] + 1, place[1])]]
    named = [(at, parts) for at, text in right if (parts := names.in_text(text)[0])]
    if len(named) == 1:
        yield strength, named[0][0], named[0][1][0]
        return
    has_numbers = any((place[0], place[1] - n) in around.cells.numbers for n in (1, 2))
    ways = (
        ((0, -1), (-1, 0))
        if has_numbers or (place[0] - 1, place[1]) in around.cells.numbers
        else ()
    )
    owners = [each for way in ways for group in around.groups(place, way) for each in group]
    for at, text in owners if ways else below:
        if len(parts := names.in_text(text)[0]) == 1:
            yield strength - 1, place if ways else at, parts[0]
            return
