"""Fertility in the years before a census, from children classed by their mother's age.

An axis of years begins with the last before the census, so that year x is that in which the
children aged x were born. Each year has its life table. Reference: Manual X, chapter VIII, C.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.coale_demeny import at_level, both_sexes, separation_factors
from pandem.methods.logits import logit_survivors, standard
from pandem.methods.tables import lookup

MOTHERS_AGES = np.arange(15.0, 50.0)
MOST_YEARS = 15
_FIRST, _AGES = int(MOTHERS_AGES[0]), len(MOTHERS_AGES)


class Logit(NamedTuple):
    """Of shape (..., years)."""

    alpha: Array
    beta: Array


@dataclass(frozen=True)
class SingleYears:
    """l(x) and L(x) on a radix of 1, shape (..., years, ages)."""

    lx: Array
    Lx: Array


@dataclass(frozen=True)
class Mortality:
    """`girls`, `boys` and `children` go from age 0, and `women` from the first of MOTHERS_AGES."""

    girls: SingleYears
    boys: SingleYears
    children: SingleYears
    women: SingleYears


@dataclass(frozen=True)
class OwnChildren:
    """By year, and from `births` on by year and by MOTHERS_AGES at the birth.

    `women_survival` is from the end of each year, and of one more, to the census.
    """

    matched: Array
    expansion: Array
    child_survival: Array
    births: Array
    women_survival: Array
    women: Array
    rates: Array

    @property
    def grouped(self) -> Array:
        """The rates of the five-year groups, shape (..., years, groups)."""
        return np.asarray(self.rates.reshape(*self.rates.shape[:-1], -1, 5).mean(-1))

    @property
    def total(self) -> Array:
        return np.asarray(self.rates.sum(-1))


def model_logit(ages: str, family: str, sex: str, level: Array) -> Logit:
    """For the `child` or the `adult` ages of a Coale-Demeny table. Cuadros 159 and 160."""
    table = lookup("own-children-logit-parameters", "alpha beta", ages=ages, family=family, sex=sex)
    return Logit(*np.moveaxis(at_level(table.T, level), -1, 0))


def _single_years(lx: Array) -> SingleYears:
    return SingleYears(lx[..., :-1], (lx[..., :-1] + lx[..., 1:]) / 2)


def _childhood(logit: Logit, family: str, sex: str, years: int) -> SingleYears:
    from_one = logit_survivors(*logit, standard(family)[:years])
    at_one = from_one[..., 0]
    table = _single_years(np.concatenate([per_row(np.ones_like(at_one)), from_one], axis=-1))
    separation, _from_one_to_five = separation_factors(1 - at_one, family, sex)
    table.Lx[..., 0] = separation + (1 - separation) * at_one
    return table


def life_tables(
    girls: Logit, boys: Logit, women: Logit, child_family: str, adult_family: str, sex_ratio: float
) -> Mortality:
    years = women.alpha.shape[-1]
    female = _childhood(girls, child_family, "female", years)
    male = _childhood(boys, child_family, "male", years)
    both = SingleYears(
        both_sexes(male.lx, female.lx, sex_ratio), both_sexes(male.Lx, female.Lx, sex_ratio)
    )
    adult_logits = standard(adult_family)[_FIRST - 1 : _FIRST + _AGES + years]
    return Mortality(female, male, both, _single_years(logit_survivors(*women, adult_logits)))


def _survival_to_census(Lx: Array, ages: int) -> Array:
    """Of the first `ages`, from 0, 1, 2... years before it, through each year's own table."""
    a_year_on = ratio(Lx[..., 1:], Lx[..., :-1])
    survival = [np.ones_like(Lx[..., 0, :])]
    for year in range(Lx.shape[-1] - ages):
        later = survival[-1][..., 1:]
        survival.append(a_year_on[..., year, : later.shape[-1]] * later)
    return np.stack([own[..., :ages] for own in survival], axis=-2)


def own_children(
    women: Array, children: Array, unmatched: ArrayLike, mortality: Mortality
) -> OwnChildren:
    """`women` are by single years from 15, and `children` by their own age and then by those."""
    years = children.shape[-2]
    matched = children.sum(-1)
    expansion = 1 + ratio(unmatched, matched)
    infants = mortality.children.Lx
    child_survival = infants[..., 0] * _survival_to_census(infants, 1)[..., 0]

    ago = np.arange(years + 1)[:, None]
    rows = ago + np.arange(_AGES)
    # The mothers of one age during a year belong to two cohorts at the census.
    counted = (children[..., ago[:-1], rows[:-1]] + children[..., ago[:-1], rows[1:]]) / 2
    births = per_row(ratio(expansion, child_survival)) * counted
    women_survival = _survival_to_census(mortality.women.Lx, _AGES)
    alive = ratio(women[..., rows], women_survival)
    exposed = (alive[..., :-1, :] + alive[..., 1:, :]) / 2
    rates = ratio(births, exposed)
    return OwnChildren(matched, expansion, child_survival, births, women_survival, exposed, rates)


def block_means(by_year: Array, length: int) -> Array:
    """Over successive runs of the last axis; one that is incomplete is dropped."""
    blocks = by_year.shape[-1] // length
    whole = by_year[..., : blocks * length]
    return np.asarray(whole.reshape(*by_year.shape[:-1], blocks, length).mean(-1))


def born_after_50(children: Array) -> Array:
    """The share of the children whose mother would have been past MOTHERS_AGES."""
    years, ages = children.shape[-2:]
    too_old = np.arange(ages) > np.arange(years)[:, None] + _AGES
    return ratio((children * too_old).sum((-2, -1)), children.sum((-2, -1)))
