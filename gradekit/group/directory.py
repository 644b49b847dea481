"""Finds people by a name or a code, without a look at everyone."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import groupby, pairwise
from typing import Generic, TypeVar

from gradekit.core.people import Student, tidy
from gradekit.group import names
from gradekit.group.names import Word, name_key, words_in
from gradekit.recognition.likeness import romanised
from gradekit.records import record

Person = TypeVar("Person", bound=Hashable)
_EXACT, _NEAR = 4, 2
_BY_GIVEN, _BY_INITIAL = 3, 1.5
_FEWEST_DIGITS = 4
_CASES = (("a", "oi"), ("aia", "oi"), ("i", "ogo"))
"""«Работа Ивановой». A man's surname is mostly within one letter of its other cases."""


@record
class Fit(Generic[Person]):
    people: tuple[Person, ...] = ()
    is_sure: bool = False
    """More speaks for them than a surname with a slip in it."""
    is_full: bool = False
    """A given name, initials or a code is among it."""


@record
class _Name:
    surnames: frozenset[str]
    givens: tuple[Word, ...]
    book: str


def code_key(code: str) -> str:
    """A record book, an e-mail or a login, less what a spreadsheet drops or a typist adds."""
    return re.sub(r"[\W_]", "", romanised(code.casefold())).lstrip("0")


class Directory(Generic[Person]):
    def __init__(self) -> None:
        self._names: dict[Person, _Name] = {}
        self._by_code: dict[str, list[Person]] = defaultdict(list)
        self._by_surname: dict[str, dict[bool, list[Person]]] = {}
        """Those with a record book apart from those with none."""
        self._spellings: dict[str, set[str]] = defaultdict(set)

    def add(
        self, person: Person, student: Student, surnames: str = "", codes: Iterable[str] = ()
    ) -> None:
        """`surnames` are other words that may be this person's, such as a maiden name."""
        own = [word for word in words_in(student.surname) if not word.is_initial]
        givens = [
            w for w in words_in(student.name) if w not in own and not names.is_particle(w.key)
        ]
        keys = {word.key for word in (*own, *words_in(surnames)) if not word.is_initial}
        book = code_key(student.printed_book)
        self._names[person] = _Name(frozenset(keys), tuple(givens), book)
        for code in {book, *map(code_key, codes)} - {""}:
            self._by_code[code].append(person)
        for key in keys | _run_together(student.surname, givens):
            self._by_surname.setdefault(key, {True: [], False: []})[bool(book)].append(person)
        for key in keys:
            cases = (key.removesuffix(end) + case for end, case in _CASES if key.endswith(end))
            for spelling in (*names.shortened(key), *cases):
                self._spellings[spelling].add(key)

    def find(self, student: Student) -> Fit[Person]:
        """By what is known to be a name and a record book."""
        book, words = code_key(student.printed_book), words_in(student.name)
        numbered = tuple(self._by_code.get(book, ()))
        both = self._best(words, is_name=True, among=numbered) if numbered else Fit()
        if both.people or (numbered and not words):
            return Fit(both.people or numbered, is_sure=True, is_full=True)
        # A namesake with another record book is someone else, unless the whole name is given.
        named = self._best(words, is_name=True, with_books=not book or len(words) > 1)
        others = [person for person in named.people if book and self._names[person].book]
        if named.people and (named.is_full or not others):
            return Fit(named.people, named.is_sure and not numbered, named.is_full)
        return Fit(numbered)

    def find_namesakes(self, student: Student) -> Fit[Person]:
        """Those whom nothing tells from this student: not a letter of the surname, nor a book."""
        book, words = code_key(student.printed_book), words_in(student.name)
        for among in (self._by_code.get(book, []), None):
            fit = self._best(words, is_name=True, among=among, with_books=not book, slips=False)
            if fit.is_sure or (among and not words):
                return Fit(fit.people or tuple(among or ()), True, fit.is_full or bool(among))
        return Fit()

    def find_in(self, text: str) -> Fit[Person]:
        """By a file's name or a line of a title page, where other words may stand."""
        tokens = re.findall(r"[^\s_,;()\[\]]+", tidy(text))
        long = [t for t in (*tokens, *re.findall(r"\d+", text)) if "@" in t or _has_digits(t)]
        numbered = tuple({p: 0 for t in long for p in self._by_code.get(code_key(t), ())})
        words = words_in(text)
        both = self._best(words, is_name=False, among=numbered) if numbered else Fit()
        if both.people:
            return Fit(both.people, is_sure=True, is_full=True)
        named = self._best(words, is_name=False)
        if named.is_sure or not numbered:
            return Fit(named.people, named.is_sure and not numbered, named.is_full)
        return Fit(numbered, is_sure=True, is_full=True)

    def _best(
        self,
        words: Sequence[Word],
        *,
        is_name: bool,
        among: Sequence[Person] | None = None,
        with_books: bool = True,
        slips: bool = True,
    ) -> Fit[Person]:
        found: dict[Person, tuple[float, bool, bool, Word]] = {}
        for word in words:
            if word.is_initial or (not is_name and names.is_common(word.key)):
                continue
            near = dict.fromkeys(self._near(word, is_name=is_name) if slips else (), _NEAR)
            own = words if is_name else _without_others_initials(words, word)
            for key, weight in (near | {word.key: _EXACT}).items():
                for person in self._bearers(key, among, with_books=with_books):
                    name = self._names[person]
                    rest = [w for w in own if w is not word and w.key not in name.surnames]
                    support = _support(name.givens, rest, is_name=is_name)
                    if support is None:
                        continue
                    # Each part of a double surname counts, and so do initials run into it.
                    parts = sum(w.key in name.surnames for w in words if w is not word)
                    is_full = support > 0 or key not in name.surnames
                    is_sure = is_full or (weight == _EXACT and support == 0)
                    score = weight + support + parts - 0.1 * len(name.surnames)
                    entry = score, is_sure, is_full, word
                    found[person] = max(found.get(person, entry), entry)
        if not found:
            return Fit()
        best = max(found.values())
        # A text that names two people is nobody's alone.
        people = [p for p, each in found.items() if each[0] == best[0]]
        named = {key for person in people for key in self._names[person].surnames}
        named |= {word.key for person in people for word in self._names[person].givens}
        people += [
            person
            for person, (score, _, _, word) in found.items()
            if score >= _EXACT - 0.5 and word.key not in named and word is not best[3]
            if not (is_name or person in people or names.is_given(word.key))
        ]
        return Fit(tuple(people), best[1], best[2])

    def _bearers(
        self, key: str, among: Sequence[Person] | None, *, with_books: bool
    ) -> Sequence[Person]:
        if among is not None:
            return [person for person in among if key in self._names[person].surnames]
        bearers = self._by_surname.get(key)
        return [*bearers[False], *(bearers[True] if with_books else ())] if bearers else ()

    def _near(self, word: Word, *, is_name: bool) -> list[str]:
        key = word.key
        is_other = names.is_given(key) or (not is_name and names.is_common(key, by_stem=True))
        if is_other or (names.is_patronymic(key) and not key.endswith("iC")):
            return []
        keys = {each for short in names.shortened(key) for each in self._spellings.get(short, ())}
        exact = self._spellings.get(key, set())
        return sorted(each for each in keys if each in exact or names.is_one_slip(each, key))


def _has_digits(token: str) -> bool:
    return sum(map(str.isdigit, token)) >= _FEWEST_DIGITS


def _without_others_initials(words: Sequence[Word], surname: Word) -> Sequence[Word]:
    """In «Петрову А. П. от Иванова, гр. ЭУ», no letter is an initial of Иванов."""
    initials = [word for word in words if word.is_initial]
    if not initials:
        return words
    has_firm, kept = any(word.is_firm for word in initials), []
    runs = [list(run) for _, run in groupby(words, lambda word: word.is_initial)]
    for before, run, after in zip([[], *runs], runs, [*runs[1:], []], strict=False):
        if run[0].is_initial:
            is_ours = surname in (*before[-1:], *after[:1])
            if not is_ours and any(map(_may_be_surname, before[-1:])):
                continue
            is_mixed = has_firm and (len(run) > 2 or not is_ours)
            run = [word for word in run if word.is_firm or not is_mixed]
        kept += run
    return kept


def _may_be_surname(word: Word) -> bool:
    is_other = names.is_given(word.key) or names.is_common(word.key, by_stem=True)
    return word.text.istitle() and not is_other


def _run_together(surname: str, givens: Sequence[Word]) -> set[str]:
    """«ivanovip», «ipivanov», «ivanovivan». With one initial, a man would pass for a woman."""
    others = [word.text for word in givens[:1] if not word.is_initial]
    others += [a.text[0] + b.text[0] for a, b in pairwise(givens[:2])]
    return {name_key(text) for other in others for text in (surname + other, other + surname)}


def _support(givens: Sequence[Word], words: Sequence[Word], *, is_name: bool) -> float | None:
    """How far the other words bear out these given names; None if they are someone else's."""
    if not givens:
        return 0.0
    whole = [word for word in words if not (word.is_initial or names.is_particle(word.key))]
    telling = [w for w in whole if is_name or names.is_given(w.key) or names.is_patronymic(w.key)]
    met = [
        [w for w in (telling if given.is_initial else whole) if names.is_same_given(given, w)]
        for given in givens
    ]
    strange = [word for word in telling if not any(word in each for each in met)]
    if not met[0] and any(names.is_given(word.key) for word in strange):
        return None
    if len(givens) > 1 and not met[-1] and any(names.is_patronymic(w.key) for w in strange):
        return None
    support: float = _BY_GIVEN * bool(met[0]) + sum(map(bool, met[1:]))
    initials = [word for word in words if word.is_initial]
    pairs = list(zip(givens[bool(met[0]) :], initials, strict=False))
    if all(names.is_same_given(*pair) for pair in pairs):
        support += _BY_INITIAL * len(pairs)
    elif not met[0] and any(word.is_firm or is_name for _, word in pairs):
        return None
    return support or -0.5 * (is_name and bool(strange))
