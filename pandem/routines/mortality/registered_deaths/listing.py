"""The data, the completeness, and the life table of the corrected rates."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Figure, Finding, warn
from pandem.language import _, as_typed
from pandem.methods.arrays import Array, Mask, following, per_row, previous
from pandem.methods.corrected_rates import CorrectedTable
from pandem.report import (
    Block,
    Chart,
    Column,
    Dated,
    Estimates,
    Gap,
    Headline,
    Offers,
    Remark,
    Results,
    Section,
    Step,
    Term,
    Trace,
    Value,
    ages_column,
)
from pandem.report.blocks import Offer
from pandem.routines import timeline
from pandem.routines.equations import step
from pandem.routines.mortality.registered_deaths.fields import (
    AGE,
    CENSUS_DATE,
    DEATHS,
    DEATHS_DATE,
    PERIOD,
    POPULATION,
    Counts,
    years_after_census,
)
from pandem.routines.offers import AdultSurvival
from pandem.routines.options import SEX
from pandem.routines.population_feeds import population_offer

# With an earlier one, 1/m adds a year or more to the open group's e(x) if growth is near 3%.
SAFE_OPEN_AGE = 70
PLAUSIBLE_E10 = (30, 80)


def basic_data(data: Data, given: Counts) -> Iterator[Block]:
    decimals = 0 if data[PERIOD] == 1 else 1
    columns = [
        Column(None, POPULATION.label, given.population, 0),
        Column(None, DEATHS.label, given.deaths, decimals),
    ]
    yield Results(None, AGE.label, AGE.labels(given.ages), columns, on_screen=False)
    if data[PERIOD] != 1:
        years = as_typed(data[PERIOD])
        yield Remark(_("Las defunciones son el promedio anual de {years} años.", years=years))


def completeness_values(
    data: Data, growth_rate: Array, factor: Array, relative: Array, completeness: Array
) -> Iterator[Block]:
    for key, label, value in [
        ("growth_rate", _("Tasa de crecimiento"), growth_rate),
        ("factor", _("Factor de corrección"), factor),
    ]:
        yield Value(key, _("{label} =", label=label), value)
        yield Headline(key, label, value)
    label = _("Cobertura frente a la población a la fecha del censo =")
    yield Value("relative_completeness", label, relative, shown=data.has(CENSUS_DATE))
    label = _("Cobertura de las defunciones")
    yield Value("completeness", _("{label} =", label=label), completeness)
    yield Headline("completeness", label, completeness)


def date_steps(data: Data, rate: Array, relative: Array, completeness: Array) -> Iterator[Step]:
    if data.has(CENSUS_DATE):
        text = _(
            "Cobertura frente a la población de t años después del censo, al ocurrir las muertes."
        )
        terms = {"C": Term(relative), "r": Term(rate), "t": Term(years_after_census(data))}
        terms["C(t)"] = Term(completeness)
        yield step("completeness", text, "C(t) = {C} * exp(-{r} * {t})", terms, once=True)


def life_table(table: CorrectedTable) -> Iterator[Block | Finding]:
    yield from _doubts(table)
    yield Section(_("Tabla de mortalidad corregida, desde los 10 años"))
    nobody = [Gap(table.lx == 0, _("con estas tasas nadie llega a esa edad."))]
    columns = [
        ages_column(table.ages),
        Column("reported_rate", _("m(x,5)\nregistrada"), table.reported_rate, 5),
        Column("adjusted_rate", _("m(x,5)\ncorregida"), table.adjusted_rate, 5),
        Column("qx", "q(x,5)", table.qx, 5),
        Column("lx", "l(x)", table.lx, 5),
        Column("ex", "e(x)", table.ex, 2, nobody),
    ]
    yield Results("life_table", AGE.label, AGE.labels(table.ages), columns)
    yield Headline("e10", "e(10)", table.ex[..., 0], 2)


def nobody_survives(table: CorrectedTable, deaths: Figure) -> Finding:
    message = _("La tasa corregida es tan alta que nadie sobrevive a este grupo.")
    fatal = (table.qx == 1) & (table.ages < table.ages[-1])
    return warn(fatal, "nobody-survives", message, at=deaths, ages=table.ages)


def _doubts(table: CorrectedTable) -> Iterator[Finding]:
    yield nobody_survives(table, DEATHS)
    message = _(
        "Con un grupo abierto que empieza a los {age} años, la tabla exagera las esperanzas de "
        "vida si la población crece: le da a todo el grupo la tasa de una población más joven.",
        age=as_typed(table.ages[-1]),
    )
    yield warn(table.ages[-1] < SAFE_OPEN_AGE, "early-open-age", message)
    e10, (least, most) = table.ex[..., 0], PLAUSIBLE_E10
    message = _("Una esperanza de vida de {e10:.1f} años a los 10 no es verosímil.")
    yield warn((e10 < least) | (e10 > most), "implausible-life-expectancy", message, e10=e10)


def life_table_steps(table: CorrectedTable, ages: Array) -> Iterator[Step]:
    """For steps whose rows are those `ages`."""
    has_row, rows = np.isin(ages, table.ages), np.searchsorted(table.ages, ages)
    by_row = {
        "D(x,5)": (table.deaths, 1),
        "N(x,5)": (table.population, 0),
        "m(x,5)": (table.reported_rate, 5),
        "mc(x,5)": (table.adjusted_rate, 5),
        "q(x,5)": (table.qx, 5),
        "q(x-5,5)": (previous(table.qx), 5),
        "l(x)": (table.lx, 5),
        "l(x-5)": (previous(table.lx), 5),
        "l(x+5)": (following(table.lx), 5),
        "T(x+5)": (following(table.Tx), 4),
        "e(x)": (table.ex, 2),
    }
    terms = {name: Term(values[..., rows], places) for name, (values, places) in by_row.items()}
    terms["K"] = Term(per_row(table.factor))
    closed = has_row & (ages < table.ages[-1])
    text = _("Tasa de mortalidad registrada del grupo.")
    yield step("reported_rate", text, "m(x,5) = {D(x,5)} / {N(x,5)}", terms, has_row)
    text = _("Tasa corregida: el mismo factor vale para todas las edades.")
    yield step("adjusted_rate", text, "mc(x,5) = {K} * {m(x,5)}", terms, has_row)
    text = _("Probabilidad de morir en el grupo, si las muertes se reparten por igual en él.")
    yield step("qx", text, "q(x,5) = min(1, 5 * {mc(x,5)} / (1 + 2.5 * {mc(x,5)}))", terms, closed)
    text = _("Sobrevivientes a la edad x, por cada persona de 10 años.")
    later = ages > table.ages[0]
    yield step("lx", text, "l(x) = {l(x-5)} * (1 - {q(x-5,5)})", terms, later)
    text = _("Esperanza de vida: los años vividos en el grupo y después (T), por sobreviviente.")
    yield step("ex", text, "e(x) = (2.5 * ({l(x)} + {l(x+5)}) + {T(x+5)}) / {l(x)}", terms, closed)
    text = _("En el grupo abierto, que empieza a la edad A, es el inverso de la tasa corregida.")
    terms = {"e(A)": Term(table.ex[..., -1], 2), "mc(A+)": Term(table.adjusted_rate[..., -1], 5)}
    yield step(None, text, "e(A) = 1 / {mc(A+)}", terms, once=True)


def rates_chart(table: CorrectedTable) -> Chart:
    middles = table.ages[:-1] + 2.5
    return Chart(
        _("Tasas de mortalidad, sin el grupo abierto"),
        AGE.label,
        "m(x,5)",
        [
            Trace(_("corregidas"), middles, table.adjusted_rate[..., :-1], "points"),
            Trace(_("registradas"), middles, table.reported_rate[..., :-1], "line"),
        ],
        log_y=True,
        caption=_(
            "El factor sube toda la curva; no quita los saltos de las edades mal declaradas."
        ),
    )


def for_others(data: Data, table: CorrectedTable, family: str, unstable: Mask) -> Iterator[Block]:
    yield Offers(lambda: [_survival(data, table), _population(data)])
    yield Dated(lambda: [_estimate(data, table, family, unstable)])


def _population(data: Data) -> Offer:
    return population_offer(data[AGE], data[POPULATION], data[SEX], data[DEATHS] / data[PERIOD])


def _survival(data: Data, table: CorrectedTable) -> AdultSurvival:
    label = _("l(x)/l(10) de {whose}, de las defunciones corregidas", whose=SEX.values[data[SEX]])
    return AdultSurvival(label, table.ages[0], table.ages[1:], table.lx[1:], data[SEX])


def _estimate(data: Data, table: CorrectedTable, family: str, unstable: Mask) -> Estimates:
    survival = float(table.survival(25, 60))
    e25 = float(table.ex[table.ages == 25][0])
    label = _("defunciones corregidas")
    found = timeline.adult_table(label, data[DEATHS_DATE], e25, survival, family, data[SEX])
    reason = _("un grupo abierto tan joven exagera la esperanza de vida")
    fallen = _("si la fecundidad baja, el factor corrige de más")
    return found._replace(biased=[(table.ages[-1] < SAFE_OPEN_AGE, reason), (unstable, fallen)])
