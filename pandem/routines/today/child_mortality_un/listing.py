"""A listing for each pattern, and what it gives to other routines."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pandem.forms import Data, Finding, five_year_labels
from pandem.language import _
from pandem.methods.child_mortality import ChildMortality
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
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
from pandem.routines import timeline
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates import by_age
from pandem.routines.mortality.child_estimates.by_age import chosen_ages
from pandem.routines.mortality.child_estimates.offers import YOUNG_MOTHERS, survival_offers
from pandem.routines.mortality.child_estimates.options import SEX
from pandem.routines.mortality.dated_estimates import SURVEY_DATE
from pandem.routines.mortality.dated_teaching.model_steps import usual_row
from pandem.routines.offers import ChildSurvival
from pandem.routines.today.child_mortality_un import calculation, teaching
from pandem.routines.today.child_mortality_un.calculation import (
    FAMILY,
    MOTHERS_AGE,
    PATTERNS,
    Estimates,
    summary,
)

OFF_SCALE = _("la estimación queda fuera de las tablas modelo.")


def report(data: Data, estimates: Estimates) -> Iterator[Block | Finding]:
    ages, ratios, families = chosen_ages(data), estimates.ratios, calculation.families(data)
    yield from calculation.common_doubts(data, estimates)
    yield Charts(lambda: teaching.charts(data, estimates))
    for family in families:
        result, name = estimates.by_family[family], PATTERNS[family]
        subtitle = _(
            "Modelo {family}. Sexo de los hijos: {sex}", family=name, sex=SEX.values[data[SEX]]
        )
        yield Heading(_("MORTALIDAD EN LA NIÑEZ CON LOS MODELOS DE LA ONU"), subtitle)
        yield from by_age.basic_data(data)
        yield Section(_("Estimaciones de Palloni y Heligman"), on_screen=False)
        yield _table(data, family, result)
        yield Value("p1_p2", "p1/p2 =", ratios.p1_p2)
        yield Value("p2_p3", "p2/p3 =", ratios.p2_p3, place="beside")
        yield Value("mean_age", "M =", estimates.mean_age, 2, place="beside")
        yield from _summary(data, family, result)
        steps = partial(teaching.steps, data, estimates, result)
        yield Steps(five_year_labels(ages), steps, usual_row(ages, 25))
        for finding in *calculation.doubts(data, result), *teaching.diagnosis(data, result):
            yield finding._replace(message=finding.message.fill(family=name))
        yield Offers(partial(_offers, data, family, result))
    yield teaching.pattern_matters(data, estimates)
    yield from MOTHERS_AGE.offers(data)
    yield _dated(data, families[0], estimates.by_family[families[0]])


def _table(data: Data, family: str, result: ChildMortality) -> Results:
    ages, level = chosen_ages(data), result.level
    empty = [Gap(np.isnan(result.proportion_dead), dated.NO_DATA)]
    off_scale = [*empty, Gap(level.below | level.above, OFF_SCALE)]
    columns = [
        dated.family_column(family),
        ages_column(ages),
        Column("proportion_dead", "D(i)", result.proportion_dead, 4, empty),
        Column("multiplier", "k(i)", result.multiplier),
        Column("x", "X", result.x, 0),
        Column("qx", "q(x)", result.qx, 4, [*empty, dated.not_a_probability()]),
        Column("e0", _("Tabla"), calculation.table_name(result), 1, off_scale),
        dated.off_scale_column(level),
        Column("years_before", "t(i)", result.years_before, shown=False),
        Column("reference_date", _("Año"), data[SURVEY_DATE] - result.years_before, 1, empty),
        Column("q1", "Q1eq", result.q1, 4, off_scale),
        Column("q5", "Q5eq", result.q5, 4, off_scale),
    ]
    return Results("estimates", by_age.AGE.label, five_year_labels(ages), columns)


def _summary(data: Data, family: str, result: ChildMortality) -> Iterator[Block]:
    ages = chosen_ages(data)[calculation.summary_rows(data)]
    yield Section(
        _("Según las madres de {first:g} a {last:g} años", first=ages[0], last=ages[-1] + 4)
    )
    missing = _("alguno de esos grupos no tiene estimación.")
    for key, label, values, decimals in (
        ("q5", _("Mortalidad en la niñez q(5)"), result.q5, 4),
        ("q1", _("Mortalidad infantil q(1)"), result.q1, 4),
        ("mean_date", _("Año medio"), data[SURVEY_DATE] - result.years_before, 1),
    ):
        value = summary(data, values)
        yield Value(None, _("{label}:", label=label), value, decimals, if_missing=missing)
        if data[FAMILY] == "all":
            named = _("{label}, {family}", label=label, family=PATTERNS[family])
            yield Headline(f"{key}_{family.replace('-', '_')}", named, value, decimals)
        else:
            yield Headline(key, label, value, decimals)


def _offers(data: Data, family: str, result: ChildMortality) -> Iterator[ChildSurvival]:
    q1, q5 = (float(summary(data, values)) for values in (result.q1, result.q5))
    yield from survival_offers(result, PATTERNS[family], data[SEX])
    if not np.isnan(q5):
        label = _(
            "Resumen: q(1) = {q1:.4f}, q(5) = {q5:.4f}; {family}",
            q1=q1,
            q5=q5,
            family=PATTERNS[family],
        )
        yield ChildSurvival(label, np.array([1.0, 5.0]), 1 - np.array([q1, q5]), data[SEX])


def _dated(data: Data, family: str, result: ChildMortality) -> Dated:
    labels, dates = five_year_labels(chosen_ages(data)), data[SURVEY_DATE] - result.years_before
    model = _("modelo {family} de la ONU", family=PATTERNS[family])
    biased = [(result.x == 1, YOUNG_MOTHERS)]
    return Dated(
        lambda: [
            timeline.children_of_another_model(
                labels, dates, result.q1, result.q5, model, data[SEX], biased
            )
        ]
    )
