"""Brass's growth balance: the completeness of registered deaths, from their ages."""

from pandem.language import _
from pandem.routines import Manner, Routine
from pandem.routines.mortality.death_distribution.calculation import (
    FEEDS,
    OPTIONS,
    TABLE,
    check,
    compute,
    converse,
)
from pandem.routines.mortality.death_distribution.listing import report

MANNER = Manner(
    to_printer=_("listar los resultados en impresora"), screen_keys="39", reviews_old_data=True
)
ROUTINE = Routine(OPTIONS, [TABLE], converse, check, compute, report, MANNER, feeds=FEEDS)
