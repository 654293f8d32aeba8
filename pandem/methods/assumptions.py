"""The fertility and mortality of every period of a projection, from the few that are typed."""

from typing import NamedTuple

import numpy as np

from pandem.methods import log_quadratic
from pandem.methods.abridged import Abridged
from pandem.methods.age_structure import regroup
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.components import PERIOD
from pandem.methods.model_tables import LAST_PRINTED_LEVEL, Model
from pandem.methods.projected import AGES

LOG_QUADRATIC = "log-quadratic"


def at_total_fertility(pattern: Array, total_fertility: Array) -> Array:
    """The rates stay as they are where the level is NaN."""
    scale = ratio(total_fertility, PERIOD * pattern.sum(-1))
    return pattern * per_row(np.where(np.isnan(total_fertility), 1, scale))


def survival_ratios(ages: Array, Lx: Array) -> Array:
    """By the age at the end, from a life table on a radix of 1 that opens at 80 or later."""
    lived = regroup(Lx, ages, AGES)
    births = np.full_like(lived[..., :1], PERIOD)
    over_75 = lived[..., -2:].sum(-1, keepdims=True)
    return ratio(lived, np.concatenate([births, lived[..., :-2], over_75], axis=-1))


class Reach(NamedTuple):
    """A model's life expectancies. Past the last one `published`, its tables are prolonged."""

    shortest: float
    published: float
    longest: float


def reach(model: str, sex: str) -> Reach:
    if model == LOG_QUADRATIC:
        return Reach(*log_quadratic.life_expectancy_range(sex), log_quadratic.LONGEST_PROLONGED)
    by_level = Model(model, sex).functions()[1].sum(-1).tolist()
    return Reach(by_level[0], by_level[LAST_PRINTED_LEVEL - 1], by_level[-1])


def model_table(model: str, sex: str, life_expectancy: Array) -> Abridged:
    """One out of the model's reach gets the nearest table."""
    shortest, _published, longest = reach(model, sex)
    wanted = np.clip(life_expectancy, shortest, longest)
    if model == LOG_QUADRATIC:
        return log_quadratic.prolonged(sex, wanted)
    tables = Model(model, sex)
    return tables.table(tables.level_of_life_expectancy(wanted).value[..., 0])
