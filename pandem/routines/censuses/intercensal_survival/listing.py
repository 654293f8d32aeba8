"""The report of intercensal survival."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding
from pandem.language import _
from pandem.report import Block, Charts, Column, Gap, Heading, Offers, Results, Steps, ages_column
from pandem.routines.censuses import cohort_summary, level_table
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.intercensal_growth import census_offers, growth_values
from pandem.routines.censuses.intercensal_survival import teaching
from pandem.routines.censuses.intercensal_survival.calculation import (
    AVERAGE_AGES,
    POPULATION,
    Survival,
)
from pandem.routines.models.abridged_table import figure
from pandem.routines.models.model_choice import model_name
from pandem.routines.mortality.dated_teaching.model_steps import usual_row


def report(data: Data, result: Survival) -> Iterator[Block | Finding]:
    cohorts, summary = result.cohorts, result.summary
    ages, labels = cohorts.ages, censuses.AGE.labels(cohorts.ages)
    yield Heading(
        _("SUPERVIVENCIA DE LAS COHORTES ENTRE DOS CENSOS"), model_name(censuses.model_of(data))
    )
    yield from cohort_summary.doubts(data, summary, AVERAGE_AGES)
    yield censuses.growing_cohorts(cohorts, POPULATION)

    counted = censuses.second_column(data) is not censuses.SURVIVAL_RATIO
    not_given = Gap(np.isnan(cohorts.survival), _("no se dio la relación del grupo abierto."))
    no_model = Gap(np.isnan(result.found.model[0]), _("las tablas modelo no dan esta relación."))
    columns = [
        ages_column(ages),
        Column(None, _("CENSO 1"), cohorts.counted, 0, shown=counted),
        Column("population_1", _("CENSO 1\nAJUSTADO"), cohorts.first, 0, shown=counted),
        cohort_summary.second_ages(ages, censuses.whole_years(data)),
        Column("survivors", _("CENSO 2"), cohorts.survivors, 0, shown=counted),
        Column("survival_ratio", "S(x)", cohorts.survival, gaps=[not_given]),
        *cohort_summary.level_columns(summary, not_given, no_model),
    ]
    yield Results("cohorts", _("EDAD EN\nCENSO 1"), labels, columns)
    yield from growth_values(data, cohorts)
    yield from figure("mean_level", _("Nivel medio"), summary.level, 2)
    yield Steps(labels, lambda: teaching.steps(data, result), usual_row(ages, 30))
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(result)
    yield Offers(lambda: census_offers(data))
    yield from level_table.for_others(data, summary.level, data[censuses.INTERVAL])
    yield from level_table.listing(data, level_table.adopted_level(data, summary.level))
