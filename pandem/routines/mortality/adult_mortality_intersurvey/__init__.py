"""Adult mortality between two surveys, from a hypothetical cohort's surviving relatives."""

from pandem.routines import Routine
from pandem.routines.mortality.adult_mortality_intersurvey import calculation, fields
from pandem.routines.mortality.adult_mortality_intersurvey.listing import report

ROUTINE = Routine(
    fields.OPTIONS,
    [fields.RESPONDENTS],
    fields.converse,
    calculation.check,
    calculation.compute,
    report,
    feeds=fields.FEEDS,
    ways=[[survey.alive for survey in fields.SURVEYS]],
)
