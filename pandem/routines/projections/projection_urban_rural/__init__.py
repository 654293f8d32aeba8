"""A projection by sex and age, split into urban and rural."""

from pandem.routines import Routine
from pandem.routines.projections.projection_urban_rural.calculation import check, compute
from pandem.routines.projections.projection_urban_rural.fields import (
    FEEDS,
    OPTIONS,
    TABLES,
    WAYS,
    converse,
)
from pandem.routines.projections.projection_urban_rural.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
