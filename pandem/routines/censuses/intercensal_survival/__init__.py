"""The level of adult mortality from each cohort's survival between two censuses."""

from pandem.routines import Routine
from pandem.routines.censuses.cohort_summary import FEEDS, converse
from pandem.routines.censuses.intercensal_survival.calculation import (
    OPTIONS,
    TABLES,
    check,
    compute,
)
from pandem.routines.censuses.intercensal_survival.listing import report
from pandem.routines.censuses.two_populations import WAYS

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
