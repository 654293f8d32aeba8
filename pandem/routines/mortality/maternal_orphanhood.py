"""Adult female mortality from the proportions whose mother is alive."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Figure,
    Finding,
    Number,
    Origin,
    SomeAges,
    Table,
    check_cells,
    plain_sheet,
    refuse,
    require,
    unused,
)
from pandem.forms.origins import ANY_BIRTHS
from pandem.language import Label, _
from pandem.methods.adult_mortality import ORPHAN_AGES, maternal_orphanhood, weighted_orphanhood
from pandem.methods.arrays import Array
from pandem.methods.fertility import FERTILE_AGES, mean_age_of_mothers
from pandem.report import Block, Offers, Step, Value
from pandem.routines import Manner, Routine
from pandem.routines.mortality.adult_offers import mothers_age_feed
from pandem.routines.mortality.dated_estimates import FAMILY, SURVEY_DATE, ask_family
from pandem.routines.mortality.dated_teaching import adult_diagnosis, adult_steps
from pandem.routines.mortality.relatives import (
    Estimates,
    Layout,
    Lesson,
    Relatives,
    check_mothers_age,
    check_weights,
    fit_families,
    listings,
    lone_groups,
)
from pandem.routines.offers import MeanAgeAtChildbearing

MEAN_AGE = Number("mean_age", _("Edad media de las madres"), least=15, most=50, optional=True)
MEAN_AGE_SOURCE = Choice(
    "mean_age_source",
    _("Origen de la edad media"),
    {
        "given": _("entrar la edad media de las madres"),
        "births": _("calcular la edad media por programa"),
    },
    default=lambda data: "given" if data.has(MEAN_AGE) else "births",
)
METHOD = Choice(
    "method",
    _("Método"),
    {"regression": _("regresión"), "weights": _("ponderaciones de Brass")},
    extra=True,
)
ALIVE = Count("mother_alive", _("Hijos no huérfanos"), optional=True, origin=Origin.MOTHER_ALIVE)
DEAD = Count("mother_dead", _("Hijos huérfanos"), optional=True, origin=Origin.MOTHER_ALIVE)
BIRTHS = Count("births", _("Nacimientos"), optional=True, origin=ANY_BIRTHS)
ORPHANHOOD = Table("orphanhood", [SomeAges(ORPHAN_AGES)], [ALIVE, DEAD, BIRTHS])
MOTHERS = Relatives(ORPHANHOOD, ALIVE, DEAD, ORPHAN_AGES)

LAYOUT = Layout(
    heading=_("MORTALIDAD ADULTA FEMENINA A PARTIR DE ORFANDAD MATERNA"),
    age=_("EDAD"),
    counts={DEAD: _("HUER"), ALIVE: _("NHUER")},
    proportion=_("NH(N-5)"),
    survival="l(25+N)/l(25)",
    level=_("N.CD"),
)


class Mothers(NamedTuple):
    mean_age: Array
    estimates: Estimates


async def converse(ask: Ask) -> None:
    given = await ask.choose(MEAN_AGE_SOURCE, _("Ingrese Para")) == "given"
    heads: dict[Figure, Label] = {ALIVE: _("Hijos no\nHuérfanos"), DEAD: _("Hijos\nHuérfanos")}
    if not given:
        heads[BIRTHS] = _("Nacimientos por\nEdad de la madre")
        ask.forget(MEAN_AGE)
    ask.data.lay_out(ORPHANHOOD, ORPHAN_AGES, list(heads))
    await ask.grid(plain_sheet(ask.data, ORPHANHOOD, heads, ORPHAN_AGES))
    if given:
        await ask.number(MEAN_AGE, "M=")
    await ask.number(SURVEY_DATE, _("ingrese año de estudio"))
    await ask_family(ask, enter=True)


def check(data: Data) -> Iterator[Finding]:
    yield from MOTHERS.check(data)
    if data[METHOD] == "weights":
        yield MOTHERS.check_adjacent(data)
    if data[MEAN_AGE_SOURCE] == "given":
        yield require(data, MEAN_AGE)
    else:
        yield from unused(data, MEAN_AGE)
        yield from check_cells(data, BIRTHS, FERTILE_AGES)
        none = data.at(BIRTHS, FERTILE_AGES).sum(-1) == 0
        yield refuse(none, "no-births", _("No hay ningún nacimiento."), at=BIRTHS)


def compute(data: Data) -> Mothers:
    given = data[MEAN_AGE_SOURCE] == "given"
    mean_age = (
        np.array(data[MEAN_AGE]) if given else mean_age_of_mothers(data.at(BIRTHS, FERTILE_AGES))
    )
    if data[METHOD] == "weights":
        survival = weighted_orphanhood(*MOTHERS.counts(data), mean_age, "female")
    else:
        survival = maternal_orphanhood(*MOTHERS.counts(data), mean_age)
    return Mothers(mean_age, fit_families(data, survival))


def report(data: Data, mothers: Mothers) -> Iterator[Block | Finding]:
    yield check_mothers_age(mothers.mean_age, MEAN_AGE)
    survival, layout, no_estimate = mothers.estimates.survival, LAYOUT, []
    if data[METHOD] == "weights":
        yield check_weights(mothers.mean_age, "female", MEAN_AGE)
        layout, no_estimate = LAYOUT._replace(proportion=_("NH(N)")), [lone_groups(survival)]
    foot = [Value("mean_age", _("Edad media de las madres :"), mothers.mean_age, 2)]

    def steps() -> Iterator[Step]:
        if data[MEAN_AGE_SOURCE] == "births":
            yield adult_steps.mean_age_of_mothers(data.at(BIRTHS, FERTILE_AGES), mothers.mean_age)
        if data[METHOD] == "weights":
            yield from adult_steps.parents_by_weights(
                *MOTHERS.counts(data), survival, mothers.mean_age
            )
        else:
            yield from adult_steps.mothers(*MOTHERS.counts(data), survival)

    lesson = Lesson(steps, adult_diagnosis.YOUNG_ORPHANS, adult_diagnosis.orphanhood)
    yield from listings(data, MOTHERS, mothers.estimates, layout, foot, lesson, no_estimate)
    if data[MEAN_AGE_SOURCE] == "births":
        yield Offers(lambda: [_mean_age_offer(float(mothers.mean_age))])


def _mean_age_offer(years: float) -> MeanAgeAtChildbearing:
    label = _("Edad media de las madres: {years:.2f}", years=years)
    return MeanAgeAtChildbearing(label, years, of_births=True)


ROUTINE = Routine(
    [MEAN_AGE_SOURCE, MEAN_AGE, SURVEY_DATE, FAMILY, METHOD],
    [ORPHANHOOD],
    converse,
    check,
    compute,
    report,
    Manner(calculating=_("CALCULANDO")),
    feeds=[mothers_age_feed(MEAN_AGE)],
    ways=[[ALIVE, DEAD]],
)
