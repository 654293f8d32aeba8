"""Infant and child mortality from children ever born and surviving, by age of mother."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Feed,
    Figure,
    Finding,
    Margin,
    Number,
    Origin,
    Proportion,
    Sheet,
    SomeAges,
    Strip,
    Table,
    Taken,
    check_cells,
    few_cases,
    five_year_labels,
    refuse,
    require,
    unused,
    warn,
)
from pandem.language import _
from pandem.methods.arrays import Array, ratio
from pandem.methods.child_mortality import ChildMortality, Parities, parity_ratios, trussell
from pandem.methods.fertility import FERTILE_AGES
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Gap,
    Heading,
    Remark,
    Results,
    Section,
    Step,
    Steps,
    Value,
    ages_column,
)
from pandem.routines import Routine
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates.offers import for_others
from pandem.routines.mortality.child_estimates.options import SEX
from pandem.routines.mortality.dated_estimates import FAMILY, SURVEY_DATE
from pandem.routines.mortality.dated_teaching import charts, child_diagnosis, child_steps
from pandem.routines.mortality.dated_teaching.model_steps import usual_row
from pandem.routines.offers import KnownParity

PARITY_AGES = FERTILE_AGES[:3]
HEADLINE_AGES = (20, 25, 30)  # the mothers whose answers are the most reliable
GROUPS = dict(zip(range(15, 50, 5), five_year_labels(FERTILE_AGES), strict=True))

AGE = SomeAges(FERTILE_AGES)
BORN = Count("children_ever_born", _("Nacidos vivos"), optional=True, origin=Origin.CHILDREN_BORN)
SURVIVING = Count(
    "children_surviving", _("Actualmente vivos"), optional=True, origin=Origin.CHILDREN_SURVIVING
)
DEAD = Proportion("proportion_dead", "d(i)", optional=True, origin=Origin.CHILDREN_SURVIVING)
WOMEN = Count("women", _("Mujeres"), optional=True)
PARITY_CHILDREN = Count(
    "parity_children",
    _("Nacidos vivos de esas mujeres"),
    optional=True,
    origin=Origin.CHILDREN_BORN,
)
CHILDREN = Table("children", [AGE], [BORN, SURVIVING, DEAD, WOMEN, PARITY_CHILDREN])


def _stored_ages(data: Data) -> list[int]:
    return [age for age in GROUPS if age in data[AGE]] or list(GROUPS)


FIRST_AGE = Choice("first_age", _("Primera d(i)"), GROUPS, default=lambda d: _stored_ages(d)[0])
LAST_AGE = Choice("last_age", _("Última d(i)"), GROUPS, default=lambda d: _stored_ages(d)[-1])
MORTALITY_SOURCE = Choice(
    "mortality_source",
    _("Origen de las d(i)"),
    {"proportions": _("directamente las d(i)"), "counts": _("los datos básicos")},
    default=lambda data: "proportions" if data.has(DEAD) else "counts",
)
P1_P2 = Number("p1_p2", "p1/p2", least=0, optional=True)
P2_P3 = Number("p2_p3", "p2/p3", above=0, optional=True)
PARITY_SOURCE = Choice(
    "parity_source",
    _("Origen de las razones de paridez"),
    {"ratios": _("p1/p2 y p2/p3"), "counts": _("los datos básicos")},
    default=lambda data: "ratios" if data.has(P1_P2) else "counts",
)

OUT_OF_ORDER = _("La última d(i) no puede ser anterior a la primera.")


class Estimates(NamedTuple):
    p1_p2: ArrayLike
    p2_p3: ArrayLike
    by_family: dict[str, ChildMortality]
    parities: Parities | None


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
    await ask.grid(_sheet(ask.data))
    await dated.ask_family(ask, enter=False)
    await ask.number(SURVEY_DATE, _("ingrese año de estudio"))


def _sheet(data: Data) -> Sheet:
    born = _("nac.vivos")
    from_counts = data[MORTALITY_SOURCE] == "counts"
    mortality = {BORN: born, SURVIVING: _("act.vivos")} if from_counts else {DEAD: DEAD.label}
    parity = {WOMEN: _("mujeres"), PARITY_CHILDREN: born} if data[PARITY_SOURCE] == "counts" else {}

    parity_children = data.at(_parity_column(data), PARITY_AGES)
    data.lay_out(CHILDREN, FERTILE_AGES, [*mortality, *parity])
    young, chosen = (data.rows_of(CHILDREN, ages) for ages in (PARITY_AGES, _chosen_ages(data)))
    if parity:
        data[PARITY_CHILDREN][young] = parity_children

    top = list(GROUPS).index(data[FIRST_AGE])
    first = [Strip(head, column, chosen, top) for column, head in mortality.items()]
    second = [Strip(head, column, young) for column, head in parity.items()]
    second = second or [Strip(option.label, option) for option in (P1_P2, P2_P3)]
    margin = Margin(AGE.label, list(GROUPS.values()))
    return Sheet([margin, *first, *second], [first, second], totals=from_counts)


def _chosen_ages(data: Data) -> Array:
    return np.arange(data[FIRST_AGE], data[LAST_AGE] + 5, 5, dtype=float)


def _parity_column(data: Data) -> Count:
    return PARITY_CHILDREN if data.has(PARITY_CHILDREN) else BORN


def _proportion_dead(data: Data) -> Array:
    ages = _chosen_ages(data)
    if data[MORTALITY_SOURCE] == "proportions":
        return data.at(DEAD, ages)
    return ratio(data.at(BORN, ages) - data.at(SURVIVING, ages), data.at(BORN, ages))


def check(data: Data) -> Iterator[Finding]:
    yield dated.check_date(data)
    yield refuse(data[FIRST_AGE] > data[LAST_AGE], "wrong-order", OUT_OF_ORDER, at=LAST_AGE)
    ages = _chosen_ages(data)
    first_column: Figure = DEAD
    if data[MORTALITY_SOURCE] == "proportions":
        yield from check_cells(data, DEAD, ages, may_be_empty=True)
    else:
        first_column = BORN
        yield from dated.check_pair(data, BORN, SURVIVING, ages)
        too_many = data.at(SURVIVING, ages) > data.at(BORN, ages)
        message = _("Hay más hijos vivos que nacidos vivos.")
        yield refuse(too_many, "surviving-exceed-born", message, at=SURVIVING, ages=ages)
        dead = data.at(BORN, ages) - data.at(SURVIVING, ages)
        yield few_cases(np.nansum(dead, axis=-1), _("hijos fallecidos"))
    yield from dated.check_groups(CHILDREN, first_column, ~np.isnan(_proportion_dead(data)), ages)

    if data[PARITY_SOURCE] == "ratios":
        yield from (require(data, option) for option in (P1_P2, P2_P3))
        return
    yield from unused(data, P1_P2, P2_P3)
    children = _parity_column(data)
    yield from check_cells(data, WOMEN, PARITY_AGES)
    yield from check_cells(data, children, PARITY_AGES)
    message = _("No hay mujeres en este grupo.")
    yield refuse(data.at(WOMEN, PARITY_AGES) == 0, "no-women", message, at=WOMEN, ages=PARITY_AGES)
    divisors = PARITY_AGES[1:]
    message = _("Sin hijos en este grupo no hay razón de paridez.")
    yield refuse(
        data.at(children, divisors) == 0, "no-children", message, at=children, ages=divisors
    )


def compute(data: Data) -> Estimates:
    ratios: tuple[ArrayLike, ArrayLike] = data[P1_P2], data[P2_P3]
    parities = None
    if data[PARITY_SOURCE] == "counts":
        children = data.at(_parity_column(data), PARITY_AGES)
        parities = parity_ratios(data.at(WOMEN, PARITY_AGES), children)
        ratios = parities.p1_p2, parities.p2_p3
    by_family = {family: _estimate(data, *ratios, family) for family in dated.families(data)}
    return Estimates(*ratios, by_family, parities)


def _estimate(data: Data, p1_p2: ArrayLike, p2_p3: ArrayLike, family: str) -> ChildMortality:
    return trussell(_chosen_ages(data), _proportion_dead(data), p1_p2, p2_p3, family, data[SEX])


def report(data: Data, estimates: Estimates) -> Iterator[Block | Finding]:
    message = _("La razón es 1 o más: la paridez no crece con la edad, y el método no es fiable.")
    for option, value in (P1_P2, estimates.p1_p2), (P2_P3, estimates.p2_p3):
        yield warn(np.greater_equal(value, 1), "parity-ratio-too-high", message, at=option)
    yield Charts(partial(_charts, data, estimates))

    for family, result in estimates.by_family.items():
        name = str(dated.FAMILY_NAMES[family]).upper()
        yield Heading(_("MORTALIDAD INFANTIL Y JUVENIL.COALE-TRUSSELL {family}", family=name))
        yield from dated.check_level(CHILDREN, result.level, family, _chosen_ages(data))
        yield from _basic_data(data)
        yield _table(data, family, result)
        yield Value("p1_p2", "p1/p2=", estimates.p1_p2)
        yield Value("p2_p3", "p2/p3=", estimates.p2_p3, place="beside")
        yield Remark(_("Sexo de los hijos: {sex}", sex=SEX.values[data[SEX]]), added=True)
        yield from _headlines(data, family, result)
        yield from _teaching(data, estimates, family)
        groups, dates = (
            five_year_labels(_chosen_ages(data)),
            data[SURVEY_DATE] - result.years_before,
        )
        yield from for_others(groups, dates, result, family, data[SEX])


def _charts(data: Data, estimates: Estimates) -> Iterator[Chart]:
    estimate = partial(_estimate, data, estimates.p1_p2, estimates.p2_p3)
    yield charts.infant_mortality(estimate, data[SURVEY_DATE])


def _teaching(data: Data, estimates: Estimates, family: str) -> Iterator[Block | Finding]:
    ages, result = _chosen_ages(data), estimates.by_family[family]
    from_counts = data[MORTALITY_SOURCE] == "counts"
    born = data.at(BORN, ages) if from_counts else None

    def steps() -> Iterator[Step]:
        if estimates.parities is not None:
            yield from child_steps.parity_ratios(estimates.parities)
        if born is not None:
            yield child_steps.proportion_dead(born, data.at(SURVIVING, ages), result)
        yield from child_steps.trussell(result, estimates.p1_p2, estimates.p2_p3, data[SURVEY_DATE])

    yield Steps(five_year_labels(ages), steps, usual_row(ages, 25))
    yield from dated.in_family(family, child_diagnosis.read(ages, result, born, data[SURVEY_DATE]))


def _headlines(data: Data, family: str, result: ChildMortality) -> Iterator[Block]:
    ages = _chosen_ages(data).tolist()
    rows = [row for row, age in enumerate(ages) if age in HEADLINE_AGES] or range(len(ages))
    dates = np.broadcast_to(data[SURVEY_DATE] - result.years_before, result.qx.shape)
    for row in rows:
        x = int(result.x[row])
        qx, date = result.qx[..., row], dates[..., row]
        yield from dated.headlines(data, family, f"q{x}", f"q({x})", qx, date, 5)


def _basic_data(data: Data) -> Iterator[Block]:
    born = _("nac. vivos")
    tables = []
    if data[MORTALITY_SOURCE] == "counts":
        tables.append((_chosen_ages(data), {BORN: born, SURVIVING: _("act. vivos")}))
    if data[PARITY_SOURCE] == "counts":
        tables.append((PARITY_AGES, {WOMEN: _("mujeres"), _parity_column(data): born}))
    if tables:
        yield Section(_("Datos básicos"), on_screen=False)
    for ages, heads in tables:
        columns = [
            Column(None, head, data.at(column, ages), 0, [Gap(True)])
            for column, head in heads.items()
        ]
        yield Results(None, AGE.label, five_year_labels(ages), columns, on_screen=False)


def _table(data: Data, family: str, result: ChildMortality) -> Results:
    ages, level = _chosen_ages(data), result.level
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


def _take_women(data: Data, offer: KnownParity) -> Taken | None:
    rows = np.isin(offer.ages, PARITY_AGES)
    return {AGE: PARITY_AGES, WOMEN: offer.women[rows]} if rows.sum() == len(PARITY_AGES) else None


ROUTINE = Routine(
    [SEX, FIRST_AGE, LAST_AGE, MORTALITY_SOURCE, PARITY_SOURCE, P1_P2, P2_P3, FAMILY, SURVEY_DATE],
    [CHILDREN],
    converse,
    check,
    compute,
    report,
    feeds=[Feed(KnownParity, [WOMEN], _take_women)],
    ways=[[WOMEN, BORN, SURVIVING], [WOMEN, PARITY_CHILDREN, DEAD]],
)
