"""The numbers that stand in texts: stated, parted by slashes, or only used in a sum."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gradekit.files.formulas import Place
from gradekit.layout.pieces import Single
from gradekit.recognition.labels import Label
from gradekit.recognition.mentions import is_choosing
from gradekit.recognition.sentences import sentence_label
from gradekit.recognition.short.labelling import Labeller, joined
from gradekit.recognition.short.spots import Spot
from gradekit.recognition.short.surroundings import Surroundings
from gradekit.recognition.standing import Standing

_SLASHED = re.compile(r"(?<![\w.,/])\d{2,3}(?:\s?[/:–]\s?\d{2,3}){1,2}(?![\w/]|[.,]\d)")
_LETTER = re.compile(r"[^\W\d]")
_NUMERAL = re.compile(r"(?:(?<![\w.,^])|(?<=Ø))\d{1,3}(?:[.,]\d{1,4})?(?![\w%]|[.,]\d|\s?%)")


class TextReader:
    def __init__(self, around: Surroundings, labeller: Labeller) -> None:
        self._around, self._labeller, self._names = around, labeller, labeller.names

    def spots(self, singles: Sequence[Single]) -> Iterator[Spot]:
        stated = [single for single in singles if single.grid is self._around.grid]
        yield from map(self._stated, stated)
        known = {(single.place, single.number) for single in stated}
        for place, cell in self._around.grid.cells.items():
            if isinstance(cell, str) and any(map(str.isdigit, cell)):
                slashed = list(self._slashed(place, cell))
                yield from slashed
                known.update((place, spot.number) for spot in slashed)
                terms = self._terms(place, cell) if place in self._around.cells.texts else ()
                yield from (spot for spot in terms if (place, spot.number) not in known)

    def _block(self, place: Place, text: str, lead: str) -> str:
        """The part that the text has named last, else its heading's."""
        named = self._names.in_text(lead)[0][-1:] or self._names.in_text(text)[0][:1]
        row = self._around.groups(place, (0, -1))[:1]
        left = row[0][-1][0][1] if row else place[1]
        return named[0] if named else self._around.heading(place, left)

    def _stated(self, single: Single) -> Spot:
        lead, text = single.before[0], self._around.cells.texts.get(single.place, "")
        label = sentence_label(single, self._labeller.lexicon)
        named, rest = self._names.in_text(lead)
        if named:
            bare = sentence_label(replace(single, before=(rest,)), self._labeller.lexicon)
            label = joined(label, bare)
        if label.standing is Standing.PLAIN and is_choosing(text[:40]) and len(text) < 120:
            label = replace(label, standing=Standing.FINAL)
        block = self._block(single.place, text, text[: max(text.find(lead), 0)])
        label = self._labeller.by_unit(self._labeller.own(label))
        return Spot(single, label, named[-1] if named else "", block)

    def _slashed(self, place: Place, text: str) -> Iterator[Spot]:
        """«28 / 74» under «ведущее / ведомое», or after the name of a pair."""
        around = self._around
        for match in _SLASHED.finditer(text):
            lead, numbers = text[: match.start()], re.findall(r"\d+", match[0])
            row = [each for group in around.groups(place, (0, -1))[:2] for _, each in group]
            labels = filter(_LETTER.search, (lead, *row[:1], *around.header(place)[:3]))
            halves = (re.split("[/–]", each.rstrip(" =:")) for each in labels)
            names = next((each for each in halves if len(each) == len(numbers)), None)
            part = (self._names.in_text(lead)[0] or [""])[-1]
            part = part or self._labeller.part([*row[:2], *around.header(place)[:1]])
            for number, name in zip(numbers, names or [""] * len(numbers), strict=True):
                texts = (" ".join(name.split()[-2:]),) if name else ()
                single = Single(around.grid, place, float(number), "", texts, is_in_text=True)
                yield Spot(
                    single, self._labeller.label(texts), part, self._block(place, text, lead)
                )

    def _terms(self, place: Place, text: str) -> Iterator[Spot]:
        for match in _NUMERAL.finditer(text[:600]):
            if block := self._block(place, text, text[: match.start()]):
                number = float(match[0].replace(",", "."))
                single = Single(self._around.grid, place, number, is_in_text=True)
                yield Spot(single, Label(), "", block, is_term=True)
