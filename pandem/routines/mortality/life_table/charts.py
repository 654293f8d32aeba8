"""A life table's death rates and survivors."""

from collections.abc import Iterator

from pandem.forms import Data
from pandem.language import _
from pandem.methods.arrays import positive
from pandem.methods.life_table import LifeTable
from pandem.report import Chart, Trace
from pandem.routines.mortality.life_table.fields import AGE


def charts(data: Data, table: LifeTable) -> Iterator[Chart]:
    ages = data[AGE]
    midpoints, closed_rates = (ages + table.widths / 2)[:-1], table.mx[..., :-1]
    yield Chart(
        _("Tasas de mortalidad, sin el grupo abierto"),
        _("Edad"),
        "m(x,n)",
        [Trace("m(x,n)", midpoints, positive(closed_rates))],
        log_y=True,
        caption=_(
            "En escala logarítmica, lo normal es bajar hasta cerca de los 10 años y subir casi "
            "en recta desde los 35."
        ),
    )
    yield Chart(
        _("Sobrevivientes de 100000 nacidos"),
        _("Edad"),
        "l(x)",
        [Trace("l(x)", ages, table.lx)],
        caption=_(
            "La curva cae más donde hay más muertes; el área bajo ella son los años vividos."
        ),
    )
