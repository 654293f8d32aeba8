"""The report of survivorship from birth."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, refuse, warn
from pandem.language import _
from pandem.report import Block, Charts, Column, Heading, Remark, Results, Steps, Value
from pandem.routines.mortality import dated_estimates as dated
from pandem.routines.mortality.dated_teaching.model_steps import usual_row
from pandem.routines.mortality.survivorship_from_birth import teaching
from pandem.routines.mortality.survivorship_from_birth.calculation import FromBirth
from pandem.routines.mortality.survivorship_from_birth.fields import (
    ANSWERS,
    BY_DURATION,
    MARRIAGE,
    MEAN_AGE,
    METHOD,
    MOTHERS,
    RESPONDENTS,
    STANDARD_RATIO,
    TREND_LEVELS,
    key_of,
)


def report(data: Data, result: FromBirth) -> Iterator[Block | Finding]:
    fitted, childhood = result
    survival, groups, key = fitted.survival, fitted.survival.groups, key_of(data)
    if childhood.dates is not None:
        message = _(
            "En la fecha de algún grupo, la tendencia sale de los niveles 1 a 24. Revise las "
            "fechas y los niveles, o dé l(2) de otra manera."
        )
        yield refuse(np.isnan(childhood.l2).any(-1), "trend-off-scale", message, at=TREND_LEVELS)
    yield Heading(_("SUPERVIVENCIA DESDE EL NACIMIENTO HASTA LA EDAD ADULTA"), fitted.subtitle())
    yield from fitted.check(RESPONDENTS)
    message = _(
        "Resultan más sobrevivientes que a los 2 años, lo que es imposible. Revise l(2) y los "
        "datos del grupo."
    )
    above = survival.probability > childhood.l2
    yield warn(above, "above-l2", message, at=RESPONDENTS, ages=groups)
    message = _(
        "La ecuación por duración no distingue los modelos: con este patrón y mortalidad alta, "
        "e(25) sale hasta 2.5 años alta. Prefiera la viudez por edad, o la orfandad."
    )
    is_unlike_west = data[METHOD] == BY_DURATION and fitted.family in ("north", "south")
    yield warn(is_unlike_west, "pattern-ignored", message)

    head = _("DURACIÓN") if data[METHOD] == BY_DURATION else _("EDAD")
    yield Remark(_("{label}: {value}", label=METHOD.label, value=METHOD.values[data[METHOD]]))
    relative = _("MADRE") if data[METHOD] == MOTHERS else _("CÓNYUGE")
    if counts := ANSWERS.counts_columns(data, groups, relative, female=data[METHOD] == MOTHERS):
        yield Results(None, head, fitted.labels, counts, on_screen=False)
    no_level = dated.off_scale_gaps(childhood.level)
    columns = [
        Column(key.key, "", groups, 0, shown=False),
        Column("proportion_alive", "S", survival.proportion_alive),
        Column("l2", "l(2)", childhood.l2),
        Column("l2_level", _("N.CD\nde l(2)"), childhood.level.value, 2, no_level),
        *fitted.columns("lx", "l(x)", "x"),
        *fitted.date_columns(),
    ]
    yield Results("estimates", head, fitted.labels, columns)
    for option in MEAN_AGE, *MARRIAGE.smam.values(), STANDARD_RATIO:
        if option.applies(data):
            decimals = 5 if option is STANDARD_RATIO else 2
            yield Value(None, _("{label}:", label=option.label), data[option], decimals)
    yield from fitted.headlines()
    usual = usual_row(groups, 10 if data[METHOD] == BY_DURATION else 30)
    yield Steps(fitted.labels, lambda: teaching.steps(data, result), usual)
    yield Charts(lambda: teaching.charts(result))
    yield from dated.in_family(fitted.family, teaching.diagnosis(data, result))
    yield from fitted.for_others(fitted.dates, "all")
