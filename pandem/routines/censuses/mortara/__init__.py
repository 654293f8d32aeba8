"""A life table from two censuses by Mortara's method: smooth survival ratios, chained."""

from pandem.routines import Routine
from pandem.routines.censuses.mortara.calculation import (
    FEEDS,
    OPTIONS,
    TABLES,
    check,
    compute,
    converse,
)
from pandem.routines.censuses.mortara.listing import report
from pandem.routines.censuses.two_populations import WAYS

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
