"""The total population of small areas, extrapolated from their censuses."""

from pandem.routines import Routine
from pandem.routines.projections.projection_minor_areas.calculation import check, compute
from pandem.routines.projections.projection_minor_areas.fields import (
    FEEDS,
    OPTIONS,
    TABLES,
    converse,
)
from pandem.routines.projections.projection_minor_areas.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS)
