"""The listing of the own-children method, and what it offers to other routines."""

from collections.abc import Iterator, Sequence

import numpy as np

from pandem.forms import Data, Finding, note, warn
from pandem.language import Label, _
from pandem.methods.arrays import Array
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.own_children import MOTHERS_AGES, block_means
from pandem.report import (
    Block,
    Charts,
    Column,
    Dated,
    Estimates,
    Gap,
    Heading,
    Headline,
    Offers,
    Results,
    Section,
    Steps,
    Value,
    ages_column,
)
from pandem.report.blocks import Offer
from pandem.routines import timeline
from pandem.routines.fertility.current_fertility import (
    GROUPS,
    HIGHEST_TOTAL_FERTILITY,
    LOWEST_TOTAL_FERTILITY,
    implausible_total,
)
from pandem.routines.fertility.offers import OMISSION, rate_offers
from pandem.routines.fertility.own_children import steps, teaching
from pandem.routines.fertility.own_children.calculation import Reconstruction
from pandem.routines.fertility.own_children.fields import (
    MORTALITY,
    SMOOTHING,
    STAGES,
    SURVEY_DATE,
    WITHOUT_MOTHER,
)
from pandem.routines.offers import FertilityRates

HIGHEST_EXPANSION = 1.5
_COLUMNS_ACROSS = 8
_NO_WOMEN = [Gap(True, _("no hay mujeres de alguna de esas edades."))]
_HEAPING = _("es una edad que atrae declaraciones")


def report(data: Data, result: Reconstruction) -> Iterator[Block | Finding]:
    yield from _doubts(data, result)

    fertility, length = result.fertility, int(data[SMOOTHING])
    by_group = np.swapaxes(fertility.grouped, -1, -2)
    ages = [str(age) for age in range(len(result.years_before))]
    yield Heading(_("FECUNDIDAD POR EL MÉTODO DE HIJOS PROPIOS"))
    yield Section(_("Tasas de cada año, por edad de la madre al parto"))
    yield _rates(data, "estimates", ages, result.years_before, by_group)
    runs = _runs(result, length)
    if runs:
        yield Section(_("Promedios de {n} años", n=length))
    middles, smoothed = block_means(result.years_before, length), block_means(by_group, length)
    yield _rates(data, "smoothed", runs, middles, smoothed)._replace(on_screen=bool(runs))
    yield from _mortality(data, result, ages)
    yield from _matrix("births", _("Nacimientos"), fertility.births, 1)
    yield from _matrix("women", _("Mujeres"), fertility.women, 1)
    yield from _matrix("rates", _("Tasas"), fertility.rates, 4)

    total = fertility.total
    label = _("Fecundidad total, últimos años")
    yield Headline("recent_total_fertility", label, total[..., :length].mean(-1))
    yield Headline("mean_total_fertility", _("Fecundidad total, todo el período"), total.mean(-1))
    yield Steps(ages, lambda: steps.steps(data, result), min(8, len(ages) - 1))
    yield Charts(lambda: teaching.charts(data, result))
    yield from teaching.diagnosis(data, result)
    yield Offers(lambda: _offers(result, length))
    yield Dated(lambda: [_dated(data, result)])


def _doubts(data: Data, result: Reconstruction) -> Iterator[Finding]:
    total = result.fertility.total
    highest, lowest = np.fmax.reduce(total, -1), np.fmin.reduce(total, -1)
    oddest = np.asarray(np.where(highest > HIGHEST_TOTAL_FERTILITY, highest, lowest), dtype=float)
    yield implausible_total(oddest, LOWEST_TOTAL_FERTILITY)
    message = _("Son más de un tercio de los niños: repartirlos como los demás es muy incierto.")
    many = result.fertility.expansion > HIGHEST_EXPANSION
    ages = np.floor(result.years_before)
    yield warn(many, "many-unmatched", message, at=WITHOUT_MOTHER, ages=ages)
    message = _("Hay edades sin mujeres, y algunos años quedan sin fecundidad total.")
    yield warn(np.isnan(total).any(-1), "empty-ages", message)
    message = _("No hay promedios: se estiman menos años que los de un promedio.")
    yield note(data[SMOOTHING] > len(ages), "no-smoothing", message)


def _runs(result: Reconstruction, length: int) -> list[str]:
    """The children's ages in each smoothed period."""
    starts = range(0, len(result.years_before) - length + 1, length)
    return [f"{start}-{start + length - 1}" if length > 1 else str(start) for start in starts]


def _rates(data: Data, key: str, rows: Sequence[Label], years: Array, by_group: Array) -> Results:
    dated = data.has(SURVEY_DATE)
    columns = [
        Column("years_before", _("AÑOS\nANTES"), years, 1, shown=not dated),
        Column("reference_date", _("FECHA"), data[SURVEY_DATE] - years, 1, shown=dated),
        *(
            Column(f"age_{age:g}", group, by_group[..., n, :], gaps=_NO_WOMEN)
            for n, (age, group) in enumerate(zip(FERTILE_AGES, GROUPS, strict=True))
        ),
        Column("total_fertility", _("FEC.\nTOTAL"), 5 * by_group.sum(-2), gaps=_NO_WOMEN),
    ]
    return Results(key, _("EDAD\nHIJOS"), rows, columns)


def _mortality(data: Data, result: Reconstruction, ages: list[str]) -> Iterator[Block]:
    mortality, changes = result.mortality, data.has(MORTALITY)
    if changes:
        yield Section(_("Niveles de mortalidad de cada año"))
        columns = [
            Column("reference_date", _("FECHA"), data[SURVEY_DATE] - result.years_before, 1),
            *(
                Column(stage.level.key, stage.level.label, levels, 2)
                for stage, levels in zip(STAGES, result.levels, strict=True)
                if data.has(stage.by_date)
            ),
        ]
        yield Results("levels", _("EDAD\nHIJOS"), ages, columns)
    yield Section(_("Mortalidad del último año") if changes else _("Mortalidad"))
    pairs = (pair for stage in STAGES for pair in stage.logits)
    for (_sex, alpha, beta), logit in zip(pairs, result.logits, strict=True):
        yield Value(alpha.key, _("{label}:", label=alpha.label), logit.alpha[..., 0])
        yield Value(beta.key, _("{label}:", label=beta.label), logit.beta[..., 0], place="beside")
    survival = _("L(x) DE SU\nCOHORTE") if changes else "L(x)"
    columns = [
        ages_column(np.arange(len(ages))),
        Column("expansion", _("FACTOR\nK(x)"), result.fertility.expansion),
        Column("lx_female", _("NIÑAS\nl(x)"), mortality.girls.lx[..., 0, :]),
        Column("lx_male", _("VARONES\nl(x)"), mortality.boys.lx[..., 0, :]),
        Column("lx", _("AMBOS\nl(x)"), mortality.children.lx[..., 0, :]),
        Column("Lx", survival, result.fertility.child_survival),
    ]
    yield Results("children", _("EDAD"), ages, columns)
    lx, Lx = mortality.women.lx[..., 0, :], mortality.women.Lx[..., 0, :]
    adult_ages = MOTHERS_AGES[0] + np.arange(lx.shape[-1])
    columns = [ages_column(adult_ages), Column("lx", "l(x)", lx), Column("Lx", "L(x)", Lx)]
    yield Section(_("Supervivencia de las mujeres"), on_screen=False)
    rows = [f"{age:g}" for age in adult_ages]
    yield Results("adults", _("EDAD"), rows, columns, on_screen=False)


def _matrix(key: str, what: Label, figures: Array, decimals: int) -> Iterator[Block]:
    """One table in JSON, and as many on paper as its width calls for."""
    title = _("{what}, por edad al parto y edad de los hijos en el censo", what=what)
    yield Section(title, on_screen=False)
    rows = [f"{age:g}" for age in MOTHERS_AGES]
    columns = [
        Column(f"child_{x}", str(x), figures[..., x, :], decimals, _NO_WOMEN)
        for x in range(figures.shape[-2])
    ]
    first, rest = columns[:_COLUMNS_ACROSS], columns[_COLUMNS_ACROSS:]
    whole = [ages_column(MOTHERS_AGES), *first, *(own._replace(shown=False) for own in rest)]
    yield Results(key, _("EDAD"), rows, whole, on_screen=False)
    if rest:
        yield Results(None, _("EDAD"), rows, rest, on_screen=False)


def _offers(result: Reconstruction, length: int) -> Iterator[Offer]:
    """The rates of each smoothed period, and the mean ages of the latest."""
    fertility = result.fertility
    length = min(length, len(result.years_before))
    periods = block_means(fertility.grouped.T, length).T
    for number, rates in enumerate(periods):
        if np.isfinite(rates).all():
            label = _(
                "Tasas de {first} a {last} años antes; fecundidad total de {total:.2f}",
                first=number * length,
                last=(number + 1) * length,
                total=5 * float(rates.sum()),
            )
            yield FertilityRates(label, rates)
    women = block_means(fertility.women[:length].mean(0), 5)
    means = rate_offers(periods[0], women).offers()
    yield from (offer for offer in means if not isinstance(offer, FertilityRates))


def _dated(data: Data, result: Reconstruction) -> Estimates:
    ages = np.floor(result.years_before)
    labels = [_("hijos de {n}", n=int(age)) for age in ages]
    biased = [(ages < teaching.OMITTED_UNDER, OMISSION), (np.isin(ages, teaching.HEAPED), _HEAPING)]
    dates = data[SURVEY_DATE] - result.years_before
    return timeline.fertility(labels, dates, result.fertility.total, biased)
