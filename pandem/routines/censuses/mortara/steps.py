"""The computation by the life table's rows. Each has the cohort and the ratio of its age."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods.arrays import following
from pandem.methods.chained_tables import PARABOLA, closed_groups
from pandem.methods.cohorts import younger
from pandem.report import Step, Term
from pandem.routines.censuses import chained_table as shared
from pandem.routines.censuses.chained_table import known, on_rows
from pandem.routines.censuses.mortara.calculation import Workings
from pandem.routines.censuses.two_populations import whole_years
from pandem.routines.equations import step
from pandem.routines.models.abridged_table import terms_of


def steps(data: Data, own: Workings) -> Iterator[Step]:
    yield from shared.cohort_steps(data, own.cohorts, own.table)
    yield from _observed(data, own)
    yield from _adopted(own)
    yield from _person_years(own)
    yield from _survivors(own)


def _observed(data: Data, own: Workings) -> Iterator[Step]:
    table = own.table
    terms = {
        "S5(x)": on_rows(own.five_year, table),
        "S(x)": on_rows(own.cohorts.survival, table),
        "t": Term(whole_years(data), 0),
    }
    text = _("La relación de la cohorte, llevada de t años a 5 para compararla con la adoptada.")
    yield step("five_year_ratio", text, "S5(x) = {S(x)} ^ (5 / {t})", terms, known(terms["S5(x)"]))
    if own.ogive:
        terms = {
            "N(x)": on_rows(own.ogive.level, table, 2),
            "j": on_rows(own.ogive.lower, table, 0),
            "O": on_rows(own.ogive.observed, table, 0),
            "V(j)": on_rows(own.ogive.around[0], table, 0),
            "V(j+1)": on_rows(own.ogive.around[1], table, 0),
        }
        text = _(
            "Nivel de la cohorte: los sobrevivientes de ella y de las mayores, O, caen entre los "
            "que dan los niveles j y j+1, V. Si no se da el nivel de los adultos, es la mediana "
            "de los nueve primeros."
        )
        equation = "N(x) = {j} + ({O} - {V(j)}) / ({V(j+1)} - {V(j)})"
        yield step(None, text, equation, terms, known(terms["N(x)"]))


def _adopted(own: Workings) -> Iterator[Step]:
    table, ages, last = own.table, own.table.ages, own.ages[-1]
    child, model = closed_groups(own.child.Lx), closed_groups(own.model.Lx)
    rows = len(ages)
    terms = {
        "P(x)": on_rows(own.adopted, table),
        "Ln(0)": Term(child[0], 5),
        "Ln(5)": Term(child[1], 5),
        "Lm(x)": on_rows(model, table),
        "Lm(x+5)": on_rows(following(model), table),
        "Tm(x)": Term(own.model.Tx[..., :rows], 5),
        "Tm(x+5)": Term(following(own.model.Tx)[..., :rows], 5),
    }
    by_hand = np.isin(ages, own.ages[own.by_hand])
    of_model = (ages >= 5) & ~by_hand
    text = _("Primera relación adoptada: la de los grupos 0-4 y 5-9 en el modelo de la niñez.")
    yield step("survival_ratio", text, "P(x) = {Ln(5)} / {Ln(0)}", terms, ages == 0)
    text = _("Relación adoptada: la del modelo, en el nivel de los adultos.")
    yield step(
        "survival_ratio", text, "P(x) = {Lm(x+5)} / {Lm(x)}", terms, of_model & (ages < last)
    )
    text = _("La última relación adoptada es abierta: la de todos los años por vivir del modelo.")
    equation = "P(x) = {Tm(x+5)} / {Tm(x)}"
    yield step("survival_ratio", text, equation, terms, of_model & (ages == last))


def _person_years(own: Workings) -> Iterator[Step]:
    table, ages = own.table, own.table.ages
    before = np.concatenate([own.adopted[..., :1] * np.nan, own.adopted], axis=-1)
    groups = closed_groups(table.Lx)
    terms = terms_of(table) | {
        "Ln(x)": Term(own.child.Lx[: len(ages)], 5),
        "P(x-5)": on_rows(before, table),
        "L(x-5)": on_rows(np.concatenate([groups[..., :1] * np.nan, groups], axis=-1), table),
    }
    is_open = ages == ages[-1]
    text = _("Años vividos en el grupo: los del modelo de la niñez.")
    yield step("Lx", text, "L(x,n) = {Ln(x)}", terms, ages < 5)
    text = _("Años vividos en el grupo: los del grupo quinquenal anterior, por su relación.")
    yield step("Lx", text, "L(x,n) = {L(x-5)} * {P(x-5)}", terms, (ages >= 5) & ~is_open)
    text = _("Años vividos en el grupo abierto, a partir de la relación abierta.")
    yield step("Lx", text, "L(x,n) = {L(x-5)} * {P(x-5)} / (1 - {P(x-5)})", terms, is_open)


def _survivors(own: Workings) -> Iterator[Step]:
    table, ages = own.table, own.table.ages
    terms = {"l(x)": Term(table.lx, 5), "lm(x)": Term(own.child.lx[: len(ages)], 5)}
    terms |= {"L(x)": Term(table.Lx, 5), "L(x+5)": Term(following(table.Lx), 5)}
    terms |= {f"L(x-{5 * n})": Term(younger(table.Lx, n, np.nan), 5) for n in (1, 2, 3)}
    text = _("Sobrevivientes a la edad x: los del modelo de la niñez.")
    yield step("lx", text, "l(x) = {lm(x)}", terms, ages <= 5)
    text = _("Sobrevivientes a la edad x, por la parábola que pasa por tres grupos cerrados.")
    groups = ["L(x-15)", "L(x-10)", "L(x-5)", "L(x)", "L(x+5)"]
    places = (ages > 5) & (ages < ages[-2]), ages == ages[-2], ages == ages[-1]
    for start, weights, only in zip((2, 1, 0), PARABOLA, places, strict=True):
        named = zip(weights, groups[start : start + 3], strict=True)
        total = " + ".join(f"{weight} * {{{group}}}" for weight, group in named)
        total = total.replace("+ -", "- ").replace("1 * {L(x+5)}", "{L(x+5)}")
        yield step("lx", text, f"l(x) = ({total}) / 30", terms, only)
