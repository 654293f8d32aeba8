"""The mean age of the fertility schedule: from rates, from parities, and from marital status."""

from pandem.routines import Routine
from pandem.routines.annexes.mean_age_childbearing import calculation, fields, listing

ROUTINE = Routine(
    [fields.SOURCE],
    [fields.FERTILITY],
    fields.converse,
    calculation.check,
    calculation.compute,
    listing.report,
    feeds=fields.FEEDS,
    ways=[[fields.BIRTHS], [fields.CHILDREN], [fields.MARRIED]],
)
