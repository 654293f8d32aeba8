"""Preston and Bennett's life table, from the growth of each age group between two censuses."""

from pandem.routines import Routine
from pandem.routines.censuses.intercensal_life_table.calculation import (
    FEEDS,
    OPTIONS,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.censuses.intercensal_life_table.listing import report
from pandem.routines.censuses.two_populations import WAYS

ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, feeds=FEEDS, ways=WAYS)
