"""The growth differential: all the areas of a parent, by sex and age, at any dates."""

from pandem.routines import Routine
from pandem.routines.projections.area_censuses import WAYS
from pandem.routines.projections.projection_growth_differential.calculation import check, compute
from pandem.routines.projections.projection_growth_differential.fields import (
    FEEDS,
    OPTIONS,
    TABLES,
    converse,
)
from pandem.routines.projections.projection_growth_differential.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
