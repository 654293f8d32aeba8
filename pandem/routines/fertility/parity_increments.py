"""Fertility by age between two censuses, from children ever born alone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Ask, Choice, Data, Finding, FixedAges, Table, diagnose, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array, following, per_row, previous, ratio
from pandem.methods.cohorts import Chain
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.parity_increments import AT_40_44, AT_45_49, UP_TO_39, Schedule, schedule_of
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Heading,
    Headline,
    Line,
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
from pandem.routines.fertility import teaching, two_censuses
from pandem.routines.fertility.current_fertility import (
    GROUPS,
    LOWEST_TOTAL_FERTILITY,
    implausible_birth_rate,
    implausible_total,
)
from pandem.routines.fertility.feeds import total_population_feed
from pandem.routines.fertility.offers import rate_offers
from pandem.routines.fertility.two_censuses import (
    CHILDREN,
    COLUMNS,
    INTERVAL,
    POPULATIONS,
    SECOND_DATE,
    WOMEN,
    has_populations,
)
from pandem.routines.population_feeds import population_feeds

BIRTH_RATE_FROM = Choice(
    "birth_rate_from",
    _("Cálculo de la natalidad"),
    {
        "mid-period": _("con la población media (dos censos)"),
        "mean-of-ends": _("promedio de las dos tasas (hay una muestra)"),
    },
    applies=has_populations,
)
AGE = FixedAges(FERTILE_AGES)
FERTILITY = Table("fertility", [AGE], COLUMNS)

# Natural fertility, which ends later than any other, has about 1% of its total at 45-49.
_LATE_SHARE = 0.03
# The interpolation alone can misplace this share of total fertility among the oldest groups.
_NEGLIGIBLE_SHARE = 0.015
_SAMPLE_BELOW = 0.5


class Increments(NamedTuple):
    """`births` and `birth_rates` are those that the rates give with each census's women."""

    chain: Chain
    schedule: Schedule
    births: list[Array]
    birth_rates: list[Array]
    mean_births: Array
    birth_rate: Array


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL)
    await ask_table(ask, FERTILITY, COLUMNS)
    await ask_options(ask, *POPULATIONS, BIRTH_RATE_FROM)


def check(data: Data) -> Iterator[Finding]:
    yield from two_censuses.check_parities(data)
    for children in CHILDREN:
        message = _("No hay ningún hijo tenido.")
        yield refuse(data[children].sum(-1) == 0, "no-children", message, at=children)
    yield from two_censuses.check_populations(data)
    yield two_censuses.few_women(data)
    if has_populations(data) and data[BIRTH_RATE_FROM] == "mid-period":
        smaller, larger = sorted(data[population] for population in POPULATIONS)
        message = _(
            "Una población es menos de la mitad de la otra. Si es una muestra, casi no pesa en "
            "la natalidad: elija el promedio de las dos tasas."
        )
        yield warn(smaller < _SAMPLE_BELOW * larger, "one-is-a-sample", message, at=BIRTH_RATE_FROM)


def compute(data: Data) -> Increments:
    chain = two_censuses.cohort_parities(data)
    schedule = schedule_of(chain.cohort)
    births = [(schedule.rate * data[women]).sum(-1) for women in WOMEN]
    rates = [ratio(own, data[people]) for own, people in zip(births, POPULATIONS, strict=True)]
    mean_births, birth_rate = (births[0] + births[1]) / 2, (rates[0] + rates[1]) / 2
    if data[BIRTH_RATE_FROM] == "mid-period":
        birth_rate = ratio(mean_births, two_censuses.mid_period(data)[1])
    return Increments(chain, schedule, births, rates, mean_births, birth_rate)


def report(data: Data, result: Increments) -> Iterator[Block | Finding]:
    chain, schedule = result.chain, result.schedule
    yield two_censuses.falling_cohort(chain.change)
    message = _(
        "La tasa sale negativa, lo que es imposible: suele haber hijos omitidos, y entonces la "
        "fecundidad total queda baja."
    )
    yield warn(schedule.rate < 0, "negative-rate", message, at=FERTILITY)
    yield implausible_total(schedule.total, LOWEST_TOTAL_FERTILITY)
    yield from map(implausible_birth_rate, result.birth_rates, POPULATIONS)

    yield Heading(_("FECUNDIDAD POR LOS INCREMENTOS DE LA PARIDEZ"))
    yield two_censuses.basic_data(data)
    yield from _estimates(data, result)
    yield Steps(GROUPS, lambda: _steps(data, result), 2)
    yield Charts(lambda: [_rates_chart(schedule), two_censuses.parity_chart(data, chain)])
    yield from two_censuses.cohort_diagnosis(data, chain)
    yield from _diagnosis(schedule)
    yield rate_offers(schedule.rate, two_censuses.mid_period(data)[0])
    biased = [
        ((chain.change < 0).any(-1), two_censuses.FALLS),
        ((schedule.rate < -_negligible_rate(schedule)).any(-1), _("hay tasas negativas")),
    ]
    yield two_censuses.period_total(data, schedule.total, biased)


def _estimates(data: Data, result: Increments) -> Iterator[Block]:
    schedule = result.schedule
    columns = [
        ages_column(FERTILE_AGES),
        *two_censuses.increment_columns(data, result.chain),
        two_censuses.cohort_column(result.chain),
        Column("cumulated_fertility", _("FEC.ACUM.\nFA(i)"), schedule.cumulated),
        Column("fertility_rate", _("TASA FEC.\nf(i)"), schedule.rate),
    ]
    total = Value("total_fertility", _("FEC. TOTAL"), schedule.total)
    below = [Line(total.label, {"fertility_rate": total})]
    yield Results("estimates", _("EDAD"), GROUPS, columns, below=below)
    for n, births in enumerate(result.births, 1):
        label = _("Nacimientos anuales con las mujeres del censo {n}", n=n)
        yield Value(f"births_{n}", label, births, 0, "edge")
    label, two_counts = _("Nacimientos anuales, promedio"), data[BIRTH_RATE_FROM] == "mid-period"
    yield Value("births", label, result.mean_births, 0, "edge", shown=two_counts)
    for n, (rate, population) in enumerate(zip(result.birth_rates, POPULATIONS, strict=True), 1):
        label = _("Natalidad con la población del censo {n}", n=n)
        yield Value(f"birth_rate_{n}", label, rate, place="edge", shown=data.has(population))
    label = _("Tasa bruta de natalidad del período")
    yield Value("birth_rate", label, result.birth_rate, place="edge", shown=has_populations(data))
    yield Headline("total_fertility", _("Fecundidad total"), schedule.total)
    completed = two_censuses.parities(data)[1][..., -1]
    yield Headline("completed_parity", _("Paridez de 45-49 en el censo 2"), completed)
    if has_populations(data):
        yield Headline("birth_rate", label, result.birth_rate)


def _steps(data: Data, result: Increments) -> Iterator[Step]:
    yield from two_censuses.increment_steps(data, result.chain)
    yield two_censuses.cohort_step(data, result.chain)
    cumulated, rate = result.schedule.cumulated, result.schedule.rate
    yield from _cumulated_steps(result.chain.cohort, cumulated)
    terms = {"FA(i)": Term(cumulated), "FA(i-1)": Term(previous(cumulated, 0))}
    text = _("Tasa de fecundidad: lo acumulado dentro del grupo, repartido en sus cinco años.")
    yield Step("fertility_rate", text, "f(i)", "({FA(i)} - {FA(i-1)}) / 5", terms, Term(rate))
    text = _("Fecundidad total: los hijos que tendría una mujer con estas tasas.")
    yield teaching.total_step("total_fertility", text, "FT", rate)
    if not has_populations(data):
        return
    terms = {f"B{n}": Term(births, 0) for n, births in enumerate(result.births, 1)}
    terms |= {f"N{n}": Term(data[people], 0) for n, people in enumerate(POPULATIONS, 1)}
    formula = "({B1} + {B2}) / ({N1} + {N2})"
    if data[BIRTH_RATE_FROM] == "mean-of-ends":
        formula = "({B1} / {N1} + {B2} / {N2}) / 2"
    text = _(
        "Natalidad: B son los nacimientos que dan las tasas con las mujeres de cada censo, y N "
        "su población."
    )
    yield Step("birth_rate", text, "b", formula, terms, Term(result.birth_rate), once=True)


def _cumulated_steps(parity: Array, cumulated: Array) -> Iterator[Step]:
    next_one = following(parity)
    young = {"P(i)": parity, "P(i+1)": next_one, "P(i+2)": following(next_one)}
    old = {f"P({n})": parity[..., [n - 1]] for n in range(4, 8)}
    equations = [
        (FERTILE_AGES < 40, UP_TO_39, young | {"FA(i-1)": previous(cumulated, 0)}),
        (FERTILE_AGES == 40, AT_40_44, old | {"FA(4)": cumulated[..., [3]]}),
        (FERTILE_AGES == 45, (AT_45_49,), {"P(i)": parity}),
    ]
    text = _("Fecundidad acumulada hasta el final del grupo, interpolada entre las parideces.")
    for rows, weights, figures in equations:
        products = (f"{w} * {{{name}}}" for w, name in zip(weights, figures, strict=True))
        formula = " + ".join(products).replace("+ -", "- ")
        terms = {name: Term(values) for name, values in figures.items()}
        yield Step("cumulated_fertility", text, "FA(i)", formula, terms, Term(cumulated), rows)


def _rates_chart(schedule: Schedule) -> Chart:
    rates = Trace(_("Tasa"), FERTILE_AGES + 2.5, schedule.rate, doubtful=schedule.rate < 0)
    caption = _("La curva debe subir hasta una sola cima, y bajar casi a cero a los 45-49 años.")
    title = _("Tasas de fecundidad por edad")
    return Chart(title, _("Edad"), _("Tasa"), [rates], level=0, caption=caption)


def _negligible_rate(schedule: Schedule) -> Array:
    return per_row(_NEGLIGIBLE_SHARE * abs(schedule.total) / 5)


def _diagnosis(schedule: Schedule) -> Iterator[Finding]:
    change = np.diff(schedule.rate)
    has_fallen = np.logical_or.accumulate(change < 0, axis=-1)
    rebounds = (has_fallen & (change > _negligible_rate(schedule))).any(-1)
    message = _(
        "Las tasas vuelven a subir después de bajar: los dos censos no parecen declarar los hijos "
        "o las edades con la misma calidad."
    )
    yield diagnose(rebounds, "rates-irregular", message, teaching.MANUAL_X)
    share = ratio(5 * schedule.rate[..., -1], schedule.total)
    message = _(
        "El grupo 45-49 aporta el {percent:.0f}% de la fecundidad total, y suele aportar mucho "
        "menos: a esa edad, el incremento puede reflejar más los errores que los nacimientos."
    )
    yield diagnose(
        share > _LATE_SHARE, "late-rate-high", message, teaching.MANUAL_X, percent=100 * share
    )


ROUTINE = Routine(
    [INTERVAL, *POPULATIONS, BIRTH_RATE_FROM, SECOND_DATE],
    [FERTILITY],
    converse,
    check,
    compute,
    report,
    feeds=[*population_feeds(AGE, *WOMEN, sex="female"), *map(total_population_feed, POPULATIONS)],
)
