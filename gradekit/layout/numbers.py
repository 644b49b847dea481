"""Numbers as people type them."""

import math
import re
import unicodedata

from gradekit.mechanics.curves import STRAIGHT

_LONGEST = 80
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‒‐‑﹣－⁻˗―", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {"º": "°", "˚": "°", "⁄": "/", "′": "'", "’": "'"}
)
_PLAIN = re.compile(r"[-−]?[0-9]+(?:[.,][0-9]+)?")
_WORD = re.compile(r"[a-hj-zав-яα-ω]", re.IGNORECASE)
"""The first letter of anything but a word for infinity."""
_DIGITS = r"(?:\d+(?:[ '.,]\d+)*[.,]?|[.,]\d+)"
_NUMBER = re.compile(
    rf"""['≈~=]?\ ?(?P<sign>[-+]?)\ ?(?P<digits>{_DIGITS})
    (?:\ ?(?:[eEеЕ]|[·*×xх]\ ?10\^?)(?P<exponent>[-+]?\d{{1,3}}))?
    (?:\ ?/\ ?(?P<divisor>{_DIGITS}))?
    \ ?(?P<unit>(?:[^\W\d_]|[%°])[\w/^. ]*)?""",
    re.VERBOSE,
)
_MINUTES = re.compile(r"(?P<sign>[-+]?)(\d{1,3}) ?° ?(\d{1,2}) ?'(?: ?(\d{1,2}) ?(?:''|\"))?")
_GROUPED = re.compile(r"\d{1,3}(?P<mark>[ '.,])\d{3}(?:(?P=mark)\d{3})*(?:[.,](?P<tail>\d*))?")
_INFINITY = {"∞", "inf", "infinity", "беск", "бесконечность"}


def parse_number(text: str) -> tuple[float, str] | None:
    """The number in a text and the unit after it, or None if the text is something else.

    >>> parse_number("−1 200,5 мм"), parse_number("40/8"), parse_number("82,76%")
    ((-1200.5, 'мм'), (5.0, ''), (82.76, '%'))
    >>> parse_number("1,2E-05"), parse_number("29°30′"), parse_number("7-31")
    ((1.2e-05, ''), (29.5, '°'), None)
    """
    if len(text) > _LONGEST or _WORD.match(text):
        return None
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", ".").replace("−", "-")), ""
    text = " ".join(unicodedata.normalize("NFKC", text.translate(_SIGNS)).split()).translate(_SIGNS)
    if text.lower().strip("+-.") in _INFINITY:
        return STRAIGHT, ""
    if angle := _MINUTES.fullmatch(text):
        size = int(angle[2]) + int(angle[3]) / 60 + int(angle[4] or 0) / 3600
        return (-size if angle["sign"] == "-" else size), "°"
    match = _NUMBER.fullmatch(text)
    if match is None:
        return None
    digits, divisor = _decimal(match["digits"]), _decimal(match["divisor"] or "1")
    if digits is None or divisor is None or not float(divisor):
        return None
    value = float(f"{match['sign']}{digits}e{match['exponent'] or 0}") / float(divisor)
    return (value, (match["unit"] or "").strip()) if math.isfinite(value) else None


def _decimal(digits: str) -> str | None:
    """A lone comma or point is the decimal mark; other marks must group thousands."""
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    grouped = _GROUPED.fullmatch(digits)
    if grouped is None:
        return None
    whole = digits if grouped["tail"] is None else digits[: grouped.start("tail") - 1]
    return f"{whole.replace(grouped['mark'], '')}.{grouped['tail'] or 0}"
