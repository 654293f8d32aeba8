"""The charts and the diagnosis of the own-children method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, following, previous, ratio
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.lines import least_squares
from pandem.methods.own_children import block_means, born_after_50
from pandem.report import Chart, Trace
from pandem.routines.fertility.own_children.calculation import Reconstruction
from pandem.routines.fertility.own_children.fields import CHILDREN, SMOOTHING, SURVEY_DATE

OMITTED_UNDER = 3
HEAPED = (5, 10, 12)
_FEWEST_FOR_A_TREND = 4
_NOTABLE_TREND, _NOTABLE_STEP, _GRANDMOTHERS = 0.1, 0.05, 0.02
_SOURCE = _("Manual X, cap. VIII; umbral propio")


def charts(data: Data, result: Reconstruction) -> Iterator[Chart]:
    total, dated = result.fertility.total, data.has(SURVEY_DATE)
    x = (data[SURVEY_DATE] if dated else 0) - result.years_before
    ages, length = np.floor(result.years_before), min(int(data[SMOOTHING]), len(x))
    doubtful = (ages < OMITTED_UNDER) | np.isin(ages, HEAPED)
    traces = [
        Trace(_("anual"), x, total, "points", doubtful),
        Trace(_("promedios"), block_means(x, length), block_means(total, length)),
    ]
    caption = _("Los puntos huecos vienen de edades que suelen omitirse o atraer declaraciones.")
    axis = _("Año") if dated else _("Años desde el censo")
    yield Chart(_("Fecundidad total"), axis, _("Hijos por mujer"), traces, caption=caption)
    periods = block_means(np.swapaxes(result.fertility.grouped, -1, -2), length)
    traces = [
        Trace(
            _("{first} a {last} años antes", first=n * length, last=(n + 1) * length),
            FERTILE_AGES + 2.5,
            periods[..., n],
        )
        for n in sorted({0, periods.shape[-1] - 1})
    ]
    yield Chart(_("Tasas de fecundidad por edad"), _("Edad"), _("Tasa"), traces, level=0)


def diagnosis(data: Data, result: Reconstruction) -> Iterator[Finding]:
    years = len(result.years_before)
    if years >= OMITTED_UNDER + _FEWEST_FOR_A_TREND:
        yield from _trend(result)
    yield _heaping(result)
    share = born_after_50(data[CHILDREN][..., :years, :])
    message = _(
        "El {percent:.1f}% de los niños habría nacido de madres de más de 50 años, y queda fuera. "
        "Suelen ser nietos tomados por hijos, que inflan también las tasas de 40 a 49."
    )
    yield diagnose(share > _GRANDMOTHERS, "grandmothers", message, _SOURCE, percent=100 * share)


def _chance(children: Array) -> Array:
    """Two standard errors of a count, relative to it."""
    return ratio(2, np.sqrt(children))


def _trend(result: Reconstruction) -> Iterator[Finding]:
    years, total = result.years_before, result.fertility.total
    older, children = slice(OMITTED_UNDER, None), result.fertility.matched
    line = least_squares(years[older], total[..., older])
    then, now = (line.intercept + line.slope * years[row] for row in (-1, OMITTED_UNDER))
    change = ratio(now, then) - 1
    # The two ends of a fitted line differ by chance by sqrt(12) times the error of its mean.
    notable = abs(change) > np.maximum(
        _NOTABLE_TREND, 12**0.5 * _chance(children[..., older].sum(-1))
    )
    figures = {"then": then, "now": now}
    message = _(
        "Sin contar los tres últimos años, la fecundidad baja de {then:.1f} a {now:.1f} hijos por "
        "mujer. Compárela con otras fuentes: exagerar la edad de los niños simula un descenso."
    )
    yield diagnose(notable & (change < 0), "fertility-falls", message, _SOURCE, **figures)
    message = _(
        "Sin contar los tres últimos años, la fecundidad sube de {then:.1f} a {now:.1f} hijos por "
        "mujer. Faltar niños mayores, o suponer poca mortalidad en el pasado, da el mismo efecto."
    )
    yield diagnose(notable & (change > 0), "fertility-rises", message, _SOURCE, **figures)
    message = _("Sin contar los tres últimos años, la fecundidad casi no cambia.")
    yield diagnose(abs(change) <= _NOTABLE_TREND, "fertility-level", message, _SOURCE)
    expected = line.intercept + line.slope * years[:2].mean()
    short = 1 - ratio(total[..., :2].mean(-1), expected)
    message = _(
        "Los dos últimos años quedan un {percent:.0f}% bajo la tendencia. Antes de ver ahí un "
        "descenso, piense en los niños pequeños que el censo omite."
    )
    dips = short > np.maximum(_NOTABLE_STEP, 2 * _chance(children[..., :2].sum(-1)))
    yield diagnose(dips, "recent-dip", message, _SOURCE, percent=100 * short)


def _heaping(result: Reconstruction) -> Finding:
    total, ages = result.fertility.total, np.floor(result.years_before)
    excess = ratio(2 * total, previous(total) + following(total)) - 1
    least = np.maximum(_NOTABLE_STEP, 1.5**0.5 * _chance(result.fertility.matched))
    excess = np.where(np.isin(ages, HEAPED) & (excess > least), excess, 0)
    message = _(
        "Los niños de {age} años dan un {percent:.0f}% más de fecundidad que sus vecinos: esa edad "
        "atrae declaraciones. Use los promedios."
    )
    largest = excess.max(-1)
    return diagnose(
        largest > 0, "age-heaping", message, _SOURCE, age=excess.argmax(-1), percent=100 * largest
    )
