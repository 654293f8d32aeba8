"""Fertility and mortality from the stable population that fits an age distribution."""

from pandem.routines import Routine
from pandem.routines.stable.stable_fit import calculation, fields, listing

ROUTINE = Routine(
    fields.OPTIONS,
    [fields.TABLE],
    fields.converse,
    calculation.check,
    calculation.compute,
    listing.report,
    feeds=fields.FEEDS,
)
