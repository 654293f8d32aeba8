"""The outside facts that some methods need, given their true values."""

import numpy as np

from pandem.forms.tabulations import Sex, Tabulations
from pandem.laboratory import settings
from pandem.laboratory.schedules import FIRST_MARRIAGES_AT
from pandem.laboratory.truth import Truth
from pandem.language import _
from pandem.workflows.laboratory.measures import World
from pandem.workflows.recipes import Known, LifeTable, Trend
from pandem.workflows.recipes.sources import SEXES, SEXES_AND_BOTH

_TABLE_AGES = np.array([0.0, 1.0, *range(5, 101, 5)])
_TREND_YEARS = 15


def facts_date(world: World) -> float:
    return world.truth.census_date - world.settings[settings.INTERVAL] / 2


def true_facts(world: World, expected: Tabulations) -> Known:
    """Those of the middle of the interval. `population` is as counted, on average."""
    truth, date = world.truth, facts_date(world)
    levels = dict.fromkeys(SEXES_AND_BOTH, _figure(truth.level(date)))
    early, late = truth.census_date - _TREND_YEARS, truth.census_date
    trend = Trend((early, late), (_figure(truth.level(early)), _figure(truth.level(late))))
    counted = {s: float(expected.censuses[-1].by_age["persons", s].counts.sum()) for s in SEXES}
    return Known(
        source=_("valores verdaderos"),
        family=world.settings[settings.FAMILY],
        child_level=levels,
        adult_level=levels,
        child_trend=trend if world.settings[settings.LEVEL_GAIN] else None,
        child_survival={
            (sex, x): _figure(truth.survival(date, sex, 0, x))
            for sex in SEXES_AND_BOTH
            for x in (2, 5)
        },
        growth_rate=_figure(truth.growth_rate(date)),
        parents_age={sex: _figure(truth.mean_age_of_parents(date, sex), 2) for sex in SEXES},
        fertility_age=_figure(truth.mean_age_of_fertility(), 2),
        marriage_age={sex: _figure(truth.mean_age_at_marriage(sex), 2) for sex in SEXES},
        earliest_marriage_age=FIRST_MARRIAGES_AT,
        life_table={sex: _life_table(truth, date, sex) for sex in SEXES_AND_BOTH},
        population={**counted, "both": sum(counted.values())},
    )


def _figure(value: object, decimals: int = 5) -> float:
    """Short enough to read in a data file."""
    return round(float(np.asarray(value)), decimals)


def _life_table(truth: Truth, date: float, sex: Sex) -> LifeTable:
    lx = np.array([truth.survival(date, sex, 0, age) for age in _TABLE_AGES])
    Tx = lx * [truth.life_expectancy(date, sex, age) for age in _TABLE_AGES]
    return LifeTable(_TABLE_AGES, lx.round(7), -np.diff(Tx, append=0).round(7))
