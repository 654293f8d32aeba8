"""Mortality against its dates, in the four Coale-Demeny families side by side."""

from collections.abc import Callable

import numpy as np

from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.adult_mortality import Survival, fit_model
from pandem.methods.arrays import Array, Mask
from pandem.methods.child_mortality import ChildMortality
from pandem.methods.coale_demeny import FAMILIES
from pandem.report import Chart, Trace
from pandem.routines.mortality.dated_teaching.child_diagnosis import youngest_mothers


def infant_mortality(estimate: Callable[[str], ChildMortality], survey_date: float) -> Chart:
    """`estimate` gives the result in a family. Without a date, the survey is at year 0."""
    results = {family: estimate(family) for family in FAMILIES}
    doubtful = youngest_mothers(results["west"])
    traces = [
        _trace(family, np.nan_to_num(survey_date) - result.years_before, 1000 * result.q1, doubtful)
        for family, result in results.items()
    ]
    caption = _("Cada punto es un grupo de madres, con las más jóvenes a la derecha.")
    if doubtful.any():
        caption = _(
            "Cada punto es un grupo de madres; el hueco, de 15-19 años, suele exagerar la "
            "mortalidad y no cuenta para la tendencia."
        )
    title = _("Mortalidad infantil equivalente en cada modelo")
    years = _("Años desde el estudio") if np.isnan(survey_date) else _("Año")
    return Chart(title, years, _("q(1) por mil"), traces, "panels", caption=caption)


def life_expectancy(survival: Survival, dates: Array, doubtful: Mask) -> Chart:
    traces = [_trace(name, dates, fit_model(survival, name).e25, doubtful) for name in FAMILIES]
    title = (
        _("Esperanza de vida de las mujeres a los 25 años en cada modelo")
        if survival.sex == "female"
        else _("Esperanza de vida de los hombres a los 25 años en cada modelo")
    )
    caption = _(
        "Cada punto es un grupo de informantes, y suben si la mortalidad baja; los huecos, de los "
        "más jóvenes, son los menos fiables."
    )
    return Chart(title, _("Año"), "e(25)", traces, "panels", caption=caption)


def _trace(family: str, dates: Array, values: Array, doubtful: Mask) -> Trace:
    lacking = np.isnan(dates) | np.isnan(values)
    x, y = np.where(lacking, np.nan, dates), np.where(lacking, np.nan, values)
    return Trace(FAMILY_NAMES[family], x, y, doubtful=doubtful)
