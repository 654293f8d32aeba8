"""How well a census reports age, and its five-year groups smoothed in three ways."""

from pandem.routines import Routine
from pandem.routines.today.age_quality.calculation import (
    FEEDS,
    LAST_AGE,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.today.age_quality.listing import report

ROUTINE = Routine([LAST_AGE], [TABLE], converse, check, compute, report, feeds=FEEDS)
