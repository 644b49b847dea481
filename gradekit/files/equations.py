"""An equation as one line of text, from Word's own format or from MathML."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from gradekit.files.package import attribute, local_name

_SIMPLE = re.compile(r"[\w.,′″']*")
_PRIMES = "′″'\"’°∘"


def raised(text: str) -> str:
    """
    >>> "10" + raised("3"), "S" + raised("′"), "30" + raised("о")
    ('10^3', 'S′', '30°')
    """
    text = text.strip()
    if text in ("o", "о", "∘"):
        return "°"
    return f"^{text}" if text.strip(_PRIMES) else text


def _ratio(parts: list[str]) -> str:
    return "/".join(part if _SIMPLE.fullmatch(part) else f"({part})" for part in parts)


_SHAPES: dict[str, Callable[[list[str]], str]] = {
    **dict.fromkeys(("f", "mfrac"), _ratio),
    **dict.fromkeys(
        ("sSup", "msup", "sSubSup", "msubsup"), lambda p: "".join(p[:-1]) + raised(p[-1])
    ),
    **dict.fromkeys(("rad", "msqrt", "mroot"), lambda parts: f"√({''.join(parts)})"),
    **dict.fromkeys(("eqArr", "m", "mtable"), "; ".join),
    "mfenced": lambda parts: f"({''.join(parts)})",
}


def equation_text(element: Element) -> str:
    name = local_name(element)
    if name in ("t", "mi", "mn", "mo", "mtext", "ms"):
        return element.text or ""
    if name == "mspace":
        return " "
    inner = [child for child in element if not local_name(child).endswith(("Pr", "annotation"))]
    parts = [equation_text(child) for child in inner if local_name(child) != "del"]
    if name == "d":
        left, right = (element.find(f"{{*}}dPr/{{*}}{end}Chr") for end in ("beg", "end"))
        return attribute(left, "val", "(") + "; ".join(parts) + attribute(right, "val", ")")
    return _SHAPES.get(name, "".join)(parts) if parts else ""
