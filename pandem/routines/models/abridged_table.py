"""The listing, steps, charts and offer of a routine that ends in an abridged life table.

The routine gives the steps of `lx` and `Lx`, which are its own, before those of `steps`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Finding, diagnose, refuse, warn
from pandem.language import Label, Text, _
from pandem.methods.abridged import CHILDHOOD_AGES, Abridged
from pandem.methods.arrays import Array, following, positive
from pandem.report import (
    Block,
    Chart,
    Column,
    Gap,
    Headline,
    Results,
    Step,
    Steps,
    Term,
    Trace,
    Value,
    ages_column,
)
from pandem.routines.equations import step
from pandem.routines.offers import WholeLifeTable
from pandem.routines.options import SEX_NAMES

PLAUSIBLE_LIFE_EXPECTANCY = (20, 90)
SHORT_LIFE, LONG_LIFE = 55, 70
USUAL_AGE = 40
OWN_LIMITS = _("manual de PANDEM, III.A.2; límites propios")
AGE = _("Edad")
LIFE_EXPECTANCY = _("Esperanza de vida al nacer")


def figure(key: str, label: Label, value: ArrayLike, decimals: int) -> Iterator[Block]:
    """A line of the listing that is also a column of the summary of many areas."""
    yield Value(key, _("{label}:", label=label), value, decimals)
    yield Headline(key, label, value, decimals)


def summary(table: Abridged) -> Iterator[Block]:
    """The values `e0`, `e5`, `q1` and `q5`."""
    yield from figure("e0", LIFE_EXPECTANCY, table.expectancy(0), 2)
    yield from figure("e5", _("Esperanza de vida a los 5 años"), table.expectancy(5), 2)
    yield from figure("q1", _("Mortalidad infantil q(1)"), 1 - table.survivors(1), 5)
    yield from figure("q5", _("Mortalidad en la niñez q(5)"), 1 - table.survivors(5), 5)


def row_labels(ages: Array) -> list[str]:
    return [*(f"{age:g}" for age in ages[:-1]), f"{ages[-1]:g}+"]


def results(table: Abridged, no_childhood: Text | None = None) -> Iterator[Results]:
    """The tables `life_table` and `childhood`. `no_childhood` is why the latter may have gaps."""
    columns = [
        ages_column(table.ages),
        Column("lx", "l(x)", table.lx, 5),
        Column("dx", "d(x,n)", table.dx, 5),
        Column("qx", "q(x,n)", table.qx, 5),
        Column("mx", "m(x,n)", table.mx, 5),
        Column("Lx", "L(x,n)", table.Lx, 5),
        Column("Tx", "T(x)", table.Tx, 4),
        Column("ex", "e(x)", table.ex, 2),
    ]
    yield Results("life_table", AGE, row_labels(table.ages), columns)
    if table.childhood is not None:
        gaps = [Gap(np.isnan(table.childhood), no_childhood)] if no_childhood else []
        columns = [ages_column(CHILDHOOD_AGES), Column("lx", "l(x)", table.childhood, 5, gaps)]
        yield Results("childhood", AGE, [f"{age:g}" for age in CHILDHOOD_AGES], columns)


def doubts(table: Abridged) -> Iterator[Finding]:
    yield nobody_reaches_open_group(table.lx)
    yield implausible_life_expectancy(table.expectancy(0))


def nobody_reaches_open_group(lx: Array) -> Finding:
    message = _("Con estos datos nadie llega al grupo abierto.")
    return refuse(~(lx[..., -1] > 0), "nobody-reaches-open-group", message)


def implausible_life_expectancy(e0: Array) -> Finding:
    least, most = PLAUSIBLE_LIFE_EXPECTANCY
    message = _("Una esperanza de vida al nacer de {e0:.1f} años no es verosímil.")
    return warn((e0 < least) | (e0 > most), "implausible-life-expectancy", message, e0=e0)


def terms_of(table: Abridged) -> dict[str, Term]:
    return {
        "l(x)": Term(table.lx, 5),
        "l(x+n)": Term(following(table.lx), 5),
        "d(x,n)": Term(table.dx, 5),
        "q(x,n)": Term(table.qx, 5),
        "m(x,n)": Term(table.mx, 5),
        "L(x,n)": Term(table.Lx, 5),
        "T(x)": Term(table.Tx),
        "T(x+n)": Term(following(table.Tx)),
        "e(x)": Term(table.ex, 2),
    }


def steps(table: Abridged, own: Callable[[], Iterable[Step]]) -> Steps:
    """By the table's rows: the routine's `own`, and then all that follows from l(x) and L(x)."""
    usual_row = int(np.abs(table.ages[:-1] - USUAL_AGE).argmin())
    return Steps(row_labels(table.ages), lambda: [*own(), *derived_steps(table)], usual_row)


def derived_steps(table: Abridged) -> Iterator[Step]:
    terms, closed = terms_of(table), table.ages < table.ages[-1]
    text = _("Defunciones: los que llegan a la edad x y no al final del grupo, de n años.")
    yield step("dx", text, "d(x,n) = {l(x)} - {l(x+n)}", terms, closed)
    text = _("En el grupo abierto todos terminan por morir.")
    yield step("dx", text, "d(x,n) = {l(x)}", terms, ~closed)
    text = _("Probabilidad de morir en el grupo, para los que llegan a él.")
    yield step("qx", text, "q(x,n) = {d(x,n)} / {l(x)}", terms)
    text = _("Tasa de mortalidad de la tabla: defunciones por año vivido.")
    yield step("mx", text, "m(x,n) = {d(x,n)} / {L(x,n)}", terms)
    text = _("Años por vivir desde la edad x: los de este grupo y los de todos los siguientes.")
    yield step("Tx", text, "T(x) = {L(x,n)} + {T(x+n)}", terms, closed)
    text = _("Años por vivir desde la edad x: solo quedan los del grupo abierto.")
    yield step("Tx", text, "T(x) = {L(x,n)}", terms, ~closed)
    text = _("Esperanza de vida a la edad x: los años por vivir de cada sobreviviente.")
    yield step("ex", text, "e(x) = {T(x)} / {l(x)}", terms)


def survivors_chart(table: Abridged, others: Sequence[Trace] = (), caption: Label = "") -> Chart:
    usual = _("La curva cae más donde hay más muertes; el área bajo ella son los años vividos.")
    curve = Trace(_("tabla"), table.ages, table.lx, "line" if others else "linked")
    title = _("Sobrevivientes por cada nacido")
    return Chart(title, AGE, "l(x)", [*others, curve], caption=caption or usual)


def rates_trace(label: Label, table: Abridged) -> Trace:
    middles, rates = (table.ages + following(table.ages))[:-1] / 2, table.mx[..., :-1]
    return Trace(label, middles, positive(rates))


def rates_chart(table: Abridged) -> Chart:
    caption = _(
        "En escala logarítmica, lo normal es bajar hasta cerca de los 10 años y subir casi "
        "en recta desde los 35."
    )
    title = _("Tasas de mortalidad, sin el grupo abierto")
    return Chart(title, AGE, "m(x,n)", [rates_trace("m(x,n)", table)], log_y=True, caption=caption)


def mortality_level(e0: Array, q1: Array) -> Iterator[Finding]:
    """The first sentence of any life table's diagnosis."""
    message = _(
        "La mortalidad es {level}: se viven {e0:.2f} años en promedio, y de cada mil nacidos "
        "mueren {infant:.1f} antes de cumplir un año."
    )
    for code, level, holds in (
        ("high-mortality", _("alta"), e0 < SHORT_LIFE),
        ("intermediate-mortality", _("intermedia"), (e0 >= SHORT_LIFE) & (e0 < LONG_LIFE)),
        ("low-mortality", _("baja"), e0 >= LONG_LIFE),
    ):
        yield diagnose(holds, code, message.fill(level=level), OWN_LIMITS, e0=e0, infant=1000 * q1)


def offer(table: Abridged, sex: str | None) -> WholeLifeTable:
    """For one population, inside `Offers`."""
    label = _("Tabla de mortalidad con e(0) = {e0:.2f}", e0=float(table.expectancy(0)))
    if sex:
        label = _("{label}, {whose}", label=label, whose=SEX_NAMES[sex])
    return WholeLifeTable(label, table.ages, table.lx, table.Lx, sex)
