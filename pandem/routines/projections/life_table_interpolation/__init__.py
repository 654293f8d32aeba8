"""Life tables with given life expectancies, between an initial table and a limit."""

from pandem.routines import Routine
from pandem.routines.projections.life_table_interpolation.calculation import check, compute
from pandem.routines.projections.life_table_interpolation.fields import (
    FEEDS,
    OPTIONS,
    TABLES,
    WAYS,
    converse,
)
from pandem.routines.projections.life_table_interpolation.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
