"""The completeness of registered deaths, from two censuses and the deaths between them."""

from pandem.forms import Origin
from pandem.routines import Routine
from pandem.routines.censuses.two_populations import FIRST, SECOND
from pandem.routines.today.two_census_coverage.calculation import check, compute
from pandem.routines.today.two_census_coverage.fields import FEEDS, OPTIONS, TABLE, converse
from pandem.routines.today.two_census_coverage.listing import report

WAYS = [(FIRST, SECOND, Origin.DEATHS)]
ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, feeds=FEEDS, ways=WAYS)
