"""What a header or a label means, by the course's declared spellings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from gradekit.core.quantities import Quantity, Vocabulary
from gradekit.core.resources import load_toml
from gradekit.submissions.standing import Standing, text_standing, word_standing
from gradekit.submissions.words import fold, squeezed, squeezed_set, unit_factors, words

_LONGEST = 120
_ARGUMENT = re.compile(r"(?<=\S)\((?:φ|phi|c|i|t|φi|ci)\)")
_FORMULA_NUMBER = re.compile(r"\(\d{1,2}(?:\.\d{1,2})?\)")
_INDEX = re.compile(r"i(?='*(?:max|min)?$)")


@dataclass(frozen=True)
class Label:
    quantities: tuple[Quantity, ...]
    """Several where a code page has turned the symbol into «?», or textbooks differ on it."""
    factor: float | None
    """Converts the label's unit to the quantity's; None if it names no unit."""
    standing: Standing = Standing.PLAIN
    scale: float = 1.0
    """For a label that names a multiple of the quantity."""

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
        self._qualifiers = squeezed_set(common["qualifiers"])
        self._choosing = tuple(squeezed_set(common["choosing"]))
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
                name = self._name([word for word in words(spelling) if word not in self._filler])
                holders = self._names.setdefault(name, [])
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
        # «[Θ]» is the allowed value of Θ.
        if len(text) > _LONGEST or text.startswith("["):
            return Meaning()
        folded = fold(text).strip()
        if self._section_word.fullmatch(folded):
            return Meaning(is_section_word=True)
        first, _, others = folded.partition(" ")
        if self.is_choosing(first) and self._section_word.fullmatch(others):
            return Meaning(value=Label((self.vocabulary[self.vocabulary.section_choice],), None))
        if squeezed(text) in self._row_numbers:
            # «N» may be a quantity as well; the numbers under it decide.
            return Meaning(self._label(folded, column=True), is_row_number=True)
        named = {int(after or before) for after, before in self._section.findall(folded)}
        rest = _FORMULA_NUMBER.sub(" ", _ARGUMENT.sub("", self._section.sub(" ", folded)))
        # A header may show its formula: «S = K_S·H».
        name, _, formula = rest.partition("=")
        column = self._label(rest, column=True)
        if column is None and re.search(r"[*·×/+]", formula):
            column = self._label(name + "," + formula.partition(", ")[2], column=True)
        value = self._label(rest, column=False)
        return Meaning(column, value, named.pop() if len(named) == 1 else None)

    def chosen_section(self, text: str) -> int | None:
        """The section that a sentence chooses: «Вывод: выбираем закон 11, так как…»."""
        folded = fold(text[:400])
        for match in self._section.finditer(folded):
            if any(map(self.is_choosing, words(folded[: match.start()])[-3:])):
                return int(match[1] or match[2])
        return None

    def is_choosing(self, word: str) -> bool:
        return word.startswith(self._choosing)

    def extreme_of(self, text: str) -> str | None:
        """«max» or «min» for a text that says only that."""
        return self._extremes.get(squeezed(text))

    def mentioned_in(self, text: str) -> set[str]:
        """The keys of the quantities that any few words of a text name."""
        tokens = words(text[:_LONGEST])
        phrases = (
            tokens[start : start + size] for start in range(len(tokens)) for size in (1, 2, 3)
        )
        named = {quantity.key for phrase in phrases for quantity in self._spelled(phrase)}
        stems = {token[:5] for token in tokens if len(token) > 4}
        return named | {
            q.key
            for q in self.vocabulary.quantities
            if q.shape == "choice"
            and any(squeezed(s)[:5] in stems and len(words(s)) == 1 for s in q.spellings)
        }

    def _label(self, text: str, *, column: bool) -> Label | None:
        """As it stands; else without the words that say how final it is; else up to a qualifier."""
        tokens = [word for word in words(text) if word not in self._filler]
        is_lost = "?" in text
        if label := self._with_unit(tokens, column=column, is_lost=is_lost):
            is_helper = column and text.startswith("|")
            return replace(label, standing=Standing.DRAFT) if is_helper else label
        standing, bare = text_standing(text), [t for t in tokens if word_standing(t) is None]
        if standing is Standing.LIMIT:
            return None
        if standing and (label := self._with_unit(bare, column=column, is_lost=is_lost)):
            return replace(label, standing=standing)
        cut = next((i for i, token in enumerate(bare) if i and token in self._qualifiers), 0)
        for head in ([*bare[:cut], bare[-1]], bare[:cut]) if cut else ():
            if label := self._with_unit(head, column=column, is_lost=is_lost):
                return replace(label, standing=standing or Standing.DRAFT)
        return None

    def _with_unit(self, tokens: Sequence[str], *, column: bool, is_lost: bool) -> Label | None:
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
                first, factor = found[0]
                rivals = (
                    quantity
                    for quantity, its_factor in found
                    if is_lost or (column and its_factor == factor)
                )
                named = "".join(tokens[:cut])
                scale = next((k for name, k in first.multiples if squeezed(name) in named), 1.0)
                return Label(
                    tuple(dict.fromkeys([first, *rivals])), factor if unit else None, scale=scale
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
        # Words that name a quantity outweigh an unfamiliar letter after them.
        if (
            len(tokens) > 2
            and len(tokens[-1]) <= 2
            and tokens[-1].isalpha()
            and not self._spelled(tokens[-1:])
        ):
            yield from self._spelled(tokens[:-1])

    def _describes(self, prose: Sequence[str], symbol: Sequence[str], quantity: Quantity) -> bool:
        if quantity in self._spelled(prose):
            # «R − r» is a difference.
            return list(prose) != list(symbol)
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
