"""Adult l(x) counted from birth, from the survival of mothers or first spouses, and l(2)."""

from pandem.forms import Origin
from pandem.routines import Routine
from pandem.routines.mortality.survivorship_from_birth import calculation, fields
from pandem.routines.mortality.survivorship_from_birth.listing import report

ROUTINE = Routine(
    fields.OPTIONS,
    [fields.RESPONDENTS],
    fields.converse,
    calculation.check,
    calculation.compute,
    report,
    feeds=fields.FEEDS,
    ways=[[fields.ANSWERS.alive, Origin.CHILDREN_SURVIVING | Origin.ESTIMATES]],
)
