"""El-Badry's correction: childless women who were recorded as of unstated parity."""

from pandem.routines import Routine
from pandem.routines.annexes.el_badry.calculation import (
    FIT,
    FIT_AGES,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.annexes.el_badry.listing import report

ROUTINE = Routine([FIT, FIT_AGES], [TABLE], converse, check, compute, report)
