"""Fertility by age in each year before a census, by the own-children method."""

from pandem.routines import Routine
from pandem.routines.fertility.own_children import calculation, fields, listing

ROUTINE = Routine(
    fields.OPTIONS,
    fields.TABLES,
    fields.converse,
    calculation.check,
    calculation.compute,
    listing.report,
    feeds=fields.FEEDS,
)
