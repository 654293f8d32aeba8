"""The report of adult mortality between two surveys."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, five_year_labels, warn
from pandem.language import _
from pandem.report import Block, Charts, Column, Gap, Heading, Remark, Results, Steps, Value
from pandem.routines.fertility.two_censuses import INTERVAL, SECOND_DATE, groups_moved
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.adult_mortality_intersurvey import teaching
from pandem.routines.mortality.adult_mortality_intersurvey.calculation import Between
from pandem.routines.mortality.adult_mortality_intersurvey.fields import (
    BY_DURATION,
    MARRIAGE,
    MEAN_AGE,
    METHOD,
    RESPONDENTS,
    SURVEYS,
    WEIGHTED,
    is_widowhood,
    key_of,
)
from pandem.routines.mortality.dated_teaching.model_steps import usual_row

# Far more than rounding in a float, and far less than one person in any census.
_SAME = 1e-12


def report(data: Data, between: Between) -> Iterator[Block | Finding]:
    groups, chain, fitted = between.groups, between.chain, between.fitted
    survival, labels = fitted.survival, five_year_labels(groups)
    yield Heading(
        _("MORTALIDAD ADULTA ENTRE DOS CENSOS, POR COHORTE HIPOTÉTICA"), fitted.subtitle()
    )
    message = _(
        "La proporción con el pariente vivo es mayor que la de su misma cohorte en el primer "
        "censo, y los muertos no reviven. El error pasa a los grupos que siguen."
    )
    yield warn(chain.change > 1 + _SAME, "cohort-rises", message, at=RESPONDENTS)
    yield from fitted.check(RESPONDENTS)

    head = _("DURACIÓN") if data[METHOD] == BY_DURATION else _("EDAD")
    yield Remark(_("{label}: {value}", label=METHOD.label, value=METHOD.values[data[METHOD]]))
    counts = [
        column
        for n, survey in enumerate(SURVEYS, 1)
        for column in survey.counts_columns(data, groups, _("PARIENTE, CENSO {n}", n=n))
    ]
    if counts:
        yield Results(None, head, labels, counts, on_screen=False)
    first_rows = Gap(np.arange(len(groups)) < groups_moved(data))
    columns = [
        Column(key_of(data).key, "", groups, 0, shown=False),
        *(
            Column(f"proportion_alive_{n}", _("CENSO {n}\nS{n}", n=n), proportion)
            for n, proportion in enumerate(between.surveys, 1)
        ),
        Column("cohort_ratio", _("RAZÓN DE LA\nCOHORTE, R"), chain.change, gaps=[first_rows]),
        Column("proportion_alive", _("COHORTE\nHIPOTÉTICA, S"), chain.cohort),
    ]
    yield Results("cohort", head, labels, columns)

    if is_widowhood(data):
        columns = fitted.columns("survival", "l(N)/l(20)")
    else:
        columns = [Column("n", "N", survival.n, 0)]
        if data[METHOD] in WEIGHTED:
            columns.append(Column("weight", "W", survival.coefficients[0]))
        columns += fitted.columns("survival", f"l(x)/l({survival.base_age:g})", "x")
    yield Results("estimates", head, fitted.labels, columns)
    yield Value("base_age", _("Edad de partida"), survival.base_age, 1, shown=False)
    for option in MEAN_AGE, *MARRIAGE.smam.values():
        if option.applies(data):
            yield Value(None, _("{label}:", label=option.label), data[option], 2)
    yield from fitted.headlines()
    usual = usual_row(groups, 10 if data[METHOD] == BY_DURATION else 30)
    yield Steps(labels, lambda: teaching.steps(data, between), usual)
    yield Charts(lambda: teaching.charts(data, between))
    yield from dated.in_family(fitted.family, teaching.diagnosis(between))
    yield from fitted.for_others(data[SECOND_DATE] - data[INTERVAL] / 2)
