"""Five-year age groups, split into single ages with Sprague's multipliers."""

from pandem.forms import Origin
from pandem.routines import Routine
from pandem.routines.projections.sprague.calculation import (
    FEEDS,
    OPEN_GROUP,
    POPULATION,
    check,
    compute,
    converse,
)
from pandem.routines.projections.sprague.listing import report

ROUTINE = Routine(
    [OPEN_GROUP], [POPULATION], converse, check, compute, report, feeds=FEEDS, ways=[[Origin.AGES]]
)
