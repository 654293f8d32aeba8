"""What orphanhood and widowhood share: relatives alive or dead, by the respondent's age."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from pandem.forms import (
    Count,
    Data,
    Finding,
    Number,
    Table,
    few_cases,
    five_year_labels,
    refuse,
    warn,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, Text, _, as_typed
from pandem.methods.adult_mortality import TABULATED_MEAN_AGES, ModelFit, Survival, fit_model
from pandem.methods.arrays import Array, Mask
from pandem.report import (
    Block,
    Charts,
    Column,
    Gap,
    Heading,
    Remark,
    Results,
    Step,
    Steps,
    Value,
    ages_column,
)
from pandem.routines.mortality import adult_offers, referrals
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.adult_offers import Doubt
from pandem.routines.mortality.dated_estimates import SURVEY_DATE
from pandem.routines.mortality.dated_teaching import adult_steps, charts
from pandem.routines.mortality.dated_teaching.adult_diagnosis import Reports
from pandem.routines.mortality.dated_teaching.model_steps import usual_row

HEADLINE_AGES = (25, 30, 35)
NOT_A_PROBABILITY = _(
    "La ecuación da una probabilidad menor que 0 o mayor que 1, y el grupo queda sin "
    "estimación. Revise sus datos y las edades medias."
)
PLAUSIBLE_MOTHERS_AGES = (20, 35)
BEYOND_MODELS = _("las tablas modelo terminan a los 80 años.")


class Relatives(NamedTuple):
    """The two counts of a table, and the groups in which they are read."""

    table: Table
    alive: Count
    dead: Count
    ages: Array

    def counts(self, data: Data) -> tuple[Array, Array]:
        return data.at(self.alive, self.ages), data.at(self.dead, self.ages)

    def has_data(self, data: Data) -> Mask:
        alive, dead = self.counts(data)
        return alive + dead > 0

    def check(self, data: Data) -> Iterator[Finding]:
        yield dated.check_date(data)
        yield from dated.check_pair(data, self.alive, self.dead, self.ages)
        yield from dated.check_groups(self.table, self.alive, self.has_data(data), self.ages)
        dead = np.nansum(self.counts(data)[1], axis=-1)
        yield few_cases(dead, _("parientes fallecidos"))

    def check_adjacent(self, data: Data) -> Finding:
        """Brass's weights take the groups two by two."""
        has_data = self.has_data(data)
        no_pair = has_data.any(-1) & ~(has_data[..., 1:] & has_data[..., :-1]).any(-1)
        message = _("Hacen falta datos de dos grupos de edad seguidos.")
        return refuse(no_pair, "no-adjacent-groups", message, at=self.alive)


def check_weights(mean_age: Array | float, sex: str, option: Number) -> Finding:
    least, most = TABULATED_MEAN_AGES[sex]
    message = _(
        "Las ponderaciones de Brass van de {least} a {most} años; para esta edad se extrapolan.",
        least=least,
        most=most,
    )
    return warn((mean_age < least) | (mean_age > most), "weights-extrapolated", message, at=option)


def lone_groups(survival: Survival) -> Gap:
    reason = _("cada estimación necesita también el grupo de edad anterior.")
    return Gap(np.isnan(survival.estimate), reason)


def check_mothers_age(mean_age: Array | float, option: Number) -> Finding:
    least, most = PLAUSIBLE_MOTHERS_AGES
    message = _("Queda fuera de lo habitual ({least} a {most} años).", least=least, most=most)
    return warn((mean_age < least) | (mean_age > most), "implausible-mean-age", message, at=option)


class Estimates(NamedTuple):
    survival: Survival
    by_family: dict[str, ModelFit]


def fit_families(data: Data, survival: Survival) -> Estimates:
    return Estimates(survival, {name: fit_model(survival, name) for name in dated.families(data)})


class Layout(NamedTuple):
    """The words of a routine's listing, and the JSON key of its proportions."""

    heading: Text
    age: Label
    counts: Mapping[Count, Label]
    proportion: Label
    survival: Label
    level: Label
    proportion_key: str = "proportion_alive"
    model_in_capitals: bool = False


class Lesson(NamedTuple):
    """A routine's own steps, which end at the time of exposure, and its way to read a result."""

    steps: Callable[[], Iterable[Step]]
    doubt: Doubt
    diagnosis: Callable[[Reports], Iterable[Finding]]
    of_parents: bool = False


def listings(
    data: Data,
    relatives: Relatives,
    estimates: Estimates,
    layout: Layout,
    foot: Sequence[Value],
    lesson: Lesson,
    no_estimate: Sequence[Gap] = (),
) -> Iterator[Block | Finding]:
    """One for each family. `no_estimate` explains any group with data that gives none."""
    survival, ages, doubt = estimates.survival, relatives.ages, lesson.doubt
    empty = [Gap(np.isnan(survival.proportion_alive), dated.NO_DATA)]
    missing = [*empty, *no_estimate]
    date = data[SURVEY_DATE] - survival.years_before
    undated = Gap(True, _("sin ningún sobreviviente, la estimación no tiene fecha."))
    respondents = np.add(*relatives.counts(data))

    def steps(fit: ModelFit) -> Iterator[Step]:
        yield from lesson.steps()
        yield from adult_steps.date_and_level(survival, fit, data[SURVEY_DATE])

    yield Charts(lambda: [charts.life_expectancy(survival, date, doubt.groups)])
    for family, fit in estimates.by_family.items():
        yield Heading(layout.heading)
        yield from dated.check_level(relatives.table, fit.level, family, ages)
        model = str(_("Modelo {family}", family=FAMILY_NAMES[family]))
        model = model.upper() if layout.model_in_capitals else model
        yield Remark(_("Año {date}      {model}", date=as_typed(data[SURVEY_DATE]), model=model))

        unfitted = [*missing, Gap(fit.beyond_models, BEYOND_MODELS)]
        no_level = [*unfitted, *dated.off_scale_gaps(fit.level, above="99.00")]
        no_e25 = [*unfitted, *dated.off_scale_gaps(fit.level)]
        no_survival = [*missing, dated.not_a_probability()]
        columns = [
            dated.family_column(family),
            ages_column(ages),
            *(
                Column(None, head, data.at(count, ages), 0, [Gap(True)])
                for count, head in layout.counts.items()
            ),
            Column("n", "N", survival.n, 0),
            dated.estimate_column(
                layout.proportion_key, layout.proportion, survival.proportion_alive, 4, empty
            ),
            dated.estimate_column(
                "survival", layout.survival, survival.probability, 4, no_survival
            ),
            dated.estimate_column("level", layout.level, fit.level.value, 2, no_level),
            dated.off_scale_column(fit.level),
            dated.estimate_column("e25", "e(25)", fit.e25, 2, no_e25),
            Column("years_before", "t(N)", survival.years_before, shown=False),
            dated.estimate_column("reference_date", _("Año"), date, 1, [*missing, undated]),
        ]
        yield Results("estimates", layout.age, five_year_labels(ages), columns)
        yield from foot
        for row in np.flatnonzero(np.isin(ages, HEADLINE_AGES)).tolist():
            key = f"e25_from_{ages[row]:g}"
            label = _("e(25) según {group}", group=five_year_labels(ages)[row])
            e25, when = fit.e25[..., row], date[..., row]
            yield from dated.headlines(data, family, key, label, e25, when, 2)
        yield Steps(five_year_labels(ages), partial(steps, fit), usual_row(ages, 30))
        reports = Reports(ages, respondents, survival, fit, date, doubt.groups)
        yield from dated.in_family(family, lesson.diagnosis(reports))
        if lesson.of_parents:
            yield from referrals.of_orphans(survival, fit.level, ~doubt.groups, family)
        yield from referrals.of_adults(survival, fit.level, ~doubt.groups, family)
        yield adult_offers.level_offers(fit, family, survival.sex, doubt)
        labels, levels = five_year_labels(ages), fit.level.value
        yield adult_offers.dated_levels(labels, date, levels, family, survival.sex, doubt)
    yield adult_offers.survival_offers(survival, doubt)
