"""The listing of Demeny and Shorter's correction, with its steps, charts and diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose, in_rows, refuse, warn
from pandem.language import _
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.coale_demeny import ABRIDGED_AGES
from pandem.methods.smoothing import Chained, five_years_apart, percent_moved
from pandem.report import (
    Block,
    Chart,
    Charts,
    Column,
    Heading,
    Headline,
    Offers,
    Remark,
    Results,
    Step,
    Steps,
    Term,
    Trace,
    Value,
    ages_column,
)
from pandem.routines.offers import Population
from pandem.routines.smoothing import corrections
from pandem.routines.smoothing.demeny_shorter.calculation import (
    AGES,
    CENSUSES,
    INTERVAL,
    MODEL,
    TABLE,
    Corrected,
)

WIDEST_SCALE = 0.1
PLAUSIBLE_CORRECTIONS = (0.5, 2)
_NOTABLE = 0.02
_SAWTOOTH = 0.1
_DRIFT = 0.15


def report(data: Data, result: Corrected) -> Iterator[Block | Finding]:
    yield from _doubts(data, result)
    groups, numbered = data.row_labels(TABLE), list(enumerate(result.censuses, 1))
    yield Heading(_("CORRECCIÓN DE DEMENY Y SHORTER"))
    given = [
        Column(
            f"population_{n}", _("CENSO {n}", n=n), data[column], 1, over=_("POBLACIÓN DECLARADA")
        )
        for n, column in enumerate(CENSUSES, 1)
    ]
    yield Results(
        None, _("EDAD"), groups, given, below=[corrections.totals(given)], on_screen=False
    )
    factors = [
        Column(f"factor_{n}", _("CENSO {n}", n=n), own.factor, over=_("FACTOR k"))
        for n, own in numbered
    ]
    adjusted = [
        Column(f"adjusted_{n}", _("CENSO {n}", n=n), own.adjusted, 1, over=_("POBLACIÓN CORREGIDA"))
        for n, own in numbered
    ]
    survival = Column("survival_ratio", _("SUPERV."), result.survival)
    columns = [ages_column(data[AGES]), survival, *factors, *adjusted]
    yield Results("estimates", _("EDAD"), groups, columns, below=[corrections.totals(adjusted)])
    for n, own in numbered:
        label = _("Escala del censo {n}", n=n)
        yield Value(f"scale_{n}", label, own.scale, place="edge")
        yield Headline(f"scale_{n}", label, own.scale)
    for (n, own), column in zip(numbered, CENSUSES, strict=True):
        label = _("Población que cambia de grupo, censo {n} (%)", n=n)
        yield from corrections.moved_blocks(
            f"moved_{n}", label, percent_moved(data[column], own.adjusted)
        )
    yield Remark(
        _("Se conserva el total de cada censo: cada grupo se multiplica por k y la escala.")
    )
    yield Offers(lambda: _offers(data, result))
    yield Steps(groups, lambda: _steps(data, result), 2)
    yield Charts(lambda: _charts(data, result))
    yield from _diagnosis(data[AGES], _correction(result.censuses[0]))


def _correction(census: Chained) -> Array:
    return per_row(census.scale) * census.factor


def _doubts(data: Data, result: Corrected) -> Iterator[Finding]:
    first, second = result.censuses
    message = _(
        "El grupo abierto no supera a los sobrevivientes del mismo grupo del primer censo, y así "
        "no le queda lugar para los que entran. Revise las cifras y su supervivencia."
    )
    no_room = ~((first.entrants > 0) & (second.entrants > 0))
    is_open = in_rows(data, data[AGES] == data[AGES][-1])
    yield refuse(no_room & is_open, "open-group-too-small", message, at=CENSUSES[1])
    message = _(
        "Las escalas son {first:.2f} y {second:.2f}. Tan lejos de 1, indican que la mortalidad "
        "supuesta no es la real, que la cobertura cambió o que hubo migración: el resultado es "
        "dudoso."
    )
    far = np.maximum(abs(first.scale - 1), abs(second.scale - 1)) > WIDEST_SCALE
    yield warn(far, "scale-far-from-one", message, first=first.scale, second=second.scale)
    least, most = PLAUSIBLE_CORRECTIONS
    message = _("La corrección lleva el grupo a menos de la mitad, o a más del doble.")
    for column, own in zip(CENSUSES, result.censuses, strict=True):
        odd = ~((_correction(own) >= least) & (_correction(own) <= most))
        yield warn(odd, "implausible-correction", message, at=column)


def _offers(data: Data, result: Corrected) -> Iterator[Population]:
    for n, own in enumerate(result.censuses, 1):
        what = _("Censo {n} corregido", n=n)
        yield from corrections.offered(what, data[AGES], own.adjusted, MODEL.known_sex(data))


def _steps(data: Data, result: Corrected) -> Iterator[Step]:
    ages, survival = data[AGES], result.survival
    if MODEL.applies(data):
        lived, later = five_years_apart(ABRIDGED_AGES, MODEL.table(data)[1], ages)
        text = _(
            "Supervivencia a cinco años en la tabla modelo: los años vividos en el grupo "
            "siguiente entre los vividos en este. En el abierto, desde esas edades en adelante."
        )
        terms = {"L(x+5)": Term(later), "L(x)": Term(lived)}
        yield Step("survival_ratio", text, "S(x)", "{L(x+5)} / {L(x)}", terms, Term(survival))
    names = [("N1", "N2")] * 2
    if data[INTERVAL] == 10:
        names = [("N1", "NM"), ("NM", "N2")]
        terms = {f"N{n}(x)": Term(data[column], 1) for n, column in enumerate(CENSUSES, 1)}
        text = _("Población a mitad del intervalo, que lo parte en dos de cinco años.")
        middle = Term(result.censuses[0].later, 1)
        yield Step(None, text, "NM(x)", "sqrt({N1(x)} * {N2(x)})", terms, middle)
    for n, (own, column) in enumerate(zip(result.censuses, CENSUSES, strict=True), 1):
        if n == 2 and data[INTERVAL] == 5:
            text, factor = (
                _("Con cinco años de intervalo, el factor es el mismo."),
                Term(own.factor),
            )
            yield Step("factor_2", text, "k2(x)", "{k1(x)}", {"k1(x)": factor}, factor)
        else:
            yield from _factor_steps(n, names[n - 1], ages, survival, own)
        text = _("Escala: el total declarado (T) entre el que dan los factores (TK).")
        terms = {"T": Term(data[column].sum(-1), 1), "TK": Term(own.unscaled_total, 1)}
        yield Step(f"scale_{n}", text, f"e{n}", "{T} / {TK}", terms, Term(own.scale), once=True)
        terms = {f"e{n}": Term(per_row(own.scale)), f"k{n}(x)": Term(own.factor)}
        terms[f"N{n}(x)"] = Term(data[column], 1)
        formula = " * ".join(f"{{{name}}}" for name in terms)
        text = _("Población corregida del censo {n}.", n=n)
        yield Step(f"adjusted_{n}", text, f"C{n}(x)", formula, terms, Term(own.adjusted, 1))


def _factor_steps(
    n: int, names: tuple[str, str], ages: Array, survival: Array, own: Chained
) -> Iterator[Step]:
    key, symbol, factor = f"factor_{n}", f"k{n}(x)", Term(own.factor)
    text = _("El primer grupo se toma como correcto; la escala lo enmienda después.")
    yield Step(key, text, symbol, "1", {}, factor, only=ages == 0)
    terms = {
        f"k{n}(x-5)": Term(previous(own.factor)),
        f"{names[0]}(x-5)": Term(previous(own.earlier), 1),
        "S(x-5)": Term(previous(survival)),
    }
    survivors, later = " * ".join(f"{{{name}}}" for name in terms), f"{names[1]}(x)"
    terms = {**terms, later: Term(own.later, 1)}
    text = _("Los sobrevivientes del grupo anterior, ya corregido, frente a los que se contaron.")
    closed = (ages > 0) & (ages < ages[-1])
    yield Step(key, text, symbol, f"{survivors} / {{{later}}}", terms, factor, only=closed)
    terms = {**terms, "S(x)": Term(survival), f"{names[0]}(x)": Term(own.earlier, 1)}
    formula = f"{survivors} / ({{{later}}} - {{S(x)}} * {{{names[0]}(x)}})"
    text = _("En el grupo abierto se descuentan los que ya estaban en él y sobrevivieron.")
    yield Step(key, text, symbol, formula, terms, factor, only=ages == ages[-1])


def _charts(data: Data, result: Corrected) -> Iterator[Chart]:
    ages = data[AGES]
    traces = [
        Trace(_("censo {n}", n=n), ages + 2.5, _correction(own))
        for n, own in enumerate(result.censuses, 1)
    ]
    caption = _("El zigzag son errores de edad. Una deriva sostenida delata un supuesto falso.")
    title = _("Población corregida sobre declarada")
    yield Chart(title, _("Edad"), _("Razón"), traces, level=1, caption=caption)
    for n, (own, column) in enumerate(zip(result.censuses, CENSUSES, strict=True), 1):
        series = {_("corregida"): own.adjusted, _("declarada"): data[column]}
        caption = _("Las cohortes que de verdad son grandes o pequeñas se conservan.")
        yield corrections.profile(_("Población del censo {n}", n=n), ages, series, caption)


def _diagnosis(ages: Array, correction: Array) -> Iterator[Finding]:
    def mean(rows: np.ndarray) -> Array:
        return np.asarray(correction[..., rows].sum(-1) / rows.sum())

    message = _("Los dos censos concuerdan con esa mortalidad: ningún grupo cambia más de un 2%.")
    agree = (abs(correction - 1) <= _NOTABLE).all(-1)
    yield diagnose(agree, "censuses-agree", message, corrections.SOURCE)
    message = _(
        "El grupo 0-4 sube un {percent:.0f}%: se omitieron niños, o se les dio más edad, si los "
        "supuestos se cumplen."
    )
    children = correction[..., 0] - 1
    yield diagnose(
        children > _NOTABLE, "children-raised", message, corrections.SOURCE, percent=100 * children
    )
    adults = (ages >= 40) & (ages < ages[-1])
    heaped = mean(adults & (ages % 10 == 5)) - mean(adults & (ages % 10 == 0)) > _SAWTOOTH
    message = _(
        "Desde los 40 años sobran personas en los grupos que empiezan en 0 y faltan en los que "
        "empiezan en 5: es la atracción por las edades terminadas en 0."
    )
    yield diagnose(heaped, "heaping-on-tens", message, corrections.SOURCE)
    drift = mean((ages >= 40) & (ages < 60) & adults) / mean(ages < 20) - 1
    message = _(
        "La corrección deriva con la edad, un {percent:+.0f}% de los menores de 20 a los de 40-59. "
        "Eso suele venir de un cambio de cobertura o de una mortalidad mal elegida."
    )
    yield diagnose(
        abs(drift) > _DRIFT, "correction-drifts", message, corrections.SOURCE, percent=100 * drift
    )
