"""The estimates as they are listed, offered and compared."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Finding, five_year_labels
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.adult_mortality import fit_model
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Gap,
    Heading,
    Headline,
    Offers,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.report import Estimates as Points
from pandem.report.blocks import Measure
from pandem.routines.models.logit_standard import OWN_STANDARD
from pandem.routines.mortality import adult_offers
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.dated_teaching.model_steps import usual_row
from pandem.routines.offers import AdultSurvival
from pandem.routines.options import SEX_NAMES
from pandem.routines.today.orphanhood_regression import calculation, teaching
from pandem.routines.today.orphanhood_regression.calculation import Estimates
from pandem.routines.today.orphanhood_regression.fields import (
    AGE,
    COUNTS,
    FAMILY,
    LEVEL,
    MEAN_AGE,
    PARENT,
    PARENTS_AGE,
    groups,
)


def report(data: Data, estimates: Estimates) -> Iterator[Block | Finding]:
    ages, survival = groups(data), estimates.orphanhood.survival
    yield from calculation.doubts(data, estimates)
    yield _heading(data, survival.sex)
    yield from _basic_data(data)
    yield _table(data, estimates)
    yield Value("mean_age", _("{label}:", label=MEAN_AGE.label), estimates.mean_age, 2)
    yield from _summary(estimates)
    yield Steps(
        five_year_labels(ages), lambda: teaching.steps(data, estimates), usual_row(ages, 30)
    )
    yield Charts(lambda: teaching.charts(estimates))
    yield from teaching.diagnosis(data, estimates)
    yield Offers(lambda: list(_summary_offer(estimates)))
    yield adult_offers.survival_offers(survival, teaching.young(estimates))
    yield from PARENTS_AGE.offers(data)
    yield Dated(lambda: [_points(data, estimates)])


def _heading(data: Data, sex: str) -> Heading:
    subtitle = _(
        "Mortalidad de {whose}. Estándar: modelo {family}, nivel {level:g}",
        whose=SEX_NAMES[sex],
        family=FAMILY_NAMES[data[FAMILY]],
        level=data[LEVEL],
    )
    if data.has(OWN_STANDARD):
        subtitle = _("Mortalidad de {whose}. Estándar: tabla propia", whose=SEX_NAMES[sex])
    return Heading(_("MORTALIDAD ADULTA POR ORFANDAD, SEGÚN TIMÆUS"), subtitle)


def _basic_data(data: Data) -> Iterator[Block]:
    ages = np.intersect1d(data[AGE], AGE.ages)
    columns = [
        Column(None, count.label, data.at(count, ages), 0, [Gap(True)])
        for count in COUNTS[data[PARENT]]
    ]
    yield Section(_("Datos básicos"), on_screen=False)
    yield Results(None, AGE.label, five_year_labels(ages), columns, on_screen=False)


def _table(data: Data, estimates: Estimates) -> Results:
    result, survival = estimates.orphanhood, estimates.orphanhood.survival
    empty = [Gap(np.isnan(survival.proportion_alive), dated.NO_DATA)]
    lacking = [*empty, Gap(np.isnan(result.regression), _("falta el grupo de edad siguiente."))]
    impossible = [*lacking, dated.not_a_probability()._replace(mask=np.isnan(survival.estimate))]
    unfitted = [*impossible, Gap(True, _("ninguna tabla del estándar tiene esa supervivencia."))]
    undated = [*lacking, Gap(True, _("la fórmula del tiempo no da una fecha válida."))]
    base = survival.base_age
    columns = [
        ages_column(survival.groups),
        Column("n", "N", survival.n, 0),
        Column("proportion_alive", "S", survival.proportion_alive, 4, empty),
        Column("survival", f"l({base}+N)/l({base})", survival.estimate, 4, impossible),
        Column("alpha", _("Alfa"), result.alpha, 3, unfitted),
        Column("q15_60", "45q15", result.q15_60, 4, unfitted),
        Column("years_before", "t", survival.years_before, 1, undated),
        Column("reference_date", _("Año"), estimates.dates, 1, undated),
    ]
    return Results("estimates", AGE.label, five_year_labels(survival.groups), columns)


def _summary(estimates: Estimates) -> Iterator[Block]:
    yield Section(_("Media de los grupos con fecha, de 25 años y más si los hay"))
    missing = _("ningún grupo tiene a la vez 45q15 y fecha.")
    for key, label, values, decimals in (
        ("q15_60", _("Mortalidad adulta 45q15"), estimates.orphanhood.q15_60, 4),
        ("mean_date", _("Año medio"), estimates.dates, 1),
    ):
        value = estimates.summary(values)
        yield Value(None, _("{label}:", label=label), value, decimals, if_missing=missing)
        yield Headline(key, label, value, decimals)


def _summary_offer(estimates: Estimates) -> Iterator[AdultSurvival]:
    sex = estimates.orphanhood.survival.sex
    q15_60 = float(estimates.summary(estimates.orphanhood.q15_60))
    if not np.isnan(q15_60):
        label = _(
            "45q15 = {q:.4f} de {whose}, hacia {date:.1f}",
            q=q15_60,
            whose=SEX_NAMES[sex],
            date=float(estimates.summary(estimates.dates)),
        )
        yield AdultSurvival(label, 15, np.array([60.0]), np.array([1 - q15_60]), sex)


def _points(data: Data, estimates: Estimates) -> Points:
    result, family = estimates.orphanhood, teaching.family_of_levels(data)
    measures: dict[Measure, ArrayLike] = {
        "e25": result.tables().expectancy(25),
        "survival_25_60": result.surviving(25, 60),
        "level": fit_model(result.survival, family).level.value,
    }
    labels, biased = five_year_labels(result.survival.groups), [teaching.young(estimates)]
    sex, model = result.survival.sex, _("logitos de un estándar")
    return Points("adults", sex, labels, estimates.dates, measures, family, biased, model)
