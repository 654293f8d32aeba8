"""Dated values of 45q15 from the proportions whose mother or father is alive."""

from pandem.routines import Routine
from pandem.routines.today.orphanhood_regression.calculation import check, compute
from pandem.routines.today.orphanhood_regression.fields import (
    COUNTS,
    FEEDS,
    OPTIONS,
    TABLES,
    converse,
)
from pandem.routines.today.orphanhood_regression.listing import report

ROUTINE = Routine(
    OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=list(COUNTS.values())
)
