"""What the estimates from relatives offer to other routines, and bring to a comparison."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Feed, Number
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, Text, _
from pandem.methods.adult_mortality import ModelFit, Survival
from pandem.methods.arrays import Array, Mask
from pandem.report import Dated, Offers
from pandem.report.blocks import Offer
from pandem.routines import timeline
from pandem.routines.offers import AdultSurvival, MeanAgeAtChildbearing, ModelLevel
from pandem.routines.options import SEX_NAMES

ADOPTION = _("los huérfanos más jóvenes pueden responder por quien los crio")
FEW_WIDOWED = _("en el grupo más joven hay pocas muertes, y pesa mucho la edad al unirse")
FIRST_YEARS = _("en los primeros años de unión hay muy pocas muertes")


class Doubt(NamedTuple):
    """The groups that are known to mislead, and why."""

    groups: Mask
    reason: Text


def mothers_age_feed(option: Number) -> Feed[MeanAgeAtChildbearing]:
    """The mean age of the rates will not do: it ignores that young women are the more numerous."""
    return Feed(
        MeanAgeAtChildbearing,
        [option],
        lambda data, offer: {option: offer.years} if offer.of_births else None,
    )


def survival_offers(survival: Survival, doubt: Doubt) -> Offers:
    """From the groups that can be trusted, and then from all."""

    def offers() -> Iterator[Offer]:
        known = ~np.isnan(survival.probability)
        trusted = known & ~doubt.groups
        if trusted.any():
            yield _survival(survival, trusted, _("{ratio} de {whose}, x de {first:g} a {last:g}"))
        if (known & doubt.groups).any():
            label = _("{ratio} de {whose}, x de {first:g} a {last:g}, con dudosos")
            yield _survival(survival, known, label)

    return Offers(offers)


def _survival(survival: Survival, rows: Mask, label: Text) -> AdultSurvival:
    base, ages = survival.base_age, survival.end_ages[rows]
    named = label.fill(
        ratio=f"l(x)/l({base:g})" if base else "l(x)",
        whose=SEX_NAMES[survival.sex],
        first=float(ages[0]),
        last=float(ages[-1]),
    )
    return AdultSurvival(named, base, ages, survival.probability[rows], survival.sex)


def level_offers(fit: ModelFit, family: str, sex: str, doubt: Doubt, ages: str = "adult") -> Offers:
    """The mean level of the groups that can be trusted."""

    def offers() -> Iterator[Offer]:
        level = float(fit.mean_level(~doubt.groups))
        if not np.isnan(level):
            label = _(
                "Nivel medio {level:.2f}, modelo {family}, {whose}",
                level=level,
                family=FAMILY_NAMES[family],
                whose=SEX_NAMES[sex],
            )
            yield ModelLevel(label, level, family, sex, ages)

    return Offers(offers)


def dated_levels(
    labels: Sequence[Label], dates: ArrayLike, levels: Array, family: str, sex: str, *doubts: Doubt
) -> Dated:
    return Dated(lambda: [timeline.adults(labels, dates, levels, family, sex, doubts)])
