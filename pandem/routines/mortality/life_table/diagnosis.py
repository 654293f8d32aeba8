"""A life table read as a teacher would: its level, its shape, and what it owes to its closure."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, at_row, ratio
from pandem.methods.life_table import RADIX, LifeTable, model_adult_mortality
from pandem.routines.models.abridged_table import OWN_LIMITS, mortality_level
from pandem.routines.mortality.life_table.fields import AGE
from pandem.routines.options import SEX

# Before this age, violent and maternal deaths can make the rates truly fall.
RISING_FROM = 35
FALL = 0.05
# The four families already span widely, so a little beyond them is enough to tell.
MODEL_MARGIN = 0.1
# No model table's 4q1 is this many times its q(0); the South's women come to 1.19.
CHILD_TO_INFANT = 1.2
HEAVY_OPEN_GROUP = 0.05

MODELS = _("Manual X, cap. I")
MODELS_WITH_MARGIN = _("Manual X, cap. I; margen propio")


def diagnosis(data: Data, table: LifeTable) -> Iterator[Finding]:
    ages = data[AGE]
    yield from mortality_level(table.ex[..., 0], table.qx[..., 0])
    yield _children_against_infants(ages, table)
    if 60 in ages:
        yield from _adults_against_children(ages, table, data[SEX])
    if ages[-2] > RISING_FROM:
        yield _falling_rates(ages, table)
    yield _open_group(ages, table)


def _survivors(ages: Array, table: LifeTable, age: int) -> Array:
    return table.lx[..., ages.tolist().index(age)]


def _children_against_infants(ages: Array, table: LifeTable) -> Finding:
    infant = 1000 * table.qx[..., 0]
    child = 1000 * (1 - ratio(_survivors(ages, table, 5), _survivors(ages, table, 1)))
    message = _(
        "El riesgo de morir de 1 a 4 años, {child:.1f} por mil, supera al del primer año, "
        "{infant:.1f}. Es raro: pueden faltar muertes infantiles, o estar anotadas con más edad."
    )
    higher = child > CHILD_TO_INFANT * infant
    return diagnose(higher, "child-above-infant", message, MODELS, child=child, infant=infant)


def _adults_against_children(ages: Array, table: LifeTable, sex: str) -> Iterator[Finding]:
    adult = 1 - ratio(_survivors(ages, table, 60), _survivors(ages, table, 15))
    least, most = model_adult_mortality(_survivors(ages, table, 5) / RADIX, sex)
    floor, ceiling = (1 - MODEL_MARGIN) * least, (1 + MODEL_MARGIN) * most
    message = _(
        "De los que cumplen 15 años, el {adult:.1f}% muere antes de los 60; con esta mortalidad "
        "en la niñez, los modelos de Coale-Demeny dan del {least:.1f}% al {most:.1f}%. {reading}"
    )
    low = _("Es poco: pueden faltar defunciones de adultos.")
    high = _("Es mucho: o hay sobremortalidad adulta, o faltan defunciones de niños.")
    near = _("Es compatible con ellos, lo que no descarta una omisión.")
    figures = {"adult": 100 * adult, "least": 100 * least, "most": 100 * most}
    for code, reading, holds in (
        ("adults-below-models", low, adult < floor),
        ("adults-above-models", high, adult > ceiling),
        ("adults-near-models", near, (adult >= floor) & (adult <= ceiling)),
    ):
        yield diagnose(holds, code, message.fill(reading=reading), MODELS_WITH_MARGIN, **figures)


def _falling_rates(ages: Array, table: LifeTable) -> Finding:
    """The steepest fall between closed groups."""
    adult = (ages >= RISING_FROM) & (ages < ages[-1])
    rates = table.mx[..., adult]
    falls = np.nan_to_num(1 - ratio(rates[..., 1:], rates[..., :-1]))
    row = falls.argmax(-1)
    message = _(
        "La tasa baja de {before:.5f} a {after:.5f} al pasar al grupo que empieza a los "
        "{age:.0f} años, cuando debería subir: puede haber edades mal declaradas, omisión o muy "
        "pocas defunciones."
    )
    return diagnose(
        falls.max(-1) > FALL,
        "adult-rates-fall",
        message,
        MODELS_WITH_MARGIN,
        before=at_row(rates, row),
        after=at_row(rates, row + 1),
        age=ages[adult][row + 1],
    )


def _open_group(ages: Array, table: LifeTable) -> Finding:
    years = table.Tx[..., -1] / RADIX
    share = ratio(years, table.ex[..., 0])
    message = _(
        "El grupo de {age} y más aporta {years:.1f} años a e(0), el {percent:.1f}%: un error de "
        "un décimo en su cierre la movería {shift:.2f} años.",
        age=as_typed(ages[-1]),
    )
    return diagnose(
        share > HEAVY_OPEN_GROUP,
        "heavy-open-group",
        message,
        OWN_LIMITS,
        years=years,
        percent=100 * share,
        shift=years / 10,
    )
