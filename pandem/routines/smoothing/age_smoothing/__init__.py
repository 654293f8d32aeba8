"""Five-year groups and single years, freed of the heaping on ages that end in 0 and 5."""

from pandem.routines import Routine
from pandem.routines.population_feeds import population_feeds
from pandem.routines.smoothing.age_smoothing.calculation import (
    AGES,
    LAST_AGE,
    PERSONS,
    SEX,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.smoothing.age_smoothing.listing import report

ROUTINE = Routine(
    [LAST_AGE, SEX],
    [TABLE],
    converse,
    check,
    compute,
    report,
    feeds=population_feeds(AGES, PERSONS, sex=SEX),
)
