"""What a country's censuses and registers have counted, before any routine is chosen.

Counts have the areas' axes first and their ages last. Whatever was not asked is absent.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from pandem.forms.tables import Array

Sex = Literal["female", "male", "both"]
Topic = Literal[
    "persons",
    "ever_married",
    "married",  # in a union at the census
    "widowed",  # of the first spouse, whether or not they married again
    "mothers",
    "parity_not_stated",  # women, who are not among the mothers
    "children_ever_born",
    "children_surviving",
    "births",  # of the last twelve months, by the mother's age at the census
    "first_births",
    "mother_alive",
    "mother_dead",
    "father_alive",
    "father_dead",
]


class ByAge(NamedTuple):
    """`ages` are the lower bounds of rows that follow one another up to `end`, maybe infinite."""

    ages: Array
    counts: Array
    end: float = np.inf

    def grouped(self, starts: Array, end: float = np.inf) -> Array | None:
        """In rows that begin at `starts` and go up to `end`; None if its own do not fit them."""
        bounds, wanted = np.append(self.ages, self.end), np.append(starts, end)
        if not np.isin(wanted, bounds).all():
            return None
        *firsts, last = np.searchsorted(bounds, wanted)
        return np.asarray(np.add.reduceat(self.counts[..., :last], firsts, axis=-1))


class Census(NamedTuple):
    """`by_duration` is of the ever married, by years since their first union.

    `own_children` are those who live with their mother, of shape (*areas, the child's single year
    of age, the mother's).
    """

    date: float
    by_age: Mapping[tuple[Topic, Sex], ByAge]
    by_duration: Mapping[tuple[Topic, Sex], ByAge] = {}
    own_children: Array | None = None


class Registers(NamedTuple):
    """The events of each calendar year, whose axis comes just before the ages.

    `births` are by the mother's age at the birth, and `women` are those of the middle of the year.
    """

    years: Array
    deaths: Mapping[Sex, ByAge]
    births: ByAge | None = None
    women: ByAge | None = None


class Tabulations(NamedTuple):
    """`censuses` are in the order of their dates."""

    censuses: Sequence[Census]
    registers: Registers | None = None
    areas: tuple[int, ...] = ()
