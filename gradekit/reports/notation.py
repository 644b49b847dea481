"""A law's exact expressions in TeX and as spreadsheet formulas."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from gradekit.mechanics.expressions import Expression, Term

_MOST_DECIMALS = 5


def _decimal(number: Fraction) -> str | None:
    """The number as a short decimal, if it is one."""
    if 10**_MOST_DECIMALS % number.denominator:
        return None
    return f"{Decimal(number.numerator) / number.denominator:f}"


def _signed_sum(expression: Expression, write: Callable[[Term], str], plus: str, minus: str) -> str:
    terms = sorted(expression.terms, key=lambda term: -term.order if term.kind == "power" else -9)
    # 24 − 24c reads better than −24c + 24.
    if len(terms) == 2 and terms[0].coefficient < 0 < terms[1].coefficient:
        terms.reverse()
    signs = [minus if term.coefficient < 0 else plus for term in terms]
    text = "".join(sign + write(term) for sign, term in zip(signs, terms, strict=True))
    return (
        minus.strip() + text.removeprefix(minus)
        if text.startswith(minus)
        else text.removeprefix(plus)
    ) or "0"


def tex(expression: Expression, *, bracketed: bool = False) -> str:
    r"""`bracketed` makes it fit to be a factor or to be subtracted.

    >>> from gradekit.mechanics.expressions import polynomial
    >>> print(tex(polynomial(Fraction(1, 4), 0, 0, Fraction(-25, 3))))
    0,25 − \frac{25}{3}c^3
    """
    text = _signed_sum(expression, _tex_term, " + ", " − ")
    if not bracketed or (len(expression.terms) < 2 and not text.startswith("−")):
        return text
    return rf"\left({text}\right)" if "frac" in text else f"({text})"


def _tex_term(term: Term) -> str:
    size, pi = (
        abs(term.coefficient),
        {0: "", 1: "π"}.get(abs(term.pi_power), f"π^{abs(term.pi_power)}"),
    )
    if term.kind == "power":
        variable = {0: "", 1: "c"}.get(term.order, f"c^{term.order}")
    else:
        variable = f"{term.kind}~{term.order if term.order > 1 else ''}πc"
    if not pi and (decimal := _decimal(size)):
        factor = "" if size == 1 and variable else decimal.replace(".", ",")
    else:
        upper, lower = (
            f"{'' if whole == 1 else whole}{pi}" if has_pi else str(whole)
            for whole, has_pi in (
                (size.numerator, term.pi_power > 0),
                (size.denominator, term.pi_power < 0),
            )
        )
        factor = upper if lower == "1" else rf"\frac{{{upper}}}{{{lower}}}"
    return factor + ("~" if factor and term.kind != "power" else "") + variable


def spreadsheet(expression: Expression, cell: str) -> str:
    """
    >>> from gradekit.mechanics.expressions import polynomial
    >>> spreadsheet(polynomial(Fraction(1, 4), 0, 0, Fraction(-25, 3)), "B7")
    '0.25-25/3*B7^3'
    """

    def write(term: Term) -> str:
        size, power = abs(term.coefficient), abs(term.pi_power)
        factors = [_decimal(size) or str(size)]
        if power:
            factors.append(
                ("*" if term.pi_power > 0 else "/") + "PI()" + (f"^{power}" if power > 1 else "")
            )
        if term.kind != "power":
            factors.append(
                f"*{term.kind.upper()}({f'{term.order}*' if term.order > 1 else ''}PI()*{cell})"
            )
        elif term.order:
            factors.append(f"*{cell}" + (f"^{term.order}" if term.order > 1 else ""))
        text = "".join(factors)
        # A spreadsheet reads −x^2 as (−x)², so a power keeps its factor of 1.
        return text if "^" in text else text.removeprefix("1*")

    return _signed_sum(expression, write, "+", "-")
