"""An abridged life table from rates, counts or probabilities."""

from pandem.language import _
from pandem.routines import Manner, Routine
from pandem.routines.mortality.life_table.calculation import compute
from pandem.routines.mortality.life_table.checks import check
from pandem.routines.mortality.life_table.conversation import converse
from pandem.routines.mortality.life_table.fields import MORTALITY, OPTIONS, WAYS
from pandem.routines.mortality.life_table.listing import report

MANNER = Manner(any_key=_("Presione cualquier tecla para continuar"))
ROUTINE = Routine(OPTIONS, [MORTALITY], converse, check, compute, report, MANNER, ways=WAYS)
