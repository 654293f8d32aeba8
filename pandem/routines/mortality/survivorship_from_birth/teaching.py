"""The steps, charts and diagnosis of survivorship from birth."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import per_row, ratio
from pandem.methods.coale_demeny import ABRIDGED_AGES, at_level, survivors
from pandem.methods.survival_from_birth import l2_by_level
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.mortality.dated_teaching import adult_diagnosis, adult_steps, model_steps
from pandem.routines.mortality.survivorship_from_birth.calculation import FromBirth
from pandem.routines.mortality.survivorship_from_birth.fields import (
    ANSWERS,
    BY_AGE,
    BY_DURATION,
    MARRIAGE,
    METHOD,
    MOTHERS,
    STANDARD_RATIO,
    TREND_DATES,
    TREND_LEVELS,
    standard_age,
)

LEVELS_APART = 1.5


def steps(data: Data, result: FromBirth) -> Iterator[Step]:
    fitted, method = result.fitted, data[METHOD]
    survival = fitted.survival
    text = adult_steps.MOTHER_ALIVE if method == MOTHERS else adult_steps.SPOUSE_ALIVE
    yield from ANSWERS.steps(data, survival.groups, text)
    if method == MOTHERS:
        terms = {"i": Term(survival.groups, 0)}
        yield from adult_steps.mothers_exposure(survival, "{i} + 2.5", terms)
    elif method == BY_AGE:
        own = MARRIAGE.smam[data[MARRIAGE.respondents]]
        yield from adult_steps.exposure_by_age(survival, data[own])
    else:
        yield from adult_steps.exposure_by_duration(survival)
    for step in adult_steps.date(survival, fitted.survey_date):
        yield step._replace(only=~np.isnan(survival.years_before))
    yield from _childhood(data, result)
    yield _survivors(data, result)
    yield from adult_steps.level(fitted.fit, "l(x)")


def _childhood(data: Data, result: FromBirth) -> Iterator[Step]:
    fitted, childhood = result
    if childhood.dates is None:
        step = model_steps.interpolated_level(childhood.level, "l(2)")
        yield step._replace(key="l2_level", symbol="N.CD(2)")
        return
    (t1, t2), (n1, n2) = data[TREND_DATES], data[TREND_LEVELS]
    terms = {"N1": Term(n1, 2), "N2": Term(n2, 2), "T1": Term(t1, 2), "T2": Term(t2, 2)}
    yield Step(
        "l2_level",
        _(
            "Nivel de la niñez en la fecha del grupo, o en la del estudio si no tiene: en la recta "
            "que pasa por el nivel N1 en T1 y por N2 en T2."
        ),
        model_steps.LEVEL,
        "{N1} + ({N2} - {N1}) * ({T} - {T1}) / ({T2} - {T1})",
        {**terms, "T": Term(childhood.dates, 2)},
        Term(childhood.level.value, model_steps.LEVEL_DECIMALS),
    )
    text = _("Sobrevivientes a los 2 años en ese nivel, entre las tablas modelo j y j+1.")
    by_level = l2_by_level(fitted.family, fitted.survival.sex)
    l2 = Term(childhood.l2, 5)
    yield model_steps.read_at_level("l2", text, "l(2)", childhood.level, by_level, l2)


def _survivors(data: Data, result: FromBirth) -> Step:
    survival = result.fitted.survival
    terms = adult_steps.coefficients(survival)
    terms |= {"S": Term(survival.proportion_alive, 5), "l(2)": Term(result.childhood.l2, 5)}
    text = _("Probabilidad de llegar del nacimiento a la edad x, por la regresión del Manual X.")
    if data[METHOD] == BY_DURATION:
        theirs = adult_steps.SMAM[survival.sex]
        terms[theirs] = Term(survival.time.starting_age, 3)
        formula = f"{{a}} + {{b}} * {{l(2)}} + {{c}} * {{S}} + {{d}} * {{{theirs}}}"
        return Step("lx", text, "l(x)", formula, terms, Term(survival.probability, 5))
    terms["RS"] = Term(data[STANDARD_RATIO], 5)
    text = _("{text} RS es l({age})/l(2) en la tabla estándar.", text=text, age=standard_age(data))
    if data[METHOD] == MOTHERS:
        terms["M"] = Term(survival.time.starting_age, 2)
        formula = "{a} + {b} * {M} + {c} * {l(2)} * {S} + {d} * {RS}"
    else:
        terms |= adult_steps.mean_ages(MARRIAGE.mean_ages(data))
        formula = "{a} + {b} * {SMAM(F)} + {c} * {SMAM(M)} + {d} * {S} + {e} * {l(2)} + {f} * {RS}"
    return Step("lx", text, "l(x)", formula, terms, Term(survival.probability, 5))


def charts(result: FromBirth) -> Iterator[Chart]:
    fitted, childhood = result
    survival, doubtful = fitted.survival, fitted.doubt.groups
    traces = [
        Trace(_("según l(x)"), fitted.times, fitted.fit.level.value, doubtful=doubtful),
        Trace(_("según l(2)"), fitted.times, childhood.level.value),
    ]
    caption = _(
        "Si el modelo sirve y los datos son buenos, las dos series van juntas. Los puntos huecos, "
        "de los más jóvenes, son los menos fiables."
    )
    title = _("Nivel de mortalidad de los adultos y de la niñez")
    yield Chart(title, fitted.time_label, _("Nivel"), traces, caption=caption)

    model = at_level(survivors(fitted.family, survival.sex, ABRIDGED_AGES), fitted.mean_level)
    traces = [
        Trace(_("estimada"), survival.end_ages, survival.probability, "points", doubtful),
        Trace(_("modelo, en el nivel medio"), ABRIDGED_AGES, model, "line"),
    ]
    caption = _("Cada punto es de una fecha distinta: no forman por sí solos una tabla.")
    yield Chart(_("Sobrevivientes desde el nacimiento"), _("Edad"), "l(x)", traces, caption=caption)


def diagnosis(data: Data, result: FromBirth) -> Iterator[Finding]:
    fitted = result.fitted
    reports = fitted.reports(ANSWERS.respondents(data, fitted.survival.groups))
    if data[METHOD] == MOTHERS:
        yield from adult_diagnosis.orphanhood(reports)
    elif data[METHOD] == BY_AGE:
        yield from adult_diagnosis.widowhood(reports)
    else:
        yield from adult_diagnosis.widowhood(reports, adult_diagnosis.WRONG_DURATIONS)
    yield from _against_childhood(result)
    sentence = _(
        "Todos los grupos usan la misma l(2), aunque se refieren a fechas distintas. Si la "
        "mortalidad en la niñez venía bajando, la del pasado queda subestimada, y la tendencia "
        "también."
    )
    l2 = result.childhood.l2
    same = (l2 == per_row(l2[..., 0])).all(-1) & (l2.shape[-1] > 1)
    yield diagnose(same, "one-l2", sentence, adult_diagnosis.OWN_SOURCE)


def _against_childhood(result: FromBirth) -> Iterator[Finding]:
    adults, children = result.fitted.fit.level.value, result.childhood.level.value
    used = ~result.fitted.doubt.groups & ~np.isnan(adults + children)
    adult, child = (
        ratio(np.where(used, own, 0).sum(-1), used.sum(-1)) for own in (adults, children)
    )
    lighter = _(
        "En el modelo {family}, l(x) da un nivel medio de {adult:.1f}, y l(2) de solo {child:.1f}. "
        "O se omiten muertes de parientes, o se exagera la mortalidad en la niñez, o el modelo no "
        "es el de esta población."
    )
    heavier = _(
        "En el modelo {family}, l(x) da un nivel medio de solo {adult:.1f}, y l(2) de {child:.1f}. "
        "O se omiten muertes de niños, o l(2) es de una fecha más reciente, o el modelo no es el "
        "de esta población."
    )
    alike = _(
        "En el modelo {family}, l(x) da un nivel medio de {adult:.1f}, y l(2) de {child:.1f}. "
        "Concuerdan, aunque en parte es porque l(2) entra en la ecuación."
    )
    for mask, code, sentence in (
        (adult - child > LEVELS_APART, "adults-lighter-than-children", lighter),
        (child - adult > LEVELS_APART, "adults-heavier-than-children", heavier),
        (np.abs(adult - child) <= LEVELS_APART, "adults-like-children", alike),
    ):
        yield diagnose(mask, code, sentence, adult_diagnosis.SOURCE, adult=adult, child=child)
