"""The report: long tables for programs, and pages for readers."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, note, warn
from pandem.language import Label, Text, _, as_typed, plain
from pandem.methods.arrays import Array
from pandem.methods.cohort_ratios import shares_of_areas
from pandem.methods.projected import AGES, FEMALE, MALE
from pandem.methods.rounding import largest_remainders
from pandem.report import Block, Charts, Dated, Heading, Offers, Pages, Results, Section, Steps
from pandem.routines import timeline
from pandem.routines.projections import area_results as shared
from pandem.routines.projections import populations
from pandem.routines.projections.area_censuses import CENSUS_DATES, name_at, small_areas
from pandem.routines.projections.area_results import of_area
from pandem.routines.projections.fields import CENSUSES, age_labels
from pandem.routines.projections.populations import Figures, by_areas, long_results, sexes
from pandem.routines.projections.projection_cohort_ratios import teaching
from pandem.routines.projections.projection_cohort_ratios.calculation import Workings
from pandem.routines.projections.projection_cohort_ratios.fields import (
    BIRTHS,
    FERTILITY,
    PERIOD_HEADS,
    SURVIVAL,
)

# An area's share of a cohort that halves or doubles in five years.
EXTREME_FACTOR = 2
EXTREME_INDEX = 2.5
USUAL_BIRTHS_SCALE = 1.25
_INDEX = _("Índice de\nfecundidad")


def report(data: Data, workings: Workings) -> Iterator[Block | Finding]:
    areas = workings.areas
    yield from shared.doubts(data, areas)
    yield small_areas(areas.counted)
    yield from _doubts(workings)

    yield Heading(_("PROYECCIÓN DE ÁREAS POR RELACIÓN DE COHORTES"))
    yield from _tables(workings)
    yield Pages(lambda: _data_pages(data, workings))
    yield populations.population_pages(areas.years, areas.persons, areas.names)
    if len(areas.names) <= populations.MOST_DETAILED:
        yield Pages(lambda: _working_pages(data, workings))
    yield from shared.headlines(areas)
    yield Steps(age_labels(), lambda: teaching.steps(workings), 4)
    yield Charts(lambda: teaching.charts(workings))
    yield from teaching.diagnosis(workings)
    yield Offers(lambda: shared.offers(data, areas))
    yield Dated(lambda: [timeline.projection(areas.years, areas.totals.sum(-2))])


def _doubts(workings: Workings) -> Iterator[Finding]:
    names = workings.areas.names
    factors = workings.factor.reshape(*workings.factor.shape[:-2], -1)
    highest, lowest = factors.max(-1), factors.min(-1)
    message = _(
        "Áreas con algún factor K menor que {least:g} o mayor que {most:g}: {n}; {name} tiene uno "
        "de {value:.2f}. Se aplica en cada quinquenio: revise los censos, o cambie ese factor."
    )
    extreme = np.where(highest * lowest > 1, highest, lowest)
    yield _extremes(names, extreme, EXTREME_FACTOR, "extreme-factor", message)
    message = _(
        "Áreas con un índice de fecundidad menor que {least:g} o mayor que {most:g}: {n}; el de "
        "{name} es {value:.2f}. Revise sus niños de 0-4 y sus mujeres en el segundo censo."
    )
    yield _extremes(names, workings.fertility_index, EXTREME_INDEX, "extreme-fertility", message)

    scale = workings.projection.scale
    furthest = of_area(scale, np.abs(np.log(scale)).argmax(-1))
    message = _(
        "Son {times:.2f} veces los que resultan de la fecundidad y las mujeres del área mayor, y "
        "la fecundidad de las áreas cambia en esa proporción. Deben ser los de cinco años."
    )
    is_off = np.abs(np.log(furthest)) > np.log(USUAL_BIRTHS_SCALE)
    yield warn(is_off, "births-disagree", message, at=BIRTHS, times=furthest)
    message = _("Factores K cambiados: {n}. Los demás salen de los censos.")
    changed = (~np.isnan(workings.typed)).sum((-3, -2, -1))
    yield note(changed > 0, "replaced-factors", message)._replace(figures={"n": changed})


def _extremes(names: list[str], values: Array, most: float, code: str, message: Text) -> Finding:
    distance = np.abs(np.log(values))
    n, worst = (distance > np.log(most)).sum(-1), distance.argmax(-1)
    message = message.fill(least=1 / most, most=most)
    return warn(n > 0, code, message, n=n, name=name_at(names, worst), value=of_area(values, worst))


def _census_percent(workings: Workings) -> Array:
    """By area, census, sex and age."""
    counted = workings.areas.counted
    return 100 * np.stack(list(map(shares_of_areas, (counted.first, counted.second))), axis=-3)


def _tables(workings: Workings) -> Iterator[Results]:
    areas, projection = workings.areas, workings.projection
    names, years, parent = np.array(areas.names, dtype=object), areas.years, workings.parent.persons
    percent = areas.persons * (100 / parent[..., None, :, :, :])
    shares = {
        "share_male": Figures(_("% de los hombres del área mayor"), percent[..., MALE, :], 2),
        "share_female": Figures(_("% de las mujeres del área mayor"), percent[..., FEMALE, :], 2),
    }
    yield from populations.population_tables(years, areas.persons, areas.names, more=shares)
    levels = {"area": names, "year": years[1:], "age": AGES}
    yield long_results("unadjusted", levels, sexes(projection.unadjusted.swapaxes(-4, -3)))
    yield long_results("factors", {"area": names, "age": AGES}, sexes(workings.factor, 5))
    levels = {"year": years[:-1], "age": AGES[1:]}
    yield long_results("parent_ratios", levels, sexes(projection.ratios, 5))
    yield long_results(
        "areas", {"area": names}, {"fertility_index": Figures(_INDEX, workings.fertility_index)}
    )
    levels = {"area": names, "census": CENSUSES, "age": AGES}
    yield long_results("census_shares", levels, sexes(_census_percent(workings), 2))
    indicators = {
        "total_fertility": Figures(FERTILITY.label, projection.total_fertility.swapaxes(-2, -1), 2),
        "births": Figures(BIRTHS.label, projection.births.swapaxes(-2, -1), 0),
    }
    yield long_results("indicators", {"area": names, "year": years[:-1]}, indicators)


def _data_pages(data: Data, workings: Workings) -> Iterator[Block]:
    parent = workings.parent
    yield from shared.census_totals(data, workings.areas.counted)
    yield Section(_("Fecundidad y mortalidad del área mayor, por quinquenio"))
    columns = {FERTILITY.key: Figures(PERIOD_HEADS[FERTILITY], parent.total_fertility, 2)}
    for sex, column in enumerate(SURVIVAL):
        columns[column.key] = Figures(PERIOD_HEADS[column], parent.survival[..., sex], 5)
    periods = populations.period_labels(workings.areas.years[:-1])
    yield populations.by_rows(_("Período"), periods, columns)


def _working_pages(data: Data, workings: Workings) -> Iterator[Block]:
    areas, projection = workings.areas, workings.projection
    periods = populations.period_labels(areas.years[:-1])
    yield from shared.share_tables(areas)
    yield Section(_("Índice de fecundidad, y tasa global de fecundidad de cada quinquenio"))
    fertility = np.concatenate(
        [workings.fertility_index[..., None, :], projection.total_fertility], axis=-2
    )
    yield from by_areas(areas.names, [_("Índice"), *periods], fertility, 2)
    yield Section(_("Nacimientos de cada quinquenio"))
    births = largest_remainders(projection.births)
    in_all: dict[Label, Array] = {populations.TOTAL: births.sum(-1)}
    yield from by_areas(areas.names, periods, births, below=in_all)
    yield Section(_("Relaciones de cohorte del área mayor, según la edad al final del quinquenio"))
    yield from populations.by_sex_and_age(periods, projection.ratios, 5, age_labels()[1:])

    percent = _census_percent(workings)
    heads = [_("% en {date}", date=as_typed(round(date, 2))) for date in data[CENSUS_DATES]]
    for n, name in enumerate(areas.names):
        yield Section(_("{name}: peso en los censos y factores K", name=plain(name)))
        shares = [(head, percent[..., n, census, :, :], 2) for census, head in enumerate(heads)]
        yield shared.ages_table([*shares, (_("Factor K"), workings.factor[..., n, :, :], 5)])
