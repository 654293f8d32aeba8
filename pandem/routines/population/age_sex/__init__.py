"""A population by sex and age: its structure, and its preference for some digits."""

from pandem.language import _
from pandem.routines import Manner, Routine
from pandem.routines.population.age_sex.calculation import POPULATION, compute
from pandem.routines.population.age_sex.conversation import converse
from pandem.routines.population.age_sex.listing import report
from pandem.routines.population.by_sex import check_sexes

MANNER = Manner(calculating=_("CALCULANDO"))
ROUTINE = Routine([], [POPULATION], converse, check_sexes, compute, report, MANNER)
