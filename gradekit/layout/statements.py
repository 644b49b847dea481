"""Numbers stated in a text: «R0 = 55,4 мм», «принимаем радиус ролика 15 мм»."""

import re
from collections.abc import Iterator

from gradekit.core.words import all_units, squeezed
from gradekit.layout.numbers import parse_number

_LONGEST = 600
_STATEMENT_END = re.compile(r"[;\n]|,\s+(?=[^,=]*\d)|(?<=\w\w)\.\s+(?=[A-ZА-Я][а-яa-z]+ )|[→⇒]|=>")
_NUMBER = r"[-−–+]?\s?\d+(?: \d{3})*(?:[.,]\d+)?(?:\s?(?:[eE]|[·*×]10\^?)[-−+]?\d+)?"
_VALUE = re.compile(
    rf"(?:(?P<link>[=≈:<>≤≥]|\s[–—-]\s)\s*|(?<=[\s№]))(?P<number>{_NUMBER})"
    r"(?![\d.,]*\s*[-−+*·/^×(√…]\s*[\w(√])\s?(?P<unit>[%°]|[^\W\d][\w/·²^]*)?(?![\w(])"
)
_BOUNDS = "<>≤≥"
_STANDARD = re.compile(r"\b(?:ГОСТ|ISO|табл\w*|рис(?:ун\w*)?|формул\w*)\.?\s*$", re.IGNORECASE)


def stated_numbers(text: str) -> Iterator[tuple[str, float, str]]:
    """Each number with the words that lead to it, and its unit.

    >>> list(stated_numbers("R0 = √(13² + 1²) = 13,68 мм; r = 19 мм < 22 мм"))
    [('R0', 13.68, 'мм'), ('r', 19.0, 'мм')]
    >>> list(stated_numbers("Принимаем e = −8 мм и R0 = 50"))
    [('Принимаем e', -8.0, 'мм'), ('и R0', 50.0, '')]
    """
    for statement in _STATEMENT_END.split(text[:_LONGEST]):
        start = 0
        for match in _VALUE.finditer(statement):
            lead, unit = statement[start : match.start()], match["unit"] or ""
            is_unit = squeezed(unit) in all_units()
            parsed = parse_number(match["number"])
            # What goes on to another «=» is a step of a calculation, and a bare word names no unit.
            goes_on = statement[match.end() :].lstrip().startswith(("=", "≈")) and not unit
            if goes_on or parsed is None or _STANDARD.search(lead) or _is_bracketed(lead, match):
                continue
            start = match.end() if is_unit else match.end("number")
            label = re.split("[=≈]", lead)[0].strip(" ,.(")
            link = match["link"] or ""
            if re.search(r"[^\W\d]", label) and (link or is_unit):
                bound = link if link and link in _BOUNDS else ""
                yield f"{label} {bound}".strip(), parsed[0], unit if is_unit else ""


def _is_bracketed(lead: str, match: re.Match[str]) -> bool:
    return not match["link"] and ("=" in lead or lead.count("(") > lead.count(")"))
