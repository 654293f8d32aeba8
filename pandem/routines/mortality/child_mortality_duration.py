"""Child mortality from children ever born and dead, by the years since the mother's first union."""

from collections.abc import Iterator
from functools import partial

from pandem.forms import Ask, Count, Data, Finding, Number, Origin, Table, five_year_labels
from pandem.language import _
from pandem.methods.child_mortality import ChildMortality, Parities, parity_ratios
from pandem.report import Block, Charts, Column, Step, Steps, Term
from pandem.routines import Routine
from pandem.routines.asking import ask_options
from pandem.routines.fertility.current_fertility import falling_parity
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates import checks, fields, listing, steps
from pandem.routines.mortality.child_estimates.fields import DURATION
from pandem.routines.mortality.child_estimates.offers import for_others
from pandem.routines.mortality.child_estimates.options import SEX, SEX_RATIO
from pandem.routines.mortality.dated_estimates import FAMILY
from pandem.routines.mortality.dated_teaching import charts, child_diagnosis, child_steps

SURVEY_DATE = Number("survey_date", _("Año de estudio"), optional=True)
WOMEN = Count("women", _("Mujeres"), heads=r"vez (casadas|unidas)|ever married|no solteras")
BORN = Count("children_ever_born", _("Hijos tenidos"), origin=Origin.CHILDREN_BORN)
CENSUS = fields.Census(WOMEN, BORN, fields.DEAD, fields.SURVIVING)
CHILDREN = Table("children", [DURATION], CENSUS.columns)

TITLE = _("MORTALIDAD EN LA NIÑEZ POR DURACIÓN DE LA UNIÓN")


async def converse(ask: Ask) -> None:
    await ask_options(ask, SEX, FAMILY, SURVEY_DATE)
    await fields.ask_children(ask, CHILDREN, DURATION, CENSUS)


def check(data: Data) -> Iterator[Finding]:
    yield from checks.options(data)
    yield from checks.census(data, CENSUS)
    yield falling_parity(CENSUS.parity(data), BORN)
    yield checks.few_deaths(CENSUS.deaths(data))


def compute(data: Data) -> Parities:
    return parity_ratios(data[WOMEN], data[BORN])


def report(data: Data, parities: Parities) -> Iterator[Block | Finding]:
    groups, date = data[DURATION], data[SURVEY_DATE]
    labels, estimate = five_year_labels(groups), partial(CENSUS.alone, data)
    yield from checks.ratios_by_duration(parities.p1_p2, parities.p2_p3, BORN)
    yield Charts(lambda: [charts.infant_mortality(estimate, date)])

    for family in dated.families(data):
        result = estimate(family)
        yield listing.heading(data, TITLE, family)
        yield from checks.estimates(CHILDREN, groups, result, family)
        yield from listing.basic_data(data, CENSUS)
        parity = Column("parity", _("Paridez\nP(i)"), parities.mean)
        dates = listing.date_columns(result, date)
        yield from listing.estimates(data, groups, result, family, [parity], dates)
        yield from listing.parity_ratios(parities.p1_p2, parities.p2_p3)
        yield from listing.headlines(data, family, result, date)
        yield Steps(labels, partial(_steps, data, parities, result), usual_row=1)
        reading = child_diagnosis.read(groups, result, data[BORN], date, "duration")
        yield from dated.in_family(family, reading)
        yield from for_others(labels, date - result.years_before, result, family, data[SEX])


def _steps(data: Data, parities: Parities, result: ChildMortality) -> Iterator[Step]:
    text = _("Paridez media: hijos nacidos vivos, B, por mujer alguna vez unida, W.")
    terms = {"B(i)": Term(data[BORN], 0), "W(i)": Term(data[WOMEN], 0)}
    yield Step("parity", text, "P(i)", "{B(i)} / {W(i)}", terms, Term(parities.mean, 5))
    yield from child_steps.ratios_of(parities.mean, parities.p1_p2, parities.p2_p3)
    yield steps.proportion_dead(data, CENSUS, data[DURATION], result)
    ratios = child_steps.ratio_terms(parities.p1_p2, parities.p2_p3)
    yield from steps.from_multiplier(result, ratios)
    yield from child_steps.dating(result, ratios, data[SURVEY_DATE])


ROUTINE = Routine(
    [SEX, FAMILY, SURVEY_DATE, SEX_RATIO],
    [CHILDREN],
    converse,
    check,
    compute,
    report,
    ways=[[DURATION, WOMEN, BORN, fields.DEAD]],
)
