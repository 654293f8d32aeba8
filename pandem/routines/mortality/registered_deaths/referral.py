"""The routine to try when a population is not the stable one that these methods take it for."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose, warn
from pandem.language import _
from pandem.methods.arrays import Array, Mask
from pandem.methods.stable import children_against_stable
from pandem.report import Referral

_YOUNGEST_OPEN_AGE = 65
# Beyond the children that a census usually misses, less those who die.
FEW_CHILDREN = 0.88


def too_few_children(population: Array, growth_rate: Array) -> Finding:
    share = children_against_stable(population, growth_rate)
    message = _(
        "Los niños son un {percent:.0f}% menos de los que tendría una población estable con este "
        "crecimiento. Si la fecundidad ha bajado, la cobertura puede salir muy baja: no corrija "
        "con ella."
    )
    return warn(share < FEW_CHILDREN, "too-few-children", message, percent=100 * (1 - share))


def to_two_censuses(unstable: Mask, ages: Array, population: Array) -> Iterator[Finding | Referral]:
    """The deaths stay behind: those of one census's year would pass for those of the interval."""

    def as_second_census() -> dict[str, object]:
        rows = np.arange(0, max(ages[-1], _YOUNGEST_OPEN_AGE) + 1, 5)
        known = ages if ages[-1] == rows[-1] else ages[:-1]
        persons = np.full(len(rows), np.nan)
        persons[np.isin(rows, known)] = population[: len(known)]
        idle = dict.fromkeys(["period", "fit", "fit_ages", "open_age"])
        return {"population": {"age": rows, "population_2": persons}, **idle}

    message = _(
        "La población puede no ser estable. «Cobertura de las defunciones entre dos censos» "
        "(menú 5, 3) no lo supone; F6 abre esa rutina con este censo como el segundo. Añada el "
        "anterior, y las defunciones entre ambos."
    )
    source = _("método de Hill, 1987; regla propia")
    yield diagnose(unstable, "try-two-census-coverage", message, source)
    yield Referral(unstable, "two-census-coverage", as_second_census)
