"""What a life table gives to other routines."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods.abridged import on_unit_radix
from pandem.methods.life_table import LifeTable
from pandem.routines.models import abridged_table
from pandem.routines.mortality.life_table.fields import AGE, DEATHS, POPULATION, rate_columns
from pandem.routines.offers import Population, WholeLifeTable
from pandem.routines.options import SEX, SEX_NAMES


def offers(data: Data, table: LifeTable) -> Iterator[WholeLifeTable | Population]:
    yield abridged_table.offer(on_unit_radix(data[AGE], table.lx, table.Lx), data[SEX])
    if DEATHS in rate_columns(data):
        yield from _population(data)


def _population(data: Data) -> Iterator[Population]:
    """The deaths are the registered ones, without the factor. Under 5 there may be no counts."""
    starts = np.flatnonzero((data[AGE] <= 1) | (data[AGE] >= 5))
    ages, counts = data[AGE][starts], np.array([data[POPULATION], data[DEATHS]])
    counts = np.add.reduceat(np.where(counts >= 0, counts, np.nan), starts, axis=-1)
    known = ~np.isnan(counts[0] + counts[1])
    rows = ages >= (0 if known.all() else 5)
    if known[rows].all():
        label = _(
            "Población y defunciones de {whose}, de {first:g} a {last:g} y más",
            whose=SEX_NAMES[data[SEX]],
            first=ages[rows][0],
            last=ages[-1],
        )
        yield Population(label, ages[rows], counts[0, rows], data[SEX], counts[1, rows])
