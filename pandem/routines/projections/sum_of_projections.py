"""Several projections by components as one, with the components that they imply."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Count,
    Data,
    Feed,
    Figure,
    Finding,
    Grids,
    LongTable,
    Origin,
    Proportion,
    Taken,
    diagnose,
    few_cases,
    in_rows,
    refuse,
)
from pandem.forms.long import area_names, cubes, keep_rows, levels_of
from pandem.language import Label, Text, _
from pandem.methods.arrays import Array, ratio
from pandem.methods.components import PERIOD, Course, Part, part, sum_of
from pandem.methods.projected import fertile_women, total
from pandem.methods.rounding import largest_remainders, nested_remainders
from pandem.report import Block, Chart, Charts, Dated, Heading, Offers, Pages, Section, Step, Term
from pandem.routines import Routine
from pandem.routines.asking import head_of
from pandem.routines.projections.components import feeds, listing, steps, teaching
from pandem.routines.projections.components.doubts import of_implied_components
from pandem.routines.projections.components.tables import (
    SEX_RATIO,
    ByAge,
    Period,
    infant_mortality_labels,
    migrants_pair,
    pair,
    rates_too_high,
    whole_periods_from,
)
from pandem.routines.projections.fields import (
    MOST_PERIODS,
    age_key,
    area_key,
    mothers_age_key,
    year_key,
    year_option,
)
from pandem.routines.projections.offers import Projection
from pandem.routines.projections.populations import (
    MEN,
    TOTAL,
    WOMEN,
    by_areas,
    pyramids,
    total_chart,
    year_labels,
)

MOST_DRAWN = 3
_FROM = Origin.PROJECTION

NAME = area_key()
RATE = Figure("rate", _("Tasa de fecundidad"), optional=True, origin=_FROM)
INFANT_MORTALITY = pair(Proportion, *infant_mortality_labels(), _FROM, "infant_mortality")
POPULATION = ByAge(
    LongTable(
        "population",
        [NAME, year_key(), age_key()],
        pair(Count, MEN, WOMEN, _FROM),
        label=_("Población"),
    )
)
FERTILITY = ByAge(
    LongTable("fertility", [area_key(), Period(), mothers_age_key()], [RATE], label=_("Fecundidad"))
)
MIGRANTS = ByAge(
    LongTable(
        "migration",
        [area_key(), Period(), age_key()],
        migrants_pair(_FROM),
        optional=True,
        label=_("Saldo migratorio"),
    )
)
PERIODS = LongTable(
    "periods",
    [area_key(), Period()],
    INFANT_MORTALITY,
    optional=True,
    label=_("Mortalidad infantil"),
)
TABLES = [POPULATION.table, FERTILITY.table, MIGRANTS.table, PERIODS]


class Sum(NamedTuple):
    names: list[str]
    areas: Part
    whole: Course


def _common_span(data: Data) -> tuple[float | None, float | None]:
    spans: dict[str, list[float]] = {}
    for name, year in zip(data[NAME].tolist(), data[POPULATION.year].tolist(), strict=True):
        spans.setdefault(name, []).append(year)
    return max(map(min, spans.values()), default=None), min(map(max, spans.values()), default=None)


async def converse(ask: Ask) -> None:
    data = ask.data
    names = await ask.areas(NAME, _("Áreas que se suman (F7 agrega una proyección grabada)"), 2)
    usual_first, usual_last = _common_span(data)
    question = year_option("population.first-row", _("Año inicial"))
    first = await ask.number(question, _("{label}:", label=question.label), stored=usual_first)

    def objection(year: float) -> Text | None:
        is_whole = year > first and not (year - first) % PERIOD
        return None if is_whole else _("Debe ser posterior al inicial en un múltiplo de 5.")

    question = year_option("population.last-row", _("Año final"))
    prompt = _("{label}:", label=question.label)
    last = await ask.number(question, prompt, stored=usual_last, objection=objection)
    years = np.arange(first, last + 1, PERIOD)
    if data.has(POPULATION.table):
        keep_rows(data, POPULATION.table, np.isin(data[POPULATION.year], years))
    levels = dict(zip(PERIODS.keys, [np.array(names, object), years[:-1]], strict=True))
    heads: dict[Figure, Label] = {column: head_of(column) for column in INFANT_MORTALITY}
    await ask.book(
        [
            POPULATION.grids(_("Población"), names, years),
            FERTILITY.grids(_("Fecundidad"), names, years[:-1]),
            MIGRANTS.grids(_("Saldo migratorio"), names, years[:-1], may_be_blank=True),
            Grids(_("Mortalidad infantil"), levels, heads, may_be_blank=True),
        ]
    )


def check(data: Data) -> Iterator[Finding]:
    names, years = levels_of(data, NAME), POPULATION.years(data)
    yield refuse(
        len(names) < 2, "too-few-areas", _("Hacen falta al menos {n} áreas.", n=2), at=NAME
    )
    if len(years) < 2 or (np.diff(years) != PERIOD).any():
        message = _("Hacen falta dos años o más, de cinco en cinco.")
        yield refuse(True, "not-whole-periods", message, at=POPULATION.year)
        return
    yield from POPULATION.require(data, names, years)
    yield from FERTILITY.require(data, names, years[:-1])
    yield rates_too_high(data, RATE)
    yield from MIGRANTS.whole_or_blank(data, names, years[:-1])
    known, message = set(names.tolist()), _("Esta área no está en la tabla de población.")
    for area, year, *_age in (table.keys for table in TABLES[1:] if data.has(table)):
        unknown = in_rows(data, [name not in known for name in data[area].tolist()])
        yield refuse(unknown, "unknown-area", message, at=area)
        yield whole_periods_from(data, year, years[0])


def compute(data: Data) -> Sum:
    names, years = levels_of(data, NAME), POPULATION.years(data)
    areas = part(
        POPULATION.read(data, names, years),
        FERTILITY.read(data, names, years[:-1])[..., 0, :],
        np.nan_to_num(MIGRANTS.read(data, names, years[:-1])),
    )
    infants = np.stack(cubes(data, INFANT_MORTALITY, names, years[:-1]), axis=-1)
    return Sum(names.tolist(), areas, sum_of(years, areas, infants, data[SEX_RATIO]))


def report(data: Data, added: Sum) -> Iterator[Block | Finding]:
    whole = added.whole
    is_empty = (whole.totals == 0).any(-1)
    yield refuse(is_empty, "no-population", _("No hay población."), at=POPULATION.table)
    yield few_cases(
        fertile_women(whole.persons[..., 0, :, :]).sum(-1), _("mujeres de 15 a 49 años")
    )
    cause = _("Suele faltar la migración de algún área.")
    yield from of_implied_components(whole, _("la suma"), cause)
    yield Heading(_("SUMA DE PROYECCIONES"))
    yield Pages(lambda: _areas(added))
    yield from listing.course_blocks(whole)
    yield listing.component_pages(whole)
    yield from listing.headlines(whole)
    yield from teaching.diagnosis(whole)
    yield _cancelled(added)
    yield steps.by_period(whole, lambda: _steps(added))
    yield Charts(lambda: _charts(added))
    yield Offers(lambda: [feeds.offer_of(feeds.name_of(data, _("Suma")), whole)])
    yield Dated(lambda: feeds.dated(whole))


def _areas(added: Sum) -> Iterator[Block]:
    totals = total(nested_remainders(added.whole.persons, 2))
    by_area = largest_remainders(total(added.areas.persons).swapaxes(-2, -1), totals)
    years = year_labels(added.whole.years)
    yield Section(_("Población total de cada área"))
    yield from by_areas(added.names, years, by_area, below={TOTAL: totals})


def _cancelled(added: Sum) -> Finding:
    gross = abs(total(added.areas.migrants)).sum((-2, -1))
    percent = 100 * (1 - ratio(abs(added.whole.net_migrants).sum(-1), gross))
    message = _(
        "El {percent:.0f}% de los saldos migratorios de las áreas se compensa entre ellas. El "
        "saldo que queda debe ser el del conjunto con el exterior."
    )
    return diagnose(percent >= 1, "migration-cancels", message, teaching.OWN_RULE, percent=percent)


def _steps(added: Sum) -> Iterator[Step]:
    texts = {
        "N'": _("Mujeres de 25-29 al final: las de la primera área más las de las otras."),
        "M": _("Sus migrantes se suman igual."),
        "B": _("Y sus nacimientos, que en cada área salen de su tasa y de sus mujeres."),
    }
    for symbol, by_area in steps.young_women(added.areas).items():
        first, others = by_area[..., 0, :], by_area[..., 1:, :].sum(-2)
        terms = {f"{symbol}1": Term(first, 0), f"{symbol}2": Term(others, 0)}
        equation = f"{symbol}(25) = {{{symbol}1}} + {{{symbol}2}}"
        yield steps.step(texts[symbol], equation, Term(first + others, 0), terms)
    yield from steps.implied_steps(added.whole, "births")
    yield from steps.indicator_steps(added.whole)


def _charts(added: Sum) -> Iterator[Chart]:
    whole, by_area = added.whole, total(added.areas.persons)
    lines: dict[Label, Array] = {TOTAL: whole.totals}
    if len(added.names) <= MOST_DRAWN:
        lines |= {name: by_area[..., n, :] for n, name in enumerate(added.names)}
    yield total_chart(whole.years, lines)
    yield from teaching.component_charts(whole)
    yield from pyramids(whole.years, whole.persons, most=MOST_PERIODS)


def _add_area(data: Data, offer: Projection) -> Taken | None:
    """One that is in the sum already is not offered, since it would count twice."""
    names, own = area_names(data), offer.components
    present = POPULATION.read(data, names, offer.years[:2])
    if not own or (abs(present - offer.persons[:2]) < 1e-5).all((-3, -2, -1)).any():
        return None
    numbered = (f"{offer.name} ({n})" if n > 1 else offer.name for n in count(1))
    area, periods = (
        np.array([next(n for n in numbered if n not in names)], object),
        offer.years[:-1],
    )

    def by_age(table: ByAge, years: Array, values: Array) -> Taken:
        figures = feeds.by_sex(table.columns, values, -2)
        return feeds.merged(data, table.table, [area, years, table.ages], figures)

    infants = feeds.by_sex(INFANT_MORTALITY, own.infant_mortality, -1)
    return {
        **by_age(POPULATION, offer.years, offer.persons),
        **by_age(FERTILITY, periods, own.fertility[:, None]),
        **by_age(MIGRANTS, periods, own.migrants),
        **feeds.merged(data, PERIODS, [area, periods], infants),
        **({} if names else feeds.sex_ratio_of(data, own)),
    }


ROUTINE = Routine(
    [SEX_RATIO],
    TABLES,
    converse,
    check,
    compute,
    report,
    feeds=[Feed(Projection, [NAME], _add_area, adds=True)],
    ways=[[Origin.PROJECTION]],
)
