"""A badly reported age distribution, smoothed against a standard one."""

from pandem.routines import Routine
from pandem.routines.smoothing.age_standard.calculation import (
    FEEDS,
    OPTIONS,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.smoothing.age_standard.listing import report

ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, feeds=FEEDS)
