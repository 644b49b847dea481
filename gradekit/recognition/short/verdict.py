"""An answer that names a part, such as the best of several drives."""

import re
from collections.abc import Iterator, Sequence

from gradekit.core.quantities import Quantity
from gradekit.core.resources import load_toml
from gradekit.core.words import squeezed, squeezed_set, words
from gradekit.files.formulas import Place
from gradekit.recognition.answers import Value
from gradekit.recognition.likeness import sound, stands_for
from gradekit.recognition.mentions import is_choosing
from gradekit.recognition.short.parts import PartNames
from gradekit.recognition.short.surroundings import Surroundings

_SENTENCE = re.compile(r"[.!]\s+(?=[А-ЯЁA-Z])|;\s|\n|,\s+(?:а|но)\s")
_CLAUSE = re.compile(r",\s")
_WORD = re.compile(r"[^\W\d_]{2,}")
_PLAINLY, _IN_A_TABLE, _SUPERLATIVE, _COMPARATIVE, _CHOSEN = 5, 4, 3, 1, 2

Statement = tuple[int, Place, str]
"""How plainly it is said, where, and the part."""


class Verdicts:
    def __init__(self, quantity: Quantity, names: PartNames) -> None:
        self._quantity, self._names = quantity, names
        self._cues = [sound(text) for text in quantity.forms[0].spellings[2:]]
        reading = load_toml("reading.toml")
        self._degrees = {k: [sound(w) for w in each] for k, each in reading["degrees"].items()}
        self._denying = squeezed_set(reading["denying"])
        self._concluding = tuple(squeezed_set(reading["concluding"]))

    def read(self, places: Sequence[Surroundings]) -> list[Value]:
        """The plainest statement counts, and the last of several."""
        found = [
            ((not around.grid.is_secondary, strength, order, place), around, part)
            for order, around in enumerate(places)
            for strength, place, part in self._statements(around)
            if part in self._quantity.among
        ]
        if not found:
            return []
        (*_, place), around, part = max(found[::-1], key=lambda each: each[0])
        number = self._quantity.among.index(part) + 1.0
        return [Value(self._quantity.key, number, around.grid.address(place), ("label",))]

    def hints(self, places: Sequence[Surroundings], *, is_read: bool) -> list[str]:
        """Texts that may say it in words that were not understood, or that weigh several parts."""
        ranking = [word for each in self._degrees.values() for word in each] + self._cues
        return [
            around.grid.address(place)
            for around in places
            for place, text in around.cells.texts.items()
            if len(self._names.in_text(text)[0]) > is_read
            and len(typed := [sound(word) for word in _WORD.findall(text)]) > 3
            and (
                is_choosing(text)
                or squeezed(text[:20]).startswith(self._concluding)
                or any(self._is_form_of(w, known) for w in typed for known in ranking)
            )
        ]

    def _is_form_of(self, typed: str, known: str) -> bool:
        """Both are sounds. A comparative has one form, which is much like its adjective's."""
        if not {typed, known}.isdisjoint(self._degrees["better"]) or len(typed) < 4:
            return typed == known
        return stands_for(typed, known)

    def _cue(self, text: str) -> tuple[int, int]:
        """How strongly a text praises something, and where."""
        typed = [(match.start(), sound(match[0])) for match in _WORD.finditer(text)]

        def where(known: Sequence[str]) -> list[int]:
            return [at for at, w in typed if any(self._is_form_of(w, k) for k in known)]

        best, most, better = (where(self._degrees[key]) for key in ("best", "most", "better"))
        worst, cues = where(self._degrees["worst"]), where(self._cues)
        head = text.partition(":")[0]
        is_chosen = is_choosing(head) and not re.search(r"\d\d|=", head)
        # «Выгоднее всех» is as good as «самый выгодный».
        best = best or (better if where(self._degrees["all"]) else [])
        for strength, found in (
            (_SUPERLATIVE, best or (most if cues else [])),
            (_COMPARATIVE, better),
        ):
            if strength < _CHOSEN and is_chosen:
                break
            if found and not (worst and worst[0] < found[0] + 12):
                is_denied = not self._denying.isdisjoint(
                    words(text[max(found[0] - 12, 0) : found[0]])
                )
                return (0 if is_denied else strength), found[0]
        return (_CHOSEN if is_chosen and not worst else 0), 0

    def _statements(self, around: Surroundings) -> Iterator[Statement]:
        for place, text in around.cells.texts.items():
            is_conclusion = squeezed(text[:20]).startswith(self._concluding)
            said = [each for part in _SENTENCE.split(text) for each in self._in_sentence(part)]
            yield from ((strength, place, part) for strength, part in said)
            if not said and len(text) < 70 and not self._names.in_text(text)[0]:
                if self._cue(text)[0] == _SUPERLATIVE:
                    yield from self._beside(around, place)
                elif is_conclusion or self._cue(text)[0]:
                    yield from ((0, *each[1:]) for each in self._beside(around, place))
            elif not said and is_conclusion and (parts := self._names.in_text(text)[0]):
                yield 0, place, parts[0]

    def _in_sentence(self, text: str) -> list[tuple[int, str]]:
        """Clause by clause; one that names no part speaks of the last that was named."""
        found: list[tuple[int, str]] = []
        earlier = ""
        for clause in _CLAUSE.split(text):
            if winner := self._yielded_to(clause):
                found.append((_COMPARATIVE, earlier := winner))
                continue
            strength, at = self._cue(clause)
            lead = [sound(word) for word in _WORD.findall(clause[:at])]
            before, after = (self._names.in_text(each)[0] for each in (clause[:at], clause[at:]))
            if len(before) > 2 or any(word in self._degrees["against"] for word in lead):
                before = ()
            # What follows «лучше» is what it is better than.
            is_beaten = strength == _COMPARATIVE and not re.search("[–—]", clause[at:][:25])
            part = next(iter((*before, *(() if is_beaten else after), earlier)))
            number = re.search(r"[–—:=№-]\s*(\d)(?![\d.,]?\d)\W*$", clause[at:])
            if strength and number and not (before or after):
                found += filter(None, [self._numbered(float(number[1]), strength)])
            elif strength and part:
                found.append((strength, part))
            earlier = (self._names.in_text(clause)[0] or [earlier])[0]
        return found

    def _yielded_to(self, clause: str) -> str:
        """«Тандем уступает мембранному» praises what comes after the verb."""
        verbs = (m for m in _WORD.finditer(clause) if sound(m[0]) in self._degrees["yielding"])
        return next((part for m in verbs for part in self._names.in_text(clause[m.end() :])[0]), "")

    def _numbered(self, number: float, strength: int) -> tuple[int, str] | None:
        among = self._quantity.among
        return (strength, among[int(number) - 1]) if number in range(1, len(among) + 1) else None

    def _beside(self, around: Surroundings, place: Place) -> Iterator[Statement]:
        """The answer to a label stands after it; a remark in a table is about its row or column."""
        (row, column), numbers = place, around.cells.numbers
        is_remark = any(
            at in numbers for at in ((row, column - 1), (row, column - 2), (row - 1, column))
        )
        right = [each for group in around.groups(place, (0, 1))[:1] for each in group]
        named = [(at, parts) for at, text in right if (parts := self._names.in_text(text)[0])]
        after = [at for n in range(1, 7) if (at := (row, column + n)) in numbers]
        under = around.cells.texts.get((row + 1, column), "")
        if len(named) == 1:
            yield _PLAINLY, named[0][0], named[0][1][0]
        elif len(after) == 1 and (said := self._numbered(numbers[after[0]], _PLAINLY)):
            yield said[0], after[0], said[1]
        elif is_remark and column:
            groups = (group for way in ((0, -1), (-1, 0)) for group in around.groups(place, way))
            owners = (self._names.in_text(text)[0] for group in groups for _, text in group)
            owner = next((parts[0] for parts in owners if len(parts) == 1), "")
            yield _IN_A_TABLE, place, owner or around.heading(place, column - 3)
        elif len(below := self._names.in_text(under)[0]) == 1:
            yield _COMPARATIVE, (row + 1, column), below[0]
