"""The table as it is listed, and as other routines take it."""

from collections.abc import Iterator

from pandem.forms import Data, Finding
from pandem.language import _, as_typed
from pandem.methods.abridged import opened_at
from pandem.methods.log_quadratic import LogQuadratic
from pandem.report import Block, Charts, Heading, Offers, Remark
from pandem.report.blocks import Offer
from pandem.routines.models import abridged_table
from pandem.routines.models.abridged_table import figure
from pandem.routines.offers import AdultSurvival, ChildSurvival
from pandem.routines.options import SEX_NAMES
from pandem.routines.today.modern_life_table import calculation, teaching
from pandem.routines.today.modern_life_table.fields import E0, Q5, Q5_RATIO, Q15_60, SEX

# A grid keeps six decimals, which would leave nothing of the oldest rows.
FEWEST_OFFERED, OLDEST_OFFERED = 0.001, 100
OLDEST_ADULTS = 75


def report(data: Data, model: LogQuadratic) -> Iterator[Block | Finding]:
    table = model.table
    yield from calculation.unreachable(data, model)
    yield from calculation.doubts(data, model)
    subtitle = _("Wilmoth y otros (2012), {whose}", whose=SEX_NAMES[data[SEX]])
    yield Heading(_("TABLA MODELO LOG-CUADRÁTICA"), subtitle)
    yield from _remarks(data)
    yield from abridged_table.summary(table)
    yield from figure("q15_60", Q15_60.label, model.q15_60, 5)
    yield from figure("e60", _("Esperanza de vida a los 60 años"), table.expectancy(60), 2)
    yield from figure("k", _("Exceso de mortalidad adulta, k"), model.k, 3)
    yield from abridged_table.results(table)
    yield teaching.steps(data, model)
    yield Charts(lambda: teaching.charts(data, model))
    yield Offers(lambda: list(_offers(model, data[SEX])))
    yield from abridged_table.mortality_level(table.expectancy(0), table.qx[..., 0])
    yield from teaching.diagnosis(data, model)


def _remarks(data: Data) -> Iterator[Remark]:
    symbols = {Q5: "q(5)", Q15_60: "45q15", E0: "e(0)"}
    given = [f"{name} = {as_typed(data[own])}" for own, name in symbols.items() if data.has(own)]
    yield Remark(_("Datos: {figures}.", figures="; ".join(given)))
    if Q5_RATIO.applies(data):
        remark = _(
            "Esa q(5) es de ambos sexos. Para repartirla se supone que la de los niños es {ratio} "
            "veces la de las niñas.",
            ratio=as_typed(data[Q5_RATIO]),
        )
        yield Remark(remark)


def _offers(model: LogQuadratic, sex: str) -> Iterator[Offer]:
    table, whose = model.table, SEX_NAMES[sex]
    ages, lx = table.ages, table.lx
    open_age = min(ages[lx >= FEWEST_OFFERED][-1], OLDEST_OFFERED)
    yield abridged_table.offer(opened_at(table, open_age), sex)
    children, adults = (ages > 0) & (ages <= 5), (ages > 25) & (ages <= OLDEST_ADULTS)
    label = _("l(1) y l(5) de {whose}, con q(5) = {q5:.4f}", whose=whose, q5=float(model.q5))
    yield ChildSurvival(label, ages[children], lx[children], sex)
    label = _("l(x)/l(25) de {whose}, con 45q15 = {q:.4f}", whose=whose, q=float(model.q15_60))
    yield AdultSurvival(label, 25, ages[adults], lx[adults] / table.survivors(25), sex)
