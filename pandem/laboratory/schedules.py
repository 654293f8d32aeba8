"""Mortality, marriage, fertility and migration by age, in steps of a quarter of a year.

People are counted at the middle of each cell of age. In one step they cross the edge that begins
the next cell, and that is where they marry and give birth.
"""

from functools import cache

import numpy as np

from pandem.forms.tables import Array
from pandem.methods.tables import lookup

PER_YEAR = 4
STEP = 1 / PER_YEAR
CELLS = 120 * PER_YEAR
EDGES = np.arange(CELLS) * STEP
MIDDLES = EDGES + STEP / 2
SEXES = ("female", "male")
SHARE_AT_BIRTH = {"female": 100 / 205, "male": 105 / 205}
PREGNANCY = 3  # steps

_TABLE_AGES = np.array([0, 1, 2, 3, 4, *range(5, 81, 5)], dtype=float)
_HALF_EDGES = np.arange(2 * CELLS + 1) * STEP / 2
FIRST_MARRIAGES_AT, _GAP_SPREAD = 13, 3


@cache
def _hazards(family: str, sex: str) -> Array:
    """In each half of each cell, at levels 1 to 24: those of the model's l(x), smooth between."""
    lx = lookup("coale-demeny-lx", "lx", family=family, sex=sex).reshape(24, -1)
    table = np.array([_graduated(-np.diff(np.log([1, *own]))) for own in lx])
    (e80,) = lookup("coale-demeny-life-tables", "ex", family=family, sex=sex, age="80")
    oldest = table[:, _HALF_EDGES[:-1] >= _TABLE_AGES[-1]]
    # Past the end of l(x), the rates are scaled until they give the model's life expectancy.
    for _round in range(12):
        expectancy = np.exp(oldest / 2 - oldest.cumsum(-1)).sum(-1) * STEP / 2
        oldest *= (expectancy / e80[:24])[:, None]
    table[:, -oldest.shape[-1] :] = oldest
    return table


def _graduated(by_group: Array) -> Array:
    ages, widths = (_HALF_EDGES[1:] + _HALF_EDGES[:-1]) / 2, np.diff(_TABLE_AGES)
    centres, logs = _TABLE_AGES[:-1] + widths / 2, np.log(by_group / widths)
    beyond = (logs[-1] - logs[-2]) / 5 * np.maximum(ages - centres[-1], 0)
    shape = np.exp(np.interp(ages, centres, logs) + beyond) * STEP / 2
    # Deaths of the first year come on average at a third of it, as in the model's own tables.
    shape[ages < 1] = np.diff(np.sqrt(_HALF_EDGES[_HALF_EDGES <= 1]))
    group = np.minimum(np.searchsorted(_TABLE_AGES, ages) - 1, len(by_group) - 1)
    in_table = ages < _TABLE_AGES[-1]
    return np.asarray(shape * (by_group / np.bincount(group[in_table], shape[in_table]))[group])


def hazards(family: str, sex: str, levels: Array) -> Array:
    """Of shape (levels, cells, its two halves)."""
    lower = np.minimum(levels.astype(int), 23)
    table, weight = _hazards(family, sex), (levels - lower)[:, None]
    return np.asarray((1 - weight) * table[lower - 1] + weight * table[lower]).reshape(-1, CELLS, 2)


def womens_marriages(mean_age: float, ever: float) -> Array:
    """The share of a cohort that first marries at each edge, by Coale and McNeil's curve."""
    standard_mean, standard_mode = 11.36, 6.06
    x = (EDGES - FIRST_MARRIAGES_AT) * standard_mean / (mean_age - FIRST_MARRIAGES_AT)
    late = np.maximum(x, 0) - standard_mode
    density = np.exp(-0.174 * late - np.exp(-0.2881 * late)) * (x > 0) * (EDGES < 50)
    return np.asarray(ever * density / density.sum())


def spouse_gaps(mean: float) -> tuple[np.ndarray, Array]:
    """By how many cells a husband is older, in whole years, and how often."""
    years = np.arange(-2, 3) * _GAP_SPREAD
    shares = np.array([1, 4, 6, 4, 1]) / 16
    return np.round((mean + years) * PER_YEAR).astype(int), shares


def marital_fertility(control: float) -> Array:
    """At each edge, up to a constant: Coale and Trussell's natural rates, cut with age."""
    starts, natural, deviation = lookup("coale-trussell", "age natural_rate deviation")
    ages, rates = starts + 2.5, natural * np.exp(control * deviation)
    return np.asarray(np.interp(EDGES, [*ages, 50], [*rates, 0]) * (EDGES > 15))


def migration_profile() -> Array:
    """Young adults move most, and take small children with them. Its scale is arbitrary."""
    adults = np.exp(-0.09 * (EDGES - 20) - np.exp(-0.35 * (EDGES - 20)))
    return np.asarray(0.05 + 0.3 * np.exp(-0.1 * EDGES) + adults)
