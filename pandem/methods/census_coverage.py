"""Preston and Hill's line: a cohort's first count is its second plus its deaths, up to coverage.

Reference: Manual X, chapter IX, C.
"""

from dataclasses import dataclass

import numpy as np

from pandem.methods import lines
from pandem.methods.arrays import Array, Mask, ratio, sum_from

KINDS = ("five-year", "open", "truncated")
FITS = ("group-means", "least-squares")
FEWEST_POINTS = 4


@dataclass(frozen=True)
class Stretch:
    """Five years of the interval, or the fewer that end it. Its figures are by cohort.

    A closed cohort has `in_group` deaths a year in the group that it enters the stretch in, for
    `weight` years, and `in_next` for the rest. The open one has all those `above` that group.
    """

    years: int
    weight: float
    in_group: Array
    in_next: Array
    above: Array
    deaths: Array


def stretch_lengths(years: int) -> list[int]:
    return [min(5, years - start) for start in range(0, years, 5)]


def cohort_deaths(ages: Array, deaths: Array, years: int) -> list[Stretch]:
    """The registered deaths of the cohorts of those `ages`, of which the last is open.

    Args:
        deaths: of one year at each end of the stretches, by five-year group from 0; shape
            (..., stretches + 1, groups). The open cohort must enter each in a closed group.
    """
    stretches = []
    for n, length in enumerate(stretch_lengths(years)):
        rows = (ages // 5).astype(int) + n
        start, end = deaths[..., n, :], deaths[..., n + 1, :]
        mean, weight = (start + end) / 2, length - length**2 / 10
        first, second = (start, end) if length == 5 else (mean, mean)
        is_open = ages == ages[-1]
        in_group = np.where(is_open, mean[..., rows], first[..., rows])
        in_next, above = second[..., rows + 1], sum_from(mean)[..., rows + 1]
        lost = weight * in_group + np.where(is_open, length * above, (length - weight) * in_next)
        stretches.append(Stretch(length, weight, in_group, in_next, above, lost))
    return stretches


@dataclass(frozen=True)
class Points:
    """Each cohort's counts and deaths, with those of the older ones that are joined to it."""

    first: Array
    second: Array
    deaths: Array

    @property
    def population_ratio(self) -> Array:
        return ratio(self.first, self.second)

    @property
    def death_ratio(self) -> Array:
        return ratio(self.deaths, self.second)

    def joined(self, kind: str, kept: Mask) -> "Points":
        """From single cohorts. `truncated` ones are of the `kept` alone, and NaN elsewhere."""
        if kind == "five-year":
            return self
        kept = kept | (kind == "open")
        counts = self.first, self.second, self.deaths
        return Points(*(np.where(kept, sum_from(np.where(kept, n, 0)), np.nan) for n in counts))

    def line(self, fitted: Mask, fit: str) -> lines.Line:
        return lines.FITS[fit](self.death_ratio[..., fitted], self.population_ratio[..., fitted])


def other_lines(single: Points, fitted: Mask) -> list[lines.Line]:
    """By each kind of cohort and each fit. The truncated ones go up to the last closed cohort."""
    kept = np.arange(len(fitted)) <= min(np.flatnonzero(fitted)[-1], len(fitted) - 2)
    rows = {kind: fitted & kept if kind == "truncated" else fitted for kind in KINDS}
    return [
        single.joined(kind, kept).line(rows[kind], fit)
        for kind in KINDS
        if rows[kind].sum() >= FEWEST_POINTS
        for fit in FITS
    ]
