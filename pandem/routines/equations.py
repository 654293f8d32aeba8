"""Steps written as equations, and the words of those that many routines take."""

from collections.abc import Mapping

from numpy.typing import ArrayLike

from pandem.language import Label, _
from pandem.report import Step, Term

LEAST_SQUARES_SLOPE = _(
    "Pendiente por mínimos cuadrados: productos de los desvíos, entre sus cuadrados."
)
GROUP_MEANS_SLOPE = _(
    "Pendiente: une el punto medio de la mitad joven (1) con el de la mitad mayor (2)."
)


def step(
    key: str | None,
    text: Label,
    equation: str,
    terms: dict[str, Term],
    only: ArrayLike = True,
    *,
    once: bool = False,
) -> Step:
    """`equation` is `symbol = formula`, and takes from `terms` those that it names."""
    symbol, formula = equation.split(" = ")
    named = {name: term for name, term in terms.items() if f"{{{name}}}" in formula}
    return Step(key, text, symbol, formula, named, terms[symbol], only, once)


def sum_of(terms: Mapping[str, Term]) -> str:
    return " + ".join(f"{{{name}}}" for name in terms)
