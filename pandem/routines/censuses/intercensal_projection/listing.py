"""The report of the projection from one census to the other."""

from collections.abc import Iterator

from pandem.forms import Data, Finding
from pandem.language import _
from pandem.methods.ogive import projected_at
from pandem.report import Block, Charts, Column, Heading, Offers, Results, Steps, Value, ages_column
from pandem.routines.censuses import cohort_summary, level_table
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.intercensal_growth import census_offers, growth_values
from pandem.routines.censuses.intercensal_projection import teaching
from pandem.routines.censuses.intercensal_projection.calculation import (
    AVERAGE,
    AVERAGE_AGES,
    Projection,
    is_forward,
)
from pandem.routines.models.abridged_table import figure
from pandem.routines.models.model_choice import model_name
from pandem.routines.mortality.dated_teaching.model_steps import usual_row


def report(data: Data, result: Projection) -> Iterator[Block | Finding]:
    matched, summary, years = result.matched, result.summary, censuses.whole_years(data)
    ages, level = matched.ages, level_table.adopted_level(data, summary.level)
    labels = [f"{age:g}+" for age in ages]
    heading, over = _("PROYECCIÓN DEL PRIMER CENSO AL SEGUNDO"), _("POBLACIÓN EN EL CENSO {n}", n=2)
    if not is_forward(data):
        heading, over = _("RETROPROYECCIÓN DEL SEGUNDO CENSO AL PRIMERO"), over.fill(n=1)
    yield Heading(heading, model_name(censuses.model_of(data)))
    yield from cohort_summary.doubts(data, summary, AVERAGE_AGES)
    columns = [
        ages_column(ages),
        Column(None, _("EDAD EN\nCENSO 2"), [f"{age + years:g}+" for age in ages]),
        Column("observed_above", _("OBSERVADA"), matched.observed, 0, over=over),
        Column("projected_above", _("PROYECTADA"), projected_at(matched, level), 0, over=over),
        *cohort_summary.level_columns(summary),
    ]
    yield Results("cohorts", _("EDAD EN\nCENSO 1"), labels, columns)
    yield from growth_values(data, result.cohorts)
    label = _("Nivel mediano") if data[AVERAGE] == "median" else _("Nivel medio")
    yield from figure("estimated_level", label, summary.level, 2)
    if data.has(level_table.LEVEL):
        yield Value(None, _("Nivel de la población proyectada:"), level, 2)
    yield Steps(labels, lambda: teaching.steps(data, result, level), usual_row(ages, 10))
    yield Charts(lambda: teaching.charts(data, result, level))
    yield from teaching.diagnosis(result)
    yield Offers(lambda: census_offers(data))
    yield from level_table.for_others(data, summary.level, data[censuses.INTERVAL])
    yield from level_table.listing(data, level)
