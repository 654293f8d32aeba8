"""What is wrong or doubtful in the data of a projection by components."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, few_cases, refuse, unused, warn
from pandem.forms.long import by_row, levels_of
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.assumptions import LOG_QUADRATIC, reach
from pandem.methods.projected import AGES, fertile_women, total
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components.calculation import (
    by_period,
    length_fault,
    path,
    path_by_age,
    span_fault,
    total_fertility,
    years_of,
)
from pandem.routines.projections.components.tables import (
    SEX_RATIO,
    rates_too_high,
    whole_periods_from,
)

HALF_A_PERSON = 0.5
PATTERN_MARGIN = REACH_MARGIN = 0.005
FOUR_DECIMALS = 0.0005
HIGHEST_TOTAL_FERTILITY = 15
_NOISE = 1e-9


def check(data: Data) -> Iterator[Finding]:
    yield from _base(data)
    if not len(years := years_of(data)):
        yield from _years(data)
        return
    used = f.tables_in_use(data)
    keys = [table.year for table in (f.FERTILITY, f.SURVIVAL, f.MIGRANTS) if table in used]
    yield from (whole_periods_from(data, key, data[f.BASE_YEAR]) for key in [*keys, f.PERIOD_YEAR])
    yield from _fertility(data, years[:-1])
    yield from _survival(data) if f.SURVIVAL in used else _life_expectancy(data, years[:-1])
    yield from _migration(data, years[:-1])
    yield from _idle(data)


def _years(data: Data) -> Iterator[Finding]:
    start, base, end = (data[option] for option in (f.START_YEAR, f.BASE_YEAR, f.END_YEAR))
    faults = [
        (f.START_YEAR, span_fault(start, base)),
        (f.END_YEAR, span_fault(base, end) or length_fault(start, end)),
    ]
    if data.has(f.BASE_YEAR):
        yield from (refuse(True, "wrong-span", fault, at=at) for at, fault in faults if fault)


def _base(data: Data) -> Iterator[Finding]:
    yield from f.BASE.require(data)
    base = f.BASE.read(data)
    yield refuse(total(base) == 0, "no-population", _("No hay población."), at=f.BASE.table)
    message = _("Las edades suman {added:.1f}, y el total de control es {total:.1f}.")
    for n, (column, control) in enumerate(zip(f.BASE.columns, f.CONTROL_TOTALS, strict=True)):
        added = base[..., n, :].sum(-1)
        off = abs(added - data[control]) > HALF_A_PERSON
        yield refuse(off, "wrong-total", message, at=column, added=added, total=data[control])
    yield few_cases(fertile_women(base).sum(-1), _("mujeres de 15 a 49 años"))
    if data[f.SINGLE] != "given":
        return
    yield from f.BASE_SINGLE.require(data)
    groups = f.BASE_SINGLE.read(data).reshape(*base.shape[:-1], -1, 5).sum(-1)
    is_off = np.repeat(abs(groups - base[..., 1:5]) > HALF_A_PERSON, 5, axis=-1)
    message = _("Estas edades no suman lo que su grupo en la población base.")
    for n, column in enumerate(f.BASE_SINGLE.columns):
        yield refuse(f.BASE_SINGLE.rows(data, is_off[..., n, :]), "wrong-total", message, at=column)


def _fertility(data: Data, periods: Array) -> Iterator[Finding]:
    typed = f.FERTILITY.years(data)
    yield from f.FERTILITY.whole_or_blank(data, typed)
    rates, level = f.FERTILITY.read(data, typed)[..., 0, :], total_fertility(data, periods)
    message = _("Faltan las tasas de fecundidad: hacen falta las de un quinquenio al menos.")
    yield refuse(np.isnan(data[f.RATE]).all(-1), "no-fertility", message, at=f.RATE)

    has_total, has_gross = (~np.isnan(data[column]).all(-1, keepdims=True) for column in f.LEVELS)
    message = _("Dé la tasa global de fecundidad o la bruta de reproducción, no las dos.")
    both = has_total & has_gross & ~np.isnan(data[f.GROSS_REPRODUCTION])
    yield refuse(both, "two-levels", message, at=f.GROSS_REPRODUCTION)
    message = _("Son más de 15 hijos por mujer: el nivel va por mujer, no por mil.")
    for column, children in zip(f.LEVELS, (1, 1 + data[SEX_RATIO]), strict=True):
        too_high = children * data[column] > HIGHEST_TOTAL_FERTILITY
        yield refuse(too_high, "level-too-high", message, at=column)

    as_typed = ~(has_total | has_gross)
    too_many = rates_too_high(data, f.RATE)
    yield too_many._replace(mask=too_many.mask & as_typed)
    is_scaled = ~np.isnan(level) | (periods < data[f.BASE_YEAR])
    is_nil = path_by_age(data, f.FERTILITY, periods).sum((-2, -1)) == 0
    message = _("Las tasas de un quinquenio son todas cero, y no se pueden llevar a su nivel.")
    yield refuse((is_nil & is_scaled).any(-1), "no-pattern", message, at=f.RATE)
    message = _(
        "Las tasas suman 1, como una distribución, y no se dio el nivel: así valen 5 hijos por "
        "mujer."
    )
    add_to_one = (abs(rates.sum(-1) - 1) < FOUR_DECIMALS) & (periods[-1] >= data[f.BASE_YEAR])
    yield warn((add_to_one & as_typed).any(-1), "pattern-without-level", message, at=f.RATE)
    yield from _late_level(data, typed)


def _late_level(data: Data, rate_years: Array) -> Iterator[Finding]:
    """Today's rates and only a future level: the user expects a path from one to the other."""
    years, base = levels_of(data, f.PERIOD_YEAR), data[f.BASE_YEAR]
    given = ~np.isnan(by_period(data, f.LEVELS, years))
    is_first = given & (given.cumsum(-2) == 1) & (years > base)[:, None]
    message = _(
        "Es el primer nivel dado, y rige ya desde {year:g}. Para llegar a él poco a poco, dé "
        "también el del primer quinquenio.",
        year=base,
    )
    for n, column in enumerate(f.LEVELS if (rate_years <= base).any() else ()):
        mask = by_row(data, f.PERIODS, is_first[..., n], years)
        yield warn(mask, "level-from-the-start", message, at=column)


def _survival(data: Data) -> Iterator[Finding]:
    typed = f.SURVIVAL.years(data)
    yield from f.SURVIVAL.whole_or_blank(data, typed)
    ratios = f.SURVIVAL.read(data, typed)
    message = _(
        "Faltan las relaciones de supervivencia: hacen falta las de un quinquenio al menos."
    )
    yield refuse(np.isnan(ratios).all((-3, -2, -1)), "no-survival", message, at=f.SURVIVAL.table)
    is_impossible = (ratios == 0) | ((ratios == 1) & (AGES[-1] == AGES))
    message = _("Una relación de supervivencia no puede ser 0, ni ser 1 en el grupo abierto.")
    for n, column in enumerate(f.SURVIVAL.columns):
        mask = f.SURVIVAL.rows(data, is_impossible[..., n, :], typed)
        yield refuse(mask, "impossible-survival", message, at=column)


def _life_expectancy(data: Data, periods: Array) -> Iterator[Finding]:
    model, wanted = data[f.MORTALITY], path(data, f.LIFE_EXPECTANCY, periods)
    for n, (sex, column) in enumerate(zip(f.SEXES, f.LIFE_EXPECTANCY, strict=True)):
        own, typed, limits = wanted[..., n], data[column], reach(model, sex)
        message = _("Falta la esperanza de vida: hace falta la de un quinquenio al menos.")
        yield refuse(np.isnan(own).all(-1), "no-life-expectancy", message, at=column)

        message = _("El modelo abarca esperanzas de vida de {least:.2f} a {most:.2f} años.")
        too_long = message = message.fill(least=limits.shortest, most=limits.longest)
        if model != LOG_QUADRATIC:
            too_long = _(
                "{reach} Para llegar hasta 90, elija como mortalidad el modelo log-cuadrático "
                "(mortality = log-quadratic).",
                reach=message,
            )
        low, high = limits.shortest - REACH_MARGIN, limits.longest + REACH_MARGIN
        below = (typed < low) & (own < low).any(-1, keepdims=True)
        yield refuse(below, "off-scale", message, at=column)
        above = (typed > high) & (own > high).any(-1, keepdims=True)
        yield refuse(above, "off-scale", too_long, at=column)
        message = _(
            "El modelo publicado llega a {most:.2f} años. Más allá, sus tablas son una "
            "prolongación propia.",
            most=limits.published,
        )
        last = limits.published + REACH_MARGIN
        beyond = (typed > last) & (own > last).any(-1, keepdims=True)
        yield warn(beyond, "prolonged-model", message, at=column)


def _migration(data: Data, periods: Array) -> Iterator[Finding]:
    way, columns = data[f.MIGRATION], f.migration_columns(data)
    if way == "none":
        return
    if way == "by-age":
        yield from f.MIGRANTS.whole_or_blank(data, periods)
        is_blank = np.isnan(f.MIGRANTS.read(data, periods)).all((-3, -2, -1))
    else:
        typed = by_period(data, columns, periods)
        is_blank = np.isnan(typed).all((-2, -1))
    message = _("No se dio la migración de ningún quinquenio, y se tomó como nula.")
    yield warn(is_blank, "no-migrants", message, at=f.MIGRATION)
    if way not in ("by-age", "totals-by-sex"):
        message = _(
            "Antes del año base, la migración debe ser nula, o darse por edad o como saldo de "
            "cada sexo."
        )
        backward = (abs(typed[..., 0]) > 0) & (periods < data[f.BASE_YEAR])
        mask = by_row(data, f.PERIODS, backward, periods)
        yield refuse(mask, "backward-migration", message, at=columns[0])
    if f.PATTERN in f.tables_in_use(data):
        yield from _pattern(data)


def _pattern(data: Data) -> Iterator[Finding]:
    yield from f.PATTERN.require(data)
    by_sex = f.PATTERN.read(data).sum(-1)
    message = _("La distribución de cada sexo debe sumar 1, y suma {added:.4f}.")
    sums = dict(zip(f.PATTERN.columns, np.moveaxis(by_sex, -1, 0), strict=True))
    if data[f.MIGRATION] == "rates-with-pattern":
        message = _(
            "Las distribuciones de los dos sexos deben sumar 1 juntas, y suman {added:.4f}."
        )
        sums = {f.PATTERN.columns[0]: by_sex.sum(-1)}
    for column, added in sums.items():
        off = abs(added - 1) > PATTERN_MARGIN + _NOISE
        yield refuse(off, "wrong-pattern", message, at=column, added=added)


def _idle(data: Data) -> Iterator[Finding]:
    used = [*f.LEVELS, *f.mortality_columns(data), *f.migration_columns(data)]
    used += [column for table in f.tables_in_use(data) for column in table.columns]
    message = _("Este dato no se usa con las opciones elegidas.")
    for column in (own for table in f.TABLES for own in table.every_figure if own not in used):
        yield warn((abs(data[column]) > 0).any(-1), "unused-column", message, at=column)
    if not f.SPLIT.applies(data):
        yield from unused(data, f.SPLIT)
