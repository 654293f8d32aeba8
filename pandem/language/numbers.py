"""Numbers as people type and read them."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal

from pandem.language.plain import quoted
from pandem.language.text import Problem, _

_NUMBER = r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?"
_GROUPED_THOUSANDS = r"[0-9]{1,3}([., ][0-9]{3})+([.,][0-9]+)?"
_ANY_FLOAT = Context(prec=400, rounding=ROUND_HALF_UP)


def parse_number(text: str) -> float:
    """Takes a decimal point or comma, and no thousands separator."""
    text = text.strip()
    if re.fullmatch(_NUMBER, text) and math.isfinite(number := float(text.replace(",", "."))):
        return number
    if re.fullmatch(_GROUPED_THOUSANDS, text):
        message = _("{text} no es un número: escríbalo sin separador de miles.", text=quoted(text))
    else:
        message = _("{text} no es un número.", text=quoted(text))
    raise Problem("not-a-number", message)


def as_typed(number: float) -> str:
    """The shortest text that reads back as this number; none for NaN."""
    if math.isnan(number):
        return ""
    text = repr(float(number) + 0.0)
    if "e" in text and 1e-10 <= abs(number) < 1:
        return f"{Decimal(text):f}"
    return text.removesuffix(".0")


def rounded(number: float, decimals: int) -> str:
    """Halves go up, as in the 1986 listings; Python's own formats would round them to even."""
    # Fifteen digits drop the binary noise that leaves a true half a hair short.
    figure = _ANY_FLOAT.quantize(Decimal(f"{number:.15g}"), Decimal(1).scaleb(-decimals))
    return f"{figure or abs(figure):f}"
