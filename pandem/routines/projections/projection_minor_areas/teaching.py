"""The steps, charts and diagnosis of the minor areas. The steps are those of the first area."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.forms.long import levels_of
from pandem.language import _, plain
from pandem.methods.arrays import Array, ratio
from pandem.methods.minor_areas import PICKARD_STEPS, PICKARD_WEIGHTS, Extrapolation
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.equations import step
from pandem.routines.projections import populations
from pandem.routines.projections.area_censuses import name_at
from pandem.routines.projections.many_areas import telling_traces
from pandem.routines.projections.projection_minor_areas.calculation import (
    asymptotes_of,
    census_of,
    parent_census_of,
    parent_of,
)
from pandem.routines.projections.projection_minor_areas.fields import (
    ADJUST,
    AREA,
    DATES,
    METHOD,
    YEAR,
    goes_by_shares,
    needs_parent,
)

PARENT_NAME = _("Área mayor")
NOTABLE_ADJUSTMENT = 0.05
_SOURCE = _("PRODEM, cap. VIII; umbral propio")
# An x stands for what the curve follows: P for persons, or s for shares.
_CURVES = {
    "linear": (
        _("La recta que pasa por los dos censos."),
        "{x1} + ({x2} - {x1}) * {k}",
    ),
    "exponential": (
        _("El área sigue cambiando a la tasa que tuvo entre los censos."),
        "{x1} * ({x2} / {x1})^{k}",
    ),
    "logistic": (
        _("La logística que va de una asíntota a la otra."),
        "{L} + ({U} - {L}) / (1 + {A} * ({B} / {A})^{k})",
    ),
    "murphy": (
        _("La logística que pasa por los dos censos y tiende a K."),
        "{K} / (1 + {A} * ({B} / {A})^{k})",
    ),
    "pickard-1": (
        _("El área conserva su parte del cambio del área mayor, que tuvo M1 y M2 y tendrá M."),
        "{x2} + ({x2} - {x1}) * ({M} - {M2}) / ({M2} - {M1})",
    ),
    "pickard-2": (
        _(
            "A h intervalos del último censo, el cambio del primer intervalo pesa w, y el del "
            "segundo, el resto."
        ),
        "{x3} * ({x2} / {x1})^{w} * ({x3} / {x2})^({h} - {w})",
    ),
}


def _terms(data: Data, own: Extrapolation) -> dict[str, Term]:

    census, parent, dates = census_of(data)[..., :1, :], parent_census_of(data), data[DATES]
    first, second = (own.observed[..., :1, n] for n in (0, 1))
    lower, upper = (asymptote[..., :1] for asymptote in asymptotes_of(data))
    asymptote = own.asymptote[..., :1]
    gaps = [ratio(upper - x, x - lower) for x in (first, second)]
    if data[METHOD] == "murphy":
        gaps = [asymptote / x - 1 for x in (first, second)]
    terms = {
        "t": Term(levels_of(data, YEAR), 0),
        "t1": Term(dates[-2], 2),
        "T": Term(dates[-1] - dates[-2], 2),
        "k": Term(own.elapsed),
        "r": Term(1000 * own.growth_rate[..., :1], 2),
        "g": Term(1000 * own.geometric_rate[..., :1], 2),
        "L": Term(lower, 6),
        "U": Term(upper, 6),
        "K": Term(asymptote, 1),
        "A": Term(gaps[0], 6),
        "B": Term(gaps[1], 6),
        "w": Term(PICKARD_WEIGHTS),
        "h": Term(PICKARD_STEPS, 1),
        "M": Term(parent_of(data), 0),
        "s": Term(own.curve[..., 0, :], 6),
        "P": Term(own.unadjusted[..., 0, :], 1),
        "R": Term(own.unadjusted[..., 1:, :].sum(-2), 1),
        "S": Term(own.unadjusted.sum(-2), 1),
        "f": Term(own.factor, 6),
        "P'": Term(own.persons[..., 0, :], 1),
    }
    for n in range(len(dates)):
        terms[f"P{n + 1}"] = Term(census[..., n], 0)
        terms[f"M{n + 1}"] = Term(parent[..., n : n + 1], 0)
        terms[f"s{n + 1}"] = Term(own.observed[..., :1, n], 6)
    return terms


def steps(data: Data, own: Extrapolation) -> Iterator[Step]:
    terms, method, last = _terms(data, own), data[METHOD], len(data[DATES])
    x = "s" if goes_by_shares(data) else "P"
    text = _(
        "Se sigue a la primera área, {name}. Su tasa exponencial, por mil, entre dos censos "
        "separados por T años.",
        name=plain(data[AREA][0]),
    )
    yield step("growth_rate", text, f"r = 1000 * ln({{P{last}}} / {{P{last - 1}}}) / {{T}}", terms)
    text = _("La tasa geométrica, que da el mismo crecimiento.")
    yield step("geometric_rate", text, "g = 1000 * (exp({r} / 1000) - 1)", terms)
    for n in range(1, last + 1) if x == "s" else ():
        text = _("Su proporción del área mayor en el censo {n}.", n=n)
        yield step(None, text, f"s{n} = {{P{n}}} / {{M{n}}}", terms)
    if not method.startswith("pickard"):
        text = _("Intervalos transcurridos desde el primer censo hasta la mitad del año t.")
        yield step(None, text, "k = ({t} + 0.5 - {t1}) / {T}", terms)
    if method == "murphy":
        text = _("La asíntota: lo que daría esa tasa a los 60 años del primer censo.")
        yield step("asymptote", text, "K = {P1} * ({P2} / {P1})^(60 / {T})", terms)
    for n, gap in enumerate("AB", 1):
        if method == "murphy":
            text = _("Lo que le falta para la asíntota en el censo {n}, por persona.", n=n)
            yield step(None, text, f"{gap} = {{K}} / {{P{n}}} - 1", terms)
        elif method == "logistic":
            text = _("En el censo {n}, su distancia a la asíntota U entre su distancia a L.", n=n)
            yield step(None, text, f"{gap} = ({{U}} - {{s{n}}}) / ({{s{n}}} - {{L}})", terms)
    text, formula = _CURVES[method]
    moves = (own.growth_rate[..., :1] != 0) | (method != "murphy")
    yield step(None, text, f"{x} = " + formula.replace("{x", "{" + x), terms, moves)
    yield step(None, _("No cambió entre los censos, y queda igual."), "P = {P1}", terms, ~moves)
    if x == "s":
        text = _("Sus personas: esa proporción de la proyección M del área mayor.")
        yield step(None, text, "P = {s} * {M}", terms)
    text = _("La suma con las demás áreas, R, que se proyectan del mismo modo.")
    yield step(None if data[ADJUST] else "both", text, "S = {P} + {R}", terms)
    if data[ADJUST]:
        text = _("El factor que lleva esa suma a la proyección M del área mayor.")
        yield step("factor", text, "f = {M} / {S}", terms)
        yield step(None, _("La población ajustada del área."), "P' = {P} * {f}", terms)


def charts(data: Data, own: Extrapolation) -> Iterator[Chart]:
    census, dates, middles = census_of(data), np.array(data[DATES]), levels_of(data, YEAR) + 0.5
    traces = [
        Trace(_("censos"), dates, census.sum(-2), "points"),
        Trace(_("áreas sin ajustar"), middles, own.unadjusted.sum(-2)),
    ]
    if needs_parent(data):
        traces.append(Trace(_("área mayor"), middles, parent_of(data)))
    caption = _("Cuanto más se aparta la suma de las áreas del área mayor, más pesa el ajuste.")
    yield Chart(
        _("Población total"),
        populations.YEAR,
        _("Personas"),
        traces,
        caption=caption if data[ADJUST] else "",
    )

    moments = np.append(dates, middles)
    order = np.argsort(moments)
    index = 100 * ratio(np.concatenate([census, own.persons], axis=-1), census[..., -1:])
    yield Chart(
        _("Cada área, con su último censo igual a 100"),
        populations.YEAR,
        _("Índice"),
        telling_traces(data[AREA].tolist(), moments[order], index[..., order], index[..., -1]),
        level=100,
        caption=_("Un quiebre tras el último censo viene del método o del ajuste."),
    )


def percent_change(data: Data, own: Extrapolation) -> Array:
    """Of each area, from the last census to the last year."""
    return 100 * (ratio(own.persons[..., -1], census_of(data)[..., -1]) - 1)


def diagnosis(data: Data, own: Extrapolation) -> Iterator[Finding]:
    names, year = data[AREA].tolist(), levels_of(data, YEAR)[-1]
    change = percent_change(data, own)
    is_later = year + 0.5 > data[DATES][-1]
    message = _(
        "Del último censo a {year:g}, el cambio va de {least:+.1f}% en {slowest} a {most:+.1f}% "
        "en {fastest}.",
        year=year,
    )
    yield diagnose(
        is_later and len(names) > 1,
        "range-of-growth",
        message,
        _SOURCE,
        least=change.min(-1),
        most=change.max(-1),
        slowest=name_at(names, change.argmin(-1)),
        fastest=name_at(names, change.argmax(-1)),
    )
    turned = (change * own.growth_rate < 0) & is_later
    message = _(
        "Áreas que crecían entre los censos y terminan con menos gente, o al revés: {n}, como "
        "{name}. Ese giro lo ponen el método y el área mayor, no sus propios datos."
    )
    first = name_at(names, turned.argmax(-1))
    yield diagnose(turned.any(-1), "trend-reversed", message, _SOURCE, n=turned.sum(-1), name=first)

    shift = own.factor[..., -1] - 1
    lowers = _(
        "El ajuste de {year:g} quita {percent:.1f}% a cada área: la proyección del área mayor "
        "queda por debajo de lo que da prolongar los censos."
    )
    raises = _(
        "El ajuste de {year:g} agrega {percent:.1f}% a cada área: la proyección del área mayor "
        "queda por encima de lo que da prolongar los censos."
    )
    for sign, code, message in (-1, "adjusted-down", lowers), (1, "adjusted-up", raises):
        holds = sign * shift > NOTABLE_ADJUSTMENT
        yield diagnose(holds, code, message.fill(year=year), _SOURCE, percent=100 * np.abs(shift))
