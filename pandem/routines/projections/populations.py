"""The tables and charts of a population by year, sex and age, alone or by area.

`persons` has the shape (*areas, year, sex, age), with men first. With `names`, an axis for the
table's own areas comes before the year.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pandem.language import Label, _, as_typed, plain
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.projected import (
    AGES,
    FEMALE,
    MALE,
    Summary,
    all_ages,
    both_sexes,
    summary,
    total,
)
from pandem.methods.rounding import nested_remainders
from pandem.report import (
    Block,
    Chart,
    Column,
    Gap,
    Headline,
    Line,
    Pages,
    Remark,
    Results,
    Section,
    Trace,
    Value,
)
from pandem.routines.projections.fields import age_key

ABREAST = 5
MOST_PYRAMIDS = 12
MOST_DETAILED = 60
_LONGEST_NAME, _FIGURE_WIDTH, _PAGE_WIDTH = 36, 10, 76
YEAR, AGE, AREA, TOTAL = _("Año"), _("Edad"), _("Área"), _("Total")
BOTH, MEN, WOMEN = _("Ambos sexos"), _("Hombres"), _("Mujeres")
ROUNDED = Remark(
    _(
        "Las personas se imprimen enteras, repartiendo los restos para que cada cuadro sume; "
        "el cálculo conserva los decimales."
    )
)
ONLY_TOTALS = Remark(
    _(
        "Con más de {most} áreas, el listado solo trae sus totales. El detalle por sexo y edad "
        "está en los formatos CSV, XLSX y JSON (F5 exporta; en la línea de órdenes, --format).",
        most=MOST_DETAILED,
    )
)
_KEY_HEADS = {"area": AREA, "year": YEAR, "age": AGE, "census": _("Censo")}
_IN_THE_OPEN_GROUP = _("la mediana cae en el grupo abierto, o no hay población.")


class Figures(NamedTuple):
    """A column of a long table, with an axis for each of its keys after those of the areas."""

    head: Label
    values: ArrayLike
    decimals: int = 4


def long_results(
    key: str, levels: Mapping[str, ArrayLike], columns: Mapping[str, Figures]
) -> Results:
    """A table for JSON and spreadsheets, with a row for each combination of `levels`."""
    shape = tuple(np.size(own) for own in levels.values())

    def flat(values: ArrayLike) -> ArrayLike:
        # Under --by, each area in turn would copy the figures of them all.
        own = _InRows(values, shape)
        return np.asarray(own) if np.ndim(values) > len(shape) else own

    listed = []
    for axis, (name, own) in enumerate(levels.items()):
        along = np.reshape(own, [-1 if n == axis else 1 for n in range(len(shape))])
        decimals = 2 if along.dtype == float and (along % 1).any() else 0
        listed.append(Column(name, _KEY_HEADS[name], _InRows(along, shape), decimals))
    listed += [Column(n, c.head, flat(c.values), c.decimals) for n, c in columns.items()]
    blank_labels = " " * math.prod(shape)
    return Results(key, "", blank_labels, listed, shown=False)


class _InRows:
    """Figures with an axis for each key, which are copied into a column only when it is written."""

    def __init__(self, values: ArrayLike, shape: tuple[int, ...]) -> None:
        self._areas = np.shape(values)[: -len(shape)]
        self._values = np.broadcast_to(values, (*self._areas, *shape))
        self._rows = math.prod(shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._values, dtype, order="C").reshape(*self._areas, self._rows)


def sexes(values: Array, decimals: int = 0) -> dict[str, Figures]:
    """From shape (..., sex, age)."""
    return {
        "male": Figures(MEN, values[..., MALE, :], decimals),
        "female": Figures(WOMEN, values[..., FEMALE, :], decimals),
    }


def population_tables(
    years: Array,
    persons: Array,
    names: Sequence[str] | None = None,
    *,
    prefix: str = "",
    more: Mapping[str, Figures] | None = None,
) -> Iterator[Results]:
    """`population`, with `more` columns if there are any, and `summary`. Neither is listed."""
    levels: dict[str, Any] = {} if names is None else {"area": np.array(names, dtype=object)}
    levels["year"] = years
    own, (percent, by_sex_ratio) = summary(persons), _structure(persons)
    by_age = {
        **sexes(persons),
        "both": Figures(BOTH, both_sexes(persons), 0),
        "percent_male": Figures(_("% de los hombres"), percent[..., MALE, :], 2),
        "percent_female": Figures(_("% de las mujeres"), percent[..., FEMALE, :], 2),
        "sex_ratio": Figures(_("Hombres por 100 mujeres"), by_sex_ratio, 2),
    }
    yield long_results(f"{prefix}population", {**levels, "age": AGES}, {**by_age, **(more or {})})
    yield long_results(f"{prefix}summary", levels, _counts(own) | _ratios(own))


def _structure(persons: Array) -> tuple[Array, Array]:
    percent = persons * per_row(ratio(100, all_ages(persons)))
    return percent, 100 * ratio(persons[..., MALE, :], persons[..., FEMALE, :])


def _counts(own: Summary) -> dict[str, Figures]:
    return {
        "both": Figures(BOTH, own.both, 0),
        "male": Figures(MEN, own.male, 0),
        "female": Figures(WOMEN, own.female, 0),
        "population_15_64": Figures(_("Personas\nde 15 a 64"), own.population_15_64, 0),
        "women_15_49": Figures(_("Mujeres\nde 15 a 49"), own.women_15_49, 0),
    }


def _ratios(own: Summary) -> dict[str, Figures]:
    return {
        "dependency_ratio": Figures(_("Dependencia\npor 100"), own.dependency_ratio, 2),
        "child_woman_ratio": Figures(_("Niños de 0-4\npor mujer"), own.child_woman_ratio),
        "sex_ratio": Figures(_("Hombres por\n100 mujeres"), own.sex_ratio, 2),
        "median_age": Figures(_("Edad\nmediana"), own.median_age, 2),
    }


def year_labels(years: Array) -> list[str]:
    return list(map(as_typed, years.tolist()))


def period_labels(periods: Array) -> list[str]:
    return [f"{as_typed(year)}-{as_typed(year + 5)}" for year in periods.tolist()]


def abreast(
    head: Label,
    labels: Sequence[Label],
    heads: Sequence[Label],
    values: Array,
    decimals: int = 0,
    *,
    below: Mapping[Label, Array] | None = None,
    most: int = ABREAST,
) -> Iterator[Results]:
    """Tables for the listing of `values`, shape (..., heads, labels), a few columns in each.

    `below` are lines such as the total, each of shape (..., heads).
    """
    for part in np.array_split(np.arange(len(heads)), -(-len(heads) // most)):
        columns = [Column(f"{n}", heads[n], values[..., n, :], decimals) for n in part.tolist()]
        lines = [
            Line(name, {f"{n}": Value(None, name, own[..., n], decimals) for n in part.tolist()})
            for name, own in (below or {}).items()
        ]
        yield Results(None, head, labels, columns, below=lines)


def area_labels(names: Sequence[str]) -> list[str]:
    """A long name loses its middle, since either end may be what tells it from another."""
    half = _LONGEST_NAME // 2 - 2
    return [
        name if len(name) <= _LONGEST_NAME else f"{name[:half]}...{name[-half:]}"
        for name in map(plain, names)
    ]


def by_areas(
    names: Sequence[str],
    heads: Sequence[Label],
    values: Array,
    decimals: int = 0,
    *,
    below: Mapping[Label, Array] | None = None,
) -> Iterator[Results]:
    """From shape (..., heads, area), as many abreast as the names leave room for."""
    labels = area_labels(names)
    most = (_PAGE_WIDTH - max(_FIGURE_WIDTH, *map(len, labels))) // _FIGURE_WIDTH
    return abreast(AREA, labels, heads, values, decimals, below=below, most=most)


def by_sex_and_age(
    heads: Sequence[Label], values: Array, decimals: int = 0, ages: Sequence[Label] = ()
) -> Iterator[Results]:
    """From shape (..., heads, sex, age). Whole numbers come with both sexes, and with totals."""
    tables = {MEN: values[..., MALE, :], WOMEN: values[..., FEMALE, :]}
    for head, own in (tables if decimals else {BOTH: values.sum(-2), **tables}).items():
        below: dict[Label, Array] = {} if decimals else {TOTAL: own.sum(-1)}
        yield from abreast(head, ages or age_key().labels(AGES), heads, own, decimals, below=below)


def by_rows(head: Label, labels: Sequence[Label], columns: Mapping[str, Figures]) -> Results:
    """A table for the listing, with years or periods down it."""
    return Results(None, head, labels, [Column(None, *own) for own in columns.values()])


def population_pages(years: Array, persons: Array, names: Sequence[str] | None = None) -> Pages:
    """The summary, and the ages. By area, their totals come first; alone, the structure last."""

    def alone() -> Iterator[Block]:
        yield ROUNDED
        yield from _one_population(years, persons, nested_remainders(persons, 2))
        percent, by_sex_ratio = _structure(persons)
        yield Section(_("Distribución por edad de cada sexo, en porcentaje"))
        yield from by_sex_and_age(year_labels(years), percent, 2)
        yield Section(_("Hombres por 100 mujeres"))
        yield from abreast(AGE, age_key().labels(AGES), year_labels(years), by_sex_ratio, 2)

    def by_area(names: Sequence[str]) -> Iterator[Block]:
        whole = nested_remainders(persons.swapaxes(-4, -3), 3)
        totals = total(whole)
        yield ROUNDED
        yield Section(_("Población total de cada área"))
        below: dict[Label, Array] = {TOTAL: totals.sum(-1)}
        yield from by_areas(names, year_labels(years), totals, below=below)
        if len(names) > MOST_DETAILED:
            yield ONLY_TOTALS
            return
        for n, name in enumerate(names):
            yield Section(_("Área: {name}", name=plain(name)))
            yield from _one_population(years, persons[..., n, :, :, :], whole[..., n, :, :])

    return Pages(alone if names is None else lambda: by_area(names))


def _one_population(years: Array, persons: Array, whole: Array) -> Iterator[Block]:
    labels = year_labels(years)
    yield by_rows(YEAR, labels, _counts(summary(whole)))
    ratios = by_rows(YEAR, labels, _ratios(summary(persons)))
    *others, median = ratios.columns
    yield ratios._replace(columns=[*others, median._replace(gaps=[Gap(True, _IN_THE_OPEN_GROUP)])])
    yield Section(_("Población por sexo y edad"))
    yield from by_sex_and_age(labels, whole)


def population_headlines(years: Array, totals: Array) -> Iterator[Headline]:
    """`totals` by year."""
    label = _("Población {year}")
    for key, at in ("first_population", 0), ("last_population", -1):
        yield Headline(key, label.fill(year=as_typed(years[at])), totals[..., at], 0)


def total_chart(years: Array, totals: Mapping[Label, Array]) -> Chart:
    traces = [Trace(label, years, own) for label, own in totals.items()]
    return Chart(_("Población total"), YEAR, _("Personas"), traces)


def pyramids(
    years: Array, persons: Array, base: int = 0, most: int = MOST_PYRAMIDS
) -> Iterator[Chart]:
    """Of one population: the other years, or `most` of them up to the last, against the base."""
    labels, by_age = year_labels(years), persons.sum(-2)
    percent = 100 * ratio(by_age, per_row(by_age.sum(-1)))
    others = [n for n in range(len(years)) if n != base]
    for n in others[:: -max(1, -(-len(others) // most))][::-1]:
        yield Chart(
            _("Pirámide de {year} frente a la de {base}", year=labels[n], base=labels[base]),
            AGE,
            "%",
            [Trace(labels[own], AGES, percent[..., own, :], "bars") for own in (base, n)],
            layout="pyramid",
            caption=_("Ambos sexos, en porcentaje. Una base que se angosta es envejecimiento."),
        )


def area_pyramids(name: Label, years: Array, persons: Array) -> Iterator[Chart]:
    for pyramid in pyramids(years, persons):
        yield pyramid._replace(title=_("{area}. {chart}", area=name, chart=pyramid.title))
