"""One area by components, and the rest of its parent by difference. PRODEM, chapter V."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Balance,
    Count,
    Data,
    Feed,
    Figure,
    Finding,
    LongTable,
    Origin,
    Taken,
    diagnose,
    refuse,
)
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.components import Course, Part, part, rest_of
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.projected import total
from pandem.methods.rounding import nested_remainders
from pandem.report import (
    Block,
    Chart,
    Charts,
    Heading,
    Headline,
    NewSheet,
    Offers,
    Section,
    Step,
    Term,
    Trace,
)
from pandem.routines import Routine
from pandem.routines.projections.components import calculation, checks, doubts, projected
from pandem.routines.projections.components import fields as f
from pandem.routines.projections.components.conversation import ask_assumptions, grids
from pandem.routines.projections.components.feeds import FEEDS, name_of, offer_of, sex_ratio_of
from pandem.routines.projections.components.listing import component_pages, course_blocks
from pandem.routines.projections.components.steps import by_period, implied_steps, step, young_women
from pandem.routines.projections.components.tables import (
    ByAge,
    Period,
    pair,
    rates_too_high,
    whole_periods_from,
)
from pandem.routines.projections.components.teaching import OWN_RULE
from pandem.routines.projections.fields import age_key, mothers_age_key, year_key
from pandem.routines.projections.offers import Projection, by_year_and_age, long_table
from pandem.routines.projections.populations import (
    AREA,
    YEAR,
    Figures,
    by_rows,
    total_chart,
    year_labels,
)

# What is taken from another file has six decimals.
ROUNDING = 1e-5
SMALL_REST, WIDE_GAP = 0.1, 8
REST = _("Resto")
_FROM = Origin.PROJECTION

_PERSONS = pair(Count, _("Hombres del área superior"), _("Mujeres del área superior"), _FROM)
_RATE = Figure("rate", _("Fecundidad del área superior"), optional=True, origin=_FROM)
_MIGRANTS = pair(
    Balance, _("Saldo de hombres del área superior"), _("Saldo de mujeres del área superior"), _FROM
)
POPULATION = ByAge(
    LongTable(
        "parent_population",
        [year_key(), age_key()],
        _PERSONS,
        label=_("Población del área superior"),
    )
)
FERTILITY = ByAge(
    LongTable(
        "parent_fertility",
        [Period(), mothers_age_key()],
        [_RATE],
        label=_("Fecundidad del área superior"),
    )
)
MIGRANTS = ByAge(
    LongTable(
        "parent_migration",
        [Period(), age_key()],
        _MIGRANTS,
        optional=True,
        label=_("Migración del área superior"),
    )
)


class Split(NamedTuple):
    parent: Part
    area: Course
    rest: Course

    @property
    def percent(self) -> Array:
        """The area's, of its parent, by year."""
        return 100 * ratio(self.area.totals, total(self.parent.persons))


async def converse(ask: Ask) -> None:
    await ask_assumptions(ask, backward=False)
    years = calculation.years_of(ask.data)
    await ask.book(
        [
            *grids(ask.data),
            POPULATION.grids(_("Área superior (F7 la trae), población"), years),
            FERTILITY.grids(_("Área superior, fecundidad"), years[:-1]),
            MIGRANTS.grids(_("Área superior, saldo migratorio"), years[:-1], may_be_blank=True),
        ]
    )


def check(data: Data) -> Iterator[Finding]:
    yield from checks.check(data)
    if len(years := calculation.years_of(data)):
        yield from POPULATION.require(data, years)
        yield from FERTILITY.require(data, years[:-1])
        yield rates_too_high(data, _RATE)
        yield whole_periods_from(data, MIGRANTS.year, years[0])
        yield from MIGRANTS.whole_or_blank(data, years[:-1])


def compute(data: Data) -> Split:
    area = calculation.compute(data)
    parent = part(
        POPULATION.read(data, area.years),
        FERTILITY.read(data, area.periods)[..., 0, :],
        np.nan_to_num(MIGRANTS.read(data, area.periods)),
    )
    return Split(parent, area, rest_of(parent, area, ROUNDING))


def report(data: Data, split: Split) -> Iterator[Block | Finding]:
    area, rest = split.area, split.rest
    yield Heading(_("PROYECCIÓN DE UN ÁREA MAYOR POR COMPONENTES"))
    yield Section(_("El área y el resto del área superior"))
    yield by_rows(
        YEAR,
        year_labels(area.years),
        {
            "area": Figures(AREA, total(nested_remainders(area.persons, 2)), 0),
            "rest": Figures(REST, total(nested_remainders(rest.persons, 2)), 0),
            "percent": Figures(_("% del área"), split.percent, 2),
        },
    )
    yield Section(_("EL ÁREA"))
    yield from projected.blocks(data, area)
    yield NewSheet()
    yield Section(_("EL RESTO, POR DIFERENCIA"))
    yield from course_blocks(rest, "rest_")
    yield component_pages(rest)
    yield Headline("rest_population", _("Resto al final"), rest.totals[..., -1], 0)
    yield from _findings(data, split)
    yield by_period(area, lambda: [*projected.steps(data, area), *_rest_steps(split)])
    yield Charts(lambda: _charts(data, split))
    name = name_of(data, AREA)
    yield Offers(lambda: [offer_of(name, area), offer_of(_("Resto sin {name}", name=name), rest)])


def _findings(data: Data, split: Split) -> Iterator[Finding]:
    area, rest = split.area, split.rest
    negative = rest.persons < 0
    first = negative.any((-2, -1)).cumsum(-1).cumsum(-1) == 1
    message = _("El área tiene ahí más personas que el área superior, y el resto sería negativo.")
    for n, column in enumerate(POPULATION.columns):
        mask = POPULATION.rows(data, negative[..., n, :] & first[..., None], area.years)
        yield refuse(mask, "negative-rest", message, at=column)
    message = _("El área es toda el área superior, y no queda un resto.")
    yield refuse((rest.totals < 1).all(-1), "no-rest", message, at=POPULATION.table)
    cause = _("Los supuestos del área contradicen los del área superior.")
    yield from doubts.of_implied_components(rest, _("el resto"), cause)

    message = _(
        "El resto llega a ser solo el {percent:.1f}% del área superior: cualquier error del área "
        "se agranda en él."
    )
    least = 100 - split.percent.max(-1)
    yield diagnose(least < 100 * SMALL_REST, "small-rest", message, OWN_RULE, percent=least)
    message = _(
        "Las esperanzas de vida del área y del resto llegan a diferir en {gap:.1f} años: revise "
        "la mortalidad del área y la migración del área superior."
    )
    gap = np.nan_to_num(abs(area.life_expectancy - rest.life_expectancy)).max((-2, -1))
    yield diagnose(gap > WIDE_GAP, "mortality-gap", message, OWN_RULE, gap=gap)


def _rest_steps(split: Split) -> Iterator[Step]:
    parent, area, rest = split
    texts = {
        "N'": _("El resto, de aquí en adelante. Mujeres de 25-29: el área superior menos el área."),
        "M": _("Sus migrantes, también por diferencia."),
        "B": _("Y sus nacimientos de madres de 25-29."),
    }
    parts = [parent, *(Part(own.persons, own.births_by_age, own.migrants) for own in (area, rest))]
    for symbol, text in texts.items():
        whole, own, left = (Term(young_women(each)[symbol], 0) for each in parts)
        equation = f"{symbol}(25) = {{{symbol}s}} - {{{symbol}a}}"
        yield step(text, equation, left, {f"{symbol}s": whole, f"{symbol}a": own})
    yield from implied_steps(rest)


def _charts(data: Data, split: Split) -> Iterator[Chart]:
    area, rest = split.area, split.rest
    yield total_chart(area.years, {AREA: area.totals, REST: rest.totals})
    middle = area.periods + 2.5
    for title, unit, measure in (
        (_("Fecundidad del área y del resto"), _("Hijos por mujer"), _fertility),
        (_("Esperanza de vida del área y del resto"), _("Años"), _life_expectancy),
    ):
        traces = [Trace(AREA, middle, measure(area)), Trace(REST, middle, measure(rest))]
        caption = _("El resto no se supuso: si da saltos, revise los supuestos del área.")
        yield Chart(title, YEAR, unit, traces, caption=caption)
    yield from projected.charts(data, area)


def _fertility(course: Course) -> Array:
    return course.total_fertility


def _life_expectancy(course: Course) -> Array:
    return course.both_sexes(course.life_expectancy)


def _take_parent(data: Data, offer: Projection) -> Taken | None:
    if not offer.components:
        return None
    periods = offer.years[:-1]
    mothers = dict(zip(FERTILITY.table.keys, [periods, FERTILE_AGES], strict=True))
    return {
        **by_year_and_age(POPULATION.table, offer.years, offer.persons),
        **long_table(mothers, {_RATE: offer.components.fertility}),
        **by_year_and_age(MIGRANTS.table, periods, offer.components.migrants),
        **sex_ratio_of(data, offer.components),
    }


ROUTINE = Routine(
    [f.BASE_YEAR, f.END_YEAR, *f.ASSUMED],
    [*f.TABLES, POPULATION.table, FERTILITY.table, MIGRANTS.table],
    converse,
    check,
    compute,
    report,
    feeds=[*FEEDS, Feed(Projection, [*_PERSONS, _RATE, *_MIGRANTS], _take_parent)],
    ways=[[Origin.AGES, Origin.ESTIMATES, Origin.PROJECTION]],
)
