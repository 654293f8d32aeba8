"""The coverage of one census against the next, and of the registered deaths against both."""

from pandem.routines import Routine
from pandem.routines.censuses.intercensal_coverage.calculation import check, compute
from pandem.routines.censuses.intercensal_coverage.fields import FEEDS, OPTIONS, TABLES, converse
from pandem.routines.censuses.intercensal_coverage.listing import report
from pandem.routines.censuses.two_populations import WAYS

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
