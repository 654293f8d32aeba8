"""The P(1+)/F(1) method: the factor comes from mothers and first births alone."""

from collections.abc import Iterator
from typing import NamedTuple

from pandem.forms import (
    Ask,
    Choice,
    Count,
    Data,
    Figure,
    Finding,
    FixedAges,
    Origin,
    Table,
    few_cases,
    plain_sheet,
    refuse,
    warn,
)
from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.methods.fertility import FERTILE_AGES, Adjustment, Comparison, compare, group_weights
from pandem.report import Block, Charts, Column, Steps, Value
from pandem.routines import Routine
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility import teaching
from pandem.routines.fertility.current_fertility import BIRTHS, POPULATION, SOURCE, WOMEN
from pandem.routines.timeline import DATE_TO_COMPARE

NUMBERED_GROUPS = dict(enumerate(current.GROUPS, 1))
FIRST_GROUP = Choice("first_group", _("Primer grupo"), NUMBERED_GROUPS, default=2)
LAST_GROUP = Choice("last_group", _("Último grupo"), NUMBERED_GROUPS, default=7)
MOTHERS = Count("mothers", _("Madres"), origin=Origin.CHILDREN_BORN)
FIRST_BIRTHS = Count("first_births", _("Primeros hijos"), origin=Origin.FIRST_BIRTHS)
FERTILITY = Table("fertility", [FixedAges(FERTILE_AGES)], [WOMEN, MOTHERS, BIRTHS, FIRST_BIRTHS])

NAMES = teaching.Names(
    MOTHERS,
    FIRST_BIRTHS,
    _("Proporción de madres (H) entre las mujeres (M) del grupo de edad i."),
    "P1+/F1",
    ("proportion_mothers", "first_birth_rate", "cumulated_rate", "equivalent_proportion"),
)
IF_RISING = _(
    "Las razones crecen con la edad: las mujeres mayores llegaron a ser madres en más proporción "
    "que la que dan las tasas de hoy, como cuando se posterga el primer hijo."
)
OUT_OF_ORDER = _("El último grupo no puede ser anterior al primero.")


class FirstBirths(NamedTuple):
    comparison: Comparison
    adjustment: Adjustment
    final_proportion: Array


async def converse(ask: Ask) -> None:
    how = await current.ask_source(ask)
    ask.say(
        _("Factor de corrección: promedio de las razones P1+/F1"),
        *(f"      {number} {ages}" for number, ages in NUMBERED_GROUPS.items()),
    )
    first = await ask.choose(FIRST_GROUP, _("Ingrese primer grupo"), legend=[])
    await ask.choose(
        LAST_GROUP,
        _("Ingrese último grupo"),
        legend=[],
        objection=lambda last: OUT_OF_ORDER if last < first else None,
    )
    heads: dict[Figure, Label] = {
        WOMEN: WOMEN.label,
        MOTHERS: MOTHERS.label,
        BIRTHS: _("Hijos nacidos\n{how}", how=how),
        FIRST_BIRTHS: _("Primeros hijos\n{how}", how=how),
    }
    ask.data.lay_out(FERTILITY, FERTILE_AGES, list(heads))
    await ask.grid(plain_sheet(ask.data, FERTILITY, heads))


def check(data: Data) -> Iterator[Finding]:
    yield refuse(data[FIRST_GROUP] > data[LAST_GROUP], "wrong-order", OUT_OF_ORDER, at=LAST_GROUP)
    yield from current.check_births(data)
    message = _("Hay más madres que mujeres.")
    yield refuse(data[MOTHERS] > data[WOMEN], "mothers-exceed-women", message, at=MOTHERS)
    first = data[FIRST_BIRTHS]
    message = _("Hay más primeros hijos que hijos nacidos.")
    yield refuse(first > data[BIRTHS], "first-births-exceed-births", message, at=FIRST_BIRTHS)
    message = _("No hay ningún primer hijo.")
    yield refuse(first.sum(-1) == 0, "no-first-births", message, at=FIRST_BIRTHS)
    yield few_cases(first.sum(-1), _("primeros hijos"))


def compute(data: Data) -> FirstBirths:
    comparison = compare(data[WOMEN], data[MOTHERS], data[FIRST_BIRTHS], data[SOURCE])
    first_age, last_age = FERTILE_AGES[[data[FIRST_GROUP] - 1, data[LAST_GROUP] - 1]]
    adjustment = current.adjust_births(data, comparison, group_weights(first_age, last_age))
    return FirstBirths(comparison, adjustment, adjustment.factor * comparison.cumulated[..., -1])


def report(data: Data, result: FirstBirths) -> Iterator[Block | Finding]:
    comparison, adjustment, final = result
    yield from current.check_adjustment(adjustment, FIRST_GROUP)
    message = _(
        "Con este factor llegaría a ser madre el {percent:.1f}% de las mujeres: el factor y la "
        "fecundidad corregida son demasiado altos. Pruebe con otros grupos."
    )
    yield warn(final > 1, "more-mothers-than-women", message, percent=100 * final)

    yield current.heading(data, _("ESTIMACIÓN DE FECUNDIDAD mediante MÉTODO P1+/F1"))
    how = _("SEGÚN CENSO") if data[SOURCE] == "census" else _("SEGÚN REGISTRO")
    heads: dict[Figure, Label] = {
        WOMEN: _("TOTAL\nMUJERES"),
        MOTHERS: _("TOTAL\nMADRES"),
        BIRTHS: _("HIJOS NAC.\n{how}", how=how),
        FIRST_BIRTHS: _("PRIMEROS HIJOS\n{how}", how=how),
    }
    over = _("FECUNDIDAD ACTUAL")
    yield current.basic_data(data, heads, {BIRTHS: over, FIRST_BIRTHS: over})
    columns = [
        Column("proportion_mothers", _("PROPORC.\nMADRES"), comparison.parity),
        Column("first_birth_rate", _("TASA 1os.\nNACIMIENT."), comparison.rate),
        Column("cumulated_rate", _("TASA\nACUMULADA"), comparison.cumulated),
        Column("equivalent_proportion", _("PROP.\nESTIM.\nMADRES"), comparison.equivalent),
        current.ratio_column(_("RAZÓN\nP1+/F1"), comparison),
    ]
    groups = _("(Promedio de {first} a {last})", first=data[FIRST_GROUP], last=data[LAST_GROUP])
    yield from current.estimates(columns, adjustment, groups, reported_under=["conventional_rate"])
    label = _("Proporción final de madres corregida")
    yield Value("final_proportion_mothers", label, final, place="edge", added=True)
    yield from current.overall_rates(data, adjustment)
    yield Steps(current.GROUPS, lambda: teaching.steps(data, NAMES, comparison, adjustment), 2)
    yield Charts(lambda: teaching.charts(NAMES, comparison, adjustment))
    yield from teaching.diagnosis(comparison, adjustment, IF_RISING)
    reason = _("el factor da más madres que mujeres")
    yield from current.for_others(data, adjustment, [(final > 1, reason)])


ROUTINE = Routine(
    [SOURCE, FIRST_GROUP, LAST_GROUP, POPULATION, DATE_TO_COMPARE],
    [FERTILITY],
    converse,
    check,
    compute,
    report,
)
