"""The steps, charts and diagnosis of the two-way table. The steps are those of the first area."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Finding, diagnose
from pandem.language import _, plain
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.projected import AGES, FEMALE, MALE, total
from pandem.report import Chart, Step, Steps, Term
from pandem.routines.equations import step
from pandem.routines.projections import populations
from pandem.routines.projections.area_censuses import name_at
from pandem.routines.projections.many_areas import MOST_TRACES, telling_traces
from pandem.routines.projections.populations import MEN, WOMEN, year_labels
from pandem.routines.projections.two_way_table.calculation import Fitted
from pandem.routines.projections.two_way_table.fields import AGE, goes_by_age, goes_by_sex

NOTABLE_SHIFT = 0.05
USUAL_SEX_RATIO = (85, 115)
_SOURCE = _("PRODEM, cap. IX; umbral propio")


def steps(data: Data, fitted: Fitted) -> Steps:
    rows = year_labels(fitted.given.years)
    if goes_by_age(data):
        rows = [f"{year}, {age}" for year in rows for age in AGE.labels(fitted.given.ages)]
    return Steps(rows, lambda: _steps(data, fitted), 0)


def _steps(data: Data, fitted: Fitted) -> Iterator[Step]:
    given, table = fitted
    shape = table.group_factor[..., 0, :].shape

    def term(by_year_and_age: ArrayLike, decimals: int) -> Term:
        return Term(np.broadcast_to(by_year_and_age, shape).reshape(*shape[:-2], -1), decimals)

    whose = {"male": MEN, "female": WOMEN} if goes_by_sex(data) else {"both": populations.BOTH}
    by_sex = term(given.by_sex[..., None], 0).values
    for sex, (key, who) in enumerate(whose.items()):
        base, scale = given.base[..., None, :, sex, :], table.scale[..., sex, None]
        of_area = table.area_factor[..., sex, :]
        weighted = given.base[..., None, 0, :, :] * table.group_factor
        own = np.where(given.by_sex, weighted[..., sex, :].sum(-1), total(weighted))
        terms = {
            "T": term(table.totals[..., sex, :1] / scale, 1),
            "f": term(scale, 6),
            "T'": term(table.totals[..., sex, :1], 1),
            "F": term(per_row(own), 1),
            "a": term(of_area[..., :1], 6),
            "M": term(given.parent[..., sex, :], 0),
            "C": term((base * of_area[..., None]).sum(-2), 1),
            "b": term(table.group_factor[..., sex, :], 6),
            "B": term(base[..., 0, :], 0),
            "P": term(table.persons[..., 0, sex, :], 1),
        }
        is_own = np.logical_or(by_sex, sex == 0)
        text = _(
            "Se sigue a la primera área, {name}. Su total T, de ambos sexos o de cada uno según "
            "se dio, por el factor con que las áreas suman el área mayor.",
            name=plain(given.names[0]),
        )
        yield step(None, text, "T' = {T} * {f}", terms, is_own)
        text = _(
            "El factor del área: ese total entre F, su población de partida con cada grupo "
            "multiplicado por su b. Se empieza con b = 1 y se alternan este paso y el siguiente "
            "hasta que nada cambia; estas son las cifras finales."
        )
        yield step(None, text, "a = {T'} / {F}", terms, is_own & np.not_equal(terms["F"].values, 0))
        text = _(
            "{who}. El factor del grupo: el área mayor M entre C, la suma de las poblaciones de "
            "partida del grupo, cada una por el factor de su área.",
            who=who,
        )
        yield step(None, text, "b = {M} / {C}", terms, np.not_equal(terms["C"].values, 0))
        text = _("{who}. La población de partida B, por los dos factores.", who=who)
        yield step(f"population.{key}", text, "P = {B} * {a} * {b}", terms)


def _sex_ratio(persons: Array) -> Array:
    return 100 * ratio(persons[..., MALE, :].sum(-1), persons[..., FEMALE, :].sum(-1))


def _structure(persons: Array) -> Array:
    by_age = persons.sum(-2)
    return ratio(by_age, per_row(by_age.sum(-1)))


def charts(data: Data, fitted: Fitted) -> Iterator[Chart]:
    given, persons = fitted.given, fitted.persons
    names, years, last = given.names.tolist(), given.years, persons[..., -1, :, :]
    if goes_by_age(data):
        percent = 100 * _structure(last)
        yield Chart(
            _("Distribución por edad de las áreas en {year:g}", year=years[-1]),
            populations.AGE,
            "%",
            telling_traces(names, given.ages, percent, np.nan_to_num(percent[..., 0])),
            caption=_("Cada área conserva los salientes que tenía, y en las mismas edades."),
        )
    if goes_by_sex(data):
        by_year = _sex_ratio(persons)
        traces = telling_traces(names, years, by_year, np.nan_to_num(by_year[..., -1], nan=100))
        yield Chart(_("Hombres por 100 mujeres"), populations.YEAR, _("Índice"), traces, level=100)
    totals = total(persons)
    traces = telling_traces(names, years, totals, totals[..., -1])
    yield Chart(_("Población total"), populations.YEAR, _("Personas"), traces)
    if np.array_equal(given.ages, AGES):
        for n, name in enumerate(populations.area_labels(names[:MOST_TRACES])):
            yield from populations.area_pyramids(name, years, persons[..., n, :, :, :])


def diagnosis(data: Data, fitted: Fitted) -> Iterator[Finding]:
    given, table = fitted
    names, year, last = given.names.tolist(), given.years[-1], table.persons[..., -1, :, :, :]
    if goes_by_age(data):
        before, after = _structure(given.base.sum(-3)), _structure(given.parent[..., -1, :, :])
        shift = np.abs(after - before).sum(-1) / 2
        message = _(
            "Entre la población de partida y {year:g}, el {percent:.0f}% de la población cambia "
            "de lugar en la distribución por edad. El método impone ese cambio a todas las áreas "
            "por igual: no sigue a sus cohortes.",
            year=year,
        )
        yield diagnose(
            shift > NOTABLE_SHIFT, "structure-imposed", message, _SOURCE, percent=100 * shift
        )
    if goes_by_sex(data):
        (least, most), by_area = USUAL_SEX_RATIO, _sex_ratio(last)
        odd = (by_area < least) | (by_area > most)
        message = _(
            "Áreas con menos de 85 o más de 115 hombres por 100 mujeres en {year:g}: {n}, como "
            "{name}. Si venía de algo pasajero, como una obra o un cuartel, aquí se perpetúa.",
            year=year,
        )
        name = name_at(names, odd.argmax(-1))
        yield diagnose(odd.any(-1), "uneven-sexes", message, _SOURCE, n=odd.sum(-1), name=name)
    zeros = ((given.base == 0) & (given.parent[..., -1:, :, :] > 0)).sum((-3, -2, -1))
    message = _(
        "Celdas sin nadie en la población de partida: {n}. Siguen en cero todos los años, aunque "
        "su grupo crezca."
    )
    yield diagnose(zeros > 0, "zeros-stay", message, _SOURCE, n=zeros)
