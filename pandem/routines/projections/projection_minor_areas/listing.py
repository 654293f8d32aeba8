"""The report of the minor areas."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding
from pandem.forms.long import levels_of
from pandem.language import Label, _, as_typed
from pandem.methods.arrays import Array
from pandem.methods.minor_areas import Extrapolation
from pandem.methods.rounding import largest_remainders
from pandem.report import (
    Block,
    Charts,
    Dated,
    Heading,
    Headline,
    Offers,
    Pages,
    Remark,
    Section,
    Steps,
)
from pandem.routines import timeline
from pandem.routines.projections import populations
from pandem.routines.projections.offers import totals_offer
from pandem.routines.projections.populations import (
    BOTH,
    ROUNDED,
    TOTAL,
    Figures,
    by_areas,
    by_rows,
    long_results,
    population_headlines,
    year_labels,
)
from pandem.routines.projections.projection_minor_areas import teaching
from pandem.routines.projections.projection_minor_areas.calculation import (
    asymptotes_of,
    census_of,
    doubts,
    parent_census_of,
    parent_of,
)
from pandem.routines.projections.projection_minor_areas.fields import (
    ADJUST,
    AREA,
    DATES,
    LOWER,
    METHOD,
    PARENT_CENSUSES,
    UPPER,
    YEAR,
    goes_by_shares,
    needs_parent,
)
from pandem.routines.projections.projection_minor_areas.teaching import PARENT_NAME

_FACTOR, _UNADJUSTED = _("Factor\nde ajuste"), _("Sin ajustar")


def report(data: Data, own: Extrapolation) -> Iterator[Block | Finding]:
    yield from doubts(data, own)
    names, years, totals = data[AREA], levels_of(data, YEAR), own.persons.sum(-2)
    subtitle = _("Método: {method}", method=METHOD.values[data[METHOD]])
    if goes_by_shares(data):
        subtitle = _("{method}; se proyectan las proporciones", method=subtitle)
    yield Heading(_("PROYECCIÓN DE ÁREAS MENORES"), subtitle)

    summary = {
        "both": Figures(_("Suma de las áreas"), totals, 0),
        "parent": Figures(PARENT_NAME, parent_of(data), 0),
        "factor": Figures(_FACTOR, own.factor, 6),
    }
    yield long_results("summary", {"year": years}, summary)
    by_year = {
        "both": Figures(BOTH, own.persons, 0),
        "unadjusted": Figures(_UNADJUSTED, own.unadjusted, 0),
    }
    yield long_results("population", {"area": names, "year": years}, by_year)
    rates = {
        "growth_rate": Figures(_("Exponencial"), 1000 * own.growth_rate, 2),
        "geometric_rate": Figures(_("Geométrica"), 1000 * own.geometric_rate, 2),
    }
    if data[METHOD] == "murphy":
        rates["asymptote"] = Figures(_("Asíntota"), own.asymptote, 0)
    yield long_results("areas", {"area": names}, rates)
    yield Pages(lambda: _pages(data, own))

    yield from population_headlines(years, totals)
    change = teaching.percent_change(data, own)
    yield Headline("highest_change", _("Área que más crece, %"), change.max(-1), 1)
    yield Headline("lowest_change", _("Área que menos crece, %"), change.min(-1), 1)
    yield Steps(year_labels(years), lambda: teaching.steps(data, own), len(years) - 1)
    yield Charts(lambda: teaching.charts(data, own))
    yield from teaching.diagnosis(data, own)
    yield Offers(lambda: [totals_offer(names.tolist(), years, own.persons)])
    yield Dated(lambda: [timeline.projection(years, totals)])


def _pages(data: Data, own: Extrapolation) -> Iterator[Block]:
    names, years = data[AREA].tolist(), year_labels(levels_of(data, YEAR))

    def persons(heads: list[str], values: Array, parent: Array | None = None) -> Iterator[Block]:
        whole = largest_remainders(values.swapaxes(-1, -2))
        below: dict[Label, Array] = {TOTAL: whole.sum(-1)}
        if parent is not None:
            below[PARENT_NAME] = parent
        return by_areas(names, heads, whole, below=below)

    yield ROUNDED
    yield Section(_("Población proyectada a mitad de cada año"))
    is_apart = needs_parent(data) and not data[ADJUST]
    yield from persons(years, own.persons, parent_of(data) if is_apart else None)
    if data[ADJUST]:
        yield Section(_("Ajuste al área mayor"))
        columns = {
            "unadjusted": Figures(_("Suma\nsin ajustar"), own.unadjusted.sum(-2), 0),
            "parent": Figures(PARENT_NAME, parent_of(data), 0),
            "factor": Figures(_FACTOR, own.factor, 6),
        }
        yield by_rows(populations.YEAR, years, columns)
        yield Section(_("Población antes del ajuste"))
        yield from persons(years, own.unadjusted)

    yield Section(_("Población censada"))
    dates = [as_typed(round(date, 2)) for date in data[DATES]]
    typed = parent_census_of(data) if data.has(PARENT_CENSUSES) else None
    yield from persons(dates, census_of(data), typed)
    if goes_by_shares(data):
        yield Section(_("Proporción del área mayor en los censos"))
        heads: list[Label] = [*dates]
        shares = list(np.moveaxis(own.observed, -1, 0))
        if data[METHOD] == "logistic":
            heads += [str(column.label).replace(" ", "\n") for column in (LOWER, UPPER)]
            shares += asymptotes_of(data)
        yield from by_areas(names, heads, np.stack(shares, axis=-2), 6)
    yield Section(_("Tasa anual de crecimiento entre los dos últimos censos, por mil"))
    rates = 1000 * np.stack([own.growth_rate, own.geometric_rate], axis=-2)
    yield from by_areas(names, [_("Exponencial"), _("Geométrica")], rates, 2)
    if data[METHOD] == "murphy":
        yield Remark(_("Población a la que tiende cada área, antes de cualquier ajuste:"))
        yield from by_areas(names, [_("Asíntota")], own.asymptote[..., None, :])
