"""What Timæus's regression refuses, its estimates, and the doubts about them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, refuse, unused, warn
from pandem.language import _
from pandem.methods.arrays import Array, Mask, previous, ratio
from pandem.methods.averages import mean_among
from pandem.methods.coale_demeny import survivors
from pandem.methods.timaeus import RESPONDENT_AGES, SEXES, STANDARD_AGES, Orphanhood, timaeus
from pandem.routines.models.logit_standard import OWN_STANDARD, STANDARD_AGE, STANDARD_LX
from pandem.routines.mortality.dated_estimates import SURVEY_DATE
from pandem.routines.mortality.relatives import NOT_A_PROBABILITY, PLAUSIBLE_MOTHERS_AGES, Relatives
from pandem.routines.options import idle
from pandem.routines.today.orphanhood_regression.fields import (
    AGE,
    COUNTS,
    FAMILY,
    LEVEL,
    MEAN_AGE,
    ORPHANHOOD,
    PARENT,
    PARENTS_AGE,
    groups,
)

POSSIBLE_MEAN_AGES = {"mother": (15, 50), "father": (20, 55)}
PLAUSIBLE_MEAN_AGES = {"mother": PLAUSIBLE_MOTHERS_AGES, "father": (25, 45)}
YOUNGEST_TRUSTED = 25
# In alpha. Further from the standard, error-free data show a trend that is not there.
FAR_FROM_STANDARD = 0.3


class Estimates(NamedTuple):
    """The summary is the mean of the groups that are `used`."""

    mean_age: Array
    orphanhood: Orphanhood
    dates: Array
    used: Mask

    def summary(self, values: Array) -> Array:
        return mean_among(values, self.used)


def relatives(data: Data, ages: Array) -> Relatives:
    return Relatives(ORPHANHOOD, *COUNTS[data[PARENT]], ages)


def check(data: Data) -> Iterator[Finding]:
    yield from relatives(data, np.intersect1d(data[AGE], RESPONDENT_AGES)).check(data)
    message = _("Ninguno de estos grupos de edad tiene coeficientes.")
    yield refuse(not groups(data).size, "no-groups", message, at=AGE)
    yield from _check_mean_age(data)
    yield from unused(data, *idle(data, FAMILY, LEVEL))
    if data.has(OWN_STANDARD):
        yield from _check_standard(data)


def _check_mean_age(data: Data) -> Iterator[Finding]:
    if data[PARENT] == "father" and not PARENTS_AGE.is_given(data):
        message = _("Los nacimientos no dan la edad media de los padres: hay que escribirla.")
        yield refuse(True, "fathers-age-not-given", message, at=MEAN_AGE)
        return
    yield from PARENTS_AGE.check(data)
    least, most = POSSIBLE_MEAN_AGES[data[PARENT]]
    message = _("Debe estar entre {least} y {most}.", least=least, most=most)
    outside = data[MEAN_AGE] < least or data[MEAN_AGE] > most
    yield refuse(outside, "out-of-range", message, at=MEAN_AGE)


def _check_standard(data: Data) -> Iterator[Finding]:
    if missing := np.setdiff1d(STANDARD_AGES, data[STANDARD_AGE]).tolist():
        message = _("El estándar necesita las edades 15, 20... hasta 75; falta {age:g}.")
        yield refuse(True, "short-standard", message.fill(age=missing[0]), at=STANDARD_AGE)
        return
    lx = data.at(STANDARD_LX, STANDARD_AGES)
    message = _("Debe ser mayor que 0 y menor que 1.")
    yield refuse((lx == 0) | (lx == 1), "not-between", message, at=STANDARD_LX, ages=STANDARD_AGES)
    message = _("El estándar debe bajar de cada edad a la siguiente.")
    rises = lx >= previous(lx)
    yield refuse(rises, "standard-not-falling", message, at=STANDARD_LX, ages=STANDARD_AGES)


def _standard(data: Data) -> Array:
    if data.has(OWN_STANDARD):
        return data.at(STANDARD_LX, STANDARD_AGES)
    by_level = survivors(data[FAMILY], SEXES[data[PARENT]], STANDARD_AGES)
    return np.asarray(by_level[int(data[LEVEL]) - 1])


def compute(data: Data) -> Estimates:
    alive, dead = relatives(data, RESPONDENT_AGES).counts(data)
    ages, mean_age = groups(data), PARENTS_AGE.of(data)
    result = timaeus(data[PARENT], ages, ratio(alive, alive + dead), mean_age, _standard(data))
    dates = data[SURVEY_DATE] - result.survival.years_before
    whole = ~np.isnan(result.alpha + dates)
    trusted = whole & (ages >= YOUNGEST_TRUSTED)
    used = np.where(trusted.any(-1, keepdims=True), trusted, whole)
    return Estimates(mean_age, result, dates, used)


def doubts(data: Data, estimates: Estimates) -> Iterator[Finding]:
    result, ages = estimates.orphanhood, groups(data)
    survival, has_data = result.survival, ~np.isnan(result.survival.proportion_alive)
    message = _("Ningún grupo da una probabilidad de sobrevivir entre 0 y 1.")
    yield refuse(
        np.isnan(survival.estimate).all(-1), "no-estimate", message, at=COUNTS[data[PARENT]][0]
    )
    least, most = PLAUSIBLE_MEAN_AGES[data[PARENT]]
    message = _("Queda fuera de lo habitual ({least} a {most} años).", least=least, most=most)
    odd = (estimates.mean_age < least) | (estimates.mean_age > most)
    yield warn(odd, "implausible-mean-age", message, at=MEAN_AGE)

    computed = ~np.isnan(result.regression)
    alone = _("Para los padres hace falta también el grupo siguiente; este queda sin estimación.")
    unfitted = _("Ninguna tabla de este estándar da una supervivencia tan baja: no hay 45q15.")
    undated = _("La fórmula del tiempo falla en este grupo, que queda sin fecha.")
    for mask, code, message in (
        (has_data & ~computed, "next-group-missing", alone),
        (computed & np.isnan(survival.estimate), "not-a-probability", NOT_A_PROBABILITY),
        (~np.isnan(survival.estimate) & np.isnan(result.alpha), "off-scale", unfitted),
        (computed & np.isnan(estimates.dates), "undated-group", undated),
    ):
        yield warn(mask, code, message, at=ORPHANHOOD, ages=ages)

    alpha = estimates.summary(result.alpha)
    message = _(
        "Alfa vale {alpha:.2f}: el estándar queda lejos de esta mortalidad, y la tendencia puede "
        "ser falsa. Repita con un nivel, o una tabla propia, más parecidos."
    )
    yield warn(abs(alpha) > FAR_FROM_STANDARD, "standard-far-off", message, alpha=alpha)
