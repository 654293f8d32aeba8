"""A population given for one sex, for both, or for each, and what it cannot hold."""

from collections.abc import Callable, Iterator

import numpy as np

from pandem.forms import Count, Data, Finding, check_cells, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array

# A fault is named only if it is this many standard errors from none, or small areas would all
# seem to have it.
BEYOND_CHANCE = 3
SUM_TOLERANCE = 0.001
BOTH = Count("both", _("Ambos sexos"), optional=True)
MALE = Count("male", _("Hombres"), optional=True)
FEMALE = Count("female", _("Mujeres"), optional=True)
SEXES = (BOTH, MALE, FEMALE)
NO_POPULATION = _("Hace falta al menos una población: ambos sexos, hombres o mujeres.")


def populations(data: Data) -> dict[Count, Array]:
    """Each sex that is given, or that follows from the other two."""
    derived: dict[Count, Callable[[], Array]] = {
        BOTH: lambda: data[MALE] + data[FEMALE],
        MALE: lambda: data[BOTH] - data[FEMALE],
        FEMALE: lambda: data[BOTH] - data[MALE],
    }
    all_known = sum(map(data.has, SEXES)) >= 2
    return {
        sex: data[sex] if data.has(sex) else derived[sex]()
        for sex in SEXES
        if all_known or data.has(sex)
    }


def check_sexes(data: Data) -> Iterator[Finding]:
    given = [sex for sex in SEXES if data.has(sex)]
    yield refuse(not given, "missing-column", NO_POPULATION, at=BOTH)
    for sex in given:
        yield from check_cells(data, sex)
        yield refuse(data[sex].sum(-1) == 0, "no-people", _("La población suma cero."), at=sex)
    if len(given) < 2 or BOTH not in given:
        return
    for sex in MALE, FEMALE:
        message = _("La cifra es mayor que la de ambos sexos.")
        yield refuse(data[sex] > data[BOTH], "sex-exceeds-both", message, at=sex)
    apart = np.abs(data[MALE] + data[FEMALE] - data[BOTH]) > SUM_TOLERANCE * data[BOTH]
    message = _("Hombres y mujeres no suman esta cifra; cada columna se usa como se entregó.")
    yield warn(apart, "sexes-do-not-add-up", message, at=BOTH)
