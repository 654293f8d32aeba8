"""Child mortality between two censuses, from the children of a hypothetical cohort of women."""

from pandem.routines import Routine
from pandem.routines.mortality.child_estimates.fields import SECOND
from pandem.routines.mortality.child_mortality_intersurvey.calculation import (
    CHILDREN,
    OPTIONS,
    check,
    compute,
    converse,
)
from pandem.routines.mortality.child_mortality_intersurvey.listing import report

ROUTINE = Routine(OPTIONS, [CHILDREN], converse, check, compute, report, ways=[SECOND.columns[:3]])
