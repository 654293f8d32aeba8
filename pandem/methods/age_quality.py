"""Scores of how well age is reported, and three smoothings of five-year groups.

Rows go from age 0 and the last is open. References: United Nations (1952), Bachi (1951),
Noumbissi (1992), Spoorenberg (2007), Carrier and Farrag (1959), Arriaga (1994).
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods.age_structure import five_year_ages, is_single_years, regroup, sex_ratio
from pandem.methods.arrays import Array, following, positive, previous, ratio

BACHI_OPEN_AGE, NOUMBISSI_OPEN_AGE = 58, 65
SMOOTHED_UNDER = 80
LARGE_POPULATION = 1_000_000
_DIGITS = np.arange(10)


@dataclass(frozen=True)
class Digits:
    """By final digit, the people `at_digit` `among` those that they are compared with."""

    at_digit: Array
    among: Array
    figure: Array
    index: Array


@dataclass(frozen=True)
class Quality:
    """Of one sex. What its ages do not allow is None. `smoothed` goes by method."""

    groups: Array
    age_ratio: Array
    age_ratio_score: Array
    bachi: Digits | None
    noumbissi: Digits | None
    smoothed: dict[str, Array]


@dataclass(frozen=True)
class Accuracy:
    """The United Nations index. `net` is without what `chance` adds to it."""

    sex_ratio: Array
    difference: Array
    sex_ratio_score: Array
    index: Array
    persons: Array
    chance: Array
    net: Array


def age_ratios(groups: Array) -> Array:
    """NaN unless both neighbours are closed groups."""
    ratios = 200 * ratio(groups, previous(groups) + following(groups))
    ratios[..., -2] = np.nan
    return ratios


def quality(population: Array, ages: Array, last_age: float) -> Quality:
    starts, oldest = five_year_ages(ages), ages[-1] if is_single_years(ages) else 0
    groups = regroup(population, ages, starts)
    ratios = age_ratios(groups)
    return Quality(
        groups=groups,
        age_ratio=ratios,
        age_ratio_score=abs(ratios[..., 1 : int(last_age) // 5] - 100).mean(-1),
        bachi=bachi(population) if oldest >= BACHI_OPEN_AGE else None,
        noumbissi=noumbissi(population) if oldest >= NOUMBISSI_OPEN_AGE else None,
        smoothed={name: smooth(groups) for name, smooth in SMOOTHINGS.items()},
    )


def accuracy(men: Quality, women: Quality, last_age: float) -> Accuracy:
    ratios = sex_ratio(men.groups, women.groups)
    difference = ratios - previous(ratios)
    difference[..., -1] = np.nan
    score = abs(difference[..., 1 : int(last_age) // 5 + 1]).mean(-1)
    index = 3 * score + men.age_ratio_score + women.age_ratio_score
    persons = (men.groups + women.groups).sum(-1)
    chance = np.where(persons < LARGE_POPULATION, ratio(3500, np.sqrt(persons)) - 3.5, 0)
    return Accuracy(ratios, difference, score, index, persons, chance, index - chance)


def bachi(single_years: Array) -> Digits:
    """Each digit's percentage of a window of whole decades, whose end ages count half."""
    ages = np.arange(single_years.shape[-1])[:, None]
    start = 23 + (_DIGITS - 23) % 5
    end = start + 10 * min(5, (len(ages) - 1 - 28) // 10)
    weights = ((ages >= start) & (ages <= end)) - ((ages == start) | (ages == end)) / 2
    at_digit, among = single_years @ (weights * (ages % 10 == _DIGITS)), single_years @ weights
    percent = 100 * ratio(at_digit, among)
    return Digits(at_digit, among, percent, abs(percent - 10).sum(-1) / 2)


def noumbissi(single_years: Array) -> Digits:
    """Each digit's ages from 23 to 62 against the five years around them; Spoorenberg's total."""
    ages = 23 + (_DIGITS - 23) % 10 + 10 * np.arange(4)[:, None]
    at_digit = single_years[..., ages].sum(-2)
    among = single_years[..., ages + np.arange(-2, 3)[:, None, None]].sum((-3, -2))
    attraction = 5 * ratio(at_digit, among)
    return Digits(at_digit, among, attraction, abs(attraction - 1).sum(-1))


def smoothed_rows(groups: Array) -> int:
    return min(groups.shape[-1] - 1, SMOOTHED_UNDER // 5)


def decades(groups: Array) -> Array:
    """The whole ten-year groups that are smoothed."""
    end = smoothed_rows(groups) // 2 * 2
    return groups[..., 0:end:2] + groups[..., 1:end:2]


def _halved(groups: Array, tens: Array, older: Array) -> Array:
    halves = np.stack([tens - older, older], axis=-1).reshape(*tens.shape[:-1], -1)
    return np.concatenate([halves, groups[..., halves.shape[-1] :]], axis=-1)


def arriaga(groups: Array) -> Array:
    tens = decades(groups)
    older = (11 * tens + 2 * following(tens) - previous(tens)) / 24
    older[..., 0] = (8 * tens[..., 0] + 5 * tens[..., 1] - tens[..., 2]) / 24
    older[..., -1] = tens[..., -1] - (8 * tens[..., -1] + 5 * tens[..., -2] - tens[..., -3]) / 24
    return _halved(groups, tens, older)


def carrier_farrag(groups: Array) -> Array:
    tens = decades(groups)
    fall = ratio(previous(tens), following(tens))
    older = tens / (1 + positive(fall) ** 0.25)
    older[..., 0], older[..., -1] = groups[..., 1], groups[..., 2 * tens.shape[-1] - 1]
    return _halved(groups, tens, older)


def united_nations(groups: Array) -> Array:
    before, after = previous(groups), following(groups)
    averaged = (10 * groups + 4 * (before + after) - previous(before) - following(after)) / 16
    row = np.arange(groups.shape[-1])
    return np.where((row >= 2) & (row < smoothed_rows(groups) - 2), averaged, groups)


SMOOTHINGS = {
    "arriaga": arriaga,
    "carrier_farrag": carrier_farrag,
    "united_nations": united_nations,
}
