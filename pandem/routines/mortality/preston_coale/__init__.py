"""Preston and Coale's method: the completeness of registered deaths, given the growth rate."""

from pandem.routines import Routine
from pandem.routines.mortality.preston_coale.calculation import (
    FEEDS,
    OPTIONS,
    check,
    compute,
    converse,
)
from pandem.routines.mortality.preston_coale.listing import report
from pandem.routines.mortality.registered_deaths.fields import TABLE

ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, feeds=FEEDS)
