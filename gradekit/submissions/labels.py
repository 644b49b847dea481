"""What a header or a label means, by the course's declared spellings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from gradekit.core.quantities import Quantity, Vocabulary
from gradekit.core.resources import load_toml
from gradekit.submissions.words import fold, squeezed, squeezed_set, unit_factors, words

_LONGEST = 120
_ARGUMENT = re.compile(r"(?<=\S)\((?:φ|phi|c|i|t|φi|ci)\)")
_INDEX = re.compile(r"i(?='*(?:max|min)?$)")


@dataclass(frozen=True)
class Label:
    quantities: tuple[Quantity, ...]
    """More than one only where a code page has turned the symbol into «?»."""
    factor: float | None
    """Converts the label's unit to the quantity's; None if it names no unit."""

    @property
    def quantity(self) -> Quantity:
        return self.quantities[0]


@dataclass(frozen=True)
class Meaning:
    """All that one text may stand for; where it stands decides."""

    column: Label | None = None
    value: Label | None = None
    section: int | None = None
    """The section that the text names: `J=12`."""
    is_section_word: bool = False
    is_row_number: bool = False


class Lexicon:
    def __init__(self, vocabulary: Vocabulary) -> None:
        common = load_toml("reading.toml")
        self.vocabulary = vocabulary
        self._filler = squeezed_set(common["filler"])
        self._extremes = {
            squeezed(word): extreme
            for extreme, group in common["extremes"].items()
            for word in group
        }
        self._extreme_ending = re.compile("(?:{})$".format("|".join(self._extremes)))
        self._row_numbers = squeezed_set(common["row_number"])
        self._names: dict[str, list[Quantity]] = {}
        self._first_words: dict[str, set[str]] = {}
        for quantity in vocabulary.quantities:
            lost = quantity.symbol.encode("cp1251", errors="replace").decode("cp1251")
            for spelling in (*quantity.spellings, lost):
                holders = self._names.setdefault(self._name(words(spelling)), [])
                holders += [quantity] if quantity not in holders else []
                self._first_words.setdefault(quantity.key, set()).add(self._lead(words(spelling)))
        titles = sorted(map(fold, vocabulary.section_spellings), key=len, reverse=True)
        # In a course with no sections, the pattern never matches.
        title = "(?:{})".format("|".join(map(re.escape, titles)) or "(?!)")
        self._section_word = re.compile(rf"(?:(?:{title}|no)[\s,:=()]*)*{title}[\s:=)]*(?:no)?")
        self._section = re.compile(
            rf"(?<![^\W_]){title}[\s_:=#№–—-]*(?:no\s*)?(\d{{1,2}})(?!\d|[.,;] ?\d)"
            rf"|^(\d{{1,2}})[\s_-]*{title}$"
        )
        self.meaning = lru_cache(maxsize=8192)(self._meaning)

    def _meaning(self, text: str) -> Meaning:
        if len(text) > _LONGEST:
            return Meaning()
        folded = fold(text).strip()
        if self._section_word.fullmatch(folded):
            return Meaning(is_section_word=True)
        if squeezed(text) in self._row_numbers:
            return Meaning(is_row_number=True)
        named = {int(first or second) for first, second in self._section.findall(folded)}
        rest = _ARGUMENT.sub("", self._section.sub(" ", folded))
        # A header may show its formula: «S = K_S·H».
        before, _, formula = rest.partition("=")
        column = self._label(rest, column=True)
        if column is None and re.search(r"[*·×/+]", formula):
            column = self._label(before + "," + formula.partition(", ")[2], column=True)
        value = self._label(rest, column=False)
        return Meaning(column, value, named.pop() if len(named) == 1 else None)

    def _label(self, text: str, *, column: bool) -> Label | None:
        tokens = [word for word in words(text) if word not in self._filler]
        for cut in range(len(tokens), max(len(tokens) - 3, 0), -1):
            unit = "".join(tokens[cut:])
            # The same code pages lose the «²» of a unit.
            found = [
                (quantity, unit_factors(quantity.unit)[unit.replace("?", "2")])
                for quantity in self._named(tokens[:cut])
                if (quantity.shape == "column") == column
                and unit.replace("?", "2") in unit_factors(quantity.unit)
            ]
            if found:
                quantities = tuple(dict.fromkeys(quantity for quantity, _ in found))
                return Label(
                    quantities if "?" in text else quantities[:1], found[0][1] if unit else None
                )
        return None

    def _named(self, tokens: Sequence[str]) -> Iterator[Quantity]:
        """By a whole spelling, or by a symbol beside words that start as a spelling does."""
        yield from self._spelled(tokens)
        for size in (1, 2):
            if len(tokens) > size:
                for symbol, prose in (
                    (tokens[-size:], tokens[:-size]),
                    (tokens[:size], tokens[size:]),
                ):
                    for quantity in self._spelled(symbol):
                        if self._describes(prose, symbol, quantity):
                            yield quantity

    def _describes(self, prose: Sequence[str], symbol: Sequence[str], quantity: Quantity) -> bool:
        if quantity in self._spelled(prose):
            return True
        is_symbol = self._name(symbol).removesuffix("i") == self._name(words(quantity.symbol))
        lead = self._lead(prose)
        return is_symbol and len(lead) > 3 and lead in self._first_words[quantity.key]

    def _spelled(self, tokens: Sequence[str]) -> list[Quantity]:
        name = self._name(tokens)
        return self._names.get(name) or self._names.get(_INDEX.sub("", name), [])

    def _name(self, tokens: Sequence[str]) -> str:
        """«Максимальный угол давления» and «угол давления max» are one name."""
        plain = [token for token in tokens if token not in self._extremes]
        extremes = dict.fromkeys(
            self._extremes[token] for token in tokens if token in self._extremes
        )
        name = "".join([*plain, *extremes])
        return self._extreme_ending.sub(lambda ending: self._extremes[ending[0]], name)

    def _lead(self, tokens: Sequence[str]) -> str:
        return next((token for token in tokens if token not in self._extremes), "")


@cache
def lexicon_of(vocabulary: Vocabulary) -> Lexicon:
    return Lexicon(vocabulary)
