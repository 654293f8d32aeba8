"""Brass's growth balance: the completeness of registered deaths, from their ages."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Finding,
    Margin,
    Number,
    Numbers,
    OpenAges,
    Sheet,
    Strip,
    Table,
    few_cases,
    refuse,
    warn,
)
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, Mask
from pandem.methods.growth_balance import GrowthBalance, growth_balance, prorate
from pandem.report import (
    Block,
    Column,
    Gap,
    Heading,
    Headline,
    Line,
    Remark,
    Results,
    Value,
    ages_column,
)
from pandem.routines import Manner, Routine

AGES_1986 = np.arange(0.0, 85.0, 5.0)
PLAUSIBLE_COMPLETENESS = (0.6, 1.2)
# The line's slope comes from the oldest groups, which have a small share of the deaths each.
FEWEST_DEATHS = 500

YEARS = Number("years", _("Años que abarcan las defunciones"), default=1, above=0, extra=True)
POPULATION_UNKNOWN = Number(
    "population_unknown", _("Población de edad ignorada"), default=0, least=0, extra=True
)
DEATHS_UNKNOWN = Number(
    "deaths_unknown", _("Defunciones de edad ignorada"), default=0, least=0, extra=True
)
FIT = Choice(
    "fit",
    _("Ajuste de la recta"),
    {
        "robust": _("medias de grupo ponderadas"),
        "group-means": _("medias de grupo"),
        "least-squares": _("mínimos cuadrados"),
    },
    extra=True,
)
FIT_AGES = Numbers("fit_ages", _("Edades del ajuste"), optional=True, extra=True)

AGE = OpenAges(
    lambda ages: len(ages) >= 6 and np.array_equal(ages, 5 * np.arange(len(ages))),
    _("Las edades deben ser 0, 5, 10... hasta un grupo abierto de 25 o más."),
)
POPULATION = Count("population", _("Población"))
DEATHS = Count("deaths", _("Defunciones"))
TABLE = Table("population", [AGE], [POPULATION, DEATHS])


async def converse(ask: Ask) -> None:
    ages = ask.data[AGE] if ask.data.has(AGE) else AGES_1986
    ask.data.lay_out(TABLE, ages, [POPULATION, DEATHS])
    strips = [Strip(column.label, column, range(len(ages))) for column in (POPULATION, DEATHS)]
    await ask.grid(Sheet([Margin(AGE.label, _groups(ages)), *strips], [strips], totals=True))


def _groups(ages: Array) -> list[str]:
    return [f"{age:2g}-{age + 4:2g}" for age in ages[:-1]] + AGE.labels(ages)[-1:]


def _fitted(data: Data) -> Mask:
    return np.isin(data[AGE], data[FIT_AGES] if data.has(FIT_AGES) else data[AGE][1:-1])


def check(data: Data) -> Iterator[Finding]:
    ages = data[AGE]
    empty = (data[POPULATION] == 0) & (ages == ages[-1])
    yield refuse(
        empty, "empty-open-group", _("El grupo abierto no tiene población."), at=POPULATION
    )
    yield refuse(data[DEATHS].sum(-1) == 0, "no-deaths", _("No hay ninguna defunción."), at=DEATHS)
    message = _("Cada edad debe ser el inicio de un grupo, de 5 a {last}.", last=as_typed(ages[-2]))
    yield refuse(not set(data[FIT_AGES]) <= set(ages[1:-1]), "out-of-range", message, at=FIT_AGES)
    message = _("Una recta necesita al menos dos edades.")
    yield refuse(_fitted(data).sum() < 2, "too-few-points", message, at=FIT_AGES)
    message = _("Hay más defunciones en un año que población.")
    too_many = data[DEATHS] / data[YEARS] > data[POPULATION]
    yield warn(too_many, "deaths-exceed-population", message, at=DEATHS)
    yield few_cases(data[DEATHS].sum(-1), _("defunciones"), FEWEST_DEATHS)


def compute(data: Data) -> GrowthBalance:
    population = prorate(data[POPULATION], data[POPULATION_UNKNOWN])
    deaths = prorate(data[DEATHS], data[DEATHS_UNKNOWN]) / data[YEARS]
    return growth_balance(population, deaths, _fitted(data), data[FIT])


def report(data: Data, result: GrowthBalance) -> Iterator[Block | Finding]:
    least, most = PLAUSIBLE_COMPLETENESS
    message = _(
        "La cobertura que da la recta, {completeness:.2f}, no está entre {least} y {most}: "
        "estos datos apenas se prestan al método.",
        least=least,
        most=most,
    )
    odd = (result.completeness < least) | (result.completeness > most)
    yield warn(odd, "implausible-completeness", message, completeness=result.completeness)
    message = _("Los puntos no siguen una recta creciente: estos datos no se prestan al método.")
    yield warn(np.isnan(result.completeness), "no-line", message)

    yield Heading(_("Distribución de muertes por edad"), ruled=True)
    yield _points(data[AGE], result)
    yield from _adjustments(data)
    ages = ", ".join(map(as_typed, data[AGE][_fitted(data)]))
    fit = _("Recta por {fit}, con las edades {ages}:", fit=FIT.values[data[FIT]], ages=ages)
    yield Remark(fit, added=True)
    flat = _("la recta no tiene pendiente positiva.")
    for key, label, value in [
        ("factor", _("Factor de corrección"), result.factor),
        ("completeness", _("Cobertura de las defunciones"), result.completeness),
        ("growth_rate", _("Tasa de crecimiento"), result.growth_rate),
    ]:
        yield Value(key, _("{label} =", label=label), value, if_missing=flat, added=True)
        yield Headline(key, label, value)
    yield Remark(_("La recta supone una población estable y sin migración."), added=True)


def _points(ages: Array, result: GrowthBalance) -> Results:
    at_birth = [Gap(ages == 0)]
    columns = [
        ages_column(ages),
        Column("population", POPULATION.label, result.population, 0),
        Column("deaths", DEATHS.label, result.deaths, 0),
        Column("population_over", "N(x+)", result.population_over, 0),
        Column("deaths_over", "D(x+)", result.deaths_over, 0),
        Column("population_at", "N(x)", result.population_at, 0, at_birth),
        Column("partial_birth_rate", "b(x+)", result.birth_rate, 4, at_birth),
        Column("partial_death_rate", "d(x+)", result.death_rate, 4, at_birth),
        Column("partial_growth_rate", "r(x+)", result.partial_growth_rate, 4, at_birth),
    ]
    totals = {
        "population": Value(
            "total_population", POPULATION.label, result.population_over[..., 0], 0
        ),
        "deaths": Value("total_deaths", DEATHS.label, result.deaths_over[..., 0], 0),
    }
    head = _("Grupos\nde edad")
    return Results("estimates", head, _groups(ages), columns, above=[Line(_("Total"), totals)])


def _adjustments(data: Data) -> Iterator[Block]:
    """Why the first columns are not the figures that were typed."""
    if data[YEARS] != 1:
        years = as_typed(data[YEARS])
        yield Remark(_("Las defunciones son el promedio anual de {years} años.", years=years))
    if data[POPULATION_UNKNOWN] or data[DEATHS_UNKNOWN]:
        persons, deaths = as_typed(data[POPULATION_UNKNOWN]), as_typed(data[DEATHS_UNKNOWN])
        message = _("Se prorratearon {persons} personas y {deaths} defunciones de edad ignorada.")
        yield Remark(message.fill(persons=persons, deaths=deaths))


ROUTINE = Routine(
    [YEARS, POPULATION_UNKNOWN, DEATHS_UNKNOWN, FIT, FIT_AGES],
    [TABLE],
    converse,
    check,
    compute,
    report,
    Manner(
        to_printer=_("listar los resultados en impresora"), screen_keys="39", reviews_old_data=True
    ),
)
