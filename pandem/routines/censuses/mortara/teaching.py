"""The observed ratios beside the adopted ones, and how a teacher reads the difference."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import ratio
from pandem.methods.averages import known_median
from pandem.methods.intercensal import model_survival
from pandem.methods.ogive import Ogive
from pandem.report import Chart, Trace
from pandem.routines.censuses.chained_table import CHILD_LEVEL
from pandem.routines.censuses.mortara.calculation import MEDIAN_COHORTS, Workings
from pandem.routines.censuses.two_populations import whole_years
from pandem.routines.models.abridged_table import survivors_chart

SOURCE = _("Barroso, 1973, caps. II y III; umbral propio")
ADULT_COHORTS = (5, 50)
DEATHS_DIFFERENCE = 0.25
ZIGZAG = 0.05
LEVELS_APART = 3


def charts(data: Data, own: Workings) -> Iterator[Chart]:
    central = own.cohorts.ages[:-1] + 2.5 + whole_years(data) / 2
    observed = own.five_year[..., :-1]
    traces = [
        Trace(_("observadas"), central, observed, "points", observed > 1),
        Trace(_("adoptadas"), own.ages[:-1] + 5, own.adopted[..., :-1], "line"),
    ]
    caption = _(
        "Las adoptadas deben pasar por en medio de las observadas. Los puntos huecos, mayores "
        "que 1, son imposibles sin errores o migración."
    )
    title = _("Relaciones de supervivencia de 5 años")
    yield Chart(title, _("Edad central"), _("Relación"), traces, caption=caption)
    yield survivors_chart(own.table)


def read(data: Data, own: Workings) -> Iterator[Finding]:
    ages, (first, last) = own.cohorts.ages, ADULT_COHORTS
    adults = (ages >= first) & (ages <= last) & (ages < ages[-1])
    if adults.any():
        expected = model_survival(own.model.lx, own.model.Lx, ages, whole_years(data))
        observed, model = (
            np.log(ratios[..., adults]).mean(-1) for ratios in (own.cohorts.survival, expected)
        )
        sentence = _(
            "Las cohortes de {first:g} a {last:g} años tienen una relación media de "
            "{observed:.3f}, y el nivel {level:.2f} les da {model:.3f}: la tabla se aparta de los "
            "censos. Mire el gráfico, y pruebe otro nivel.",
            first=first,
            last=ages[adults][-1] + 4,
        )
        apart = np.abs(ratio(-observed, -model) - 1) > DEATHS_DIFFERENCE
        figures = {"observed": np.exp(observed), "model": np.exp(model), "level": own.level}
        yield diagnose(apart, "level-far-from-cohorts", sentence, SOURCE, **figures)
    if adults.sum() >= 3:
        zigzag = np.abs(np.diff(own.five_year[..., adults], 2)).mean(-1) / 2
        sentence = _(
            "Las relaciones observadas suben y bajan: cada una dista en promedio {zigzag:.3f} de "
            "la media de sus vecinas. Es señal de edades mal declaradas, y con ellas el resultado "
            "depende mucho del ajuste que se elija."
        )
        yield diagnose(zigzag > ZIGZAG, "ratios-zigzag", sentence, SOURCE, zigzag=zigzag)
    if own.ogive:
        yield _older_levels(own.ogive, own)
    sentence = _(
        "El nivel de los adultos, {level:.2f}, queda lejos del de la niñez, {child:.2f}. Puede "
        "que el modelo no sea el adecuado, o que un censo sea más completo que el otro.",
        child=data[CHILD_LEVEL],
    )
    apart = np.abs(own.level - data[CHILD_LEVEL]) > LEVELS_APART
    yield diagnose(apart, "adults-far-from-children", sentence, SOURCE, level=own.level)


def _older_levels(ogive: Ogive, own: Workings) -> Finding:
    older = known_median(np.where(np.arange(len(ogive.ages)) < MEDIAN_COHORTS, np.nan, ogive.level))
    sentence = _(
        "Desde los 45 años, las cohortes dan un nivel mediano de {older:.1f}, frente a "
        "{younger:.1f} antes. Suele deberse a que los mayores se aumentan la edad: si ajusta a "
        "mano las últimas relaciones, no siga de cerca las observadas."
    )
    rises = older - own.median > LEVELS_APART
    source = _("Manual X, cap. IX.B; umbral propio")
    return diagnose(
        rises, "levels-rise-with-age", sentence, source, older=older, younger=own.median
    )
