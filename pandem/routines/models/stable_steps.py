"""The steps of a stable population's death rates, whether it is a model or a fit."""

from collections.abc import Iterator

from pandem.language import _
from pandem.methods.stable import StablePopulation
from pandem.report import Step, Term
from pandem.routines.equations import step


def death_rate_steps(population: StablePopulation, key_from_5: str) -> Iterator[Step]:
    terms = {
        "r": Term(population.growth_rate, 5),
        "b": Term(population.birth_rate, 5),
        "d": Term(population.death_rate, 5),
        "D": Term(population.deaths_from(5), 6),
        "C(5)": Term(population.under(5), 5),
        "d(5+)": Term(population.death_rate_from(5), 5),
    }
    text = _("Mortalidad: sin migración, es la natalidad menos el crecimiento.")
    yield step("death_rate", text, "d = {b} - {r}", terms, once=True)
    text = _(
        "Mortalidad de 5 y más. D suma, desde los 5 años, c(x) por la tasa m(x,n) de la tabla."
    )
    yield step(key_from_5, text, "d(5+) = {D} / (1 - {C(5)})", terms, once=True)
