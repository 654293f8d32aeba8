"""The report of Preston and Bennett's method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, refuse, warn
from pandem.language import _
from pandem.methods.preston_bennett import has_expectancy, has_survivors
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Offers,
    Results,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.asking import head_of
from pandem.routines.censuses import cohort_summary, level_table
from pandem.routines.censuses.intercensal_growth import census_offers
from pandem.routines.censuses.intercensal_life_table import teaching
from pandem.routines.censuses.intercensal_life_table.calculation import (
    AGE,
    AVERAGE_AGES,
    TABLE,
    Estimate,
)
from pandem.routines.censuses.two_populations import FIRST, INTERVAL, SECOND, model_of
from pandem.routines.models.model_choice import model_name

# With an earlier one, most of the years that the young have yet to live come from a regression.
SAFE_OPEN_AGE = 60


def report(data: Data, result: Estimate) -> Iterator[Block | Finding]:
    table, level = result.table, result.summary.level
    yield from _doubts(data, result)
    yield Heading(_("MÉTODO DE PRESTON Y BENNETT"), model_name(model_of(data)))
    yield from _estimates(data, result)
    yield Value("growth_rate_10_plus", _("Crecimiento de 10 años y más:"), table.growth_from_10)
    yield Value("open_growth", _("Acumulado en el grupo abierto:"), table.open_growth)
    yield Value(None, _("{label}:", label=_("Nivel medio")), level, 2)
    yield Headline("level", _("Nivel medio"), level, 2)
    yield Headline("e10", "e(10)", table.ex[..., 2], 2)
    yield Steps(AGE.labels(data[AGE]), lambda: teaching.steps(data, result), 4)
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result)
    yield Offers(lambda: census_offers(data))
    yield from level_table.for_others(data, level, data[INTERVAL])
    yield from level_table.listing(data, level)


def _doubts(data: Data, result: Estimate) -> Iterator[Finding]:
    summary = result.summary
    message = _(
        "Ninguna de estas edades tiene un nivel. Revise el orden de los censos y el intervalo, o "
        "elija otras, de 10 a 50. Con una mortalidad muy baja, las tablas modelo no alcanzan."
    )
    yield refuse(np.isnan(summary.level), "no-level", message, at=AVERAGE_AGES)
    message = _("Esta edad no tiene nivel y queda fuera del promedio, lo que puede sesgarlo.")
    yield warn(summary.chosen & ~summary.used, "level-left-out", message, at=TABLE)
    message = _(
        "Con un grupo abierto antes de los {age} años, el resultado depende mucho de una fórmula "
        "que supone una población estable.",
        age=SAFE_OPEN_AGE,
    )
    yield warn(data[AGE][-1] < SAFE_OPEN_AGE, "early-open-age", message)


def _estimates(data: Data, result: Estimate) -> Iterator[Results]:
    """One table in JSON, which is too wide to print as one."""
    table, ages = result.table, data[AGE]
    children, no_expectancy = [Gap(ages == 0)], Gap(~has_expectancy(ages))
    growth = [
        *(Column(None, head_of(census), data[census], 0) for census in (FIRST, SECOND)),
        Column("population", _("Población\nmedia"), table.population, 0),
        Column("growth_rate", "r(x)", table.growth_rate, 5),
        Column("cumulated_growth", "R(x)", table.cumulated_growth, 5, children),
    ]
    stationary = [
        Column("Lx", "L(x,5)", table.Lx, 0, children),
        Column("lx", "l(x)", table.lx, 0, [Gap(~has_survivors(ages))]),
        Column("Tx", "T(x)", table.Tx, 0, children),
        Column("ex", "e(x)", table.ex, 2, [no_expectancy]),
        *cohort_summary.level_columns(result.summary, no_expectancy),
    ]
    unprinted = [column._replace(shown=False) for column in stationary if column.key]
    labels = AGE.labels(ages)
    yield Results("estimates", AGE.label, labels, [ages_column(ages), *growth, *unprinted])
    yield Results(None, AGE.label, labels, stationary)
