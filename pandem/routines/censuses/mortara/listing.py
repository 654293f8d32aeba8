"""The cohorts' ratios, those that are adopted, and the life table."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pandem.forms import Data, Finding
from pandem.language import _
from pandem.report import Block, Charts, Column, Gap, Results, Section, Value, ages_column
from pandem.routines.censuses import chained_table as shared
from pandem.routines.censuses.mortara import teaching
from pandem.routines.censuses.mortara.calculation import LEVEL, Workings, check_table
from pandem.routines.censuses.mortara.steps import steps
from pandem.routines.censuses.two_populations import AGE
from pandem.routines.models import abridged_table


def report(data: Data, own: Workings) -> Iterator[Block | Finding]:
    yield from check_table(data, own)
    yield shared.heading(data, _("TABLA DE DOS CENSOS POR EL MÉTODO DE MORTARA"))
    yield from shared.cohort_table(data, own.cohorts, list(_cohort_columns(own)))
    if own.ogive:
        label, reason = _("Mediana de los primeros niveles:"), _("ninguna cohorte tiene nivel.")
        yield Value("median_level", label, own.median, 2, if_missing=reason)
    yield from abridged_table.figure("level", LEVEL.label, own.level, 2)
    yield from _adopted(own)
    yield from shared.life_table(data, own.table, _("método de Mortara"))
    yield abridged_table.steps(own.table, partial(steps, data, own))
    yield Charts(partial(teaching.charts, data, own))
    yield from teaching.read(data, own)


def _cohort_columns(own: Workings) -> Iterator[Column]:
    head = _("Relación\na 5 años")
    yield Column("five_year_ratio", head, own.five_year, 5, [shared.open_row(own.cohorts)])
    if own.ogive:
        beyond = own.cohorts.ages > own.ogive.ages[-1]
        padding = np.full((*own.ogive.level.shape[:-1], beyond.sum()), np.nan)
        gaps = [
            Gap(beyond, _("la cohorte pasa de los 80 años, donde terminan las tablas modelo.")),
            Gap(~beyond, _("el nivel queda fuera de las tablas modelo, que van de 1 a 25.")),
        ]
        yield Column("level", _("Nivel"), np.concatenate([own.ogive.level, padding], -1), 2, gaps)


def _adopted(own: Workings) -> Iterator[Block]:
    names = [str(name) for name in (_("niñez"), _("a mano"), _("modelo"))]
    source = np.select([own.ages == 0, own.by_hand], names[:2], names[2])
    columns = [
        ages_column(own.ages),
        Column("survival_ratio", _("Relación\nP(x)"), own.adopted, 5),
        Column(None, _("Origen"), source),
    ]
    yield Section(_("Relaciones de supervivencia adoptadas, de 5 años"))
    yield Results("adopted", AGE.label, AGE.labels(own.ages), columns)
