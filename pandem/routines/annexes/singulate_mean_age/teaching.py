"""The mean age at marriage's steps, chart and diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, following, previous
from pandem.methods.cohorts import Chain
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.annexes import hajnal
from pandem.routines.annexes.marital_status import Status
from pandem.routines.annexes.singulate_mean_age.calculation import (
    AGE,
    INTERVAL,
    SMOOTH_45,
    UNKNOWN_STATUS,
    Marriages,
    censuses,
    compute,
    groups_moved,
)

_NOTABLE_YEARS = 0.5
_MANY_MARRIED_YOUNG = 0.3
_ANNEX = _("Manual X, anexo I; umbral propio")


def steps(data: Data, marriages: Marriages) -> Iterator[Step]:
    for n, census in enumerate(censuses(data)):
        symbol = f"U{n + 1}" if marriages.chain else "U"
        yield from _proportion(data, census, symbol, marriages.by_census[n].proportion_single)
    if marriages.chain:
        yield from _cohort(data, marriages, marriages.chain)
    yield from hajnal.steps(marriages.result, data[AGE], data[hajnal.SINGLE_AT_50])


def _proportion(data: Data, census: Status, symbol: str, used: Array) -> Iterator[Step]:
    key, own = census.proportion.key, f"{symbol}(i)"
    smoothed = (data[AGE] == 45) & data[SMOOTH_45]
    if census.is_counted(data):
        terms = {"S(i)": Term(data[census.single], 0), "N(i)": Term(data[census.population], 0)}
        text = _("Proporción soltera: personas solteras (S) entre todas las del grupo (N).")
        formula = "{S(i)} / {N(i)}"
        if data[UNKNOWN_STATUS] == "exclude":
            text = _(
                "Proporción soltera: personas solteras (S) entre las del grupo (N), sin las de "
                "estado civil ignorado (I)."
            )
            terms["I(i)"] = Term(census.of_unknown_status(data), 0)
            formula = "{S(i)} / ({N(i)} - {I(i)})"
        yield Step(key, text, own, formula, terms, Term(used), ~smoothed)
    terms = {f"{symbol}(40)": Term(previous(used)), f"{symbol}(50)": Term(following(used))}
    formula = f"({{{symbol}(40)}} + {{{symbol}(50)}}) / 2"
    text = _("La proporción de 45-49 se cambió por el promedio de sus dos vecinas.")
    yield Step(key, text, own, formula, terms, Term(used), smoothed)


def _cohort(data: Data, marriages: Marriages, chain: Chain) -> Iterator[Step]:
    moved = groups_moved(data)
    followed = np.arange(len(data[AGE])) >= moved
    first, second = (Term(own.proportion_single) for own in marriages.by_census)
    cohort, change = Term(chain.cohort), Term(chain.change)
    text = _(
        "Estas personas eran muy jóvenes en el primer censo: la cohorte hipotética empieza aquí."
    )
    formula, terms = "{U2(i)}", {"U2(i)": second}
    if moved > 1:
        formula, terms = "({U1(i)} + {U2(i)}) / 2", {"U1(i)": first, **terms}
    yield Step("proportion_single", text, "U(i)", formula, terms, cohort, ~followed)
    text = _(
        "De quienes eran solteros en el primer censo, con {years} años menos, la parte que sigue "
        "siéndolo en el segundo.",
        years=data[INTERVAL],
    )
    earlier, before = f"U1(i-{moved})", f"U(i-{moved})"
    terms = {"U2(i)": second, earlier: Term(chain.earlier)}
    yield Step("ratio", text, "C(i)", f"{{U2(i)}} / {{{earlier}}}", terms, change, followed)
    text = _("Proporción soltera de una cohorte hipotética, que se casa como lo hizo la real.")
    terms = {before: Term(chain.before), "C(i)": change}
    formula = f"{{{before}}} * {{C(i)}}"
    yield Step("proportion_single", text, "U(i)", formula, terms, cohort, followed)


def chart(data: Data, marriages: Marriages) -> Chart:
    middles, title = data[AGE] + 2.5, _("Proporción soltera")
    final = marriages.result.proportion_single
    traces = [Trace(title, middles, final)]
    if marriages.chain:
        traces = [Trace(_("cohorte hipotética"), middles, final)]
        for n, own in enumerate(marriages.by_census, 1):
            traces.append(Trace(_("censo {n}", n=n), middles, own.proportion_single))
    caption = _("Cuanto más tarda en bajar la curva, mayor es la edad media. No debería subir.")
    return Chart(
        _("Proporción soltera por edad"), _("Edad"), title, traces, level=0, caption=caption
    )


def diagnosis(data: Data, marriages: Marriages) -> Iterator[Finding]:
    ages, final = data[AGE], marriages.result.proportion_single
    if marriages.chain:
        yield from _trend(marriages)
    else:
        message = _(
            "La proporción soltera nunca sube con la edad, como en una cohorte. Aun así, si la "
            "nupcialidad ha cambiado, la edad media mezcla épocas: conviene usar dos censos."
        )
        yield diagnose((np.diff(final) <= 0).all(-1), "like-a-cohort", message, _ANNEX)
    if 50 in ages and not data[SMOOTH_45]:
        bumps = [
            own[..., -2] > np.maximum(own[..., -3], own[..., -1]) for own in marriages.reported
        ]
        message = _(
            "La proporción de 45-49 supera a sus dos vecinas, lo que sugiere un error de "
            "declaración. Si se suaviza, la edad media es {age:.2f}."
        )
        smoothed = compute(data.with_option(SMOOTH_45, True)).result.mean_age
        bump = np.any(bumps, axis=0) & np.isfinite(smoothed)
        yield diagnose(bump, "bump-at-45", message, _ANNEX, age=smoothed)
    message = _(
        "A los 15-19 años ya se ha casado el {percent:.0f}%. Si hay uniones antes de los 15, la "
        "edad media sale algo alta: añada el grupo 10-14."
    )
    young = 1 - final[..., 0]
    early = (young > _MANY_MARRIED_YOUNG) & (ages[0] == 15)
    yield diagnose(early, "marriages-before-15", message, _ANNEX, percent=100 * young)
    if UNKNOWN_STATUS.applies(data):
        yield from _unknown_status(data, marriages)


def _trend(marriages: Marriages) -> Iterator[Finding]:
    first, second = (own.mean_age for own in marriages.by_census)
    change = second - first
    message = _(
        "La edad media sube {years:.1f} años de un censo al otro: el matrimonio se retrasa, y la "
        "cohorte hipotética describe el período mejor que cada censo."
    )
    yield diagnose(change > _NOTABLE_YEARS, "marriage-later", message, _ANNEX, years=change)
    message = _(
        "La edad media baja {years:.1f} años de un censo al otro: el matrimonio se adelanta, o el "
        "segundo censo cuenta más uniones consensuales."
    )
    yield diagnose(change < -_NOTABLE_YEARS, "marriage-earlier", message, _ANNEX, years=-change)
    message = _("Los dos censos dan casi la misma edad media: la nupcialidad cambió poco.")
    yield diagnose(abs(change) <= _NOTABLE_YEARS, "marriage-steady", message, _ANNEX)


def _unknown_status(data: Data, marriages: Marriages) -> Iterator[Finding]:
    other = "married" if data[UNKNOWN_STATUS] == "exclude" else "exclude"
    age = compute(data.with_option(UNKNOWN_STATUS, other)).result.mean_age
    apart = abs(age - marriages.result.mean_age)
    message = _(
        "El estado civil ignorado pesa poco: con el otro supuesto, la edad media es {age:.2f}."
    )
    harmless = (apart > 0) & (apart <= _NOTABLE_YEARS)
    yield diagnose(harmless, "unknown-harmless", message, _ANNEX, age=age)
    message = _(
        "El resultado depende del estado civil ignorado: con el otro supuesto, la edad media es "
        "{age:.2f}. Averigüe cómo se hizo la pregunta."
    )
    yield diagnose(apart > _NOTABLE_YEARS, "unknown-matters", message, _ANNEX, age=age)
