"""The steps, charts and diagnosis of the urban and rural split."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import Array, per_row, ratio
from pandem.methods.projected import AGES, FEMALE, MALE, total
from pandem.methods.urban_rural import UrbanRural
from pandem.report import Chart, Step, Steps, Term, Trace
from pandem.routines.equations import step
from pandem.routines.projections.fields import age_key
from pandem.routines.projections.populations import (
    AGE,
    MEN,
    WOMEN,
    YEAR,
    area_pyramids,
    total_chart,
    year_labels,
)
from pandem.routines.projections.projection_urban_rural.calculation import line_ends
from pandem.routines.projections.projection_urban_rural.fields import (
    PROCEDURE,
    given_years,
    total_years,
    years_of,
)

URBAN, RURAL = _("Población urbana"), _("Población rural")
NOTABLE_POINTS = 0.01
NOTABLE_SEX_GAP = 5
USUAL_ROW_FROM_THE_END = len(AGES) - 4
_SOURCE = _("PRODEM, cap. VII; umbral propio")


def steps(data: Data, own: UrbanRural) -> Steps:
    groups = age_key().labels(AGES)
    rows = [f"{year}, {age}" for year in year_labels(years_of(data)) for age in groups]
    return Steps(rows, lambda: _steps(data, own), len(rows) - USUAL_ROW_FROM_THE_END)


def _steps(data: Data, own: UrbanRural) -> Iterator[Step]:
    years = years_of(data)
    shape = (*data.areas, len(years), len(AGES))

    def term(by_year_and_age: ArrayLike, decimals: int = 4) -> Term:
        return Term(np.broadcast_to(by_year_and_age, shape).reshape(*data.areas, -1), decimals)

    is_later = np.repeat(years > given_years(data)[-1], len(AGES))
    for sex, key, who in (MALE, "male", MEN), (FEMALE, "female", WOMEN):
        proportions = own.proportions[..., sex, :]
        terms = {
            "t": term(years[:, None], 0),
            "t0": Term(years[0], 0),
            "Q": term(own.wanted[..., sex, None]),
            "F": term(own.factor[..., sex, None], 5),
            "u0": term(np.roll(proportions, 1, axis=-2)),
            "u": term(proportions),
            "P": term(own.persons[..., sex, :], 0),
            "U": term(own.urban[..., sex, :], 0),
            "R": term(own.rural[..., sex, :], 0),
        }
        if data[PROCEDURE] == "interpolated":
            start, target, _by_sex = line_ends(data)
            terms["Q0"], terms["Q1"] = (Term(per_row(end[..., sex])) for end in (start, target))
            terms["t1"] = Term(total_years(data)[0], 0)
            text = _("{who}. La proporción total, en la recta del año base a la meta.", who=who)
            equation = "Q = {Q0} + ({Q1} - {Q0}) * ({t} - {t0}) / ({t1} - {t0})"
            yield step(None, text, equation, terms, is_later)
        text = _(
            "{who}. La razón de urbanos a rurales de cinco años antes se multiplica por F, que es "
            "igual en todas las edades y se busca por tanteo hasta dar la proporción total.",
            who=who,
        )
        yield step(None, text, "u = {F} * {u0} / (1 - {u0} + {F} * {u0})", terms, is_later)
        text = _("{who}. Los urbanos: la población del grupo por su proporción.", who=who)
        yield step(key, text, "U = {P} * {u}", terms)
        yield step(None, _("{who}. Los rurales son el resto.", who=who), "R = {P} - {U}", terms)


def charts(years: Array, own: UrbanRural) -> Iterator[Chart]:
    yield total_chart(years, {URBAN: total(own.urban), RURAL: total(own.rural)})
    labels, ends = year_labels(years), sorted({0, len(years) - 1})
    traces = [
        Trace(_("{who} en {year}", who=who, year=labels[n]), AGES, own.proportions[..., n, sex, :])
        for n in ends
        for sex, who in ((MALE, MEN), (FEMALE, WOMEN))
    ]
    caption = _("Suele haber un máximo entre los 20 y los 30 años, por la migración.")
    yield Chart(
        _("Proporción urbana por sexo y edad"), AGE, _("Proporción"), traces, caption=caption
    )
    by_sex = [
        Trace(who, years, own.proportion_by_sex[..., n]) for n, who in enumerate((MEN, WOMEN))
    ]
    yield Chart(_("Proporción urbana"), YEAR, _("Proporción"), by_sex)
    for n in ends:
        zones = {URBAN: own.urban[..., n, :, :].sum(-2), RURAL: own.rural[..., n, :, :].sum(-2)}
        yield Chart(
            _("Pirámides urbana y rural en {year}", year=labels[n]),
            AGE,
            "%",
            [Trace(k, AGES, 100 * ratio(v, per_row(v.sum(-1))), "bars") for k, v in zones.items()],
            layout="pyramid",
        )
    yield from area_pyramids(URBAN, years, own.urban)
    yield from area_pyramids(RURAL, years, own.rural)


def diagnosis(years: Array, own: UrbanRural) -> Iterator[Finding]:
    first, last = 100 * own.proportion[..., 0], 100 * own.proportion[..., -1]
    span = {"start": years[0], "end": years[-1]}
    rises = _("La población urbana pasa del {first:.1f}% en {start:g} al {last:.1f}% en {end:g}.")
    falls = _(
        "La población urbana baja del {first:.1f}% en {start:g} al {last:.1f}% en {end:g}. Es "
        "raro: suele deberse a un cambio de definición."
    )
    for sign, code, message in (1, "urbanises", rises), (-1, "ruralises", falls):
        holds = sign * (last - first) > 100 * NOTABLE_POINTS
        yield diagnose(holds, code, message.fill(**span), _SOURCE, first=first, last=last)

    rural, everyone = total(own.rural), total(own.persons)
    loss = 1 - ratio(rural[..., -1], rural[..., 0])
    message = _(
        "La población rural pierde un {percent:.0f}% aunque el total crece: todo el aumento es "
        "urbano, por migración o porque hay localidades que pasan a ser urbanas."
    )
    holds = (loss > NOTABLE_POINTS) & (everyone[..., -1] > everyone[..., 0])
    yield diagnose(holds, "rural-decline", message, _SOURCE, percent=100 * loss)

    urban, country = (
        100 * ratio(zone[..., -1, MALE, :].sum(-1), zone[..., -1, FEMALE, :].sum(-1))
        for zone in (own.urban, own.rural)
    )
    message = _(
        "En {year:g} hay {urban:.0f} hombres por 100 mujeres en la zona urbana y {rural:.0f} en "
        "la rural: es lo que deja una migración a la ciudad con más mujeres que hombres.",
        year=years[-1],
    )
    holds = country - urban > NOTABLE_SEX_GAP
    yield diagnose(holds, "women-in-towns", message, _SOURCE, urban=urban, rural=country)
