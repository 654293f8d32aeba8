"""The steps, for the first area's women in the first period; the charts; and the diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import _, as_typed, plain
from pandem.methods.arrays import Array, per_row
from pandem.methods.cohort_ratios import aged, children_per_woman, passing_cohorts
from pandem.methods.projected import AGES, FEMALE
from pandem.report import Chart, Step, Term
from pandem.routines.projections import area_results as shared
from pandem.routines.projections.area_censuses import name_at
from pandem.routines.projections.area_results import first_area_women
from pandem.routines.projections.populations import AGE
from pandem.routines.projections.projection_cohort_ratios.calculation import Workings

YOUNG = slice(3, 6)
NOTABLE_FACTOR = 0.05
_CHILDREN = AGES == 0


def _from_five(values: Array) -> Array:
    return np.insert(values, 0, np.nan, axis=-1)


def steps(workings: Workings) -> Iterator[Step]:
    yield from _factor_steps(workings)
    yield from _birth_steps(workings)
    projection, parent = workings.projection, workings.parent.persons[..., FEMALE, :]
    year = as_typed(workings.areas.years[1])
    factor, unadjusted = (
        Term(first_area_women(workings.factor), 5),
        projection.unadjusted[..., 0, :, :, :],
    )
    ratio = Term(_from_five(projection.ratios[..., 0, FEMALE, :]), 5)
    result, wanted = Term(first_area_women(unadjusted), 1), Term(parent[..., 1, :], 0)
    text = _(
        "Relación de cohorte del área mayor: sus mujeres de este grupo en {year} (P), entre las "
        "de la misma cohorte cinco años antes (P0).",
        year=year,
    )
    terms = {"P": wanted, "P0": Term(_from_five(aged(parent[..., 0, :])), 0)}
    yield Step("parent_ratios.female", text, "CR", "{P} / {P0}", terms, ratio, ~_CHILDREN)
    text = _(
        "Sin ajustar: la cohorte del área en el año base (N0) sigue a la del área mayor, por K."
    )
    cohort = Term(_from_five(aged(first_area_women(projection.persons[..., 0, :, :, :]))), 1)
    terms = {"N0": cohort, "CR": ratio, "K": factor}
    yield Step("unadjusted.female", text, "U", "{N0} * {CR} * {K}", terms, result, ~_CHILDREN)
    text = _(
        "Sin ajustar: de los nacimientos (B), las niñas, con s niños por cada una, que sobreviven "
        "como en el área mayor (Pb), por K."
    )
    terms = {
        "B": Term(projection.births[..., 0, :1], 1),
        "s": Term(workings.parent.sex_ratio_at_birth, 2),
        "Pb": Term(workings.parent.survival[..., 0, FEMALE:], 5),
        "K": factor,
    }
    formula = "{B} / (1 + {s}) * {Pb} * {K}"
    yield Step("unadjusted.female", text, "U", formula, terms, result, _CHILDREN)
    text = _(
        "Mujeres del área en {year}: se prorratea, para que la suma de todas las áreas sin ajustar "
        "(S) llegue a la cifra del área mayor (P).",
        year=year,
    )
    terms = {"U": result, "P": wanted, "S": Term(unadjusted[..., FEMALE, :].sum(-2), 1)}
    adjusted = Term(first_area_women(projection.persons[..., 1, :, :, :]), 1)
    yield Step("population.female", text, "N", "{U} * {P} / {S}", terms, adjusted)


def _factor_steps(workings: Workings) -> Iterator[Step]:
    computed, counted = workings.computed, workings.areas.counted
    passing = passing_cohorts(computed.periods)
    origin = np.clip(np.arange(len(AGES)) - 1, 0, len(passing) - 1)
    text = _(
        "Mujeres de {name}. Ganancia en cinco años de la cohorte mayor que entra en este grupo "
        "(en 0-4, la que sale de él): a1 y a2 son el peso del área en su grupo de origen en cada "
        "censo, y b, en el grupo al que llega m quinquenios después. Los censos distan T años.",
        name=plain(counted.names[0]),
    )
    shares = {"a1": computed.first_share, "a2": computed.second_share, "b": computed.cohort_share}
    terms = {name: Term(first_area_women(share)[..., origin], 5) for name, share in shares.items()}
    terms |= {"m": Term(computed.periods, 0), "T": Term(counted.interval, 3)}
    formula = "(ln({b} / {a2}) - ln({a1} / {a2}) * 5 * {m} / {T}) / {m}"
    yield Step(
        None, text, "G", formula, terms, Term(first_area_women(computed.gain)[..., origin], 5)
    )

    factor, typed = (
        Term(first_area_women(computed.factor), 5),
        Term(first_area_women(workings.typed), 5),
    )
    text = _("Factor K: SG es la suma de las G de las n cohortes que entran en el grupo.")
    terms = {"SG": Term(first_area_women(computed.gain) @ passing, 5), "n": Term(passing.sum(0), 0)}
    yield Step(None, text, "K", "exp({SG} / {n})", terms, factor, ~_CHILDREN)
    text = _("Factor K de 0-4: la raíz del de 5-9, pues esos niños viven medio quinquenio.")
    terms = {"K5": Term(first_area_women(computed.factor)[..., 1:2], 5)}
    yield Step(None, text, "K", "sqrt({K5})", terms, factor, _CHILDREN)
    text = _("Ese factor se reemplaza por el que usted escribió (E).")
    yield Step("factors.female", text, "K", "{E}", {"E": typed}, typed, ~np.isnan(typed.values))


def _birth_steps(workings: Workings) -> Iterator[Step]:
    projection, census = workings.projection, workings.areas.counted.second
    index = Term(workings.fertility_index[..., :1])
    text = _(
        "Índice de fecundidad: niños de 0-4 por mujer de 15-49 en el segundo censo, en el área (r) "
        "y en el área mayor (R)."
    )
    own, of_parent = children_per_woman(census)[..., :1], children_per_woman(census.sum(-3))
    terms = {"r": Term(own), "R": Term(per_row(of_parent))}
    yield Step("areas.fertility_index", text, "I", "{r} / {R}", terms, index, _CHILDREN)
    text = _(
        "Fecundidad del área: la del área mayor (F) por el índice, y por lo que hace falta para "
        "dar los nacimientos del área mayor (c), si se conocen."
    )
    terms = {"F": Term(workings.parent.total_fertility[..., :1]), "I": index}
    terms["c"] = Term(projection.scale[..., :1])
    fertility = Term(projection.total_fertility[..., 0, :1])
    key = "indicators.total_fertility"
    yield Step(key, text, "TGF", "{F} * {I} * {c}", terms, fertility, _CHILDREN)
    text = _(
        "Nacimientos del quinquenio: W es la media de las mujeres al comienzo y al final, con cada "
        "grupo ponderado por su parte de la fecundidad."
    )
    terms = {"TGF": fertility, "W": Term(projection.mothers[..., 0, :1], 1)}
    births = Term(projection.births[..., 0, :1], 1)
    yield Step("indicators.births", text, "B", "{TGF} * {W}", terms, births, _CHILDREN)


def charts(workings: Workings) -> Iterator[Chart]:
    caption = _("Media de los dos sexos. Sobre 1, el área gana peso en la cohorte.")
    chart = Chart(_("Factores K"), AGE, "K", [], level=1, caption=caption)
    return shared.charts(workings.areas, workings.factor.mean(-2), chart)


def diagnosis(workings: Workings) -> Iterator[Finding]:
    yield from shared.diagnosis(workings.areas, workings.projection.adjustment[..., 1:])
    young = workings.factor[..., YOUNG].mean((-2, -1))
    message = _(
        "Los factores K de 15 a 29 años van de {least:.2f} en {loser} a {most:.2f} en {winner}: es "
        "la huella habitual de la migración de los jóvenes, que se llevan también los hijos que "
        "tendrán."
    )
    names, least, most = workings.areas.names, young.min(-1), young.max(-1)
    yield diagnose(
        (most > 1 + NOTABLE_FACTOR) | (least < 1 - NOTABLE_FACTOR),
        "young-migrants",
        message,
        shared.SOURCE,
        least=least,
        most=most,
        loser=name_at(names, young.argmin(-1)),
        winner=name_at(names, young.argmax(-1)),
    )
