"""The Coale-Demeny life table that has a given level, life expectancy or survival."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, Origin, diagnose
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _, as_typed
from pandem.methods.coale_demeny import FAMILIES
from pandem.report import Block, Chart, Charts, Heading, Offers, Remark, Trace
from pandem.report.blocks import Offer
from pandem.routines import Routine
from pandem.routines.models import abridged_table
from pandem.routines.models.model_choice import NO_CHILDHOOD, Chosen, ModelChoice, model_name
from pandem.routines.offers import ModelLevel

CHOICE = ModelChoice()
# The families are told apart if they differ by these years of e(0), or by this share of q(1).
NOTABLE_YEARS, NOTABLE_SHARE = 2, 0.2
ADULT_AGE = 15
MANUAL_X = _("Manual X, cap. I")
MANUAL_X_AND_OURS = _("Manual X, cap. I; umbral propio")

ByFamily = dict[str, Chosen]


def compute(data: Data) -> ByFamily:
    return {family: CHOICE.choose(data, family) for family in FAMILIES}


def report(data: Data, by_family: ByFamily) -> Iterator[Block | Finding]:
    chosen = by_family[data[CHOICE.family]]
    table = chosen.table
    yield from CHOICE.doubts(data, chosen)
    yield Heading(_("TABLA MODELO DE COALE Y DEMENY"), model_name(chosen.model))
    if chosen.found:
        remark = _(
            "Es la tabla que tiene {symbol} = {value}.",
            symbol=("1 - " if data.has(CHOICE.qx) else "") + CHOICE.symbol(data),
            value=as_typed(data[CHOICE.given(data)[0]]),
        )
        yield Remark(remark)
    yield from abridged_table.figure("level", CHOICE.level.label, chosen.level, 2)
    yield from abridged_table.summary(table)
    yield from abridged_table.results(table, NO_CHILDHOOD)
    yield abridged_table.steps(table, lambda: CHOICE.steps(data, chosen))
    yield Charts(lambda: _charts(chosen, by_family))
    yield Offers(lambda: list(_offers(data, chosen)))
    yield from abridged_table.mortality_level(table.expectancy(0), table.qx[..., 0])
    yield from _diagnosis(data, by_family)


def _ages_of_index(data: Data) -> str:
    if CHOICE.age.applies(data) and data[CHOICE.age] <= ADULT_AGE:
        return "child"
    return "adult" if CHOICE.age.applies(data) and data[CHOICE.from_age] >= ADULT_AGE else "all"


def _offers(data: Data, chosen: Chosen) -> Iterator[Offer]:
    family, sex, level = chosen.model.family, chosen.model.sex, float(chosen.level)
    yield abridged_table.offer(chosen.table, sex)
    label = _("Nivel {level:.2f}. {model}", level=level, model=model_name(chosen.model))
    yield ModelLevel(label, level, family, sex, _ages_of_index(data))


def _charts(chosen: Chosen, by_family: ByFamily) -> Iterator[Chart]:
    yield abridged_table.rates_chart(chosen.table)
    yield abridged_table.survivors_chart(chosen.table)
    ages, own = chosen.table.ages[:-1], chosen.table.qx[:-1]
    others = [
        Trace(FAMILY_NAMES[family], ages, other.table.qx[:-1] / own)
        for family, other in by_family.items()
        if other is not chosen
    ]
    yield Chart(
        _("Las otras familias, con el mismo dato"),
        abridged_table.AGE,
        _("Razón"),
        others,
        level=1,
        caption=_("Su q(x,n) dividida por la de esta tabla: lejos de 1, la familia importa."),
    )


def _diagnosis(data: Data, by_family: ByFamily) -> Iterator[Finding]:
    e0 = np.array([each.table.expectancy(0) for each in by_family.values()])
    q1 = 1000 * np.array([each.table.qx[0] for each in by_family.values()])
    message = _("Con el mismo dato, e(0) va de {low:.1f} a {high:.1f} años según la familia.")
    low, high = np.fmin.reduce(e0), np.fmax.reduce(e0)
    apart = high - low > NOTABLE_YEARS
    yield diagnose(apart, "family-moves-e0", message, MANUAL_X_AND_OURS, low=low, high=high)
    message = _("Con el mismo dato, q(1) va de {low:.1f} a {high:.1f} por mil según la familia.")
    low, high = np.fmin.reduce(q1), np.fmax.reduce(q1)
    apart = high > (1 + NOTABLE_SHARE) * low
    yield diagnose(apart, "family-moves-q1", message, MANUAL_X_AND_OURS, low=low, high=high)
    message = _("El dato es de la niñez: la mortalidad adulta, y con ella e(0), es un supuesto.")
    yield diagnose(_ages_of_index(data) == "child", "adults-assumed", message, MANUAL_X)
    message = _(
        "El dato es de adultos: la mortalidad en la niñez, y con ella e(0), es un supuesto."
    )
    yield diagnose(_ages_of_index(data) == "adult", "children-assumed", message, MANUAL_X)


ROUTINE = Routine(
    CHOICE.options,
    [],
    CHOICE.converse,
    CHOICE.check,
    compute,
    report,
    feeds=CHOICE.feeds(),
    ways=[[Origin.ESTIMATES]],
)
