"""A label taken apart: its words, its symbols, its unit, and how final it says the number is."""

import re
from functools import cache, cached_property, lru_cache

from gradekit.core.resources import load_toml
from gradekit.core.words import all_units, fold, plain, squeezed, squeezed_set
from gradekit.recognition.likeness import sound
from gradekit.recognition.standing import Standing, subscript_standing, text_standing, word_standing
from gradekit.records import record

_TOKEN = re.compile(r"[^\s%°,;:=()\[\]{}_.|$\\«»*·–—≈≤≥<>+−-]+")
_NOISE = re.compile(r"(?<=\S)\((?:φ|phi|c|i|t|α|φi|ci)\)|\(\d{1,2}(?:\.\d{1,2})?\)")
_UNIT_START = re.compile(r"(?<=[\s,;(\[_])(?=\S)|(?=[°%])")
_EXPRESSION = re.compile(
    r"[+*·×√−]|^\W*\d[\d.,…)]*\s?[^\W\d]\w{0,4}\W*$|(?<![^\W\d])(?:a(?:rc)?)?(?:sin|cos|tg|tan)(?![a-z]{3})"
)
_MODULUS = re.compile(r"\|.+\||\bмодул|\babs", re.IGNORECASE)
_SET_OFF = re.compile(r"(?:\w\s*[,(\[]|^[A-Z]\s)\s*\w[\w/]*[)\]]?$")
_BOUND = re.compile(
    r"[≤≥<>]|^\[[^\]]*\]|\bне (?:бол|мен|прев)|\b(?:бол|мен)ьше$"
    r"|^\W*(?:0[.,]\d+|\d+ ?%) +[^\W\d]{2}",
    re.IGNORECASE,
)
"""A share of a size, as «0,4 от начального радиуса», is a bound on another."""
_MAY_BE_A_SYMBOL = re.compile(
    r"(?!mm|cm|k[NJWg])[A-Za-z]_?\w?|[А-Я][A-Za-z\d]?|[A-Za-z]+[\W_]?[а-я]+"
)
_UNKNOWN_UNIT = "?"
_LONGEST_UNIT = 15
_SYMBOL_PARTS = re.compile(r"([\d']+|/)")
_RUSSIAN = re.compile("[а-яёА-ЯЁ]")
_COMPOUND_UNIT = re.compile(r"[\w·*]{1,5}/[\w·*()]{1,8}[)\]]?")
_LOST_SQUARE = re.compile(r"(?<=\w)\?")


@record
class Phrase:
    tokens: tuple[str, ...]
    """As typed, less the unit and the words that add nothing."""
    extreme: str
    """«max», «min», «mean» or empty."""
    unit: str
    """Squeezed; empty if none is named."""
    standing: Standing
    is_expression: bool
    is_modulus: bool
    is_qualified: bool
    """It went on after «при», «на» or the like, so it may be one of several."""

    @cached_property
    def name(self) -> str:
        return name_of(self.tokens)

    @cached_property
    def prose(self) -> tuple[str, ...]:
        return tuple(sound(token) for token in self.tokens if is_word(token))


@cache
def _table(name: str) -> dict[str, str]:
    groups = load_toml("reading.toml")[name]
    return {squeezed(word): key for key, group in groups.items() for word in group}


@cache
def _list(name: str) -> frozenset[str]:
    return squeezed_set(load_toml("reading.toml")[name])


@cache
def _extreme_ending() -> re.Pattern[str]:
    endings = "|".join(word for word in _table("extremes") if len(word) < 5)
    return re.compile(rf"(.+?)({endings})('*)")


def name_of(tokens: tuple[str, ...]) -> str:
    """One text for the ways to type a symbol, a Greek letter's name among them."""
    return "".join(map(_token_name, tokens))


@lru_cache(maxsize=8192)
def _token_name(token: str) -> str:
    greek = _table("greek")
    return "".join(
        fold(greek[part]) if part in greek else part for part in _SYMBOL_PARTS.split(fold(token))
    )


@lru_cache(maxsize=8192)
def is_word(token: str) -> bool:
    """As opposed to a symbol, which is short or mixes cases and alphabets."""
    if not token.isalpha() or fold(token) in _table("greek"):
        return False
    is_russian = len(_RUSSIAN.findall(token)) >= len(token) - (len(token) > 5)
    if is_russian:
        return len(token) > 2 or (len(token) == 2 and token.islower())
    return token.isascii() and len(token) > 3


@lru_cache(maxsize=8192)
def phrase(text: str) -> Phrase:
    """
    >>> found = phrase("Максимальный угол давления Θ (15), град")
    >>> found.tokens, found.extreme, found.unit == squeezed("град")
    (('угол', 'давления', 'Θ'), 'max', True)
    """
    text = _NOISE.sub(" ", plain(text)).strip(" =:")
    standing = Standing.LIMIT if _BOUND.search(text) else text_standing(text)
    text, unit = _without_unit(text)
    # A header may show its formula: «S = K_S·H».
    text = text.partition("=")[0] or text
    tokens: list[str] = []
    extreme, is_qualified = "", False
    typed = _TOKEN.findall(text)
    for index, token in enumerate(typed):
        folded = fold(token)
        if tokens and folded in _list("qualifiers") and index + 1 < len(typed):
            is_qualified = True
            # «Угол давления на подъёме Θmax» still ends with its symbol.
            if index + 2 < len(typed) and not is_word(typed[-1]) and any(map(is_word, tokens)):
                last = phrase(typed[-1])
                tokens, extreme = [*tokens, *last.tokens], extreme or last.extreme
            break
        kept, own_extreme, own_standing = _token_parts(token, not tokens, len(typed) > 1)
        tokens += [kept] if kept else []
        extreme = extreme or own_extreme
        standing = own_standing if standing is None else standing
    if standing is None:
        standing = Standing.DRAFT if text.startswith("|") and not extreme else Standing.PLAIN
    is_modulus = bool(_MODULUS.search(text))
    is_expression = bool(_EXPRESSION.search(text.casefold()))
    return Phrase(tuple(tokens), extreme, unit, standing, is_expression, is_modulus, is_qualified)


@lru_cache(maxsize=8192)
def _token_parts(token: str, is_first: bool, has_others: bool) -> tuple[str, str, Standing | None]:
    """What is left of it for the name, its extreme, and the standing that its subscript tells."""
    folded, standing = fold(token), None
    has_subscript = not (is_word(token) and not token.isascii() and len(token) > 5)
    if has_subscript and (joined := subscript_standing(folded)):
        token, folded, standing = token[: joined[0]], folded[: joined[0]], joined[1]
    if found := _extreme_word(folded, is_first=is_first):
        return "", found, standing
    if word_standing(folded) is not None or (folded in _list("filler") and has_others):
        return "", "", standing
    if has_subscript and (ending := _extreme_ending().fullmatch(folded)):
        return token[: len(ending[1])] + ending[3], _table("extremes")[ending[2]], standing
    return token, "", standing


def _extreme_word(folded: str, *, is_first: bool) -> str | None:
    extremes = _table("extremes")
    if folded in extremes:
        return extremes[folded]
    # Inflected, or cut short: «наибольшая», «средн».
    stems = (word for word in extremes if len(word) > 5 and len(folded) > (3 if is_first else 4))
    return next((extremes[word] for word in stems if word[:5].startswith(folded[:5])), None)


def _without_unit(text: str) -> tuple[str, str]:
    if unit_of(text) and not (_MAY_BE_A_SYMBOL.fullmatch(text) or _SET_OFF.search(text)):
        return "", unit_of(text)
    for match in _UNIT_START.finditer(text, max(len(text) - _LONGEST_UNIT, 1)):
        head, tail = text[: match.start()], text[match.start() :]
        if "," in tail.rstrip(", "):
            continue
        is_set_off = head.rstrip().endswith((",", "(", "["))
        # A lone capital after words is their symbol: «сила K».
        if (unit := unit_of(tail)) and (is_set_off or not (len(tail) == 1 and tail.isupper())):
            return head.rstrip(" ,;([_"), unit
        if is_set_off and _COMPOUND_UNIT.fullmatch(tail):
            return head.rstrip(" ,;(["), _UNKNOWN_UNIT
    return text, ""


@lru_cache(maxsize=8192)
def unit_of(text: str) -> str:
    """The unit that a text names, squeezed; empty if it is something else."""
    # The code pages that lose Greek letters lose «²» too.
    unit = squeezed(_LOST_SQUARE.sub("2", text[:40]))
    return unit if unit in all_units() else ""
