"""The births registered between two censuses, against the parity that each cohort gained."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Ask, Data, Finding, FixedAges, Number, Numbers, Origin, Table, few_cases
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.registered_births import completeness, total_fertility, window
from pandem.report import (
    Block,
    Charts,
    Column,
    Heading,
    Results,
    Section,
    Step,
    Steps,
    Term,
    ages_column,
)
from pandem.routines import Routine
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility import two_censuses
from pandem.routines.fertility.current_fertility import GROUPS
from pandem.routines.fertility.offers import dated_total
from pandem.routines.fertility.registers import calculation, fields, listing, teaching
from pandem.routines.fertility.registers.listing import Adjusted
from pandem.routines.fertility.two_censuses import CHILDREN, COLUMNS, INTERVAL, WOMEN

PARITIES = Table("parities", [FixedAges(FERTILE_AGES)], COLUMNS)
SURVEY_DATE = fields.date_option(_("Fecha del segundo censo, con decimales"))
AVERAGE_AGES = Numbers(
    "average_ages",
    _("Cohortes que se promedian, por su edad inicial"),
    default=(25.0, 30.0, 35.0, 40.0),
    extra=True,
)
POPULATION = Number(
    "population",
    _("Población total media del período"),
    above=0,
    is_count=True,
    optional=True,
    extra=True,
)

IF_RISING = _(
    "La cobertura sube con la edad: lo más probable es que las mujeres mayores omitan hijos en el "
    "segundo censo. Confíe más en las cohortes jóvenes."
)
IF_FALLING = _(
    "La cobertura baja con la edad, como cuando los hijos se declaran mejor en el segundo censo "
    "que en el primero: los incrementos de las mayores salen inflados."
)


def _years(data: Data) -> Array:
    return window(data[SURVEY_DATE], data[INTERVAL])


async def converse(ask: Ask) -> None:
    await ask_options(ask, SURVEY_DATE, INTERVAL)
    await ask_table(ask, PARITIES, COLUMNS)
    await fields.ask_register(ask, _years(ask.data), len(GROUPS))


def check(data: Data) -> Iterator[Finding]:
    yield from two_censuses.check_parities(data)
    yield from calculation.check_averaged(data, AVERAGE_AGES, FERTILE_AGES)
    yield from calculation.check_register(data, _years(data), len(GROUPS))


def compute(data: Data) -> Adjusted:
    register = calculation.read_register(data, _years(data), len(GROUPS))
    averaged = fields.averaged(data, AVERAGE_AGES, FERTILE_AGES)
    gained = two_censuses.cohort_parities(data).change
    found = completeness(register.split.cumulated, gained, averaged)
    if register.mid_year:
        yearly = register.mid_year.women
        rate, women = ratio((register.rates * yearly).sum(-2), yearly.sum(-2)), yearly.mean(-2)
    else:
        rate, women = register.rates.mean(-2), (data[WOMEN[0]] + data[WOMEN[1]]) / 2
    return Adjusted(register, averaged, found, rate, women)


def report(data: Data, result: Adjusted) -> Iterator[Block | Finding]:
    chain, years = two_censuses.cohort_parities(data), result.register.years
    yield two_censuses.falling_cohort(chain.change)
    yield from listing.doubts(data, result, AVERAGE_AGES, POPULATION)
    gained = np.maximum(chain.change * data[WOMEN[1]], 0)[..., result.averaged].sum(-1)
    yield few_cases(gained, _("hijos en las cohortes promediadas"))

    period = listing.span_label(years)
    subtitle = _("(nacimientos de {years} frente al incremento de la paridez)", years=period)
    yield Heading(_("COBERTURA DEL REGISTRO DE NACIMIENTOS"), subtitle)
    given = [
        Column(None, head, data[column[n]], 0, over=_("CENSO {n}", n=n + 1))
        for n in range(2)
        for column, head in [(WOMEN, _("TOTAL\nMUJERES")), (CHILDREN, _("HIJOS\nTENIDOS"))]
    ]
    yield Results(None, _("EDAD"), GROUPS, given, on_screen=False)
    yield Section(_("Cohortes, por su edad en el segundo censo"))
    columns = [
        ages_column(FERTILE_AGES),
        *two_censuses.increment_columns(data, chain),
        Column("fertility_increment", _("INCREMENTO\nREGISTRADO"), result.register.split.cumulated),
        listing.completeness_column(result, _("COBERTURA")),
    ]
    yield Results("estimates", _("EDAD"), GROUPS, columns)
    yield from listing.adjustment(data, result, period, POPULATION)
    yield from listing.register_tables(data, result.register)
    yield dated_total(period, float(years.mean()) + 0.5, total_fertility(result.adjusted))
    yield Steps(GROUPS, lambda: _steps(data, result), 3)
    yield Charts(lambda: teaching.charts(result, AVERAGE_AGES))
    rise = teaching.trend(result.completeness.by_cohort, 25, 40)
    yield from teaching.diagnosis(result, rise, IF_RISING, IF_FALLING)


def _steps(data: Data, result: Adjusted) -> Iterator[Step]:
    chain = two_censuses.cohort_parities(data)
    yield from two_censuses.increment_steps(data, chain)
    yield from teaching.yearly_steps(data, result)
    yield from teaching.cumulation_steps(result, "fertility_increment", "dF(i)")
    text = _("Cobertura de la cohorte: lo registrado frente a lo declarado.")
    terms = {"dF(i)": Term(result.register.split.cumulated), "dP(i)": Term(chain.change)}
    found = Term(result.completeness.by_cohort)
    yield Step("completeness", text, "c(i)", "{dF(i)} / {dP(i)}", terms, found)
    text = _("Tasa corregida; f(i) es el promedio de las tasas anuales del grupo.")
    if result.register.mid_year:
        text = _("Tasa corregida; f(i) son los nacimientos del período por año vivido en el grupo.")
    yield from teaching.adjustment_steps(result, text)


ROUTINE = Routine(
    [SURVEY_DATE, INTERVAL, AVERAGE_AGES, POPULATION],
    [PARITIES, *fields.TABLES],
    converse,
    check,
    compute,
    report,
    ways=[[*COLUMNS, Origin.REGISTERED_BIRTHS]],
)
