"""The listing of the smoothed groups and years, and its doubts."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, warn
from pandem.language import _
from pandem.methods.arrays import Array
from pandem.methods.smoothing import FIRST_NODES, Smoothed, percent_moved
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Offers,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.offers import Population
from pandem.routines.smoothing import corrections
from pandem.routines.smoothing.age_smoothing.calculation import AGES, SEX, reported_in, single_ages
from pandem.routines.smoothing.age_smoothing.teaching import charts, diagnosis, steps

LARGEST_CHANGE = 0.25


def report(data: Data, result: Smoothed) -> Iterator[Block | Finding]:
    years = single_ages(result)
    ages = years[::5]
    reported, groups = reported_in(data, ages), AGES.labels(ages)
    yield from _doubts(result, ages, reported)

    yield Heading(_("SUAVIZAMIENTO DE LA DISTRIBUCIÓN POR EDAD"))
    over = _("MENORES DE LA EDAD INICIAL")
    series = [
        Column(
            f"under_from_{first}",
            _("SERIE {n}", n=first),
            result.by_series[..., n, ::5],
            0,
            [Gap(True)],
            over,
        )
        for n, first in enumerate(FIRST_NODES)
    ]
    under = Column("under", _("MEDIA"), result.under[..., ::5], 0, over=over)
    persons = corrections.person_columns(reported, result.groups)
    columns = [ages_column(ages), *series, under, *persons]
    yield Results("estimates", _("EDAD"), groups, columns, below=[corrections.totals(persons)])
    yield Value("total", _("Población total"), result.total, 0, shown=False)
    yield Headline("total", _("Población total"), result.total, 0)
    yield from corrections.moved_blocks(
        "moved", corrections.MOVED, percent_moved(reported, result.groups)
    )
    yield corrections.TOTAL_KEPT
    yield Section(_("Edades simples"))
    columns = [
        ages_column(years),
        *corrections.person_columns(reported_in(data, years), result.single_years),
    ]
    yield Results("single_years", _("EDAD"), AGES.labels(years), columns)
    yield Offers(lambda: _offers(data, result))
    yield Steps(groups, lambda: steps(data, result), 4)
    yield Charts(lambda: charts(data, result))
    yield from diagnosis(data)


def _doubts(result: Smoothed, ages: Array, reported: Array) -> Iterator[Finding]:
    negative = result.groups < 0
    message = _(
        "El grupo que empieza a los {age:.0f} años sale negativo: los datos son demasiado "
        "irregulares para este método. No use el resultado."
    )
    yield warn(negative.any(-1), "negative-group", message, age=ages[negative.argmax(-1)])
    negative = result.single_years < 0
    message = _(
        "Hay edades simples que salen negativas, la primera a los {age:.0f} años. No las use."
    )
    yield warn(negative.any(-1), "negative-year", message, age=negative.argmax(-1))
    change = abs(result.groups - reported) - LARGEST_CHANGE * reported
    large = (change > 3 * np.sqrt(reported)) & (ages < 60)
    message = _(
        "El grupo que empieza a los {age:.0f} años cambia más de un {percent:.0f}%. El redondeo "
        "de edades rara vez llega a tanto: revise las cifras, o si la irregularidad es real.",
        percent=100 * LARGEST_CHANGE,
    )
    yield warn(large.any(-1), "large-change", message, age=ages[large.argmax(-1)])


def _offers(data: Data, result: Smoothed) -> Iterator[Population]:
    years, sex = single_ages(result), None if data[SEX] == "unknown" else data[SEX]
    yield from corrections.offered(_("Suavizada, por grupos"), years[::5], result.groups, sex)
    yield from corrections.offered(_("Suavizada, edades simples"), years, result.single_years, sex)
