"""The log-quadratic life table that has a given child and adult mortality, or life expectancy."""

from pandem.forms import Origin
from pandem.routines import Routine
from pandem.routines.today.modern_life_table.calculation import check, compute
from pandem.routines.today.modern_life_table.fields import FEEDS, OPTIONS, converse
from pandem.routines.today.modern_life_table.listing import report

ROUTINE = Routine(
    OPTIONS, [], converse, check, compute, report, feeds=FEEDS, ways=[[Origin.ESTIMATES]]
)
