"""The steps that the routines of Manual X take alike."""

from collections.abc import Iterator

from pandem.forms import Data
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.child_mortality import ChildMortality
from pandem.report import Step, Term
from pandem.routines.mortality.child_estimates.fields import Census
from pandem.routines.mortality.dated_teaching import child_steps


def proportion_dead(data: Data, census: Census, groups: Array, result: ChildMortality) -> Step:
    (column,) = census.given(data)
    born, counted = data.at(census.born, groups), data.at(column, groups)
    if column is census.surviving:
        return child_steps.proportion_dead(born, counted, result)
    text = _("Proporción de fallecidos, F, entre los hijos nacidos vivos, B.")
    terms = {"F(i)": Term(counted, 0), "B(i)": Term(born, 0)}
    proportion = Term(result.proportion_dead, 5)
    return Step("proportion_dead", text, "D(i)", "{F(i)} / {B(i)}", terms, proportion)


def from_multiplier(result: ChildMortality, ratios: child_steps.Ratios) -> Iterator[Step]:
    yield child_steps.multiplier(result, ratios)
    yield from child_steps.probability_and_level(result)
    yield child_steps.equivalent_q1(result)
    yield child_steps.equivalent_q5(result)
