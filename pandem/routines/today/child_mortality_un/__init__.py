"""Child mortality from children ever born and surviving, in the United Nations' five patterns."""

from pandem.routines import Routine
from pandem.routines.mortality.adult_offers import mothers_age_feed
from pandem.routines.mortality.child_estimates import by_age
from pandem.routines.today.child_mortality_un.calculation import (
    CHILDREN,
    MEAN_AGE,
    OPTIONS,
    check,
    compute,
    converse,
)
from pandem.routines.today.child_mortality_un.listing import report

ROUTINE = Routine(
    OPTIONS,
    [CHILDREN],
    converse,
    check,
    compute,
    report,
    feeds=[by_age.WOMEN_FEED, mothers_age_feed(MEAN_AGE)],
    ways=by_age.WAYS,
)
