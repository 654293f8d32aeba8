"""From the stable population's fields, once checked, to its method."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, refuse, unused, warn
from pandem.language import _
from pandem.methods.abridged import Abridged, on_unit_radix
from pandem.methods.arrays import Array, following, previous, ratio
from pandem.methods.stable import (
    GROWTH_RATES,
    StablePopulation,
    model_fertility,
    stable_population,
    stable_with,
)
from pandem.routines.models.model_choice import Chosen
from pandem.routines.models.stable_population.fields import (
    AGE,
    BIRTHS,
    FERTILITY,
    GROWTH,
    LIFE_TABLE,
    MEAN_AGE,
    MODEL,
    PERSON_YEARS,
    RATE_BY_AGE,
    REPRODUCTION,
    SURVIVORS,
    is_female,
    rates_given,
)
from pandem.routines.options import idle

# Rounding, or years lived that were found from death rates, may pass their bounds by this share.
SLACK = 0.02
PLAUSIBLE_OPEN_YEARS = (1, 25)


class Stable(NamedTuple):
    """If its growth was solved for, the index that was `wanted` could be from `least` to `most`."""

    chosen: Chosen | None
    table: Abridged
    shares: Array
    population: StablePopulation
    wanted: Array | float = np.nan
    least: Array | float = np.nan
    most: Array | float = np.nan


def check(data: Data) -> Iterator[Finding]:
    yield from _check_life_table(data) if data.has(LIFE_TABLE) else MODEL.check(data)
    yield from unused(data, *idle(data, MEAN_AGE))
    given = rates_given(data)
    message = _("Falta la tasa de crecimiento, la de natalidad o la bruta de reproducción.")
    by_fertility = data.has(FERTILITY) and is_female(data)
    yield refuse(not (given or by_fertility), "missing-option", message, at=GROWTH)
    message = _("Solo se da una tasa: con la mortalidad, cualquiera de ellas fija las demás.")
    yield from (refuse(True, "several-rates", message, at=other) for other in given[1:])
    message = _("La fecundidad solo se aplica a una población de mujeres.")
    if not is_female(data):
        yield refuse(data.has(REPRODUCTION), "not-female", message, at=REPRODUCTION)
        yield warn(data.has(FERTILITY), "unused-table", message, at=RATE_BY_AGE)
    elif data.has(FERTILITY):
        rates = data[RATE_BY_AGE]
        message = _("Todas las tasas son cero.")
        yield refuse(rates.sum(-1) == 0, "no-births", message, at=RATE_BY_AGE)
        message = _("Las tasas van por mujer, y no por mil.")
        yield refuse((rates > 1) & (not given), "rate-above-one", message, at=RATE_BY_AGE)


def _check_life_table(data: Data) -> Iterator[Finding]:
    message = _("No cabe junto a una tabla de mortalidad propia.")
    yield from (refuse(True, "model-and-table", message, at=each) for each in MODEL.given(data))
    yield from unused(data, *idle(data, MODEL.family, MODEL.from_age, MODEL.age, MODEL.sex_ratio))
    ages, lx, Lx = data[AGE], data[SURVIVORS], data[PERSON_YEARS]
    message = _("Los sobrevivientes no pueden aumentar con la edad.")
    yield refuse(lx > previous(lx), "survivors-rise", message, at=SURVIVORS)
    message = _("No puede ser cero; si nadie llega a esta edad, abra el último grupo antes.")
    for column in SURVIVORS, PERSON_YEARS:
        yield refuse(data[column] == 0, "no-survivors", message, at=column)
    widths = following(ages) - ages
    outside = (Lx > (1 + SLACK) * widths * lx) | (Lx < (1 - SLACK) * widths * following(lx))
    message = _(
        "En un grupo de n años debe estar entre n l(x+n) y n l(x). Las dos columnas van con la "
        "misma raíz."
    )
    yield refuse(outside, "person-years-impossible", message, at=PERSON_YEARS)
    least, most = PLAUSIBLE_OPEN_YEARS
    years = ratio(Lx, lx)
    odd = np.isnan(widths) & ((years < least) | (years > most))
    message = _(
        "En el grupo abierto, L(x+)/l(x) son los años por vivir, y no están entre {least} y {most}."
    ).fill(least=least, most=most)
    yield warn(odd, "implausible-open-group", message, at=PERSON_YEARS)


def compute(data: Data) -> Stable:
    chosen = None if data.has(LIFE_TABLE) else MODEL.choose(data)
    table = (
        chosen.table if chosen else on_unit_radix(data[AGE], data[SURVIVORS], data[PERSON_YEARS])
    )
    functions = table.ages, table.lx, table.Lx
    if data.has(FERTILITY):
        shares = ratio(data[RATE_BY_AGE], data[RATE_BY_AGE].sum(-1, keepdims=True))
    else:
        shares = model_fertility(data[MEAN_AGE])
    if data.has(GROWTH):
        return Stable(chosen, table, shares, stable_population(*functions, data[GROWTH]))
    index, wanted = _index(data, shares)
    least, most = (index(stable_population(*functions, rate)) for rate in GROWTH_RATES)
    return Stable(
        chosen, table, shares, stable_with(index, wanted, *functions), wanted, least, most
    )


def _index(data: Data, shares: Array) -> tuple[Callable[[StablePopulation], Array], Array | float]:
    if data.has(BIRTHS):
        return lambda population: population.birth_rate, data[BIRTHS]
    daughters = 5 * data[RATE_BY_AGE].sum(-1) / (1 + data[MODEL.sex_ratio])
    wanted = data[REPRODUCTION] if data.has(REPRODUCTION) else daughters
    return lambda population: population.gross_reproduction(shares), wanted
