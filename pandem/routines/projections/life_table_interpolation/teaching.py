"""The steps, charts and diagnosis of the projection of mortality."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Finding, diagnose
from pandem.forms.long import levels_of
from pandem.language import Label, _
from pandem.methods.arrays import Array, following, previous
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.projected import FEMALE, MALE
from pandem.methods.table_interpolation import IS_OPEN, WIDTHS, Interpolation
from pandem.report import Chart, Step, Steps, Term, Trace
from pandem.routines.equations import step
from pandem.routines.models.abridged_table import LIFE_EXPECTANCY, row_labels
from pandem.routines.projections.life_table_interpolation.calculation import by_period
from pandem.routines.projections.life_table_interpolation.fields import (
    INFANT_MORTALITY,
    SEXES,
    YEAR,
)
from pandem.routines.projections.populations import AGE, MEN, WOMEN, period_labels, year_labels

PERIOD = _("Período")
NEAR_THE_LIMIT = 0.9
USUAL_ROW = 9
_SOURCE = _("PRODEM, cap. IX; umbral propio")


def steps(data: Data, own: Interpolation) -> Steps:
    years, ages = year_labels(levels_of(data, YEAR)), row_labels(ABRIDGED_AGES)
    return Steps(
        [f"{y}, {age}" for y in years for age in ages], lambda: _steps(data, own), USUAL_ROW
    )


def _steps(data: Data, own: Interpolation) -> Iterator[Step]:
    for n, (sex, who) in enumerate(zip(SEXES, (MEN, WOMEN), strict=True)):
        for one in _steps_of(data, own, n):
            text = _("{who}. {text}", who=who, text=one.text)
            yield one._replace(key=one.key and f"{one.key}_{sex}", text=text)


def _steps_of(data: Data, own: Interpolation, sex: int) -> Iterator[Step]:
    (qx, ax), table = own.mortality, own.mortality.table

    def rows(by_period_sex_and_age: ArrayLike) -> Array:
        values = np.broadcast_to(by_period_sex_and_age, qx.shape)[..., sex, :]
        return values.reshape(*data.areas, -1)

    lived = np.where(
        ABRIDGED_AGES == 5, table.Lx[..., :2].sum(-1, keepdims=True), previous(table.Lx)
    )
    figures = {
        "w": (own.weight[..., None], 4),
        "q(I)": (own.initial.qx[..., None, :, :], 5),
        "q(L)": (own.limit.qx[..., None, :, :], 5),
        "a(I)": (own.initial.ax[..., None, :, :], 3),
        "a(L)": (own.limit.ax[..., None, :, :], 3),
        "q": (qx, 5),
        "a": (ax, 3),
        "n": (WIDTHS, 0),
        "l(x)": (table.lx, 5),
        "l(x+n)": (following(table.lx, 0), 5),
        "l'": (previous(table.lx), 5),
        "q'": (previous(qx), 5),
        "L": (table.Lx, 5),
        "L'": (lived, 5),
        "T(x)": (table.Tx, 4),
        "e(x)": (table.ex, 2),
        "S": (np.insert(own.survival, 0, np.nan, axis=-1), 5),
    }
    terms = {name: Term(rows(values), decimals) for name, (values, decimals) in figures.items()}
    age, is_open = rows(ABRIDGED_AGES), rows(IS_OPEN) > 0
    is_set = ~np.isnan(rows(by_period(data, INFANT_MORTALITY)[..., None])) & (age == 0)
    text = _(
        "La probabilidad de morir, entre la inicial y la límite. El peso w es el mismo en todas "
        "las edades, y se busca por tanteo hasta dar la esperanza de vida."
    )
    yield step("qx", text, "q = {q(I)} + {w} * ({q(L)} - {q(I)})", terms, ~is_set & ~is_open)
    text = _("Los años que viven en el grupo quienes mueren en él, con el mismo peso.")
    yield step(None, text, "a = {a(I)} + {w} * ({a(L)} - {a(I)})", terms)
    text = _("Los sobrevivientes: los del grupo anterior, menos los que mueren en él.")
    yield step("lx", text, "l(x) = {l'} * (1 - {q'})", terms, age > 0)
    text = _("Los años vividos en el grupo, de n años.")
    yield step("Lx", text, "L = {n} * {l(x+n)} + {a} * {l(x)} * {q}", terms, ~is_open)
    yield step("Lx", _("Los años vividos en el grupo abierto."), "L = {l(x)} * {a}", terms, is_open)
    text = _("La esperanza de vida: los años por vivir, T(x), de cada sobreviviente.")
    yield step("ex", text, "e(x) = {T(x)} / {l(x)}", terms)
    text = _("La relación de supervivencia hasta este grupo, desde los cinco años anteriores.")
    yield step(None, text, "S = ({L'} + {L}) / 5", terms, age == 1)
    yield step(None, text, "S = {L} / {L'}", terms, (age > 1) & ~is_open)
    yield step(None, text, "S = {L} / ({L'} + {L})", terms, is_open)


def charts(periods: Array, own: Interpolation) -> Iterator[Chart]:
    labels, (qx, _ax), e0 = period_labels(periods), own.mortality, own.mortality.life_expectancy
    for sex, whose in enumerate(SEXES.values()):
        tables: dict[Label, Array] = {
            _("inicial"): own.initial.qx,
            **{labels[n]: qx[..., n, :, :] for n in (0, -1)},
            _("límite"): own.limit.qx,
        }
        yield Chart(
            _("Probabilidades de morir, {whose}", whose=whose),
            AGE,
            "q(x,n)",
            [Trace(k, ABRIDGED_AGES[:-1], q[..., sex, :-1]) for k, q in tables.items()],
            log_y=True,
            caption=_("La curva límite debería quedar bajo la inicial en todas las edades."),
        )
    for title, unit, values in (
        (LIFE_EXPECTANCY, _("Años"), e0),
        (_("Mortalidad infantil"), "q(0)", qx[..., 0]),
    ):
        traces = [Trace(who, periods + 3, values[..., n]) for n, who in enumerate((MEN, WOMEN))]
        yield Chart(title, _("Año"), unit, traces)


def diagnosis(periods: Array, own: Interpolation) -> Iterator[Finding]:
    e0, labels = own.mortality.life_expectancy, period_labels(periods)
    gain = e0[..., -1, :] - e0[..., 0, :]
    message = _(
        "De {first} a {last} los hombres ganan {men:.1f} años de vida, y las mujeres, {women:.1f}.",
        first=labels[0],
        last=labels[-1],
    )
    men, women = gain[..., MALE], gain[..., FEMALE]
    yield diagnose((gain > 0).all(-1), "gains", message, _SOURCE, men=men, women=women)

    nearest = own.weight[..., -1, :].max(-1)
    message = _(
        "En {last} la tabla límite pesa hasta un {percent:.0f}%: la forma de la mortalidad por "
        "edad ya es la suya, y queda poco de la inicial.",
        last=labels[-1],
    )
    holds = nearest > NEAR_THE_LIMIT
    yield diagnose(holds, "near-the-limit", message, _SOURCE, percent=100 * nearest)

    for sex, (code, whose) in enumerate(SEXES.items()):
        improves = own.limit.life_expectancy[..., sex] > own.initial.life_expectancy[..., sex]
        rises = own.limit.qx[..., sex, :] > own.initial.qx[..., sex, :]
        message = _(
            "Grupos de {whose} en que la tabla límite tiene más mortalidad que la inicial: {n}, "
            "el primero desde los {age:g} años. En ellos sube, aunque se viva más.",
            whose=whose,
        )
        n, age = rises.sum(-1), ABRIDGED_AGES[rises.argmax(-1)]
        yield diagnose(improves & (n > 0), f"tables-cross-{code}", message, _SOURCE, n=n, age=age)

    infant = own.mortality.qx[..., 0]
    against = (np.diff(infant, axis=-2) > 0) & (np.diff(e0, axis=-2) > 0)
    message = _(
        "La mortalidad infantil sube en algún quinquenio en que se vive más. Suele pasar donde "
        "terminan las cifras dadas y sigue la interpolación: dé las que faltan."
    )
    yield diagnose(against.any((-2, -1)), "infant-mortality-rebounds", message, _SOURCE)
