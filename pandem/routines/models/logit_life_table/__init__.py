"""A life table in Brass's logit system, fitted to some l(x) or made from its two parameters."""

from pandem.forms import Origin
from pandem.routines import Routine
from pandem.routines.models.logit_life_table.calculation import check, compute
from pandem.routines.models.logit_life_table.fields import FEEDS, OPTIONS, TABLES, converse
from pandem.routines.models.logit_life_table.listing import report

ROUTINE = Routine(
    OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=[[Origin.ESTIMATES]]
)
