"""Bocaz's six forms: whether a census and the registered deaths agree, and the rates they imply."""

from pandem.routines import Routine
from pandem.routines.censuses.bocaz.calculation import (
    FEEDS,
    OPTIONS,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.censuses.bocaz.listing import report

ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, feeds=FEEDS)
