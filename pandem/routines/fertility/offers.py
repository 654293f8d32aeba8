"""Fertility by age as other routines take it, and as it is compared."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.methods.fertility import mean_age_at_birth
from pandem.report import Dated, Offers
from pandem.report.blocks import Offer
from pandem.routines import timeline
from pandem.routines.offers import FertilityRates, MeanAgeAtChildbearing

OMISSION = _("los censos suelen omitir a los niños más pequeños")


def rate_offers(rates: Array, women: Array | None = None, unshifted: Array | None = None) -> Offers:
    """The `rates` of 15-19 to 45-49, by age at the birth, and their mean age.

    With the `women` of those groups, also the mean age of the mothers. If the rates were moved
    half a year, both means come from the `unshifted` ones, as in Manual X, annex III.
    """

    def offers() -> Iterator[Offer]:
        if not (np.all(rates >= 0) and rates.any()):
            return
        label = _("Tasas por edad; fecundidad total de {total:.2f}", total=5 * float(rates.sum()))
        yield FertilityRates(label, rates)
        own, source = (rates, "registers") if unshifted is None else (unshifted, "census")
        years = float(mean_age_at_birth(own, source))
        yield MeanAgeAtChildbearing(_("Edad media de las tasas: {years:.2f}", years=years), years)
        if women is not None and np.isfinite(
            years := float(mean_age_at_birth(own * women, source))
        ):
            label = _("Edad media de las madres: {years:.2f}", years=years)
            yield MeanAgeAtChildbearing(label, years, of_births=True)

    return Offers(offers)


def dated_total(label: Label, date: float, total: ArrayLike, biased: timeline.Biased = ()) -> Dated:
    """One total fertility, at the middle of the period that it is of."""
    return Dated(lambda: [timeline.fertility([label], date, total, biased)])
