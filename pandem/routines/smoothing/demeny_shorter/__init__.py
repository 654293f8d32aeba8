"""Two censuses, corrected for the errors of age that they have in common."""

from pandem.routines import Routine
from pandem.routines.smoothing.demeny_shorter.calculation import (
    FEEDS,
    OPTIONS,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.smoothing.demeny_shorter.listing import report

ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, feeds=FEEDS)
