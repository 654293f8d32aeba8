"""The parents' mean age at the birth: given or, for mothers, found from a year's births."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Choice, Count, Data, Finding, Number, check_cells, refuse, require, unused
from pandem.forms.origins import ANY_BIRTHS
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.fertility import FERTILE_AGES, mean_age_of_mothers
from pandem.report import Offers, Step
from pandem.routines.mortality.dated_teaching import adult_steps
from pandem.routines.offers import MeanAgeAtChildbearing

BIRTHS = Count("births", _("Nacimientos"), optional=True, origin=ANY_BIRTHS)


class MeanAge(NamedTuple):
    """`source` is `given` or `births`."""

    source: Choice[str]
    option: Number

    def is_given(self, data: Data) -> bool:
        return data[self.source] == "given"

    def check(self, data: Data) -> Iterator[Finding]:
        if self.is_given(data):
            yield require(data, self.option)
            return
        yield from unused(data, self.option)
        yield from check_cells(data, BIRTHS, FERTILE_AGES)
        none = data.at(BIRTHS, FERTILE_AGES).sum(-1) == 0
        yield refuse(none, "no-births", _("No hay ningún nacimiento."), at=BIRTHS)

    def of(self, data: Data) -> Array:
        if self.is_given(data):
            return np.array(data[self.option])
        return mean_age_of_mothers(data.at(BIRTHS, FERTILE_AGES))

    def steps(self, data: Data) -> Iterator[Step]:
        if not self.is_given(data):
            yield adult_steps.mean_age_of_mothers(data.at(BIRTHS, FERTILE_AGES), self.of(data))

    def offers(self, data: Data) -> Iterator[Offers]:
        if not self.is_given(data):
            yield Offers(lambda: [_offer(float(self.of(data)))])


def source_option(option: Number) -> Choice[str]:
    return Choice(
        "mean_age_source",
        _("Origen de la edad media"),
        {"given": _("se da ya calculada"), "births": _("los nacimientos del último año")},
        default=lambda data: "given" if data.has(option) else "births",
    )


def _offer(years: float) -> MeanAgeAtChildbearing:
    label = _("Edad media de las madres: {years:.2f}", years=years)
    return MeanAgeAtChildbearing(label, years, of_births=True)
