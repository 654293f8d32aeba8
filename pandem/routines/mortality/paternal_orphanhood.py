"""Adult male mortality from the proportions whose father is alive."""

from collections.abc import Iterator

from pandem.forms import (
    Ask,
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
from pandem.methods.adult_mortality import ORPHAN_AGES, paternal_orphanhood
from pandem.report import Block, Step, Value
from pandem.routines import Routine
from pandem.routines.mortality.dated_estimates import FAMILY, SURVEY_DATE, ask_family
from pandem.routines.mortality.dated_teaching import adult_diagnosis, adult_steps
from pandem.routines.mortality.relatives import (
    Estimates,
    Layout,
    Lesson,
    Relatives,
    check_weights,
    fit_families,
    listings,
    lone_groups,
)

MEAN_AGE = Number("mean_age", _("Edad media de los padres"), least=20, most=55)
ALIVE = Count("father_alive", _("Hijos no huérfanos"), optional=True, origin=Origin.FATHER_ALIVE)
DEAD = Count("father_dead", _("Hijos huérfanos"), optional=True, origin=Origin.FATHER_ALIVE)
ORPHANHOOD = Table("orphanhood", [SomeAges(ORPHAN_AGES)], [ALIVE, DEAD])
FATHERS = Relatives(ORPHANHOOD, ALIVE, DEAD, ORPHAN_AGES)


async def converse(ask: Ask) -> None:
    heads: dict[Figure, Label] = {ALIVE: _("Hijos no\nhuérfanos"), DEAD: _("Hijos\nhuérfanos")}
    ask.data.lay_out(ORPHANHOOD, ORPHAN_AGES, list(heads))
    await ask.grid(plain_sheet(ask.data, ORPHANHOOD, heads, ORPHAN_AGES))
    await ask.number(MEAN_AGE, "M=")
    await ask.number(SURVEY_DATE, _("año de estudio"))
    await ask_family(ask, enter=True)


def check(data: Data) -> Iterator[Finding]:
    yield from FATHERS.check(data)
    yield FATHERS.check_adjacent(data)
    yield check_weights(data[MEAN_AGE], "male", MEAN_AGE)


def compute(data: Data) -> Estimates:
    return fit_families(data, paternal_orphanhood(*FATHERS.counts(data), data[MEAN_AGE]))


def report(data: Data, estimates: Estimates) -> Iterator[Block | Finding]:
    base_age = estimates.survival.base_age
    layout = Layout(
        heading=_("MORTALIDAD ADULTA MASCULINA POR ORFANDAD PATERNA"),
        age=_("EDAD"),
        counts={ALIVE: _("NHUER"), DEAD: _("HUER")},
        proportion=_("NH(N)"),
        survival=f"l({base_age + 2.5:g}+N)/l({base_age:g})",
        level=_("N.C.D."),
    )
    foot = [
        Value("mean_age", _("Edad media de los padres :"), data[MEAN_AGE], 2),
        Value("base_age", _("Edad de partida"), base_age, 1, shown=False),
    ]
    lone = lone_groups(estimates.survival)

    def steps() -> Iterator[Step]:
        return adult_steps.parents_by_weights(
            *FATHERS.counts(data), estimates.survival, data[MEAN_AGE]
        )

    lesson = Lesson(
        steps, adult_diagnosis.YOUNG_ORPHANS, adult_diagnosis.orphanhood, of_parents=True
    )
    yield from listings(data, FATHERS, estimates, layout, foot, lesson, [lone])


ROUTINE = Routine(
    [MEAN_AGE, SURVEY_DATE, FAMILY],
    [ORPHANHOOD],
    converse,
    check,
    compute,
    report,
    ways=[[ALIVE, DEAD]],
)
