"""Brass's P/F method: last year's fertility, raised to the level that parities imply."""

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
    warn,
)
from pandem.language import Label, _
from pandem.methods.fertility import (
    FERTILE_AGES,
    Adjustment,
    Comparison,
    compare,
    group_weights,
    ratio_rise,
)
from pandem.report import Block, Charts, Column, Steps
from pandem.routines import Routine
from pandem.routines.fertility import current_fertility as current
from pandem.routines.fertility import referrals, teaching
from pandem.routines.fertility.current_fertility import BIRTHS, POPULATION, SOURCE, WOMEN
from pandem.routines.timeline import DATE_TO_COMPARE

FACTOR = Choice(
    "factor",
    _("Factor de corrección"),
    {"p2": "P2/F2", "p3": "P3/F3", "p2-p3": "(P2/F2+P3/F3)/2"},
    added={
        "p2-p4": "(P2/F2+P3/F3+P4/F4)/3",
        "p2-p3-weighted": _("P2/F2 y P3/F3, ponderadas por las mujeres"),
    },
    default="p2-p3",
)
AVERAGED_AGES = {
    "p2": (20, 20),
    "p3": (25, 25),
    "p2-p3": (20, 25),
    "p2-p4": (20, 30),
    "p2-p3-weighted": (20, 25),
}
CHILDREN = Count("children_ever_born", _("Hijos tenidos"), origin=Origin.CHILDREN_BORN)
FERTILITY = Table("fertility", [FixedAges(FERTILE_AGES)], [WOMEN, CHILDREN, BIRTHS])

NAMES = teaching.Names(
    CHILDREN,
    BIRTHS,
    _("Paridez: hijos tenidos (H) por mujer (M) en el grupo de edad i."),
    "P/F",
    ("parity", "fertility_rate", "cumulated_fertility", "equivalent_parity"),
)
IF_RISING = _(
    "Las razones crecen con la edad: las mujeres mayores tuvieron sus hijos con tasas más altas "
    "que las de hoy. El factor P2/F2 es el que menos lo sufre."
)


class PF(NamedTuple):
    comparison: Comparison
    adjustment: Adjustment


async def converse(ask: Ask) -> None:
    how = await current.ask_source(ask)
    factor = await ask.choose(FACTOR, _("Ingrese Para utilizar factor de corrección"))
    if factor in FACTOR.added:  # so that the manual's keys meet no new question
        await ask.number(POPULATION, _("Población total, para la natalidad (opcional)"))
    heads: dict[Figure, Label] = {
        WOMEN: WOMEN.label,
        CHILDREN: _("Hijos\ntenidos"),
        BIRTHS: _("Hijos nacidos\n{how}", how=how),
    }
    ask.data.lay_out(FERTILITY, FERTILE_AGES, list(heads))
    await ask.grid(plain_sheet(ask.data, FERTILITY, heads))


def check(data: Data) -> Iterator[Finding]:
    yield from current.check_births(data)
    yield few_cases(data[BIRTHS].sum(-1), _("nacimientos"))


def compute(data: Data) -> PF:
    comparison = compare(data[WOMEN], data[CHILDREN], data[BIRTHS], data[SOURCE])
    weights = data[WOMEN] if data[FACTOR] == "p2-p3-weighted" else 1
    chosen = group_weights(*AVERAGED_AGES[data[FACTOR]], weights)
    return PF(comparison, current.adjust_births(data, comparison, chosen))


def report(data: Data, pf: PF) -> Iterator[Block | Finding]:
    comparison, adjustment = pf
    yield from current.check_adjustment(adjustment, FACTOR)
    yield from _doubts(comparison)

    census = data[SOURCE] == "census"
    yield current.heading(data, _("ESTIMACIÓN DE LA FECUNDIDAD A TRAVÉS DEL MÉTODO P/F"))
    births = _("NACIDOS ÚLT. AÑO\nSEGÚN CENSO") if census else _("NACIDOS\nSEGÚN REGISTRO")
    yield current.basic_data(
        data, {WOMEN: _("TOTAL\nMUJERES"), CHILDREN: _("HIJOS\nTENIDOS"), BIRTHS: births}
    )
    columns = [
        Column("parity", _("PARIDEZ\nP(i)"), comparison.parity),
        Column("fertility_rate", _("TASA FEC.\nf(i)"), comparison.rate),
        Column("cumulated_fertility", _("FEC.ACUM.\nFA(i)"), comparison.cumulated),
        Column("equivalent_parity", _("PARIDAD\nEST. F(i)"), comparison.equivalent),
        current.ratio_column(_("RAZÓN\nP/F"), comparison),
    ]
    yield from current.estimates(
        columns,
        adjustment,
        FACTOR.values[data[FACTOR]],
        reported_under=["fertility_rate", "conventional_rate"],
        conventional_shown=census,
    )
    yield from current.overall_rates(data, adjustment)
    yield Steps(current.GROUPS, lambda: teaching.steps(data, NAMES, comparison, adjustment), 2)
    yield Charts(lambda: teaching.charts(NAMES, comparison, adjustment))
    yield from teaching.diagnosis(comparison, adjustment, IF_RISING)
    rising = ratio_rise(comparison.ratio) > teaching.NOTABLE_TILT
    yield from referrals.to_two_censuses(data, rising)
    yield from referrals.to_gompertz(comparison.rate, rising)
    reason = _("si la fecundidad baja, el factor corrige de más")
    yield from current.for_others(data, adjustment, [(rising, reason)])


def _doubts(comparison: Comparison) -> Iterator[Finding]:
    yield current.falling_parity(comparison.parity, CHILDREN)
    yield current.implausible_parity(comparison.parity, CHILDREN)
    rise = ratio_rise(comparison.ratio)
    message = _(
        "Las razones P/F suben con la edad ({percent:.0f}% de 20-24 a 40-44): la fecundidad "
        "puede estar bajando. El método la supone constante; si baja, el factor corrige de más "
        "y la fecundidad total corregida sobrestima la actual. Tómela como un límite superior."
    )
    yield warn(rise > teaching.NOTABLE_TILT, "ratios-rise", message, percent=100 * rise)


ROUTINE = Routine(
    [SOURCE, FACTOR, POPULATION, DATE_TO_COMPARE], [FERTILITY], converse, check, compute, report
)
