"""A smooth pattern of fertility by age from one census, by the relational Gompertz model."""

from pandem.routines import Routine
from pandem.routines.today.relational_gompertz.calculation import (
    FEEDS,
    OPTIONS,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.today.relational_gompertz.listing import report

ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, feeds=FEEDS)
