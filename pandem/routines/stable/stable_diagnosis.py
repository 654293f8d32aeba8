"""How far an age distribution is from a stable one, by the birth rate that each age implies."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import Ask, Count, Data, Feed, Finding, Number, Table, diagnose, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array, per_row, previous, ratio
from pandem.methods.averages import known_median
from pandem.methods.stable import StablePopulation
from pandem.methods.stable_fitting import (
    SEARCHED_LEVELS,
    SEARCHED_RATES,
    bounds,
    by_level,
    proportions_under,
)
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Gap,
    Heading,
    Headline,
    Results,
    Step,
    Steps,
    Term,
    Trace,
    Value,
    ages_column,
)
from pandem.routines import Routine
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.equations import step
from pandem.routines.models.model_choice import extended_level, model_name
from pandem.routines.offers import ModelLevel
from pandem.routines.options import FAMILY
from pandem.routines.population_feeds import population_feeds
from pandem.routines.stable.age_distribution import AGE, SEX, SOURCE, check_persons, model_of

LEVEL = Number(
    "level", _("Nivel de mortalidad"), default=13, least=SEARCHED_LEVELS[0], most=SEARCHED_LEVELS[1]
)
POPULATION = Count("population", _("Población"))
TABLE = Table("population", [AGE], [POPULATION])

FEWEST_GROUPS = 4
# Past it, b(x) rests on few persons, and on the model's mortality more than on the data.
OLDEST_JUDGED = 50
LEVEL_WITHIN, UNEVEN_BEYOND, NOTABLE_STEP = 0.05, 0.1, 0.04


class Series(NamedTuple):
    """At each of `ages`, the stable population with the reported proportion under it."""

    ages: Array
    proportion: Array
    stable: StablePopulation
    median: Array

    @property
    def departure(self) -> Array:
        return ratio(self.stable.birth_rate, per_row(self.median)) - 1

    @property
    def largest_departure(self) -> Array:
        return np.asarray(np.fmax.reduce(abs(self.departure[..., self.ages <= OLDEST_JUDGED]), -1))

    def change(self, start: float, end: float) -> Array:
        """Of b(x), relative; NaN if the series does not reach those ages."""
        if end not in self.ages:
            return self.median * np.nan
        first, last = (self.stable.birth_rate[..., int(age / 5) - 1] for age in (start, end))
        return ratio(last, first) - 1


async def converse(ask: Ask) -> None:
    await ask_options(ask, SEX)
    await ask_table(ask, TABLE, [POPULATION])
    await ask_options(ask, FAMILY, LEVEL)


def check(data: Data) -> Iterator[Finding]:
    message = _("Hacen falta al menos {n} grupos de edad.", n=FEWEST_GROUPS)
    yield refuse(data.length(TABLE) < FEWEST_GROUPS, "too-few-groups", message, at=TABLE)
    yield from check_persons(data[POPULATION], POPULATION)
    yield extended_level(data[LEVEL], LEVEL)


def compute(data: Data) -> Series:
    ages, proportion = bounds(data[AGE]), proportions_under(data[POPULATION], data[AGE])
    stable = by_level(model_of(data), data[LEVEL], ages, proportion).population
    return Series(ages, proportion, stable, known_median(stable.birth_rate))


def report(data: Data, series: Series) -> Iterator[Block | Finding]:
    ages, stable, unsolved = series.ages, series.stable, np.isnan(series.stable.birth_rate)
    limits = {"least": SEARCHED_RATES[0], "most": SEARCHED_RATES[1]}
    message = _("Ningún crecimiento de {least} a {most} da esta distribución, a ninguna edad.")
    yield refuse(unsolved.all(-1), "no-stable-population", message.fill(**limits), at=POPULATION)
    message = _("Ningún crecimiento de {least} a {most} da la proporción menor que esta edad.")
    yield warn(unsolved, "no-solution", message.fill(**limits), at=POPULATION, ages=ages)

    yield Heading(_("DIAGNÓSTICO CON UNA POBLACIÓN ESTABLE"), model_name(model_of(data)))
    rows, gaps = [f"{age:g}" for age in ages], [Gap(True, _("no hay tal población estable."))]
    columns = [
        ages_column(ages),
        Column("proportion_under", _("MENORES\nC(x)"), series.proportion),
        Column("growth_rate", _("CRECIMIENTO\nr(x)"), stable.growth_rate, 5, gaps),
        Column("birth_rate", _("NATALIDAD\nb(x)"), stable.birth_rate, 5, gaps),
        Column(None, _("% SOBRE LA\nMEDIANA"), 100 * series.departure, 1, gaps),
    ]
    yield Results("estimates", _("EDAD x"), rows, columns)
    label = _("Mediana de b(x)")
    yield Value("median_birth_rate", label, series.median, 5, "edge")
    yield Headline("median_birth_rate", label, series.median, 5)
    label = _("Mayor desvío hasta los 50 años, %")
    yield Headline("largest_departure", label, 100 * series.largest_departure, 1)
    yield Steps(rows, lambda: _steps(series), min(4, len(rows) - 1))
    yield Charts(lambda: [_chart(series)])
    yield from _diagnosis(series)


def _steps(series: Series) -> Iterator[Step]:
    stable, before = series.stable, previous(series.proportion, 0)
    terms = {
        "C(x-5)": Term(before),
        "c": Term(series.proportion - before),
        "C(x)": Term(series.proportion),
        "r(x)": Term(stable.growth_rate, 5),
        "W": Term(stable.weights.sum(-1)),
        "b(x)": Term(stable.birth_rate, 5),
    }
    text = _("Proporción de menores de x años; c es la del grupo que termina en x.")
    yield step("proportion_under", text, "C(x) = {C(x-5)} + {c}", terms)
    text = _("Crecimiento: se prueban tasas hasta que la población estable tiene esa C.")
    yield step("growth_rate", text, "r(x) = {r(x)}", terms)
    text = _(
        "Natalidad de esa población. W suma, en todos los grupos, L exp(-r a): las personas de "
        "edad media a que hay por cada nacimiento de hoy."
    )
    yield step("birth_rate", text, "b(x) = 1 / {W}", terms)


def _chart(series: Series) -> Chart:
    ages = series.ages
    traces = [
        Trace("b(x)", ages, 1000 * series.stable.birth_rate, doubtful=ages > OLDEST_JUDGED),
        Trace(_("mediana"), ages, 1000 * per_row(series.median) + 0 * ages, "line"),
    ]
    caption = _("Un punto alto indica demasiadas personas declaradas bajo esa edad.")
    return Chart(
        _("Natalidad estable según cada edad"), _("Edad"), _("Por mil"), traces, caption=caption
    )


def _diagnosis(series: Series) -> Iterator[Finding]:
    largest = series.largest_departure
    solved = ~np.isnan(series.departure[..., series.ages <= OLDEST_JUDGED]).any(-1)
    message = _(
        "Hasta los 50 años, b(x) se aparta de su mediana un {percent:.1f}% como mucho: la "
        "distribución es casi estable, y se le puede ajustar una población estable."
    )
    level = solved & (largest <= LEVEL_WITHIN) & (series.ages[-1] >= OLDEST_JUDGED)
    yield diagnose(level, "nearly-stable", message, SOURCE, percent=100 * largest)
    message = _(
        "b(x) se aparta de su mediana hasta un {percent:.0f}%: las edades están mal declaradas, o "
        "la población no es estable. Desconfíe de un ajuste estable."
    )
    yield diagnose(
        largest > UNEVEN_BEYOND, "far-from-stable", message, SOURCE, percent=100 * largest
    )
    message = _(
        "b(x) sube de los 5 a los 10 años: faltan niños de 0-4, o se los declaró mayores, o la "
        "fecundidad acaba de bajar."
    )
    yield diagnose(series.change(5, 10) > NOTABLE_STEP, "few-young-children", message, SOURCE)
    message = _(
        "b(x) cae de los 10 a los 20 años: hay pocos adolescentes, como cuando el entrevistador "
        "estima la edad y la exagera."
    )
    yield diagnose(series.change(10, 20) < -NOTABLE_STEP, "few-adolescents", message, SOURCE)
    trend = series.change(15, OLDEST_JUDGED)
    message = _(
        "b(x) baja de los 15 a los 50 años: los adultos exageran su edad, o el modelo de "
        "mortalidad no es el de esta población."
    )
    yield diagnose(trend < -LEVEL_WITHIN, "series-falls", message, SOURCE)
    message = _(
        "b(x) sube de los 15 a los 50 años: los adultos rebajan su edad, o faltan personas "
        "mayores, o la fecundidad ha bajado."
    )
    yield diagnose(trend > LEVEL_WITHIN, "series-rises", message, SOURCE)


FEEDS: list[Feed[Any]] = [
    *population_feeds(AGE, POPULATION, sex=SEX),
    Feed(ModelLevel, [LEVEL], lambda data, offer: {LEVEL: offer.level, FAMILY: offer.family}),
]
ROUTINE = Routine([SEX, FAMILY, LEVEL], [TABLE], converse, check, compute, report, feeds=FEEDS)
