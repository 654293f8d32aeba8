"""The projected totals of small areas, broken down so that they agree with their parent's."""

from pandem.routines import Routine
from pandem.routines.projections.two_way_table.calculation import check, compute
from pandem.routines.projections.two_way_table.fields import FEEDS, OPTIONS, TABLES, WAYS, converse
from pandem.routines.projections.two_way_table.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
