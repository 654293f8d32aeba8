"""Adult mortality from the survival of first spouses, by the years since the first union."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Ask, Data, Finding, Groups, Origin, Table
from pandem.language import _
from pandem.methods.adult_mortality import DURATIONS, fit_model, spouses_by_duration
from pandem.methods.arrays import Array
from pandem.report import Block, Charts, Column, Heading, Results, Step, Steps, Value
from pandem.routines import Routine
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.adult_offers import FIRST_YEARS, Doubt
from pandem.routines.mortality.adult_results import Fitted
from pandem.routines.mortality.dated_teaching import adult_diagnosis, adult_steps
from pandem.routines.mortality.dated_teaching.model_steps import usual_row
from pandem.routines.mortality.respondents import (
    SURVEY_DATE,
    Answers,
    Marriage,
    ask_groups,
    check_rows_used,
)
from pandem.routines.options import FAMILY

MARRIAGE = Marriage(applies=lambda data: True, by_age=lambda data: False)
DURATION = Groups(DURATIONS, start_by=DURATIONS[-1], more=True, duration=True)
ANSWERS = Answers.of(Origin.SPOUSE_ALIVE)
RESPONDENTS = Table("respondents", [DURATION], ANSWERS.columns)


async def converse(ask: Ask) -> None:
    await MARRIAGE.converse(ask)
    await ask_options(ask, SURVEY_DATE, FAMILY)
    columns = await ANSWERS.ask_columns(ask)
    rows = await ask_groups(ask, RESPONDENTS, DURATION, DURATIONS, DURATIONS)
    heading = _("Informantes según viva o no su primer cónyuge")
    await ask_table(ask, RESPONDENTS, columns, heading=heading, rows=rows)


def _groups(data: Data) -> Array:
    return np.intersect1d(data[DURATION], DURATIONS)


def check(data: Data) -> Iterator[Finding]:
    yield from MARRIAGE.check(data)
    yield dated.check_date(data, SURVEY_DATE)
    yield from check_rows_used(data, RESPONDENTS, _groups(data), DURATIONS)
    yield from ANSWERS.check(data, _groups(data))


def compute(data: Data) -> Fitted:
    groups = _groups(data)
    survival = spouses_by_duration(
        groups,
        ANSWERS.proportions(data, groups),
        MARRIAGE.mean_ages(data),
        data[MARRIAGE.respondents],
    )
    fit, doubt = fit_model(survival, data[FAMILY]), Doubt(groups == 0, FIRST_YEARS)
    return Fitted(survival, fit, data[FAMILY], doubt, data[SURVEY_DATE])


def report(data: Data, fitted: Fitted) -> Iterator[Block | Finding]:
    survival, groups = fitted.survival, fitted.survival.groups
    yield Heading(_("MORTALIDAD ADULTA SEGÚN VIUDEZ, POR DURACIÓN DE LA UNIÓN"), fitted.subtitle())
    yield from fitted.check(RESPONDENTS)
    columns = [
        Column("duration", "", groups, 0, shown=False),
        *ANSWERS.counts_columns(data, groups, _("CÓNYUGE")),
        Column("proportion_alive", "S", survival.proportion_alive),
        *fitted.columns("survival", "l(N)/l(20)"),
        *fitted.date_columns(),
    ]
    yield Results("estimates", _("DURACIÓN"), fitted.labels, columns)
    smam = MARRIAGE.smam[survival.sex]
    yield Value(None, _("{label}:", label=smam.label), data[smam], 2)
    yield Value("base_age", _("Edad de partida"), survival.base_age, 1, shown=False)
    yield from fitted.headlines()

    def steps() -> Iterator[Step]:
        yield from ANSWERS.steps(data, groups, adult_steps.SPOUSE_ALIVE)
        yield adult_steps.spouses_by_duration(survival)
        yield from adult_steps.exposure_by_duration(survival)
        yield from adult_steps.date_and_level(survival, fitted.fit, fitted.survey_date)

    yield Steps(fitted.labels, steps, usual_row(groups, 10))
    yield Charts(lambda: [fitted.life_expectancy_chart()])
    reports = fitted.reports(ANSWERS.respondents(data, groups))
    diagnosis = adult_diagnosis.widowhood(reports, adult_diagnosis.WRONG_DURATIONS)
    yield from dated.in_family(fitted.family, diagnosis)
    yield from fitted.for_others(fitted.dates)


ROUTINE = Routine(
    [*MARRIAGE.options, SURVEY_DATE, FAMILY],
    [RESPONDENTS],
    converse,
    check,
    compute,
    report,
    feeds=MARRIAGE.feeds(),
    ways=[[DURATION, ANSWERS.alive]],
)
