"""The stable population of a life table and a rate of growth, of births or of reproduction."""

from pandem.forms import Origin
from pandem.routines import Routine
from pandem.routines.models.stable_population.calculation import check, compute
from pandem.routines.models.stable_population.fields import FEEDS, OPTIONS, TABLES, converse
from pandem.routines.models.stable_population.listing import report

ROUTINE = Routine(
    OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=[[Origin.ESTIMATES]]
)
