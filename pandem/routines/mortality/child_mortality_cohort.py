"""Child mortality at the later of two censuses, with the parities of real cohorts of women."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Data,
    Finding,
    Number,
    Table,
    diagnose,
    five_year_labels,
    in_rows,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, at_row, ratio, row_of_largest
from pandem.methods.child_mortality import (
    ChildMortality,
    cohort_groups,
    successive_ratios,
    true_cohorts,
)
from pandem.methods.cohorts import younger
from pandem.report import Block, Charts, Column, Remark, Step, Steps, Term
from pandem.routines import Routine
from pandem.routines.asking import ask_options
from pandem.routines.fertility.two_censuses import INTERVAL, falling_cohort, groups_moved
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates import checks, fields, listing, steps
from pandem.routines.mortality.child_estimates.fields import AGE, DURATION, SECOND
from pandem.routines.mortality.child_estimates.offers import for_others
from pandem.routines.mortality.child_estimates.options import SEX, SEX_RATIO
from pandem.routines.mortality.dated_estimates import FAMILY
from pandem.routines.mortality.dated_teaching import charts, child_diagnosis, child_steps
from pandem.routines.mortality.dated_teaching.trend_diagnosis import group_in

SURVEY_DATE = Number("survey_date", _("Año del segundo censo"), optional=True)
FIRST = fields.Census(fields.FIRST.women, fields.FIRST.born)
CHILDREN = Table("children", [AGE], [*FIRST.columns, *SECOND.columns], or_by=DURATION)

TITLE = _("MORTALIDAD EN LA NIÑEZ CON COHORTES REALES")
# Per cent. With constant fertility the two sets of regressions differ by nearly this much.
SLIGHT_CORRECTION = 3


class Cohorts(NamedTuple):
    """Those with coefficients, which are in `rows` of the table; and their two parities."""

    rows: list[int]
    groups: Array
    earlier: Array
    later: Array
    parity_ratio: Array


async def converse(ask: Ask) -> None:
    await ask_options(ask, INTERVAL, SEX, FAMILY, SURVEY_DATE)
    await fields.ask_children(ask, CHILDREN, await fields.ask_grouping(ask), FIRST, SECOND)


def _rows(data: Data) -> list[int]:
    return data.rows_of(CHILDREN, cohort_groups(fields.grouping(data), data[INTERVAL]))


def check(data: Data) -> Iterator[Finding]:
    yield from checks.options(data)
    for census in FIRST, SECOND:
        yield from checks.census(data, census)
    yield checks.few_deaths(SECOND.deaths(data)[..., _rows(data)])


def compute(data: Data) -> Cohorts:
    rows = _rows(data)
    earlier = younger(FIRST.parity(data), groups_moved(data), np.nan)[..., rows]
    later = SECOND.parity(data)[..., rows]
    return Cohorts(rows, fields.groups(data)[rows], earlier, later, ratio(earlier, later))


def _estimate(data: Data, cohorts: Cohorts, family: str) -> ChildMortality:
    return true_cohorts(
        cohorts.groups,
        SECOND.proportion_dead(data)[..., cohorts.rows],
        cohorts.parity_ratio,
        data[INTERVAL],
        family,
        data[SEX],
        grouping=fields.grouping(data),
        sex_ratio=data[SEX_RATIO],
    )


def report(data: Data, cohorts: Cohorts) -> Iterator[Block | Finding]:
    groups, date = cohorts.groups, data[SURVEY_DATE]
    labels, estimate = five_year_labels(groups), partial(_estimate, data, cohorts)
    yield falling_cohort(cohorts.later - cohorts.earlier)._replace(ages=groups)
    if data.has(DURATION):
        yield from checks.ratios_by_duration(*successive_ratios(SECOND.parity(data)), SECOND.born)
    yield Charts(lambda: [charts.infant_mortality(estimate, date)])

    for family in dated.families(data):
        result = estimate(family)
        alone = SECOND.alone(data, family).qx[..., cohorts.rows]
        yield listing.heading(data, TITLE, family)
        yield from checks.estimates(CHILDREN, groups, result, family)
        yield _doubtful_coefficient(data, groups, family)
        yield from listing.basic_data(data, FIRST, SECOND)
        head = _("Razón de\nparideces\nR(i)")
        before = [Column("parity_ratio", head, cohorts.parity_ratio)]
        dates = listing.date_columns(result, date)
        yield from listing.estimates(data, groups, result, family, before, dates)
        remark = _("Censos a {years} años. El método solo tiene coeficientes para estos grupos.")
        yield Remark(remark.fill(years=data[INTERVAL]))
        yield from listing.headlines(data, family, result, date)
        yield Steps(labels, partial(_steps, data, cohorts, result))
        born = data.at(SECOND.born, groups)
        reading = child_diagnosis.read(groups, result, born, date, fields.grouping(data))
        yield from dated.in_family(family, [*reading, *_read_correction(groups, result, alone)])
        yield from for_others(labels, date - result.years_before, result, family, data[SEX])


def _doubtful_coefficient(data: Data, groups: Array, family: str) -> Finding:
    is_used = (groups == 35) & (family == "south" and data[INTERVAL] == 5)
    message = _(
        "El coeficiente del cuadro 70 parece una errata: con datos perfectos da una q(10) un 2% "
        "alta. Se usa como está impreso."
    )
    return warn(in_rows(data, is_used), "doubtful-coefficient", message, at=CHILDREN, ages=groups)


def _steps(data: Data, cohorts: Cohorts, result: ChildMortality) -> Iterator[Step]:
    moved, rows = groups_moved(data), np.array(cohorts.rows)
    earlier_text = _(
        "Paridez de la cohorte en el primer censo, con {years} años menos: hijos nacidos vivos, "
        "B, por mujer, W.",
        years=data[INTERVAL],
    )
    later_text = _("Paridez de la misma cohorte en el segundo censo.")
    parities = {}
    for census, own_rows, index, text, parity in (
        (FIRST, rows - moved, f"1(i-{moved})", earlier_text, cohorts.earlier),
        (SECOND, rows, "2(i)", later_text, cohorts.later),
    ):
        terms = {
            f"B{index}": Term(data[census.born][..., own_rows], 0),
            f"W{index}": Term(data[census.women][..., own_rows], 0),
        }
        parities[f"P{index}"] = Term(parity, 5)
        yield Step(None, text, f"P{index}", f"{{B{index}}} / {{W{index}}}", terms, Term(parity, 5))
    text = _("Parte de los hijos de la cohorte que ya había nacido en el primer censo.")
    ratios = {"R(i)": Term(cohorts.parity_ratio)}
    formula = f"{{P1(i-{moved})}} / {{P2(i)}}"
    yield Step("parity_ratio", text, "R(i)", formula, parities, ratios["R(i)"])
    yield steps.proportion_dead(data, SECOND, cohorts.groups, result)
    yield from steps.from_multiplier(result, ratios)
    yield from child_steps.dating(result, ratios, data[SURVEY_DATE])


def _read_correction(groups: Array, result: ChildMortality, alone: Array) -> Iterator[Finding]:
    """`alone` is the q(x) of the second census by itself, which assumes constant fertility."""
    change = 100 * np.abs(ratio(result.qx, alone) - 1)
    row = row_of_largest(change, ~np.isnan(change))
    largest, source = at_row(change, row), child_diagnosis.SOURCE
    sentence = _(
        "En el modelo {family}, las q(x) difieren a lo sumo un {change:.1f}% de las del segundo "
        "censo por sí solo: el cambio de la fecundidad apenas las afecta."
    )
    slight = (change <= SLIGHT_CORRECTION).all(-1)
    yield diagnose(slight, "cohorts-change-little", sentence, source, change=largest)
    sentence = _(
        "En el modelo {family}, el segundo censo por sí solo daría para el grupo {group} una q(x) "
        "de {alone:.4f} en vez de {qx:.4f}. La diferencia viene de suponer que la fecundidad no "
        "cambió, o de que los dos censos no declaran los hijos igual de bien."
    )
    yield diagnose(
        largest > SLIGHT_CORRECTION,
        "cohorts-change-estimate",
        sentence,
        source,
        group=group_in(groups, row),
        alone=at_row(alone, row),
        qx=at_row(result.qx, row),
    )


ROUTINE = Routine(
    [INTERVAL, SEX, FAMILY, SURVEY_DATE, SEX_RATIO],
    [CHILDREN],
    converse,
    check,
    compute,
    report,
    ways=[SECOND.columns[:3]],
)
