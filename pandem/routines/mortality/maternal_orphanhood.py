"""Adult female mortality from the proportions whose mother is alive."""

from collections.abc import Iterator
from typing import NamedTuple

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
    plain_sheet,
)
from pandem.language import Label, _
from pandem.methods.adult_mortality import ORPHAN_AGES, maternal_orphanhood, weighted_orphanhood
from pandem.methods.arrays import Array
from pandem.report import Block, Step, Value
from pandem.routines import Manner, Routine
from pandem.routines.mortality.adult_offers import mothers_age_feed
from pandem.routines.mortality.dated_estimates import FAMILY, SURVEY_DATE, ask_family
from pandem.routines.mortality.dated_teaching import adult_diagnosis, adult_steps
from pandem.routines.mortality.parents_age import BIRTHS, MeanAge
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
PARENTS_AGE = MeanAge(MEAN_AGE_SOURCE, MEAN_AGE)
METHOD = Choice(
    "method",
    _("Método"),
    {"regression": _("regresión"), "weights": _("ponderaciones de Brass")},
    extra=True,
)
ALIVE = Count("mother_alive", _("Hijos no huérfanos"), optional=True, origin=Origin.MOTHER_ALIVE)
DEAD = Count("mother_dead", _("Hijos huérfanos"), optional=True, origin=Origin.MOTHER_ALIVE)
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
    yield from PARENTS_AGE.check(data)


def compute(data: Data) -> Mothers:
    mean_age = PARENTS_AGE.of(data)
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
        yield from PARENTS_AGE.steps(data)
        if data[METHOD] == "weights":
            yield from adult_steps.parents_by_weights(
                *MOTHERS.counts(data), survival, mothers.mean_age
            )
        else:
            yield from adult_steps.mothers(*MOTHERS.counts(data), survival)

    lesson = Lesson(
        steps, adult_diagnosis.YOUNG_ORPHANS, adult_diagnosis.orphanhood, of_parents=True
    )
    yield from listings(data, MOTHERS, mothers.estimates, layout, foot, lesson, no_estimate)
    yield from PARENTS_AGE.offers(data)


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
