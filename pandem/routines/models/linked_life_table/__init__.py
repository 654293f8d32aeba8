"""A whole life table from the survival of children and that of adults."""

from pandem.routines import Routine
from pandem.routines.models.linked_life_table.calculation import check, compute
from pandem.routines.models.linked_life_table.fields import FEEDS, OPTIONS, TABLES, WAYS, converse
from pandem.routines.models.linked_life_table.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
