"""One module a routine: its fields, and `converse`, `check`, `compute` and `report`."""

from pandem.routines.routine import Manner, Routine

__all__ = ["Manner", "Routine"]
