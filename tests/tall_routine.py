"""A routine with a grid of a hundred rows, which none of the 1986 ones has.

Run as a script, it starts the program with that routine at keys 1 3.
"""

import sys

import numpy as np

from pandem import catalog
from pandem.forms import Count, OpenAges, Table, plain_sheet
from pandem.language import _
from pandem.report import Heading, Value
from pandem.routines import Routine

AGES = np.arange(100.0)
MEN, WOMEN = Count("male", "Hombres"), Count("female", "Mujeres")
TABLE = Table("population", [OpenAges(lambda ages: True, _(""))], [MEN, WOMEN])


async def converse(ask):
    ask.data.lay_out(TABLE, AGES, [MEN, WOMEN])
    await ask.grid(plain_sheet(ask.data, TABLE, {MEN: MEN.label, WOMEN: WOMEN.label}))


def report(data, total):
    yield Heading("CIEN FILAS")
    yield Value("total", "Total", total, 0)


def compute(data):
    return (data[MEN] + data[WOMEN]).sum(-1)


class TallEntry(catalog.Entry):
    def load(self):
        return ROUTINE


ROUTINE = Routine([], [TABLE], converse, lambda data: [], compute, report)
ENTRY = TallEntry("tall", "13", "Cien filas", ("CFD",), "CFL", "")

if __name__ == "__main__":
    from pandem.cli import start

    catalog.ENTRIES.append(ENTRY)
    sys.exit(start())
