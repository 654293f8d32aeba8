"""From what is typed to the assumptions of every period, and the projection."""

from collections.abc import Sequence

import numpy as np

from pandem.forms import Data, Figure
from pandem.forms.long import cubes, levels_of
from pandem.language import Text, _
from pandem.methods import sprague
from pandem.methods.arrays import Array
from pandem.methods.assumptions import at_total_fertility, model_table, survival_ratios
from pandem.methods.components import PERIOD, Assumptions, Course, Migration, project
from pandem.methods.interpolation import interpolate_known
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components.tables import SEX_RATIO, ByAge
from pandem.routines.projections.fields import MOST_PERIODS


def span_fault(earlier: float, later: float) -> Text | None:
    if later < earlier:
        return _("El año base debe quedar entre el inicial y el final.")
    return _("Debe distar del año base un múltiplo de 5.") if (later - earlier) % PERIOD else None


def length_fault(start: float, end: float) -> Text | None:
    if 1 <= (end - start) / PERIOD <= MOST_PERIODS:
        return None
    return _("La proyección debe abarcar de 1 a {most} quinquenios.", most=MOST_PERIODS)


def years_of(data: Data) -> Array:
    """None while the options do not give a possible span."""
    start, base, end = (data[option] for option in (f.START_YEAR, f.BASE_YEAR, f.END_YEAR))
    if span_fault(start, base) or span_fault(base, end) or length_fault(start, end):
        return np.array([])
    return start + PERIOD * np.arange((end - start) // PERIOD + 1)


def by_period(data: Data, columns: Sequence[Figure], periods: Array) -> Array:
    """Columns of `periods` as they are typed, shape (*areas, period, column)."""
    return np.stack(cubes(data, columns, periods), axis=-1)


def path(data: Data, columns: Sequence[Figure], periods: Array) -> Array:
    """The same, interpolated."""
    typed = levels_of(data, f.PERIOD_YEAR)
    values = by_period(data, columns, typed).swapaxes(-2, -1)
    return interpolate_known(periods, typed, values).swapaxes(-2, -1)


def path_by_age(data: Data, table: ByAge, periods: Array) -> Array:
    typed = table.years(data)
    values = np.moveaxis(table.read(data, typed), -3, -1)
    return np.moveaxis(interpolate_known(periods, typed, values), -1, -3)


def total_fertility(data: Data, periods: Array) -> Array:
    """NaN if no level is typed."""
    total, gross = np.moveaxis(path(data, f.LEVELS, periods), -1, 0)
    return np.asarray(np.where(np.isnan(total), (1 + data[SEX_RATIO]) * gross, total))


def _mortality(data: Data, periods: Array) -> tuple[Array, Array]:
    if data[f.MORTALITY] == "given":
        return path_by_age(data, f.SURVIVAL, periods), path(data, f.INFANT_MORTALITY, periods)
    wanted = path(data, f.LIFE_EXPECTANCY, periods)
    tables = [model_table(data[f.MORTALITY], sex, wanted[..., n]) for n, sex in enumerate(f.SEXES)]
    return (
        np.stack([survival_ratios(table.ages, table.Lx) for table in tables], axis=-2),
        np.stack([1 - table.survivors(1) for table in tables], axis=-1),
    )


def _migration(data: Data, periods: Array) -> Migration:
    way, pattern = data[f.MIGRATION], f.PATTERN.read(data)
    nil = np.zeros((*data.areas, len(periods)))
    none = Migration(np.zeros((*nil.shape, *pattern.shape[-2:])), nil, nil)
    if way == "none":
        return none
    if way == "by-age":
        return none._replace(fixed=np.nan_to_num(f.MIGRANTS.read(data, periods)))
    typed = np.nan_to_num(by_period(data, f.migration_columns(data), periods))
    if way == "totals-by-sex":
        shares = pattern / pattern.sum(-1, keepdims=True)
        return none._replace(fixed=typed[..., None] * shares[..., None, :, :])
    if way == "totals":
        return none._replace(persons=typed[..., 0])
    if way == "rates":
        return none._replace(rate=typed[..., 0])
    return none._replace(rate=typed[..., 0], pattern=pattern / pattern.sum((-2, -1), keepdims=True))


def compute(data: Data) -> Course:
    years = years_of(data)
    periods = years[:-1]
    pattern = path_by_age(data, f.FERTILITY, periods)[..., 0, :]
    level = np.where(periods < data[f.BASE_YEAR], np.nan, total_fertility(data, periods))
    given = Assumptions(
        at_total_fertility(pattern, level),
        *_mortality(data, periods),
        _migration(data, periods),
        data[SEX_RATIO],
    )
    stable = data[f.SPLIT] == "stable"
    return project(f.BASE.read(data), years, data[f.BASE_YEAR], given, stable=stable)


def single_ages(data: Data, course: Course) -> Array:
    """By year, sex and SINGLE_AGES."""
    split = sprague.split(course.persons[..., :-1])[..., f.SINGLE_AGES.astype(int)]
    is_typed = (course.years == data[f.BASE_YEAR]) & (data[f.SINGLE] == "given")
    return np.where(is_typed[:, None, None], f.BASE_SINGLE.read(data)[..., None, :, :], split)
