"""The fields of Bocaz's method, its questions, and the data that it cannot take."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Finding,
    Flag,
    Number,
    Numbers,
    OpenGroups,
    Option,
    Origin,
    Table,
    note,
    refuse,
    unused,
)
from pandem.forms.ages import FROM_0, OLDEST, WITH_INFANTS
from pandem.language import _, as_typed
from pandem.methods import bocaz
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, Mask
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.checks import deaths_exceed_population, few_deaths
from pandem.routines.population_feeds import population_feeds

AGE = OpenGroups([FROM_0, WITH_INFANTS], youngest_open=25, usual=85)
POPULATION = Count("population", _("Población"))
DEATHS = Count("deaths", _("Defunciones"), origin=Origin.DEATHS)
TABLE = Table("population", [AGE], [POPULATION, DEATHS])

FORM = Choice(
    "form",
    _("Forma"),
    {
        1: _("por edades"),
        2: _("la 1 con distribuciones"),
        3: _("de Bourgeois-Pichat"),
        4: _("la 3 con cifras absolutas"),
        5: _("acumulada, de Brass"),
        6: _("la 5 con distribuciones"),
    },
)
APPROXIMATION = Choice(
    "approximation",
    _("Aproximación"),
    {
        "linear": _("lineal"),
        "logarithmic": _("logarítmica"),
        "greville": _("de Greville"),
        "mid-group": _("a la mitad del grupo"),
    },
    default=lambda data: bocaz.USUAL_APPROXIMATION[data[FORM]],
    extra=True,
)
PROPORTIONS = Flag(
    "proportions",
    _("Las columnas son solo distribuciones"),
    applies=lambda data: data[FORM] in bocaz.OF_SHARES,
)
YEARS = Number(
    "years",
    _("Años que abarcan las defunciones"),
    default=1,
    above=0,
    applies=lambda data: not data[PROPORTIONS],
)
FIT = Choice(
    "fit", _("Ajuste de la recta"), {"wald": _("de Wald"), "least-squares": _("mínimos cuadrados")}
)
FIRST_AGE, LAST_AGE = (
    Number(
        key, label, least=0, most=OLDEST, optional=True, applies=lambda data: not data.has(FIT_AGES)
    )
    for key, label in [
        ("first_age", _("Primera edad del ajuste")),
        ("last_age", _("Última edad del ajuste")),
    ]
)


def group_ages(data: Data) -> Array:
    """With 0 and 1-4 as one group."""
    return np.compress(data[AGE] != 1, data[AGE])


def point_ages(data: Data) -> Array:
    """Where the groups that may give a point begin."""
    return group_ages(data)[1:-1]


def is_within_reach(data: Data) -> Mask:
    """The points whose formulas stop short of the open group."""
    points = len(point_ages(data))
    return np.arange(points) < points - bocaz.groups_ahead(data[FORM], data[APPROXIMATION])


def _ages_in_range(data: Data) -> tuple[float, ...]:
    ages = point_ages(data)
    outside = (ages < data[FIRST_AGE]) | (ages > data[LAST_AGE])
    return tuple(ages[is_within_reach(data) & ~outside].tolist())


FIT_AGES: Numbers = Numbers("fit_ages", _("Edades del ajuste"), default=_ages_in_range, extra=True)
OPTIONS: list[Option] = [
    FORM,
    APPROXIMATION,
    PROPORTIONS,
    YEARS,
    FIT,
    FIRST_AGE,
    LAST_AGE,
    FIT_AGES,
]
FEEDS = population_feeds(AGE, POPULATION, deaths=DEATHS, resets={DEATHS: [YEARS, PROPORTIONS]})


async def converse(ask: Ask) -> None:
    await ask_options(ask, FORM, PROPORTIONS, YEARS, FIT, FIRST_AGE, LAST_AGE)
    await ask_table(ask, TABLE, [POPULATION, DEATHS])


def check(data: Data) -> Iterator[Finding]:
    yield from _check_options(data)
    message = _("No hay población en este grupo.")
    yield refuse(data[POPULATION] == 0, "no-people", message, at=POPULATION)
    yield refuse(data[DEATHS].sum(-1) == 0, "no-deaths", _("No hay ninguna defunción."), at=DEATHS)
    if data[PROPORTIONS]:
        yield from unused(data, YEARS)
        return
    yield deaths_exceed_population(data[DEATHS] / data[YEARS], data[POPULATION], DEATHS)
    yield few_deaths(data[DEATHS])


def _check_options(data: Data) -> Iterator[Finding]:
    allowed = bocaz.approximations(data[FORM])
    message = _(
        "La forma {form} solo admite estas: {values}.",
        form=data[FORM],
        values="; ".join(map(APPROXIMATION.show, allowed)),
    )
    yield refuse(data[APPROXIMATION] not in allowed, "foreign-to-form", message, at=APPROXIMATION)
    message = _("Con distribuciones solo sirven las formas 2, 3 y 6.")
    foreign = data[PROPORTIONS] and not PROPORTIONS.applies(data)
    yield refuse(foreign, "foreign-to-form", message, at=FORM)
    for option in FIRST_AGE, LAST_AGE:
        yield refuse(
            data[option] % 5 > 0, "out-of-range", _("Debe ser un múltiplo de 5."), at=option
        )
    if data.has(FIT_AGES) and data.has(AGE):
        ages = point_ages(data)
        message = _(
            "Cada edad debe ser el inicio de un grupo, de 5 a {last}.", last=as_typed(ages[-1])
        )
        yield refuse(not set(data[FIT_AGES]) <= set(ages), "out-of-range", message, at=FIT_AGES)
        message = _("La recta usa las edades del ajuste, en vez del primer y el último grupo.")
        yield note(data.has(FIRST_AGE) or data.has(LAST_AGE), "range-replaced", message)


def compute(data: Data) -> dict[int, bocaz.Compatibility]:
    """Every form that the data allow; each but the chosen one with its usual approximation."""
    forms = bocaz.OF_SHARES if data[PROPORTIONS] else FORM.values
    usual = data.with_option(APPROXIMATION, None)
    return {
        form: _one_form(data if form == data[FORM] else usual.with_option(FORM, form))
        for form in forms
    }


def death_rate_from_ten(data: Data) -> Array:
    """By the same line, but without the point of 5-9."""
    ages = tuple(age for age in data[FIT_AGES] if age >= 10)
    return _one_form(data.with_option(FIT_AGES, ages)).death_rate


def _one_form(data: Data) -> bocaz.Compatibility:
    population, deaths = (
        regroup(own, data[AGE], group_ages(data))
        for own in (data[POPULATION], data[DEATHS] / data[YEARS])
    )
    chosen = np.isin(point_ages(data), data[FIT_AGES])
    return bocaz.compatibility(
        population, deaths, data[FORM], data[APPROXIMATION], data[FIT], chosen
    )
