"""The checks of the fit of a stable population, and its computation."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, check_cells, refuse, unused, warn
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.stable_fitting import (
    Fit,
    Reproduction,
    adjusted_birth_rate,
    birth_rates_by_sex,
    bounds,
    by_growth,
    by_level,
    level_of_l5,
    proportions_under,
    reproduction,
)
from pandem.routines.options import FAMILY
from pandem.routines.stable.age_distribution import AGE, check_persons, model_of
from pandem.routines.stable.stable_fit.fields import (
    FEMALES,
    GROWTH,
    L5,
    MALES,
    MEAN_AGE,
    POPULATION,
    SEX_RATIO,
    TABLE,
    UNDER_AGE,
    by_sex,
)

PLAUSIBLE_WOMEN_SHARE = (0.45, 0.55)
_TOTALS_DIFFER = 0.001


class Sexes(NamedTuple):
    """The rates are the men's and the women's."""

    women_share: Array
    birth_rates: tuple[Array, Array]
    death_rates: tuple[Array, Array]
    reproduction: Reproduction


class Fitted(NamedTuple):
    """`observed` is C(x) at each bound. `birth_rate` is the adjusted one if there is one."""

    observed: Array
    proportion: Array
    fit: Fit
    birth_rate: Array
    growth_rate: Array
    sexes: Sexes | None


def persons(data: Data) -> Array:
    return data[MALES] + data[FEMALES] if by_sex(data) else data[POPULATION]


def is_adjusted(data: Data) -> bool:
    return data.has(L5) and data.has(GROWTH)


def check(data: Data) -> Iterator[Finding]:
    yield from _check_sexes(data) if by_sex(data) else _check_one_column(data)
    message = _("Hace falta l(5), o la tasa de crecimiento, o las dos.")
    yield refuse(not (data.has(L5) or data.has(GROWTH)), "missing-option", message, at=L5)
    level = level_of_l5(model_of(data), data[L5])
    message = _(
        "Queda fuera de las tablas modelo, que van de {least:.4f} a {most:.4f}.",
        least=level.model[0, 0],
        most=level.model[-1, 0],
    )
    yield refuse((level.below | level.above).any(), "off-scale", message, at=L5)
    message = _("Ningún grupo de la tabla empieza a esa edad.")
    is_no_bound = data.has(TABLE) and data[UNDER_AGE] not in data[AGE]
    yield refuse(is_no_bound, "not-a-bound", message, at=UNDER_AGE)


def _check_one_column(data: Data) -> Iterator[Finding]:
    given = [column for column in (MALES, FEMALES) if data.has(column)]
    if given and not data.has(POPULATION):
        message = _(
            "Falta esta columna. Para ajustar un solo sexo, léalo como «{column}» e indique su "
            "sexo.",
            column=POPULATION.key,
        )
        yield refuse(True, "missing-column", message, at=FEMALES if data.has(MALES) else MALES)
        return
    yield from check_cells(data, POPULATION)
    yield from check_persons(data[POPULATION], POPULATION)
    message = _("No se usa: le falta la columna que la acompaña, o hay otra que tiene prioridad.")
    yield from (warn(True, "unused-column", message, at=column) for column in given)
    yield from unused(data, SEX_RATIO, MEAN_AGE)


def _check_sexes(data: Data) -> Iterator[Finding]:
    for column in MALES, FEMALES:
        yield from check_cells(data, column)
        yield refuse(data[column].sum(-1) == 0, "no-people", _("No hay población."), at=column)
    yield from check_persons(persons(data), TABLE)
    message = _("No es la suma de hombres y mujeres, que es la que se usa.")
    differs = abs(data[POPULATION] - persons(data)) > _TOTALS_DIFFER * persons(data) + 1
    yield warn(differs, "sexes-do-not-add-up", message, at=POPULATION)
    share, (least, most) = _women_share(data), PLAUSIBLE_WOMEN_SHARE
    message = _(
        "Las mujeres son el {percent:.0f}% de la población: hay migración u omisión, que sesgan "
        "las tasas por sexo y la fecundidad."
    )
    yield warn(
        (share < least) | (share > most), "implausible-sex-ratio", message, percent=100 * share
    )


def _women_share(data: Data) -> Array:
    return ratio(data[FEMALES].sum(-1), persons(data).sum(-1))


def compute(data: Data) -> Fitted:
    model, age = model_of(data), data[UNDER_AGE]
    observed = proportions_under(persons(data), data[AGE])
    proportion = observed[..., bounds(data[AGE]).tolist().index(age)]
    if data.has(L5):
        fit = by_level(model, level_of_l5(model, data[L5]).value[0], age, proportion)
    else:
        fit = by_growth(model, data[GROWTH], age, proportion)
    birth_rate, growth = fit.population.birth_rate, fit.population.growth_rate
    if is_adjusted(data):
        birth_rate = adjusted_birth_rate(fit.population, data[GROWTH])
        growth = np.full_like(growth, data[GROWTH])
    sexes = _sexes(data, fit, birth_rate, growth) if by_sex(data) else None
    return Fitted(observed, proportion, fit, birth_rate, growth, sexes)


def _sexes(data: Data, fit: Fit, birth_rate: Array, growth: Array) -> Sexes:
    share, sex_ratio = _women_share(data), data[SEX_RATIO]
    male, female = birth_rates_by_sex(birth_rate, share, sex_ratio)
    fertility = reproduction(
        data[FAMILY], fit.table.survivors(5), female, sex_ratio, data[MEAN_AGE]
    )
    return Sexes(share, (male, female), (male - growth, female - growth), fertility)
