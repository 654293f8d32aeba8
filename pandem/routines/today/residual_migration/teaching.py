"""The steps, charts and diagnosis of migration as a residual."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import per_row
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.equations import step
from pandem.routines.today.census_pair import interval
from pandem.routines.today.residual_migration.calculation import Result, whole_years
from pandem.routines.today.residual_migration.fields import uses_life_table

# In yearly migrants per thousand.
NOTABLE_RATE = 1
YOUNG_ADULTS, OLD_AGE, ZIGZAG_TURNS = (15, 35), 60, 4
_SOURCE = _("método del Manual VI de las Naciones Unidas; umbral propio")


def steps(data: Data, result: Result) -> Iterator[Step]:
    found, cohorts, years = result.found, result.found.cohorts, whole_years(data)
    terms = {"N1": Term(cohorts.total_1, 0), "N2": Term(cohorts.total_2, 0)}
    terms |= {"T": Term(interval(data), 3), "t": Term(years, 0), "k": Term(cohorts.adjustment, 5)}
    text = _("Factor que lleva el censo 1, de T años antes, a t años exactos del segundo.")
    equation = "k = exp(ln({N2} / {N1}) / {T} * ({T} - {t}))"
    yield step("adjustment", text, equation, terms, once=True)
    terms = {
        "x": Term(cohorts.ages, 0),
        "x2": Term(cohorts.ages + years, 0),
        "t": Term(years, 0),
        "k": Term(per_row(cohorts.adjustment), 5),
        "N": Term(cohorts.counted, 0),
        "P1": Term(cohorts.first, 0),
        "P2": Term(cohorts.survivors, 0),
        "L1": Term(result.earlier, 4 if uses_life_table(data) else 0),
        "L2": Term(result.later, 4 if uses_life_table(data) else 0),
        "S": Term(found.survival, 5),
        "Mp": Term(found.migrants["forward"], 1),
        "Mr": Term(found.migrants["reverse"], 1),
        "Mm": Term(found.migrants["mean"], 1),
        "M": Term(result.migrants, 1),
        "m": Term(result.rate, 2),
    }
    yield step("population_1", _("La cohorte en el censo 1."), "P1 = {k} * {N}", terms)
    yield step("age_2", _("La edad a la que empieza en el censo 2."), "x2 = {x} + {t}", terms)
    text = _("Los que el censo 2 cuenta en esas edades.")
    yield Step("survivors", text, "P2", "{N(x2)}", {"N(x2)": terms["P2"]}, terms["P2"])
    text = _("Supervivencia: los años vividos a las edades del censo 2, entre los del censo 1.")
    if not uses_life_table(data):
        text = _("Supervivencia: la misma cohorte en todo el país, en el censo 2 y en el 1.")
    yield step("survival_ratio", text, "S = {L2} / {L1}", terms)
    text = _("Prospectiva: los contados, menos los que se esperaban sin migración.")
    yield step("forward", text, "Mp = {P2} - {S} * {P1}", terms)
    text = _("Retrospectiva: los que tendría que haber habido al principio, menos los contados.")
    yield step("reverse", text, "Mr = {P2} / {S} - {P1}", terms)
    text = _("La media, como si se migrara a lo largo del intervalo.")
    yield step("mean", text, "Mm = ({Mp} + {Mr}) / 2", terms)
    text = _("Tasa anual por mil, con los migrantes de la estimación elegida (M).")
    yield step("migration_rate", text, "m = 1000 * {M} / ({t} * ({P1} + {P2}) / 2)", terms)


def charts(data: Data, result: Result) -> Iterator[Chart]:
    ages = result.found.cohorts.ages[:-1]
    yield Chart(
        _("Tasa anual de migración, por mil"),
        _("Edad a mitad del intervalo"),
        _("Por mil"),
        [Trace(_("cohortes"), ages + 2.5 + whole_years(data) / 2, result.rate[..., :-1])],
        level=0,
        caption=_(
            "La migración suele culminar entre los jóvenes; un zigzag es error de los censos."
        ),
    )
    yield Chart(
        _("Migrantes netos"),
        _("Edad en el censo 1"),
        _("Personas"),
        [Trace(_("cohortes"), ages, result.migrants[..., :-1], "bars")],
        level=0,
        caption=_("Sobre el cero, el área gana población. No va la cohorte abierta."),
    )


def diagnosis(data: Data, result: Result) -> Iterator[Finding]:
    total = result.total_rate
    message = _("El área gana cada año {rate:.1f} migrantes netos por cada mil personas.")
    yield diagnose(total > NOTABLE_RATE, "net-gain", message, _SOURCE, rate=total)
    message = _("El área pierde cada año {rate:.1f} migrantes netos por cada mil personas.")
    yield diagnose(total < -NOTABLE_RATE, "net-loss", message, _SOURCE, rate=-total)
    message = _("El saldo total es tan pequeño que no se distingue de un error de los censos.")
    yield diagnose(abs(total) <= NOTABLE_RATE, "no-clear-balance", message, _SOURCE)

    rates = result.rate[..., :-1]
    middles = result.found.cohorts.ages[:-1] + 2.5 + whole_years(data) / 2
    size = np.nan_to_num(abs(rates))
    notable, age = size.max(-1) > NOTABLE_RATE, middles[size.argmax(-1)]
    message = _("La tasa culmina hacia los {age:.0f} años, como es propio de la migración.")
    young = notable & (age >= YOUNG_ADULTS[0]) & (age <= YOUNG_ADULTS[1])
    yield diagnose(young, "young-adult-peak", message, _SOURCE, age=age)
    message = _(
        "La tasa más fuerte cae hacia los {age:.0f} años. A esa edad suele deberse a las edades "
        "mal declaradas o a una mortalidad que no es la del área, más que a la migración."
    )
    yield diagnose(notable & (age >= OLD_AGE), "old-age-peak", message, _SOURCE, age=age)
    signs = np.where(size > NOTABLE_RATE, np.sign(rates), 0)
    turns = (signs[..., 1:] * signs[..., :-1] < 0).sum(-1)
    message = _(
        "El saldo cambia de signo de una cohorte a otra, como cuando se declara mal la edad: "
        "fíese más del total que de cada cohorte."
    )
    yield diagnose(turns >= ZIGZAG_TURNS, "signs-alternate", message, _SOURCE)
    message = _(
        "Los de 0 a 4 años parecen inmigrar mucho más que los de 5 a 9: es probable que el primer "
        "censo omitiera a niños pequeños."
    )
    excess = rates[..., 0] - np.maximum(2 * rates[..., 1], 0)
    yield diagnose(excess > 2 * NOTABLE_RATE, "children-missed", message, _SOURCE)
