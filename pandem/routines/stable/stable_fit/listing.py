"""The listing of a fitted stable population, and what it offers to other routines."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, note, refuse, warn
from pandem.language import _
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import per_row, ratio
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.stable_fitting import SEARCHED_RATES, YEARS_BACK, bounds
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Estimates,
    Gap,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.report.blocks import Offer
from pandem.routines import timeline
from pandem.routines.fertility.current_fertility import implausible_total
from pandem.routines.models.abridged_table import offer
from pandem.routines.models.model_choice import extended_level, model_name
from pandem.routines.offers import GrowthRate
from pandem.routines.options import FAMILY
from pandem.routines.stable.age_distribution import AGE, SEX, model_of
from pandem.routines.stable.stable_fit import steps, teaching
from pandem.routines.stable.stable_fit.calculation import Fitted, is_adjusted, persons
from pandem.routines.stable.stable_fit.fields import GROWTH, L5, UNDER_AGE, by_sex

_HEADLINES = (
    "proportion_under",
    "level",
    "stable_growth_rate",
    "birth_rate",
    "adjusted_birth_rate",
    "life_expectancy_5",
    "total_fertility",
)
_NO_WOMEN = _("ninguna población estable femenina tiene esa mortalidad y esa natalidad.")
_BY_GROWTH = _("sin l(5), depende mucho del modelo de mortalidad")
_NOT_STABLE = _("la población se aparta de la estable")


def report(data: Data, fitted: Fitted) -> Iterator[Block | Finding]:
    yield _no_fit(data, fitted)
    yield from _doubts(data, fitted)

    yield extended_level(fitted.fit.level)
    yield Heading(_("AJUSTE DE UNA POBLACIÓN ESTABLE"), model_name(model_of(data)))
    values, of_sexes = list(_values(data, fitted)), list(_by_sex(fitted))
    yield Section(_("Población ajustada"))
    yield from values
    if by_sex(data):
        yield Section(_("Por sexo, y fecundidad"))
    yield from of_sexes
    yield Remark(_("Las tasas son por persona; por 1000, dan las tasas por mil."))
    rows = AGE.labels(ABRIDGED_AGES)
    columns = [ages_column(ABRIDGED_AGES), *_distributions(data, fitted)]
    yield Results("stable", _("EDAD"), rows, columns)
    for value in [*values, *of_sexes]:
        if value.shown and value.key in _HEADLINES:
            yield Headline(str(value.key), value.label, value.value, value.decimals)
    yield Steps(rows, lambda: steps.steps(data, fitted), rows.index("10-14"))
    yield Charts(lambda: teaching.charts(data, fitted))
    yield from teaching.diagnosis(data, fitted)
    yield Offers(lambda: _offers(data, fitted))
    yield Dated(lambda: list(_dated(data, fitted)))


def _no_fit(data: Data, fitted: Fitted) -> Finding:
    message = _(
        "Con esta tasa, ningún nivel de 1 a 25 da un {percent:.1f}% de menores de {age:g} años: "
        "la población no es estable, o hay migración, o la tasa es errónea."
    )
    if data.has(L5):
        message = _(
            "Con este l(5), ningún crecimiento de {least} a {most} da un {percent:.1f}% de "
            "menores de {age:g} años.",
            least=SEARCHED_RATES[0],
            most=SEARCHED_RATES[1],
        )
    return refuse(
        np.isnan(fitted.fit.population.birth_rate),
        "no-stable-population",
        message.fill(age=data[UNDER_AGE]),
        at=L5 if data.has(L5) else GROWTH,
        percent=100 * fitted.proportion,
    )


def _doubts(data: Data, fitted: Fitted) -> Iterator[Finding]:
    message = _(
        "La población estable crece a {rate:.4f}, lejos de la tasa observada: la población no es "
        "estable, o el modelo no le va, o los censos difieren en cobertura. Confíe solo en la "
        "natalidad corregida, y pruebe otro modelo."
    )
    rate = fitted.fit.population.growth_rate
    yield warn(
        teaching.rates_differ(data, fitted), "growth-rates-differ", message, at=GROWTH, rate=rate
    )
    message = _(
        "La distribución por edad se aparta de la estable hasta en {points:.1f} puntos de "
        "porcentaje acumulado: las estimaciones, sobre todo las de mortalidad, son dudosas."
    )
    gap = teaching.largest_gap(data, fitted)
    yield warn(gap > teaching.POOR_FIT, "poor-fit", message, points=100 * gap)
    message = _("La corrección de la natalidad está pensada para un ajuste a los 15 años.")
    yield note(is_adjusted(data) and data[UNDER_AGE] != 2 * YEARS_BACK, "adjusted-for-15", message)
    if sexes := fitted.sexes:
        yield implausible_total(sexes.reproduction.total)
        message = _("La mortalidad de un sexo no sale positiva: los dos no crecen a la misma tasa.")
        yield warn(np.minimum(*sexes.death_rates) <= 0, "impossible-death-rate", message)


def _values(data: Data, fitted: Fitted) -> Iterator[Value]:
    fit, population = fitted.fit, fitted.fit.population
    under = _("Proporción de menores de {age:g} años", age=data[UNDER_AGE])
    for key, label, figure, decimals in [
        ("proportion_under", under, fitted.proportion, 4),
        ("level", _("Nivel de mortalidad"), fit.level, 2),
        ("stable_growth_rate", _("Tasa de crecimiento estable"), population.growth_rate, 5),
        ("birth_rate", _("Tasa de natalidad"), population.birth_rate, 5),
        ("adjusted_birth_rate", _("Tasa de natalidad corregida"), fitted.birth_rate, 5),
        ("death_rate", _("Tasa de mortalidad"), population.death_rate, 5),
        ("death_rate_5_plus", _("Tasa de mortalidad de 5 y más"), population.death_rate_from(5), 5),
        ("life_expectancy", _("Esperanza de vida al nacer"), fit.table.expectancy(0), 2),
        ("life_expectancy_5", _("Esperanza de vida a los 5 años"), fit.table.expectancy(5), 2),
    ]:
        shown = is_adjusted(data) or key != "adjusted_birth_rate"
        yield Value(key, label, figure if shown else np.nan, decimals, "edge", shown=shown)


def _by_sex(fitted: Fitted) -> Iterator[Value]:
    lines = [
        ("male_birth_rate", _("Natalidad masculina"), 5),
        ("female_birth_rate", _("Natalidad femenina"), 5),
        ("male_death_rate", _("Mortalidad masculina"), 5),
        ("female_death_rate", _("Mortalidad femenina"), 5),
        ("female_level", _("Nivel de mortalidad de las mujeres"), 2),
        ("gross_reproduction", _("Tasa bruta de reproducción"), 2),
        ("total_fertility", _("Tasa global de fecundidad"), 2),
    ]
    figures = [np.asarray(np.nan)] * len(lines)
    if sexes := fitted.sexes:
        own = sexes.reproduction
        figures = [*sexes.birth_rates, *sexes.death_rates, own.women.level, own.gross, own.total]
    for (key, label, decimals), figure in zip(lines, figures, strict=True):
        yield Value(key, label, figure, decimals, "edge", _NO_WOMEN, shown=sexes is not None)


def _distributions(data: Data, fitted: Fitted) -> Iterator[Column]:
    """The reported figures stand only in the rows that the data have too."""
    population, ages, blank = fitted.fit.population, data[AGE], [Gap(True)]
    shared = np.intersect1d(ages, ABRIDGED_AGES)
    counts = regroup(persons(data), ages, shared)
    share, under = (np.full_like(population.proportion, np.nan) for _column in range(2))
    share[..., np.isin(ABRIDGED_AGES, shared)] = ratio(counts, per_row(counts.sum(-1)))
    share[..., [span not in AGE.spans(shared) for span in AGE.spans(ABRIDGED_AGES)]] = np.nan
    under[..., np.isin(ABRIDGED_AGES, bounds(ages))] = fitted.observed
    in_group, younger = _("EN EL GRUPO"), _("MENORES QUE EL GRUPO")
    yield Column("proportion", _("ESTABLE"), population.proportion, over=in_group)
    yield Column(None, _("OBSERVADA"), share, gaps=blank, over=in_group)
    yield Column(None, _("ESTABLE"), population.proportion_under, over=younger)
    yield Column(None, _("OBSERVADA"), under, gaps=blank, over=younger)


def _is_of_both_sexes(data: Data) -> bool:
    """A single column may be of one sex, or of both with one sex's model."""
    return by_sex(data) or data[SEX] == "both"


def _offers(data: Data, fitted: Fitted) -> Iterator[Offer]:
    if data.has(L5):
        rate = float(fitted.fit.population.growth_rate)
        yield GrowthRate(_("Crecimiento de la población estable: {rate:.5f}", rate=rate), rate)
    else:
        yield offer(fitted.fit.table, "both" if _is_of_both_sexes(data) else None)


def _dated(data: Data, fitted: Fitted) -> Iterator[Estimates]:
    label, date = _("población estable"), data[timeline.DATE_TO_COMPARE] - data[UNDER_AGE] / 2
    poor = teaching.largest_gap(data, fitted) > teaching.POOR_FIT
    by_growth: timeline.Biased = [(not data.has(L5), _BY_GROWTH)]
    if _is_of_both_sexes(data):
        yield timeline.birth_rates([label], date, fitted.birth_rate, by_growth)
        if not data.has(L5):
            table = fitted.fit.table
            e25, survival = float(table.expectancy(25)), table.survivors(60) / table.survivors(25)
            adults = timeline.adult_table(label, date, e25, float(survival), data[FAMILY], "both")
            yield adults._replace(biased=[(poor, _NOT_STABLE)])
    if fitted.sexes:
        biased = [*by_growth, (poor | teaching.rates_differ(data, fitted), _NOT_STABLE)]
        yield timeline.fertility([label], date, fitted.sexes.reproduction.total, biased)
