"""Duchesne's cohort ratios: all the areas of a parent, by sex and age, from two censuses."""

from pandem.routines import Routine
from pandem.routines.projections.area_censuses import WAYS
from pandem.routines.projections.projection_cohort_ratios.calculation import check, compute
from pandem.routines.projections.projection_cohort_ratios.fields import (
    FEEDS,
    OPTIONS,
    TABLES,
    converse,
)
from pandem.routines.projections.projection_cohort_ratios.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
