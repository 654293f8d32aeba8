"""A population by sex and age: its structure, and its preference for some digits."""

from pandem.language import _
from pandem.routines import Manner, Routine
from pandem.routines.population.age_sex.calculation import POPULATION, check, compute
from pandem.routines.population.age_sex.conversation import converse
from pandem.routines.population.age_sex.listing import report

MANNER = Manner(calculating=_("CALCULANDO"))
ROUTINE = Routine([], [POPULATION], converse, check, compute, report, MANNER)
