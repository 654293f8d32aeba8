"""A model schedule of fertility, from its parameters or fitted to rates."""

from collections.abc import Iterator

from pandem.forms import ANY_BIRTHS, Data, Finding
from pandem.report import Block
from pandem.routines import Routine
from pandem.routines.models import first_marriages
from pandem.routines.models.model_fertility import coale_trussell, curves
from pandem.routines.models.model_fertility.checks import check
from pandem.routines.models.model_fertility.fields import (
    FEEDS,
    OPTIONS,
    TABLE,
    converse,
    is_marital,
)

Workings = coale_trussell.Marital | curves.Curve


def compute(data: Data) -> Workings:
    return coale_trussell.compute(data) if is_marital(data) else curves.compute(data)


def report(data: Data, workings: Workings) -> Iterator[Block | Finding]:
    if isinstance(workings, curves.Curve):
        return curves.report(data, workings)
    return coale_trussell.report(data, workings)


ROUTINE = Routine(
    OPTIONS,
    [TABLE, first_marriages.TABLE],
    converse,
    check,
    compute,
    report,
    feeds=FEEDS,
    ways=[[ANY_BIRTHS]],
)
