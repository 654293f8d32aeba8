"""The pyramid, and the pictures of a preference for some digits."""

from collections.abc import Iterator

import numpy as np

from pandem.language import _
from pandem.methods.age_structure import five_year_ages, is_single_years
from pandem.methods.arrays import Array, per_row, ratio
from pandem.report import Chart, Trace
from pandem.routines.population.age_sex.calculation import Structures
from pandem.routines.population.by_sex import FEMALE, MALE


def charts(ages: Array, structures: Structures) -> Iterator[Chart]:
    yield _pyramid(ages, structures)
    sex, widest = next(iter(structures.items()))
    if widest.myers is not None:
        yield Chart(
            _("Preferencia de dígitos (Myers)"),
            _("Dígito final de la edad"),
            _("Por ciento"),
            [Trace(sex.label, np.arange(10), widest.myers.percent, "bars")],
            level=10,
            caption=_("Sin preferencia, cada dígito tendría el 10%: los que lo superan atraen."),
        )
    if is_single_years(ages):
        yield Chart(
            _("Población por edades simples"),
            _("Edad"),
            _("Personas"),
            [Trace(sex.label, ages[:-1], widest.population[..., :-1], "line")],
            caption=_("Los picos cada 5 o 10 años son edades redondeadas; no va el grupo abierto."),
        )


def _pyramid(ages: Array, structures: Structures) -> Chart:
    sexes = [sex for sex in (MALE, FEMALE) if sex in structures] or list(structures)
    total = per_row(sum(structures[sex].total for sex in sexes))
    groups = five_year_ages(ages)
    return Chart(
        _("Pirámide de población"),
        _("Edad"),
        _("Por ciento del total"),
        [
            Trace(sex.label, groups, 100 * ratio(structures[sex].groups, total), "bars")
            for sex in sexes
        ],
        layout="pyramid",
        caption=_(
            "Una base ancha es una población joven; una muesca, menos nacimientos, emigración u "
            "omisión."
        ),
    )
