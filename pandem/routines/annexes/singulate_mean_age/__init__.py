"""Hajnal's singulate mean age at marriage, in one census or between two."""

from pandem.routines import Routine
from pandem.routines.annexes.marital_status import SINGLE
from pandem.routines.annexes.singulate_mean_age.calculation import (
    OPTIONS,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.annexes.singulate_mean_age.listing import report

ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, ways=[[SINGLE]])
