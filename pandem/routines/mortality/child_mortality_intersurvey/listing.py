"""The hypothetical cohort and its estimates."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pandem.forms import Data, Finding, five_year_labels
from pandem.language import _
from pandem.methods.child_mortality import RELIABLE_X, ChildMortality, mean_level
from pandem.report import Block, Charts, Column, Remark, Section, Steps, Value
from pandem.routines.fertility.two_censuses import INTERVAL, SECOND_DATE
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.child_estimates import checks, fields, listing
from pandem.routines.mortality.child_estimates.fields import FIRST, SECOND
from pandem.routines.mortality.child_estimates.offers import for_others
from pandem.routines.mortality.child_estimates.options import SEX
from pandem.routines.mortality.child_mortality_intersurvey import teaching
from pandem.routines.mortality.child_mortality_intersurvey.calculation import (
    CHILDREN,
    Hypothetical,
    check_cohort,
    estimate,
    mean_dead,
)

TITLE = _("MORTALIDAD EN LA NIÑEZ ENTRE DOS CENSOS")


def report(data: Data, cohort: Hypothetical) -> Iterator[Block | Finding]:
    groups = fields.groups(data)
    labels = five_year_labels(groups)
    results = {family: estimate(data, cohort, family) for family in dated.families(data)}
    yield from check_cohort(data, cohort)
    yield Charts(lambda: [teaching.chart(data, own, family) for family, own in results.items()])

    for family, result in results.items():
        yield listing.heading(data, TITLE, family)
        yield from checks.estimates(CHILDREN, groups, result, family)
        yield from listing.basic_data(data, FIRST, SECOND)
        means = _means(data, cohort)
        yield Section(_("Hijos por mujer, en censos a {years} años", years=data[INTERVAL]))
        yield listing.by_group(data, [column._replace(key=None) for column in means])
        hidden = [column._replace(shown=False) for column in means]
        yield from listing.estimates(data, groups, result, family, hidden)
        yield from listing.parity_ratios(cohort.p1_p2, cohort.p2_p3)
        yield from _level(data, family, result)
        yield from listing.headlines(data, family, result)
        yield Steps(labels, partial(teaching.steps, data, cohort, result), usual_row=2)
        yield from dated.in_family(family, teaching.read(data, cohort, result))

        middle = data[SECOND_DATE] - data[INTERVAL] / 2
        reason = _("con censos a diez años, este grupo solo habla del final del período")
        too_recent = (np.arange(len(groups)) < 2) & (data[INTERVAL] == 10)
        yield from for_others(labels, middle, result, family, data[SEX], [(too_recent, reason)])


def _means(data: Data, cohort: Hypothetical) -> list[Column]:
    born, dead, hypothetical = _("Nacidos vivos"), _("Fallecidos"), _("cohorte\nhipotética")
    first, second = (_("censo {n}", n=n) for n in (1, 2))
    return [
        Column("parity_1", first, FIRST.parity(data), over=born),
        Column("parity_2", second, SECOND.parity(data), over=born),
        Column("parity", hypothetical, cohort.born.cohort, over=born),
        Column("mean_dead_1", first, mean_dead(data, FIRST), over=dead),
        Column("mean_dead_2", second, mean_dead(data, SECOND), over=dead),
        Column("mean_dead", hypothetical, cohort.dead.cohort, over=dead),
    ]


def _level(data: Data, family: str, result: ChildMortality) -> Iterator[Block]:
    sources = ", ".join(f"q({x:g})" for x in result.x if x in RELIABLE_X)
    label, level = _("Nivel medio de {sources}:", sources=sources), mean_level(result)
    yield Value("mean_level", label, level, 2, if_missing=_("falta alguno de esos niveles."))
    yield Remark(_("Todas las filas se refieren al período entre los censos."))
    yield listing.headline(data, family, "mean_level", _("Nivel medio"), level, 2)
