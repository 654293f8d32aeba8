"""Net migration of each cohort between two censuses."""

from pandem.routines import Routine
from pandem.routines.censuses.two_populations import WAYS
from pandem.routines.today.residual_migration.calculation import check, compute
from pandem.routines.today.residual_migration.fields import FEEDS, OPTIONS, TABLES, converse
from pandem.routines.today.residual_migration.listing import report

ROUTINE = Routine(OPTIONS, TABLES, converse, check, compute, report, feeds=FEEDS, ways=WAYS)
