"""Birth rates before a census, from the children that it counted."""

from pandem.routines import Routine
from pandem.routines.fertility.reverse_survival import calculation, feeds, fields, listing

ROUTINE = Routine(
    fields.OPTIONS,
    fields.TABLES,
    fields.converse,
    calculation.check,
    calculation.compute,
    listing.report,
    feeds=feeds.FEEDS,
)
