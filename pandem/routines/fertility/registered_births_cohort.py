"""The births registered for each cohort, against the parity that it reports in a census."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import (
    Ask,
    Count,
    Data,
    Finding,
    Groups,
    Number,
    Numbers,
    Origin,
    Table,
    few_cases,
    unused,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.registered_births import completeness, total_fertility, window
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Gap,
    Heading,
    Results,
    Section,
    Step,
    Steps,
    Term,
    ages_column,
)
from pandem.routines import Routine, timeline
from pandem.routines.asking import ask_options, ask_table
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility.registers import calculation, fields, listing, teaching
from pandem.routines.fertility.registers.listing import Adjusted

AGES = Groups(FERTILE_AGES, usual=30)
WOMEN = Count("women", _("Mujeres"))
CHILDREN = Count("children_ever_born", _("Hijos tenidos"), origin=Origin.CHILDREN_BORN)
PARITIES = Table("parities", [AGES], [WOMEN, CHILDREN])

SURVEY_DATE = fields.date_option(_("Fecha del censo, con decimales"))
AVERAGE_AGES = Numbers(
    "average_ages",
    _("Cohortes que se promedian, por su edad inicial"),
    default=lambda data: tuple(age for age in data[AGES].tolist() if 20 <= age <= 30),
    extra=True,
)
POPULATION = Number(
    "population",
    _("Población total a mitad del último año"),
    above=0,
    is_count=True,
    optional=True,
    extra=True,
    applies=lambda data: fields.has_counts(data) and data.has(fields.BIRTH_COLUMNS[-1]),
)

IF_RISING = _(
    "La cobertura sube con la edad: o se inscriben menos los hijos de madres jóvenes, y conviene "
    "promediar solo 25-29 y 30-34; o las mayores omiten hijos; o el registro empeoró."
)
IF_FALLING = _(
    "La cobertura baja con la edad, como cuando el registro ha ido mejorando. El promedio corrige "
    "entonces de más el último año: use solo la cohorte de 20-24."
)


def _years(data: Data) -> Array:
    return window(data[SURVEY_DATE], 5 * max(data.length(PARITIES), 1))


def _parity(data: Data) -> Array:
    return ratio(data[CHILDREN], data[WOMEN])


async def converse(ask: Ask) -> None:
    await ask_options(ask, SURVEY_DATE)
    await ask_table(ask, PARITIES, [WOMEN, CHILDREN])
    await fields.ask_register(ask, _years(ask.data), ask.data.length(PARITIES))


def check(data: Data) -> Iterator[Finding]:
    yield current.no_women(data, WOMEN)
    yield current.implausible_parity(_parity(data), CHILDREN)
    yield current.falling_parity(_parity(data), CHILDREN)
    yield from calculation.check_averaged(data, AVERAGE_AGES, data[AGES])
    yield from calculation.check_register(data, _years(data), data.length(PARITIES))
    if not POPULATION.applies(data):
        yield from unused(data, POPULATION)
    averaged = fields.averaged(data, AVERAGE_AGES, data[AGES])
    yield few_cases(data[CHILDREN][..., averaged].sum(-1), _("hijos en las cohortes promediadas"))


def compute(data: Data) -> Adjusted:
    register = calculation.read_register(data, _years(data), data.length(PARITIES))
    averaged = fields.averaged(data, AVERAGE_AGES, data[AGES])
    found = completeness(register.split.cumulated, _parity(data), averaged)
    women = register.mid_year.women[..., -1, :] if register.mid_year else None
    return Adjusted(register, averaged, found, register.rates[..., -1, :], women)


def report(data: Data, result: Adjusted) -> Iterator[Block | Finding]:
    yield from listing.doubts(data, result, AVERAGE_AGES, POPULATION)
    rise = teaching.trend(result.completeness.by_cohort, 20, 30)
    improving = rise < -teaching.NOTABLE_TREND
    looks_back = any(age > 20 for age in data[AVERAGE_AGES])
    message = _(
        "El registro parece haber mejorado, y con estas cohortes la fecundidad corregida sale "
        "demasiado alta. Promedie solo la de 20-24."
    )
    yield warn(improving & looks_back, "register-improving", message, at=AVERAGE_AGES)

    years, groups = result.register.years, data.row_labels(PARITIES)
    subtitle = _("(nacimientos de {years} frente a la paridez)", years=listing.span_label(years))
    yield Heading(_("COBERTURA DEL REGISTRO DE NACIMIENTOS"), subtitle)
    yield Section(_("Cohortes, por su edad en el censo"))
    columns = [
        ages_column(data[AGES]),
        Column(None, _("TOTAL\nMUJERES"), data[WOMEN], 0),
        Column(None, _("HIJOS\nTENIDOS"), data[CHILDREN], 0),
        Column("parity", _("PARIDEZ\nP(i)"), _parity(data)),
        Column("equivalent_parity", _("REGISTRADA\nF(i)"), result.register.split.cumulated),
        listing.completeness_column(result, _("COBERTURA\nF/P")),
    ]
    yield Results("estimates", _("EDAD"), groups, columns)
    yield from listing.adjustment(data, result, f"{years[-1]:.0f}", POPULATION)
    # The cohorts had most of their children lately, and say little of the years before.
    yield from _earlier_years(result, 10 if looks_back else 5, improving)
    yield from listing.register_tables(data, result.register)
    yield Steps(groups, lambda: _steps(data, result), min(1, len(groups) - 1))
    yield Charts(lambda: teaching.charts(result, AVERAGE_AGES))
    yield from teaching.diagnosis(result, rise, IF_RISING, IF_FALLING)


def _earlier_years(result: Adjusted, count: int, improving: np.ndarray) -> Iterator[Block]:
    years = result.register.years[-count:]
    withheld = np.asarray(improving)[..., np.newaxis] & (years < years[-1])
    factor = np.where(withheld, np.nan, per_row(result.completeness.factor))
    rates = per_row(factor) * result.register.rates[..., -count:, :]
    gaps = [Gap(True, _("la cobertura ha cambiado, y el factor no vale para años anteriores."))]
    total, whole = total_fertility(rates), result.has_all_ages
    column = Column("total_fertility", _("FEC.\nTOTAL"), total, 3, gaps, shown=whole)
    yield Section(_("Tasas corregidas de los últimos años, con el mismo factor"))
    yield listing.by_year("adjusted_years", years, rates, 4, [column], gaps)
    if whole:
        yield Dated(lambda: [timeline.fertility(listing.year_labels(years), years + 0.5, total)])


def _steps(data: Data, result: Adjusted) -> Iterator[Step]:
    parity = Term(_parity(data))
    text = _("Paridez: hijos tenidos (H) por mujer (M) en el grupo de edad i.")
    terms = {"H(i)": Term(data[CHILDREN], 0), "M(i)": Term(data[WOMEN], 0)}
    yield Step("parity", text, "P(i)", "{H(i)} / {M(i)}", terms, parity)
    yield from teaching.yearly_steps(data, result)
    yield from teaching.cumulation_steps(result, "equivalent_parity", "F(i)")
    text = _("Cobertura de la cohorte: lo registrado frente a lo declarado.")
    terms = {"F(i)": Term(result.register.split.cumulated), "P(i)": parity}
    found = Term(result.completeness.by_cohort)
    yield Step("completeness", text, "c(i)", "{F(i)} / {P(i)}", terms, found)
    yield from teaching.adjustment_steps(result, _("Tasa corregida del último año."))


ROUTINE = Routine(
    [SURVEY_DATE, AVERAGE_AGES, POPULATION],
    [PARITIES, *fields.TABLES],
    converse,
    check,
    compute,
    report,
    ways=[[WOMEN, CHILDREN, Origin.REGISTERED_BIRTHS]],
)
