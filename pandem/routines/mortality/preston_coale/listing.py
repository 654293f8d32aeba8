"""The report of Preston and Coale's method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, refuse, warn
from pandem.language import _, as_typed
from pandem.methods.preston_coale import GROWTH_RANGE
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Offers,
    Remark,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.mortality.preston_coale import teaching
from pandem.routines.mortality.preston_coale.calculation import (
    AVERAGE,
    AVERAGE_AGES,
    GROWTH_DOUBT,
    GROWTH_FIT,
    GROWTH_RATE,
    PrestonCoale,
    chosen,
    is_fitted,
)
from pandem.routines.mortality.registered_deaths import listing
from pandem.routines.mortality.registered_deaths.fields import AGE, DEATHS
from pandem.routines.mortality.registered_deaths.referral import too_few_children
from pandem.routines.offers import GrowthRate
from pandem.routines.options import FAMILY

STEEP_TILT = 0.15
RATES_APART = 0.005
PLAUSIBLE_COMPLETENESS = (0.6, 1.1)


def report(data: Data, result: PrestonCoale) -> Iterator[Block | Finding]:
    found, ages = result.found, result.given.ages
    yield from _doubts(data, result)
    few_children = too_few_children(result.given.population, found.growth_rate)
    yield few_children
    yield Heading(_("MÉTODO DE PRESTON Y COALE"), _("Manual X, capítulo V, sección B"))
    yield from listing.basic_data(data, result.given)
    yield _estimates(result)
    yield Value("deaths_ratio", "D(45+)/D(10+) =", found.deaths_ratio)
    yield Value("open_interval_z", f"z({ages[-1]:g}) =", found.z, 2, "beside")
    yield from _how(data, result)
    yield from listing.completeness_values(
        data,
        found.growth_rate,
        result.table.factor,
        result.relative_completeness,
        result.completeness,
    )
    low, high = result.bounds
    label = _("Cobertura con una tasa {doubt} menor =", doubt=GROWTH_DOUBT)
    yield Value("completeness_low", label, low, 2)
    yield Value("completeness_high", _("mayor ="), high, 2, "beside")
    if result.revision:
        label = _("Otra tasa que probar, por la pendiente de 20 a 59 años =")
        yield Value("suggested_growth_rate", label, result.revision.growth_rate)
    yield Remark(_("El método supone una población estable y sin migración."))
    yield from listing.life_table(result.table)
    yield Steps(AGE.labels(ages), lambda: teaching.steps(data, result), len(ages) - 4)
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result, few_children.mask)
    if is_fitted(data):
        yield Offers(lambda: [_growth_offer(float(found.growth_rate))])
    yield from listing.for_others(data, result.table, data[FAMILY], few_children.mask)


def _doubts(data: Data, result: PrestonCoale) -> Iterator[Finding]:
    message = _(
        "Ninguna tasa entre {least} y {most} deja parejos los cocientes. Revise los datos, o "
        "indique la tasa.",
        least=GROWTH_RANGE[0],
        most=GROWTH_RANGE[1],
    )
    yield refuse(np.isnan(result.found.growth_rate), "no-growth-rate", message, at=GROWTH_RATE)
    least, most = PLAUSIBLE_COMPLETENESS
    message = _(
        "La cobertura, {completeness:.2f}, no está entre {least} y {most}: estos datos apenas se "
        "prestan al método.",
        least=least,
        most=most,
    )
    odd = (result.completeness < least) | (result.completeness > most)
    yield warn(odd, "implausible-completeness", message, completeness=result.completeness)
    message = _(
        "Con esta tasa, los cocientes de la mitad mayor difieren un {percent:.0f}% de los de la "
        "mitad joven: la cobertura no es de fiar."
    )
    tilt = np.abs(teaching.tilt(data, result))
    yield warn(tilt > STEEP_TILT, "ratios-not-level", message, at=GROWTH_RATE, percent=100 * tilt)
    message = _(
        "Igualando las dos mitades, la tasa sería {rate:.4f}: estos datos no la determinan bien. "
        "Tómela de los censos."
    )
    apart = np.abs(result.rate_by_halves - result.found.growth_rate) > RATES_APART
    yield warn(apart, "fits-disagree", message, at=GROWTH_FIT, rate=result.rate_by_halves)
    message = _(
        "Son tan pocas las de 45 años y más que la fórmula del grupo abierto da una edad imposible."
    )
    yield warn(result.found.z <= 0, "impossible-open-age-weight", message, at=DEATHS)


def _estimates(result: PrestonCoale) -> Results:
    found, ages = result.found, result.given.ages
    is_open, estimated, ratios = [Gap(ages == ages[-1])], _("Estimada"), _("Estimada / declarada")
    to_open = _("de x a {age}", age=as_typed(ages[-1]))
    columns = [
        ages_column(ages),
        Column("estimated_at_age", "N(x)", found.at_age, 1, over=estimated),
        Column("estimated_population", "N(x,5)", found.estimated, 1, is_open, estimated),
        Column("ratio", _("del grupo"), found.ratio, 3, is_open, ratios),
        Column("cumulated_ratio", to_open, found.cumulated_ratio, 3, is_open, ratios),
    ]
    return Results("estimates", AGE.label, AGE.labels(ages), columns)


def _how(data: Data, result: PrestonCoale) -> Iterator[Remark]:
    ages = ", ".join(map(as_typed, result.given.ages[chosen(data, AVERAGE_AGES)]))
    text = _("La cobertura es la {average} de la última columna, en las edades {ages}.")
    yield Remark(text.fill(average=AVERAGE.values[data[AVERAGE]], ages=ages))
    if is_fitted(data):
        text = _("La tasa de crecimiento se buscó en los propios datos: {criterion}.")
        yield Remark(text.fill(criterion=GROWTH_FIT.values[data[GROWTH_FIT]]))


def _growth_offer(rate: float) -> GrowthRate:
    return GrowthRate(_("Crecimiento de {rate:.4f}, por Preston y Coale", rate=rate), rate)
