"""The report of the urban and rural split."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding
from pandem.language import _, as_typed
from pandem.methods.arrays import Array
from pandem.methods.projected import AGES, FEMALE, MALE, total
from pandem.methods.rounding import nested_remainders
from pandem.methods.urban_rural import UrbanRural
from pandem.report import Block, Charts, Heading, Headline, Offers, Pages, Section
from pandem.routines.projections.offers import area_offers
from pandem.routines.projections.populations import (
    BOTH,
    MEN,
    ROUNDED,
    TOTAL,
    WOMEN,
    YEAR,
    Figures,
    by_rows,
    by_sex_and_age,
    long_results,
    sexes,
    year_labels,
)
from pandem.routines.projections.projection_urban_rural import teaching
from pandem.routines.projections.projection_urban_rural.calculation import doubts
from pandem.routines.projections.projection_urban_rural.fields import PROCEDURE, years_of
from pandem.routines.projections.projection_urban_rural.teaching import RURAL, URBAN


def report(data: Data, own: UrbanRural) -> Iterator[Block | Finding]:
    yield from doubts(data, own)
    years, zones = years_of(data), np.stack([own.urban, own.rural], axis=-4)
    subtitle = _("Proporciones urbanas {how}", how=PROCEDURE.values[data[PROCEDURE]])
    yield Heading(_("PROYECCIÓN URBANA Y RURAL"), subtitle)

    levels = {"year": years, "age": AGES}
    for key, persons in ("urban", own.urban), ("rural", own.rural):
        both = Figures(BOTH, persons.sum(-2), 0)
        yield long_results(key, levels, {**sexes(persons), "both": both})
    yield long_results("proportions", levels, sexes(own.proportions, 4))
    summary = _counts(total(own.urban), total(own.rural)) | _proportions(own)
    yield long_results("summary", {"year": years}, summary)
    yield Pages(lambda: _pages(years, own, zones))

    last = as_typed(years[-1])
    yield Headline("urban", _("Urbana en {year}", year=last), total(own.urban)[..., -1], 0)
    yield Headline("rural", _("Rural en {year}", year=last), total(own.rural)[..., -1], 0)
    yield Headline("proportion", _("Proporción urbana"), own.proportion[..., -1])
    yield teaching.steps(data, own)
    yield Charts(lambda: teaching.charts(years, own))
    yield from teaching.diagnosis(years, own)
    yield Offers(lambda: area_offers([str(URBAN), str(RURAL)], years, zones))


def _counts(urban: Array, rural: Array) -> dict[str, Figures]:
    return {
        "urban": Figures(_("Población\nurbana"), urban, 0),
        "rural": Figures(_("Población\nrural"), rural, 0),
    }


def _proportions(own: UrbanRural) -> dict[str, Figures]:
    return {
        "proportion": Figures(_("Proporción\nurbana"), own.proportion),
        "proportion_male": Figures(MEN, own.proportion_by_sex[..., MALE]),
        "proportion_female": Figures(WOMEN, own.proportion_by_sex[..., FEMALE]),
    }


def _pages(years: Array, own: UrbanRural, zones: Array) -> Iterator[Block]:
    labels = year_labels(years)
    urban, rural = np.moveaxis(nested_remainders(zones.swapaxes(-4, -3), 3), -3, 0)
    everyone = {"both": Figures(TOTAL, total(urban + rural), 0)}
    yield ROUNDED
    yield Section(_("Resumen"))
    yield by_rows(YEAR, labels, everyone | _counts(total(urban), total(rural)) | _proportions(own))
    for title, persons in (URBAN, urban), (RURAL, rural):
        yield Section(title)
        yield from by_sex_and_age(labels, persons)
    yield Section(_("Proporción urbana por sexo y edad"))
    yield from by_sex_and_age(labels, own.proportions, 4)
