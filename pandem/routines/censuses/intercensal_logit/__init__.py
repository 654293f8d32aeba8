"""A life table from two censuses: cohorts' survival, chained and smoothed by Brass's logit line."""

from pandem.routines import Routine
from pandem.routines.censuses.intercensal_logit.calculation import check, compute
from pandem.routines.censuses.intercensal_logit.fields import FEEDS, OPTIONS, TABLES, converse
from pandem.routines.censuses.intercensal_logit.listing import report
from pandem.routines.censuses.two_populations import WAYS

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
