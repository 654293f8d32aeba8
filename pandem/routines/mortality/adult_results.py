"""The parts of a report that the later routines on relatives share."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pandem.forms import Finding, Table, five_year_labels, warn
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, _
from pandem.methods.adult_mortality import ModelFit, Survival
from pandem.methods.arrays import Array, ratio
from pandem.report import Block, Chart, Column, Gap, Headline
from pandem.routines.mortality import adult_offers
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.adult_offers import Doubt
from pandem.routines.mortality.dated_teaching import charts
from pandem.routines.mortality.dated_teaching.adult_diagnosis import Reports
from pandem.routines.mortality.relatives import BEYOND_MODELS, NOT_A_PROBABILITY

NOT_MARRIED_YET = _("el grupo no llega a la edad media al unirse, y no tiene fecha.")


class Fitted(NamedTuple):
    """Some estimates in one family. `survey_date` is NaN if it is not known."""

    survival: Survival
    fit: ModelFit
    family: str
    doubt: Doubt
    survey_date: float = np.nan

    @property
    def labels(self) -> list[str]:
        return five_year_labels(self.survival.groups)

    @property
    def is_dated(self) -> bool:
        return not np.isnan(self.survey_date)

    @property
    def dates(self) -> Array:
        return self.survey_date - self.survival.years_before

    @property
    def times(self) -> Array:
        """The dates or, for want of them, years counted from the survey."""
        return self.dates if self.is_dated else -self.survival.years_before

    @property
    def time_label(self) -> Label:
        return _("Año") if self.is_dated else _("Años respecto del estudio")

    @property
    def mean_level(self) -> Array:
        return self.fit.mean_level(~self.doubt.groups)

    def subtitle(self) -> Label:
        who = _("mujeres") if self.survival.sex == "female" else _("hombres")
        family = FAMILY_NAMES[self.family]
        return _("Mortalidad de {who}. Modelo {family}", who=who, family=family)

    def check(self, table: Table) -> Iterator[Finding]:
        survival, level = self.survival, self.fit.level
        impossible = ~np.isnan(survival.estimate) & np.isnan(survival.probability)
        yield warn(
            impossible, "not-a-probability", NOT_A_PROBABILITY, at=table, ages=survival.groups
        )
        level = replace(level, below=level.below & ~impossible, above=level.above & ~impossible)
        yield from dated.check_level(table, level, self.family, survival.groups)

    def columns(self, key: str, head: Label, end_age: str = "N") -> list[Column]:
        """The age reached, the probability of reaching it, and its level."""
        survival, fit = self.survival, self.fit
        impossible = dated.not_a_probability()._replace(mask=np.isnan(survival.probability))
        gaps = [impossible, Gap(fit.beyond_models, BEYOND_MODELS), *dated.off_scale_gaps(fit.level)]
        return [
            Column("to_age", end_age, survival.end_ages, 0),
            Column(key, head, survival.probability, 4, [impossible]),
            Column("level", _("N.CD"), fit.level.value, 2, gaps),
            Column("e25", "e(25)", fit.e25, 2, gaps),
        ]

    def date_columns(self) -> list[Column]:
        gaps = [Gap(self.survival.time.exposure <= 0, NOT_MARRIED_YET)]
        return [
            Column("years_before", "t", self.survival.years_before, 1, gaps),
            Column("reference_date", _("Año"), self.dates, 1, gaps, shown=self.is_dated),
        ]

    def headlines(self) -> Iterator[Headline]:
        """Of the groups that can be trusted."""
        yield Headline("mean_level", _("Nivel medio"), self.mean_level, 2)
        yield Headline("e25", "e(25)", self.fit.e25_at(self.mean_level), 2)
        if self.is_dated:
            used = ~self.doubt.groups & ~np.isnan(self.fit.level.value + self.dates)
            date = ratio(np.where(used, self.dates, 0).sum(-1), used.sum(-1))
            yield Headline("mean_date", _("Año medio"), date, 1)

    def reports(self, respondents: Array) -> Reports:
        survival, doubtful = self.survival, self.doubt.groups
        return Reports(
            survival.groups, respondents, survival, self.fit, self.times, doubtful, self.is_dated
        )

    def life_expectancy_chart(self) -> Chart:
        chart = charts.life_expectancy(self.survival, self.times, self.doubt.groups)
        return chart._replace(x_label=self.time_label)

    def for_others(self, dates: Array | float, ages: str = "adult") -> Iterator[Block]:
        sex, levels = self.survival.sex, self.fit.level.value
        yield adult_offers.survival_offers(self.survival, self.doubt)
        yield adult_offers.level_offers(self.fit, self.family, sex, self.doubt, ages)
        yield adult_offers.dated_levels(self.labels, dates, levels, self.family, sex, self.doubt)
