"""The report of the projection of mortality."""

from collections.abc import Iterator, Mapping

import numpy as np

from pandem.forms import Data, Finding
from pandem.forms.long import levels_of
from pandem.language import Label, _
from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.projected import AGES
from pandem.methods.table_interpolation import Interpolation, Mortality
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Estimates,
    Heading,
    Headline,
    Offers,
    Pages,
    Remark,
    Results,
    Section,
    Value,
)
from pandem.report.blocks import Offer
from pandem.routines.models import abridged_table
from pandem.routines.projections.life_table_interpolation import teaching
from pandem.routines.projections.life_table_interpolation.calculation import doubts
from pandem.routines.projections.life_table_interpolation.fields import (
    LEVEL,
    LIFE_EXPECTANCY,
    LIMIT,
    SEXES,
    YEAR,
)
from pandem.routines.projections.offers import SurvivalRatios
from pandem.routines.projections.populations import (
    AGE,
    MEN,
    WOMEN,
    Figures,
    by_sex_and_age,
    long_results,
    period_labels,
    sexes,
)


def report(data: Data, own: Interpolation) -> Iterator[Block | Finding]:
    yield from doubts(data, own)
    periods = levels_of(data, YEAR)
    subtitle = _("Hacia una tabla límite dada")
    if data[LIMIT] != "given":
        subtitle = _("Hacia el nivel {level:g} del {model}", model=LIMIT.values[data[LIMIT]])
        subtitle = subtitle.fill(level=data[LEVEL])
    yield Heading(_("PROYECCIÓN DE LA MORTALIDAD"), subtitle)
    for key, label, table in (
        ("initial", _("Esperanza de vida de la tabla inicial, {whose}:"), own.initial),
        ("limit", _("Esperanza de vida de la tabla límite, {whose}:"), own.limit),
    ):
        for n, (sex, whose) in enumerate(SEXES.items()):
            e0 = table.life_expectancy[..., n]
            yield Value(f"{key}_life_expectancy_{sex}", label.fill(whose=whose), e0, 2)

    by_age = {"age": ABRIDGED_AGES}
    yield long_results(
        "life_tables", {"year": periods, **by_age}, _of_each(_functions(own.mortality))
    )
    yield long_results("initial", by_age, _of_each(_functions(own.initial)))
    yield long_results("limit", by_age, _of_each(_functions(own.limit)))
    yield long_results("survival", {"year": periods, "age": AGES}, sexes(own.survival, 5))
    yield long_results("periods", {"year": periods}, _of_each(_summary(own)))
    yield Pages(lambda: _pages(periods, own))

    for n, column in enumerate(LIFE_EXPECTANCY):
        yield Headline(column.key, column.label, own.mortality.life_expectancy[..., -1, n], 2)
    yield teaching.steps(data, own)
    yield Charts(lambda: teaching.charts(periods, own))
    yield from teaching.diagnosis(periods, own)
    yield Offers(lambda: _offers(periods, own))
    yield Dated(lambda: _dated(periods, own))


def _functions(mortality: Mortality) -> dict[str, Figures]:
    """By sex and age."""
    table = mortality.table
    return {
        "qx": Figures("q(x,n)", mortality.qx, 5),
        "lx": Figures("l(x)", table.lx, 5),
        "Lx": Figures("L(x,n)", table.Lx, 5),
        "ex": Figures("e(x)", table.ex, 2),
    }


def _summary(own: Interpolation) -> dict[str, Figures]:
    """By sex and period."""
    mortality = own.mortality
    columns = {
        "weight": Figures(_("Peso del límite"), own.weight),
        "life_expectancy": Figures(_("Esperanza de vida"), mortality.life_expectancy, 2),
        "infant_mortality": Figures(_("Mortalidad infantil"), mortality.qx[..., 0], 5),
    }
    return {key: c._replace(values=np.swapaxes(c.values, -2, -1)) for key, c in columns.items()}


def _of_each(columns: Mapping[str, Figures]) -> dict[str, Figures]:
    named = _("{label}, {whose}")
    return {
        f"{key}_{sex}": Figures(
            named.fill(label=head, whose=whose), np.take(values, n, axis=-2), decimals
        )
        for key, (head, values, decimals) in columns.items()
        for n, (sex, whose) in enumerate(SEXES.items())
    }


def _life_table(title: Label, mortality: Mortality) -> Iterator[Block]:
    columns = [
        Column(None, head, np.take(values, n, axis=-2), decimals, over=who)
        for n, who in enumerate((MEN, WOMEN))
        for head, values, decimals in _functions(mortality).values()
    ]
    yield Section(title)
    yield Results(None, AGE, abridged_table.row_labels(ABRIDGED_AGES), columns)


def _pages(periods: Array, own: Interpolation) -> Iterator[Block]:
    labels = period_labels(periods)
    columns = [
        Column(None, who, np.take(values, n, axis=-2), decimals, over=head)
        for head, values, decimals in _summary(own).values()
        for n, who in enumerate((MEN, WOMEN))
    ]
    yield Results(None, teaching.PERIOD, labels, columns)
    yield Section(_("Relaciones de supervivencia"))
    yield Remark(_("La edad es la del final del quinquenio: la fila 0-4 es la de los nacimientos."))
    yield from by_sex_and_age(labels, own.survival, 5)
    yield from _life_table(_("Tabla inicial"), own.initial)
    for n, label in enumerate(labels):
        mortality = Mortality(*(values[..., n, :, :] for values in own.mortality))
        yield from _life_table(_("Tabla de {period}", period=label), mortality)
    yield from _life_table(LIMIT.label, own.limit)


def _offers(periods: Array, own: Interpolation) -> Iterator[Offer]:
    table, e0 = own.mortality.table, own.mortality.life_expectancy
    label = _(
        "Supervivencia de {first:g} a {last:g}; e(0) final, {men:.1f} y {women:.1f}",
        first=periods[0],
        last=periods[-1] + 5,
        men=e0[-1, 0],
        women=e0[-1, 1],
    )
    yield SurvivalRatios(label, periods, own.survival, e0, own.mortality.qx[..., 0])
    for period, lx, Lx in zip(period_labels(periods), table.lx, table.Lx, strict=True):
        for n, sex in enumerate(SEXES):
            offer = abridged_table.offer(Abridged(ABRIDGED_AGES, lx[n], Lx[n]), sex)
            yield offer._replace(label=_("{period}: {label}", period=period, label=offer.label))


def _dated(periods: Array, own: Interpolation) -> Iterator[Estimates]:
    for n, sex in enumerate(SEXES):
        e0 = own.mortality.life_expectancy[:, n]
        yield Estimates("projections", sex, period_labels(periods), periods + 3, {"e0": e0})
