"""What the life tables that begin with a model's childhood and follow two censuses share."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pandem.forms import Data, Feed, Finding, Number, Table, Taken
from pandem.language import Text, _
from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array, Mask, ratio
from pandem.methods.child_mortality import RELIABLE_X
from pandem.methods.intercensal import Cohorts
from pandem.methods.model_tables import LAST_LEVEL, Model
from pandem.report import (
    Block,
    Column,
    Dated,
    Gap,
    Heading,
    Offers,
    Results,
    Section,
    Step,
    Term,
    ages_column,
)
from pandem.routines import timeline
from pandem.routines.censuses import two_populations as censuses
from pandem.routines.censuses.intercensal_growth import census_offers, growth_steps, growth_values
from pandem.routines.censuses.two_populations import AGE, FIRST, INTERVAL, SEX
from pandem.routines.equations import step
from pandem.routines.fertility.two_censuses import SECOND_DATE
from pandem.routines.models import abridged_table
from pandem.routines.models.model_choice import extended_level, model_name
from pandem.routines.offers import ChildSurvival, ModelLevel
from pandem.routines.options import FAMILY

CHILD_LEVEL = Number("child_level", _("Nivel de la niñez"), least=1, most=LAST_LEVEL)
POPULATION = Table("population", [AGE], censuses.COLUMNS)


def childhood(data: Data) -> Abridged:
    return censuses.model_of(data).table(data[CHILD_LEVEL])


def has_counts(data: Data) -> bool:
    return censuses.second_column(data) is not censuses.SURVIVAL_RATIO


def level_feeds(adult_level: Number) -> list[Feed[Any]]:
    """A child level of both sexes serves for either. The two levels must be of one family."""

    def take(data: Data, offer: ModelLevel, option: Number, other: Number) -> Taken | None:
        clashes = data.has(other) and offer.family != data[FAMILY]
        return None if clashes else {option: offer.level, FAMILY: offer.family}

    def of_children(data: Data, offer: ModelLevel) -> Taken | None:
        suits = offer.ages != "adult" and offer.sex in (data[SEX], "both")
        return take(data, offer, CHILD_LEVEL, adult_level) if suits else None

    def of_adults(data: Data, offer: ModelLevel) -> Taken | None:
        suits = offer.ages != "child" and offer.sex == data[SEX]
        return take(data, offer, adult_level, CHILD_LEVEL) if suits else None

    def of_survival(data: Data, offer: ChildSurvival) -> Taken | None:
        rows = np.isin(offer.ages, RELIABLE_X)
        if offer.sex not in (data[SEX], "both") or not rows.any() or offer.ages[-1] > 5:
            return None
        own = Model(data[FAMILY], offer.sex)
        level = own.level_of_survival(offer.lx[rows], 0, offer.ages[rows]).value.mean()
        return None if np.isnan(level) else {CHILD_LEVEL: level}

    return [
        Feed(ModelLevel, [CHILD_LEVEL], of_children),
        Feed(ChildSurvival, [CHILD_LEVEL], of_survival),
        Feed(ModelLevel, [adult_level], of_adults),
    ]


def extended_levels(data: Data, *levels: Number) -> Iterator[Finding]:
    for level in filter(data.has, levels):
        yield extended_level(data[level], level)


def growing_cohorts(data: Data, cohorts: Cohorts) -> Finding:
    return censuses.growing_cohorts(cohorts, FIRST if has_counts(data) else censuses.SURVIVAL_RATIO)


def heading(data: Data, text: Text) -> Heading:
    subtitle = _(
        "{model}. Nivel de la niñez: {level:.2f}", model=model_name(censuses.model_of(data))
    )
    return Heading(text, subtitle.fill(level=data[CHILD_LEVEL]))


def cohort_table(data: Data, cohorts: Cohorts, more: Sequence[Column] = ()) -> Iterator[Block]:
    if data.has(censuses.SECOND):
        columns = [Column(None, own.label, data[own], 0) for own in (FIRST, censuses.SECOND)]
        yield Section(_("Datos básicos"), on_screen=False)
        yield Results(None, AGE.label, AGE.labels(data[AGE]), columns, on_screen=False)
    counts = [
        Column(None, _("Censo 1"), cohorts.counted, 0),
        Column(None, _("Censo 1\najustado"), cohorts.first, 0),
        Column(None, _("Sobrevi-\nvientes"), cohorts.survivors, 0),
    ]
    columns = [
        ages_column(cohorts.ages),
        *(counts if has_counts(data) else ()),
        Column("survival_ratio", _("Relación\nS(x)"), cohorts.survival, 5, [open_row(cohorts)]),
        *more,
    ]
    text = _("Cohortes por su edad en el censo 1, y su supervivencia en {t} años")
    yield Section(text.fill(t=censuses.whole_years(data)))
    yield Results("cohorts", AGE.label, AGE.labels(cohorts.ages), columns)
    yield from growth_values(data, cohorts)


def open_row(cohorts: Cohorts) -> Gap:
    return Gap(cohorts.ages == cohorts.ages[-1])


def life_table(data: Data, table: Abridged, label: Text) -> Iterator[Block | Finding]:
    """With its doubts, first sentence of diagnosis, offers, and estimate for the comparison."""
    e0, q1 = table.expectancy(0), 1 - table.survivors(1)
    yield from abridged_table.doubts(table)
    yield Section(_("Tabla de mortalidad"))
    yield from abridged_table.results(table)
    yield from abridged_table.figure("life_expectancy", abridged_table.LIFE_EXPECTANCY, e0, 2)
    yield from abridged_table.figure(
        "e5", _("Esperanza de vida a los 5 años"), table.expectancy(5), 2
    )
    yield from abridged_table.mortality_level(e0, q1)
    yield Offers(lambda: [abridged_table.offer(table, data[SEX]), *census_offers(data)])
    if 60 in table.ages:
        middle = data[SECOND_DATE] - data[INTERVAL] / 2
        e25, survival = table.expectancy(25), ratio(table.survivors(60), table.survivors(25))
        yield Dated(
            lambda: [
                timeline.adult_table(
                    label, middle, float(e25), float(survival), data[FAMILY], data[SEX]
                )
            ]
        )


def on_rows(by_group: Array, table: Abridged, decimals: int = 5) -> Term:
    """Figures of the groups 0-4, 5-9... in the table's rows; NaN in row 1, and past the last."""
    count = by_group.shape[-1]
    padded = np.concatenate([by_group, np.full((*by_group.shape[:-1], 1), np.nan)], axis=-1)
    group = np.where(table.ages % 5, count, np.minimum(table.ages // 5, count))
    return Term(padded[..., group.astype(int)], decimals)


def known(term: Term) -> Mask:
    return np.asarray(~np.isnan(term.values))


def cohort_steps(data: Data, cohorts: Cohorts, table: Abridged) -> Iterator[Step]:
    """A row explains the cohort that had its age at the first census."""
    yield from growth_steps(data, cohorts)
    if has_counts(data):
        terms = {
            "S(x)": on_rows(cohorts.survival, table),
            "N2(x+t)": on_rows(cohorts.survivors, table, 0),
            "N1(x)": on_rows(cohorts.counted, table, 0),
            "k": Term(cohorts.adjustment[..., None], 5),
        }
        text = _("Relación de supervivencia de la cohorte que en el censo 1 empieza en la edad x.")
        equation = "S(x) = {N2(x+t)} / ({k} * {N1(x)})"
        yield step("survival_ratio", text, equation, terms, known(terms["S(x)"]))
