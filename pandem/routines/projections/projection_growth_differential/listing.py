"""The report: long tables for programs, and pages for readers."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from pandem.forms import Data, Finding, note, warn
from pandem.language import _, plain
from pandem.methods.arrays import Array
from pandem.methods.growth_differential import growth_rates
from pandem.methods.projected import AGES
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Gap,
    Heading,
    Offers,
    Pages,
    Results,
    Section,
    Steps,
)
from pandem.routines import timeline
from pandem.routines.projections import area_results as shared
from pandem.routines.projections import populations
from pandem.routines.projections.area_censuses import name_at, small_areas
from pandem.routines.projections.area_results import of_area
from pandem.routines.projections.fields import age_labels
from pandem.routines.projections.populations import long_results, sexes
from pandem.routines.projections.projection_growth_differential import teaching
from pandem.routines.projections.projection_growth_differential.calculation import Workings
from pandem.routines.projections.projection_growth_differential.fields import (
    LIMIT,
    LIMIT_YEAR,
    LIMITS,
)

# An area's odds in a group double in seven years at this rate.
EXTREME_DIFFERENTIAL = 0.1


def report(data: Data, workings: Workings) -> Iterator[Block | Finding]:
    areas = workings.areas
    yield from shared.doubts(data, areas)
    yield small_areas(areas.counted)
    yield from _doubts(workings)

    yield Heading(_("PROYECCIÓN DE ÁREAS POR DIFERENCIAL DE CRECIMIENTO"))
    names, years = np.array(areas.names, dtype=object), areas.years
    rates = 1000 * growth_rates(workings.projection.persons, areas.dates).swapaxes(-4, -3)
    yield from populations.population_tables(years, areas.persons, areas.names)
    yield long_results(
        "differentials", {"area": names, "age": AGES}, sexes(workings.differential, 5)
    )
    levels = {"area": names, "year": years[:-1], "age": AGES}
    yield long_results("growth_rates", levels, sexes(rates, 2))
    yield Pages(lambda: _data_pages(data, workings))
    yield populations.population_pages(years, areas.persons, areas.names)
    if len(names) <= populations.MOST_DETAILED:
        yield Pages(lambda: _working_pages(workings, rates))
    yield from shared.headlines(areas)
    yield Steps(age_labels(), lambda: teaching.steps(workings, rates), 4)
    yield Charts(lambda: teaching.charts(workings))
    yield from teaching.diagnosis(workings)
    yield Offers(lambda: shared.offers(data, areas))
    yield Dated(
        lambda: [timeline.projection(years, areas.totals.sum(-2))._replace(dates=areas.dates)]
    )


def _doubts(workings: Workings) -> Iterator[Finding]:
    by_cell = np.abs(workings.differential).max((-2, -1))
    largest = np.fmax(by_cell, np.abs(workings.limit))
    n, worst = (largest > EXTREME_DIFFERENTIAL).sum(-1), largest.argmax(-1)
    message = _(
        "Áreas con algún diferencial de más de {most:g} por año, en uno u otro sentido: {n}; en "
        "{name} llega a {value:.3f}. Revise los censos, o cambie ese diferencial.",
        most=EXTREME_DIFFERENTIAL,
    )
    name, value = name_at(workings.areas.names, worst), of_area(largest, worst)
    yield warn(n > 0, "extreme-differential", message, n=n, name=name, value=value)
    message = _("Diferenciales cambiados: {n}. Los demás salen de los censos.")
    changed = (~np.isnan(workings.typed)).sum((-3, -2, -1))
    yield note(changed > 0, "replaced-differentials", message)._replace(figures={"n": changed})


def _data_pages(data: Data, workings: Workings) -> Iterator[Block]:
    yield from shared.census_totals(data, workings.areas.counted)
    if data.has(LIMITS):
        yield Section(_("Límite de cada área"))
        without = [Gap(True, mark=str(_("no tiene")))]
        columns = [
            Column(None, LIMIT_YEAR.label, workings.limit_year, 0, [Gap(True)]),
            Column(None, LIMIT.label, workings.limit, 5, without),
        ]
        yield Results(
            None, populations.AREA, populations.area_labels(workings.areas.names), columns
        )


def _working_pages(workings: Workings, rates: Array) -> Iterator[Block]:
    areas = workings.areas
    yield from shared.share_tables(areas)
    steps = [f"{start}\n{end}" for start, end in pairwise(populations.year_labels(areas.years))]
    for n, name in enumerate(map(plain, areas.names)):
        yield Section(_("{name}: diferenciales de crecimiento", name=name))
        yield shared.ages_table([(_("D, por año"), workings.differential[..., n, :, :], 5)])
        if steps:
            yield Section(_("{name}: crecimiento anual por mil, entre cada dos fechas", name=name))
            yield from populations.by_sex_and_age(steps, rates[..., n, :, :, :], 2)
