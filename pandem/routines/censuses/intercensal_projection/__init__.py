"""The level of adult mortality at which one census, projected, matches the other above each age."""

from pandem.routines import Routine
from pandem.routines.censuses.cohort_summary import FEEDS, converse
from pandem.routines.censuses.intercensal_projection.calculation import (
    OPTIONS,
    TABLES,
    check,
    compute,
)
from pandem.routines.censuses.intercensal_projection.listing import report
from pandem.routines.censuses.two_populations import WAYS

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
