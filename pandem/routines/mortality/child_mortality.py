"""Infant and child mortality from children ever born and surviving, by age of mother."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Data,
    Finding,
    Table,
    five_year_labels,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.child_mortality import ChildMortality, trussell
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Gap,
    Heading,
    Remark,
    Results,
    Step,
    Steps,
    Value,
    ages_column,
)
from pandem.routines import Routine
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality import referrals
from pandem.routines.mortality.child_estimates import by_age
from pandem.routines.mortality.child_estimates.by_age import (
    AGE,
    FIRST_AGE,
    GROUPS,
    LAST_AGE,
    MORTALITY_SOURCE,
    OUT_OF_ORDER,
    P1_P2,
    P2_P3,
    PARITY_SOURCE,
    Ratios,
    chosen_ages,
)
from pandem.routines.mortality.child_estimates.offers import for_others
from pandem.routines.mortality.child_estimates.options import SEX
from pandem.routines.mortality.dated_estimates import FAMILY, SURVEY_DATE
from pandem.routines.mortality.dated_teaching import charts, child_diagnosis, child_steps
from pandem.routines.mortality.dated_teaching.model_steps import usual_row

HEADLINE_AGES = (20, 25, 30)  # the mothers whose answers are the most reliable
CHILDREN = Table("children", [AGE], by_age.COLUMNS)


class Estimates(NamedTuple):
    ratios: Ratios
    by_family: dict[str, ChildMortality]


async def converse(ask: Ask) -> None:
    await ask.choose(SEX, _("Ingrese Para entrar"))
    entries = [
        _("{key} para {ages}", key=n, ages=ages) for n, ages in enumerate(GROUPS.values(), 1)
    ]
    legend = [
        f"      {left}      {right}"
        for left, right in zip(entries[:4], [*entries[4:], ""], strict=True)
    ]
    prompt = _("Ingrese intervalo de edad de la primera d(i)")
    first = await ask.choose(FIRST_AGE, prompt, legend=legend)
    await ask.choose(
        LAST_AGE,
        str(_("última d(i)")).rjust(len(str(prompt))),
        legend=legend,
        objection=lambda last: OUT_OF_ORDER if last < first else None,
    )
    await ask.choose(MORTALITY_SOURCE, _("Ingrese Para"), each=_("entrar {label}"))
    if await ask.choose(PARITY_SOURCE, _("Ingrese Para"), each=_("entrar {label}")) == "counts":
        ask.forget(P1_P2, P2_P3)
    await ask.grid(by_age.sheet(ask.data))
    await dated.ask_family(ask, enter=False)
    await ask.number(SURVEY_DATE, _("ingrese año de estudio"))


def compute(data: Data) -> Estimates:
    ratios = by_age.ratios(data)
    by_family = {family: _estimate(data, ratios, family) for family in dated.families(data)}
    return Estimates(ratios, by_family)


def _estimate(data: Data, ratios: Ratios, family: str) -> ChildMortality:
    dead = by_age.proportion_dead(data)
    return trussell(chosen_ages(data), dead, ratios.p1_p2, ratios.p2_p3, family, data[SEX])


def report(data: Data, estimates: Estimates) -> Iterator[Block | Finding]:
    yield from by_age.check_ratios(estimates.ratios)
    yield Charts(partial(_charts, data, estimates))

    for family, result in estimates.by_family.items():
        name = str(FAMILY_NAMES[family]).upper()
        yield Heading(_("MORTALIDAD INFANTIL Y JUVENIL.COALE-TRUSSELL {family}", family=name))
        yield from dated.check_level(CHILDREN, result.level, family, chosen_ages(data))
        yield from by_age.basic_data(data)
        yield _table(data, family, result)
        yield Value("p1_p2", "p1/p2=", estimates.ratios.p1_p2)
        yield Value("p2_p3", "p2/p3=", estimates.ratios.p2_p3, place="beside")
        yield Remark(_("Sexo de los hijos: {sex}", sex=SEX.values[data[SEX]]), added=True)
        yield from _headlines(data, family, result)
        yield from _teaching(data, estimates, family)
        groups, dates = (
            five_year_labels(chosen_ages(data)),
            data[SURVEY_DATE] - result.years_before,
        )
        yield from for_others(groups, dates, result, family, data[SEX])


def _charts(data: Data, estimates: Estimates) -> Iterator[Chart]:
    estimate = partial(_estimate, data, estimates.ratios)
    yield charts.infant_mortality(estimate, data[SURVEY_DATE])


def _teaching(data: Data, estimates: Estimates, family: str) -> Iterator[Block | Finding]:
    ages, result = chosen_ages(data), estimates.by_family[family]
    ratios, born = estimates.ratios, by_age.children_born(data)

    def steps() -> Iterator[Step]:
        yield from by_age.first_steps(data, ratios, result)
        yield from child_steps.trussell(result, ratios.p1_p2, ratios.p2_p3, data[SURVEY_DATE])

    yield Steps(five_year_labels(ages), steps, usual_row(ages, 25))
    yield from dated.in_family(family, child_diagnosis.read(ages, result, born, data[SURVEY_DATE]))
    yield from referrals.of_children(result, family, data[SEX])


def _headlines(data: Data, family: str, result: ChildMortality) -> Iterator[Block]:
    ages = chosen_ages(data).tolist()
    rows = [row for row, age in enumerate(ages) if age in HEADLINE_AGES] or range(len(ages))
    dates = np.broadcast_to(data[SURVEY_DATE] - result.years_before, result.qx.shape)
    for row in rows:
        x = int(result.x[row])
        qx, date = result.qx[..., row], dates[..., row]
        yield from dated.headlines(data, family, f"q{x}", f"q({x})", qx, date, 5)


def _table(data: Data, family: str, result: ChildMortality) -> Results:
    ages, level = chosen_ages(data), result.level
    empty = [Gap(np.isnan(result.proportion_dead), dated.NO_DATA)]
    off_scale = [*empty, *dated.off_scale_gaps(level)]
    coded_level = [*empty, *dated.off_scale_gaps(level, below="00.00", above="99.99")]
    date = data[SURVEY_DATE] - result.years_before
    columns = [
        dated.family_column(family),
        ages_column(ages),
        dated.estimate_column("proportion_dead", "D(I)", result.proportion_dead, 5, empty),
        Column("multiplier", "K(I)", result.multiplier, shown=False),
        Column("x", "X", result.x, 0),
        dated.estimate_column("qx", "Q(x)", result.qx, 5, [*empty, dated.not_a_probability()]),
        dated.estimate_column("level", _("N.CD"), level.value, 2, coded_level),
        dated.off_scale_column(level),
        Column("years_before", "t(I)", result.years_before, shown=False),
        dated.estimate_column("reference_date", _("Año"), date, 2, empty),
        dated.estimate_column("q1", "Q1eq", result.q1, 5, off_scale),
        dated.estimate_column("q2", "Q2eq", result.q2, 5, off_scale),
    ]
    return Results("estimates", "I", [f"{(age - 10) / 5:g}" for age in ages], columns)


ROUTINE = Routine(
    [*by_age.OPTIONS, FAMILY, SURVEY_DATE],
    [CHILDREN],
    converse,
    by_age.check,
    compute,
    report,
    feeds=[by_age.WOMEN_FEED],
    ways=by_age.WAYS,
)
