"""The kinds of result that one routine offers and another takes.

Each `label` says what it is, with its main figure. A `sex` is None where it is not known.
"""

from typing import NamedTuple

from pandem.forms import Choice, Data, Feed, Number, Taken
from pandem.language import Label
from pandem.methods.arrays import Array


class MeanAgeAtMarriage(NamedTuple):
    label: Label
    years: float
    sex: str | None = None


class MeanAgeAtChildbearing(NamedTuple):
    """That of the rates or, if it is `of_births`, that of the mothers of a year's births."""

    label: Label
    years: float
    of_births: bool = False


class GrowthRate(NamedTuple):
    label: Label
    rate: float


class ModelLevel(NamedTuple):
    """A Coale-Demeny level, as it was found at the `ages` of a `child`, an `adult`, or `all`."""

    label: Label
    level: float
    family: str
    sex: str
    ages: str = "all"


class LevelTrend(NamedTuple):
    """The level of child mortality at two dates."""

    label: Label
    dates: tuple[float, float]
    levels: tuple[float, float]
    family: str
    sex: str


class ChildSurvival(NamedTuple):
    """l(x) from birth at exact ages, on a radix of 1."""

    label: Label
    ages: Array
    lx: Array
    sex: str


class AdultSurvival(NamedTuple):
    """l(x)/l(`from_age`) at exact ages. From age 0, that is l(x) itself."""

    label: Label
    from_age: float
    ages: Array
    ratios: Array
    sex: str


class WholeLifeTable(NamedTuple):
    """At ages 0, 1, 5, 10... on a radix of 1. The last row is open."""

    label: Label
    ages: Array
    lx: Array
    Lx: Array
    sex: str | None


class FertilityRates(NamedTuple):
    """Births of both sexes per woman, by age at the birth, from 15-19 to 45-49."""

    label: Label
    rates: Array


class KnownParity(NamedTuple):
    """The women of each five-year group who are the denominator of mean parity."""

    label: Label
    ages: Array
    women: Array


class Population(NamedTuple):
    """Persons by age, and their `deaths` in a year if those are known. The last row is open."""

    label: Label
    ages: Array
    persons: Array
    sex: str | None
    deaths: Array | None = None


def marriage_feed(option: Number, sex: str | None = None) -> Feed[MeanAgeAtMarriage]:
    return Feed(
        MeanAgeAtMarriage,
        [option],
        lambda data, offer: (
            {option: offer.years} if sex is None or offer.sex in (sex, None) else None
        ),
    )


def growth_feed(option: Number) -> Feed[GrowthRate]:
    return Feed(GrowthRate, [option], lambda data, offer: {option: offer.rate})


def level_feed(
    option: Number, ages: str, sex: Choice[str], family: Choice[str]
) -> Feed[ModelLevel]:
    """For a level found at those `ages`, in the sex and the family that are already chosen."""

    def take(data: Data, offer: ModelLevel) -> Taken | None:
        suits = offer.ages in (ages, "all") and offer.sex in (data[sex], "both")
        return {option: offer.level} if suits and offer.family == data[family] else None

    return Feed(ModelLevel, [option], take)
