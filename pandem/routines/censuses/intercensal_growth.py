"""The growth between two censuses: its values, its steps, and what it offers."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.methods.growth import growth_over
from pandem.methods.intercensal import Cohorts
from pandem.report import Block, Step, Term, Value
from pandem.report.blocks import Offer
from pandem.routines.censuses.two_populations import (
    FIRST,
    INTERVAL,
    SECOND,
    SEX,
    SINGLE,
    SURVIVAL_RATIO,
    TOTAL_2,
    second_column,
    whole_years,
)
from pandem.routines.offers import GrowthRate, Population
from pandem.routines.options import SEX_NAMES


def growth_values(data: Data, followed: Cohorts) -> Iterator[Block]:
    """Where the data cannot give one, it is null in JSON and absent from the listing."""
    has_counts = second_column(data) is not SURVIVAL_RATIO
    has_totals = second_column(data) in (SECOND, SINGLE) or (has_counts and data.has(TOTAL_2))
    label = _("Tasa de crecimiento entre los censos =")
    yield Value("growth_rate", label, followed.growth_rate, shown=has_totals)
    label = _("Factor que lleva el censo 1 a {t} años del censo 2 =", t=whole_years(data))
    yield Value("adjustment", label, followed.adjustment, shown=has_counts)


def growth_steps(data: Data, followed: Cohorts) -> Iterator[Step]:
    is_whole = second_column(data) in (SECOND, SINGLE)
    if not is_whole and not (TOTAL_2.applies(data) and data.has(TOTAL_2)):
        return
    rate, interval = Term(followed.growth_rate, 5), Term(data[INTERVAL], 3)
    text = _("Tasa de crecimiento: de los totales de los censos, y los años T entre ellos.")
    terms = {"N2": Term(followed.total_2, 0), "N1": Term(followed.total_1, 0), "T": interval}
    yield Step("growth_rate", text, "r", "ln({N2} / {N1}) / {T}", terms, rate, once=True)
    text = _("Factor que lleva el primer censo a t años exactos del segundo.")
    terms = {"r": rate, "T": interval, "t": Term(whole_years(data), 0)}
    factor = Term(followed.adjustment, 5)
    yield Step("adjustment", text, "k", "exp({r} * ({T} - {t}))", terms, factor, once=True)


def census_offers(data: Data) -> Iterator[Offer]:
    """Each census that is given, and the growth between the two."""
    ages, sex = data[data.form.table_of(FIRST).keys[0]], data[SEX]
    yield from counted_offers(data, ages, sex)
    if data.has(SECOND):
        over = growth_over(data[FIRST], data[SECOND], data[INTERVAL])
        # The last two are what Preston and Coale's method starts from: Manual X, chapter V, B.3.
        for which, rates in (
            (_("total"), over[:1]),
            (_("de 10 y más"), over[ages == 10]),
            (_("mediano de 10+ a 60+"), over[(ages >= 10) & (ages <= 60)]),
        ):
            yield growth_offer(which, float(np.median(rates)), sex)


def counted_offers(data: Data, ages: Array, sex: str) -> Iterator[Population]:
    for n, column in enumerate((FIRST, SECOND), 1):
        if data.has(column):
            label = _("Censo {n}, {whose}: {total:.0f} personas", n=n, whose=SEX_NAMES[sex])
            yield Population(label.fill(total=float(data[column].sum())), ages, data[column], sex)


def growth_offer(which: Label, rate: float, sex: str) -> GrowthRate:
    label = _("Crecimiento {which}: {rate:.4f}, {whose}", which=which, whose=SEX_NAMES[sex])
    return GrowthRate(label.fill(rate=rate), rate)
