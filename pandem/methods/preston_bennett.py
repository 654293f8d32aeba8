"""Preston and Bennett's method: an age distribution made stationary by each age's own growth.

`ages` are those of five-year groups from 0, open at 45 to 85. Reference: Manual X, chapter IX, D.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.arrays import Array, Mask, per_row, previous, ratio, sum_from
from pandem.methods.coale_demeny import ABRIDGED_AGES, Level, find_level
from pandem.methods.growth import growth_over, growth_rate
from pandem.methods.model_tables import Model
from pandem.methods.tables import lookup

OPEN_AGES = (45, 85)
FIRST_AGE, LAST_EXPECTANCY = 10, 50


@dataclass(frozen=True)
class Stationary:
    """`Lx`, `lx` and `Tx` have no fixed radix. `growth_before` sums the rates from 5 to x - 5."""

    growth_rate: Array
    population: Array
    growth_from_10: Array
    population_from_10: Array
    population_from_45: Array
    coefficients: Array
    open_growth: Array
    growth_before: Array
    cumulated_growth: Array
    Lx: Array
    lx: Array
    Tx: Array
    ex: Array


def has_survivors(ages: Array) -> Mask:
    return (ages >= FIRST_AGE) & (ages < ages[-1:])


def has_expectancy(ages: Array) -> Mask:
    """At older ages it would rest on little more than the open group."""
    return has_survivors(ages) & (ages <= LAST_EXPECTANCY)


def stationary(ages: Array, first: Array, second: Array, interval: float) -> Stationary:
    """The group 0-4 is left out, as the worst counted."""
    rates, population = growth_rate(first, second, interval), (first + second) / 2
    ten, forty_five = np.searchsorted(ages, [10, 45])
    growth_from_10 = growth_over(first, second, interval)[..., ten]
    from_10, from_45 = (population[..., row:].sum(-1) for row in (ten, forty_five))
    coefficients = lookup("intercensal-open-interval", "a b c", open_age=f"{ages[-1]:g}")[:, 0]
    a, b, c = coefficients
    open_growth = a + b * growth_from_10 + c * np.log(ratio(from_45, from_10))

    before = previous(np.where(ages >= 5, rates, 0).cumsum(-1))
    cumulated = 5 * before + np.where(ages == ages[-1], per_row(open_growth), 2.5 * rates)
    Lx = population * np.exp(cumulated)
    lx, Tx = np.where(has_survivors(ages), (previous(Lx) + Lx) / 10, np.nan), sum_from(Lx)
    return Stationary(
        growth_rate=rates,
        population=population,
        growth_from_10=growth_from_10,
        population_from_10=from_10,
        population_from_45=from_45,
        coefficients=coefficients,
        open_growth=open_growth,
        growth_before=before,
        cumulated_growth=cumulated,
        Lx=Lx,
        lx=lx,
        Tx=Tx,
        ex=np.where(has_expectancy(ages), ratio(Tx, lx), np.nan),
    )


def levels(ages: Array, ex: Array, model: Model) -> Level:
    lx, Lx = model.functions()
    rows = np.searchsorted(ABRIDGED_AGES, np.minimum(ages, LAST_EXPECTANCY))
    return find_level(ex, ratio(sum_from(Lx), lx)[:, rows])
