"""The steps, charts and diagnosis of Preston and Coale's method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, Numbers, diagnose
from pandem.language import Label, _
from pandem.methods.arrays import Array, Mask, following, per_row, ratio
from pandem.methods.averages import half_means
from pandem.methods.preston_coale import deviations
from pandem.report import Chart, Referral, Step, Term, Toggle, Trace, Value
from pandem.routines.equations import step
from pandem.routines.mortality.preston_coale.calculation import (
    AVERAGE,
    AVERAGE_AGES,
    GROWTH_AGES,
    GROWTH_FIT,
    PrestonCoale,
    chosen,
    is_fitted,
)
from pandem.routines.mortality.registered_deaths import fields, listing
from pandem.routines.mortality.registered_deaths.completeness import (
    SOURCE,
    census_less_complete,
    is_odd_growth,
)
from pandem.routines.mortality.registered_deaths.referral import to_two_censuses

NOTABLE_TILT = 0.05
# Of the last closed groups' ratio over the completeness, and of the ratios' mean deviation.
OLD_AGE_JUMP, ZIGZAG = 0.15, 0.08


def tilt(data: Data, result: PrestonCoale) -> Array:
    """By what share the older half of the ratios exceeds the younger."""
    younger, older = half_means(result.found.ratio[..., chosen(data, GROWTH_AGES)])
    return ratio(older, younger) - 1


def steps(data: Data, result: PrestonCoale) -> Iterator[Step]:
    found = result.found
    yield from _open_group(result)
    terms = {
        "Ne(x)": Term(found.at_age, 1),
        "Ne(x+5)": Term(following(found.at_age), 1),
        "r": Term(per_row(found.growth_rate), 5),
        "D(x,5)": Term(result.given.deaths, 1),
        "Ne(x,5)": Term(found.estimated, 1),
        "N(x,5)": Term(result.given.population, 0),
        "c(x)": Term(found.ratio),
        "Ne(x,A)": Term(found.estimated_to_open, 0),
        "N(x,A)": Term(found.reported_to_open, 0),
        "c(x,A)": Term(found.cumulated_ratio),
    }
    closed = result.given.ages < result.given.ages[-1]
    text = _(
        "Quienes cumplen x años, estimados (Ne): los que llegarán a x+5 y los que morirán antes, "
        "que son las cifras de hoy más lo que crece la población hasta entonces."
    )
    equation = "Ne(x) = {Ne(x+5)} * exp(5 * {r}) + {D(x,5)} * exp(2.5 * {r})"
    yield step("estimated_at_age", text, equation, terms, closed)
    text = _("Población del grupo, según las defunciones registradas.")
    yield step("estimated_population", text, "Ne(x,5) = 2.5 * ({Ne(x)} + {Ne(x+5)})", terms, closed)
    text = _("Frente a la declarada: si se registraran todas las muertes, el cociente sería 1.")
    yield step("ratio", text, "c(x) = {Ne(x,5)} / {N(x,5)}", terms, closed)
    text = _("Lo mismo desde x hasta el grupo abierto, para que pesen menos los errores de edad.")
    yield step("cumulated_ratio", text, "c(x,A) = {Ne(x,A)} / {N(x,A)}", terms, closed)
    yield from _completeness(data, result)
    yield from listing.life_table_steps(result.table, result.given.ages)


def _open_group(result: PrestonCoale) -> Iterator[Step]:
    found = result.found
    terms = {
        "D(45+)": Term(found.deaths_from_45, 1),
        "D(10+)": Term(found.deaths_from_10, 1),
        "p": Term(found.deaths_ratio),
        **{name: Term(value, 2) for name, value in zip("abc", found.coefficients, strict=True)},
        "r": Term(found.growth_rate, 5),
        "z": Term(found.z, 3),
        "D(A+)": Term(result.given.deaths[..., -1], 1),
        "Ne(A)": Term(found.at_age[..., -1], 1),
    }
    text = _("Parte de las muertes desde los 10 años que ocurre desde los 45.")
    yield step("deaths_ratio", text, "p = {D(45+)} / {D(10+)}", terms, once=True)
    text = _(
        "Años que pasan, en promedio, de la edad abierta A a la muerte; a, b y c son del modelo."
    )
    yield step("open_interval_z", text, "z = {a} + {b} * {r} + {c} * exp({p})", terms, once=True)
    text = _("Quienes cumplen A años: las muertes del grupo abierto, con z años de crecimiento.")
    yield step(None, text, "Ne(A) = {D(A+)} * exp({r} * {z})", terms, once=True)


def _completeness(data: Data, result: PrestonCoale) -> Iterator[Step]:
    found, relative = result.found, result.relative_completeness
    ratios = found.cumulated_ratio[..., chosen(data, AVERAGE_AGES)]
    count, ordered = ratios.shape[-1], np.sort(ratios, axis=-1)
    terms = {
        "C": Term(relative),
        "K": Term(result.table.factor),
        "S": Term(ratios.sum(-1)),
        "n": Term(count, 0),
        "c1": Term(ordered[..., (count - 1) // 2]),
        "c2": Term(ordered[..., count // 2]),
    }
    text = _("Cobertura: la suma S de los n cocientes acumulados que se eligieron, promediada.")
    equation = "C = {S} / {n}"
    if data[AVERAGE] == "median":
        text = _("Cobertura: el centro de los cocientes acumulados que se eligieron, ya ordenados.")
        equation = "C = {c1}" if count % 2 else "C = ({c1} + {c2}) / 2"
    yield step("relative_completeness", text, equation, terms, once=True)
    text = _("Factor de corrección de las tasas registradas.")
    yield step("factor", text, "K = 1 / {C}", terms, once=True)
    yield from listing.date_steps(data, found.growth_rate, relative, result.completeness)
    if revision := result.revision:
        text = _(
            "Otra tasa que probar: por la diferencia entre los cocientes medios de 40 a 59 años y "
            "de 20 a 39, con un divisor k que depende de e(10)."
        )
        terms = {
            "r2": Term(revision.growth_rate),
            "r": Term(found.growth_rate),
            "c(40-59)": Term(revision.older),
            "c(20-39)": Term(revision.younger),
            "k": Term(revision.divisor, 1),
        }
        equation = "r2 = {r} + ({c(40-59)} - {c(20-39)}) / {k}"
        yield step("suggested_growth_rate", text, equation, terms, once=True)


def charts(data: Data, result: PrestonCoale) -> Iterator[Chart]:
    found, ages = result.found, result.given.ages[:-1]

    def trace(label: Label, ratios: Array, option: Numbers) -> Trace:
        return Trace(label, ages, ratios[..., :-1], "points", doubtful=~chosen(data, option)[:-1])

    def chart(title: Label, traces: list[Trace], option: Numbers, caption: Label) -> Chart:
        values = [
            Value(None, _("Cobertura:"), result.completeness),
            Value(None, _("Crecimiento:"), found.growth_rate),
        ]
        toggle, y_label = Toggle(option, ages.tolist()), _("Estimada / declarada")
        return Chart(
            title, _("Edad x"), y_label, traces, caption=caption, toggle=toggle, values=values
        )

    cumulated = trace(_("acumulados"), found.cumulated_ratio, AVERAGE_AGES)
    by_group = trace(_("del grupo"), found.ratio, GROWTH_AGES)
    caption = _("Si suben, r es baja; si bajan, alta. Los huecos no cuentan para juzgar r.")
    beside = cumulated._replace(style="line", doubtful=False)
    yield chart(_("Cocientes de población"), [by_group, beside], GROWTH_AGES, caption)
    level = per_row(result.relative_completeness) * np.ones(2)
    average = Trace(AVERAGE.values[data[AVERAGE]], ages[[0, -1]], level, "line")
    caption = _("La cobertura se lee donde son parejos. Los huecos no entran en el promedio.")
    yield chart(_("Cocientes acumulados"), [cumulated, average], AVERAGE_AGES, caption)
    yield listing.rates_chart(result.table)


def diagnosis(data: Data, result: PrestonCoale, few_children: Mask) -> Iterator[Finding | Referral]:
    found, rise = result.found, tilt(data, result)
    message = _(
        "La tasa se buscó en estos mismos datos, que no la confirman: compárela con el crecimiento "
        "entre censos. Si la mortalidad viene bajando, la cobertura sale baja."
    )
    yield diagnose(is_fitted(data), "growth-fitted", message, _("Manual X, cap. V"))
    message = _("Los cocientes no suben ni bajan con la edad: la tasa concuerda con los datos.")
    level = (np.abs(rise) <= NOTABLE_TILT) & (not is_fitted(data))
    yield diagnose(level, "ratios-level", message, SOURCE)
    if not is_fitted(data) or data[GROWTH_FIT] != "halves":
        yield from _trend(rise)

    last = found.cumulated_ratio[..., -3] / result.relative_completeness - 1
    message = _(
        "El cociente de los dos últimos grupos cerrados supera a la cobertura en un "
        "{percent:.0f}%: puede haber edades exageradas al morir. Pruebe un grupo abierto más joven."
    )
    yield diagnose(last > OLD_AGE_JUMP, "old-age-jump", message, SOURCE, percent=100 * last)
    ratios = found.ratio[..., chosen(data, GROWTH_AGES)]
    erratic = (deviations(ratios) > ZIGZAG * ratios.sum(-1)) & (np.abs(rise) <= NOTABLE_TILT)
    message = _(
        "Los cocientes van en zigzag, como cuando se declara mal la edad: de la tabla corregida, "
        "fíese más del nivel general que de cada tasa."
    )
    yield diagnose(erratic, "ratios-zigzag", message, SOURCE)
    odd = is_odd_growth(found.growth_rate)
    message = _("Un crecimiento del {percent:.1f}% anual es poco creíble en una población cerrada.")
    yield diagnose(odd, "growth-odd", message, SOURCE, percent=100 * found.growth_rate)
    yield census_less_complete(result.completeness)
    unstable = (np.abs(rise) > NOTABLE_TILT) | odd | few_children
    yield from to_two_censuses(unstable, data[fields.AGE], data[fields.POPULATION])


def _trend(rise: Array) -> Iterator[Finding]:
    message = _(
        "Los cocientes suben un {percent:.0f}% de la mitad joven a la mayor: la tasa de "
        "crecimiento es baja, o se exagera la edad al morir."
    )
    yield diagnose(rise > NOTABLE_TILT, "ratios-rise", message, SOURCE, percent=100 * rise)
    message = _(
        "Los cocientes bajan un {percent:.0f}% de la mitad joven a la mayor: la tasa de "
        "crecimiento es alta, o la mortalidad viene bajando. Si es esto último, no baje la tasa."
    )
    yield diagnose(rise < -NOTABLE_TILT, "ratios-fall", message, SOURCE, percent=-100 * rise)
