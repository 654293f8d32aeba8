"""What the projections from two censuses of each area report alike.

`persons` has the shape (*areas, area, year, sex, age).
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, diagnose, refuse, warn
from pandem.language import Label, _, as_typed, plain
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.projected import AGES, FEMALE, MALE, total
from pandem.methods.rounding import largest_remainders
from pandem.report import Block, Chart, Column, Headline, Line, Results, Section, Trace, Value
from pandem.report.blocks import Offer
from pandem.routines.projections import populations
from pandem.routines.projections.area_censuses import CENSUS_DATES, Censuses, name_at
from pandem.routines.projections.fields import age_labels
from pandem.routines.projections.offers import AreaCensuses, area_offers, totals_offer
from pandem.routines.projections.populations import AGE, AREA, MEN, TOTAL, WOMEN, YEAR

SOURCE = _("PRODEM, cap. VI; umbral propio")
MOST_DRAWN = 4
# Censuses omit up to a tenth of the people, and few populations change by 3% a year.
USUAL_OMISSION, FASTEST_CHANGE = 0.15, 0.03
NOTABLE_CHANGE, NOTABLE_ADJUSTMENT = 0.1, 0.05


class Areas(NamedTuple):
    """`years` are as listed, `dates` the moments that they stand for; `totals` by area and year."""

    counted: Censuses
    years: Array
    dates: Array
    persons: Array
    totals: Array

    @property
    def names(self) -> list[str]:
        return self.counted.names

    @property
    def shares(self) -> Array:
        return ratio(self.totals, self.totals.sum(-2, keepdims=True))

    @property
    def gain(self) -> Array:
        """Each area's last share of the parent over its first."""
        shares = self.shares
        return ratio(shares[..., -1], shares[..., 0])


def of_area(values: Array, places: np.ndarray, axis: int = -1) -> Array:
    """The figures of one area, whose axis is `axis`; it may be another in each of `--by`'s."""
    chosen = np.expand_dims(places, tuple(range(axis, 0)))
    return np.take_along_axis(values, chosen, axis).squeeze(axis)


def doubts(data: Data, areas: Areas) -> Iterator[Finding]:
    message = _("Estos datos no dan una población: revise las cifras muy grandes o muy pequeñas.")
    yield refuse(~np.isfinite(areas.totals).all((-2, -1)), "no-result", message)

    distance = np.abs(areas.dates - data[CENSUS_DATES][1])
    nearest = int(distance.argmin())
    counted, parent = total(areas.counted.second).sum(-1), areas.totals[..., nearest].sum(-1)
    apart = np.abs(np.log(parent / counted)) > USUAL_OMISSION + FASTEST_CHANGE * distance[nearest]
    message = _(
        "Las áreas suman {counted:.0f} personas en el segundo censo, y el área mayor tiene "
        "{parent:.0f} en {year}. Toda esa población se reparte entre ellas: revise que no falte "
        "ni sobre un área, y que las unidades sean las mismas.",
        year=as_typed(areas.years[nearest]),
    )
    yield warn(apart, "far-from-parent", message, counted=counted, parent=parent)

    pace = np.nan_to_num(np.abs(np.log(areas.gain)) / np.ptp(areas.dates))
    fastest = pace.argmax(-1)
    message = _(
        "Áreas cuyo peso en el área mayor cambia más de {limit:.0f}% por año: {n}; el de {name} "
        "se multiplica por {gain:.2f}. Un ritmo así rara vez dura: revise si cambiaron los "
        "límites del área entre los censos.",
        limit=100 * FASTEST_CHANGE,
    )
    n, name = (pace > FASTEST_CHANGE).sum(-1), name_at(areas.names, fastest)
    yield warn(n > 0, "fast-change", message, n=n, name=name, gain=of_area(areas.gain, fastest))


def census_totals(data: Data, counted: Censuses) -> Iterator[Block]:
    first, second = total(counted.first), total(counted.second)

    def figures(first: Array, second: Array, in_all: Array) -> list[Array]:
        return [100 * np.log(second / first) / counted.interval, 100 * second / in_all]

    heads = [_("Censo de\n{date}", date=as_typed(round(date, 2))) for date in data[CENSUS_DATES]]
    heads += [_("Crec.\nanual, %"), _("% del\ntotal")]
    whole, sums = list(map(largest_remainders, (first, second))), [first.sum(-1), second.sum(-1)]
    by_area = [*whole, *figures(first, second, per_row(sums[1]))]
    in_all = [*(own.sum(-1) for own in whole), *figures(sums[0], sums[1], sums[1])]
    keys, decimals = ["first", "second", "growth", "share"], [0, 0, 2, 2]
    columns = list(map(Column, keys, heads, by_area, decimals))
    below = {
        c.key or "": Value(None, c.head, v, c.decimals)
        for c, v in zip(columns, in_all, strict=True)
    }
    if len(counted.names) > populations.MOST_DETAILED:
        yield populations.ONLY_TOTALS
    yield Section(_("Población de las áreas en los censos"))
    labels = populations.area_labels(counted.names)
    yield Results(None, AREA, labels, columns, below=[Line(TOTAL, below)])


def share_tables(areas: Areas) -> Iterator[Block]:
    yield Section(_("Porcentaje de la población del área mayor"))
    heads, percent = populations.year_labels(areas.years), 100 * areas.shares.swapaxes(-2, -1)
    yield from populations.by_areas(areas.names, heads, percent, 2)


def ages_table(columns: Sequence[tuple[Label, Array, int]]) -> Results:
    """For the listing. Each head is over both sexes of figures by sex and age, with decimals."""
    listed = [
        Column(None, head, values[..., sex, :], decimals, over=over)
        for over, values, decimals in columns
        for head, sex in ((MEN, MALE), (WOMEN, FEMALE))
    ]
    return Results(None, AGE, age_labels(), listed)


def headlines(areas: Areas) -> Iterator[Headline]:
    yield from populations.population_headlines(areas.years, areas.totals.sum(-2))
    change = np.abs(areas.shares[..., -1] - areas.shares[..., 0]).sum(-1) / 2
    yield Headline("redistribution", _("Índice de redistribución"), 100 * change, 2)


def diagnosis(areas: Areas, adjustment: Array) -> Iterator[Finding]:
    """`adjustment` is what prorating multiplies by, by year, sex and age."""
    percent, gain = 100 * areas.shares, np.nan_to_num(areas.gain, nan=1)
    best = gain.argmax(-1)
    message = _(
        "{name} es el área que más peso gana: pasa del {first:.3g}% al {last:.3g}% del área mayor. "
        "Es la ventaja que tuvo entre los censos, llevada al futuro."
    )
    first, last = (of_area(percent[..., year], best) for year in (0, -1))
    is_notable, name = gain.max(-1) > 1 + NOTABLE_CHANGE, name_at(areas.names, best)
    yield diagnose(is_notable, "gains-share", message, SOURCE, name=name, first=first, last=last)

    growth = np.nan_to_num(ratio(areas.totals[..., -1], areas.totals[..., 0]), nan=1)
    parent_grows = areas.totals[..., -1].sum(-1) >= areas.totals[..., 0].sum(-1)
    n, name = (growth < 0.99).sum(-1), name_at(areas.names, growth.argmin(-1))
    message = _(
        "Áreas que pierden población aunque el área mayor crece: {n}. La que más pierde es "
        "{name}, un {loss:.0f}%."
    )
    loss = 100 * (1 - growth.min(-1))
    yield diagnose(
        (n > 0) & parent_grows, "areas-shrink", message, SOURCE, n=n, name=name, loss=loss
    )

    largest = np.nan_to_num(np.abs(adjustment - 1)).max((-3, -2, -1))
    message = _(
        "Para que las áreas sumen el área mayor, algún grupo se corrigió en un {percent:.1f}%: las "
        "tendencias de las áreas no caben juntas en ella, y el prorrateo las modifica todas."
    )
    is_large = largest > NOTABLE_ADJUSTMENT
    yield diagnose(is_large, "large-adjustment", message, SOURCE, percent=100 * largest)


def drawn(areas: Areas) -> dict[str, Callable[[Array, int], Array]]:
    """By its label, how to pick each area to be drawn out of figures that have that axis."""

    def picking(places: np.ndarray) -> Callable[[Array, int], Array]:
        return lambda values, axis: of_area(values, places, axis)

    if len(areas.names) <= MOST_DRAWN:
        shape = areas.totals.shape[:-2]
        return {plain(name): picking(np.full(shape, n)) for n, name in enumerate(areas.names)}
    gain = np.nan_to_num(areas.gain, nan=1)
    telling = {
        _("la mayor"): areas.totals[..., 0].argmax(-1),
        _("la que más gana"): gain.argmax(-1),
        _("la que más pierde"): gain.argmin(-1),
    }
    # Under --by, each group has its own, and one label must serve them all.
    return {
        f"{role}" if places.ndim else f"{plain(areas.names[places])} ({role})": picking(places)
        for role, places in telling.items()
    }


def charts(areas: Areas, by_age: Array, chart: Chart) -> Iterator[Chart]:
    """`chart` is to have the drawn areas' figures `by_age`, which go by area and age."""
    chosen, years = drawn(areas), areas.years
    yield populations.total_chart(years, {n: pick(areas.totals, -2) for n, pick in chosen.items()})
    percent = [Trace(name, years, 100 * pick(areas.shares, -2)) for name, pick in chosen.items()]
    yield Chart(_("Porcentaje de la población del área mayor"), YEAR, "%", percent)
    yield chart._replace(traces=[Trace(n, AGES, pick(by_age, -2)) for n, pick in chosen.items()])
    for name, pick in chosen.items():
        yield from populations.area_pyramids(name, years, pick(areas.persons, -4))


def offers(data: Data, areas: Areas) -> Iterator[Offer]:
    names, counted, dates = areas.names, areas.counted, data[CENSUS_DATES]
    years = np.round(areas.dates - 0.5, 6)
    label = _("Censos de {n} áreas, {first:.0f} y {second:.0f}", n=len(names))
    label = label.fill(first=np.floor(dates[0]), second=np.floor(dates[1]))
    yield AreaCensuses(label, names, dates, np.stack([counted.first, counted.second], axis=-3))
    yield totals_offer(names, years, areas.totals)
    yield from area_offers(names, years, areas.persons)


def first_area_women(values: Array) -> Array:
    """The figures that the steps follow, from shape (..., area, sex, age)."""
    return values[..., 0, FEMALE, :]
