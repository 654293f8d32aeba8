"""The stable population's steps, charts and diagnosis."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.abridged import widths_of
from pandem.methods.arrays import per_row, previous
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.growth import doubling_time
from pandem.methods.stable import OPEN_GROUP_SHARE, OPEN_GROUP_YEARS, stable_population
from pandem.report import Chart, Step, Term, Trace
from pandem.routines.equations import step
from pandem.routines.models.stable_population.calculation import Stable
from pandem.routines.models.stable_population.fields import AGE, GROWTH, MODEL, SEX, is_female
from pandem.routines.models.stable_steps import death_rate_steps
from pandem.routines.options import SEX_NAMES

# At less than this, a population takes seven centuries to double or to halve.
STATIONARY = 0.001
MANUAL_X = _("Manual X, cap. I")
MANUAL_X_AND_OURS = _("Manual X, cap. I; umbral propio")


def steps(data: Data, stable: Stable) -> Iterator[Step]:
    if stable.chosen:
        yield from (each for each in MODEL.steps(data, stable.chosen) if each.key != "lx")
    yield from _distribution(data, stable)
    yield from death_rate_steps(stable.population, "death_rate_over_5")
    if is_female(data):
        yield from _reproduction(data, stable)


def _distribution(data: Data, stable: Stable) -> Iterator[Step]:
    population, ages = stable.population, stable.table.ages
    totals = {
        "r": Term(population.growth_rate, 6),
        "b": Term(population.birth_rate, 5),
        "W": Term(population.weights.sum(-1)),
    }
    terms = {
        "x": Term(ages, 0),
        "n": Term(widths_of(ages), 0),
        "e(x)": Term(stable.table.ex, 2),
        "a": Term(population.middles, 2),
        "r": Term(per_row(population.growth_rate), 6),
        "b": Term(per_row(population.birth_rate), 5),
        "L(x,n)": Term(population.Lx, 5),
        "w(x)": Term(population.weights, 5),
        "c(x)": Term(population.proportion, 5),
        "c(x-n)": Term(previous(population.proportion, 0), 5),
        "C(x)": Term(population.proportion_under, 5),
        "C(x-n)": Term(previous(population.proportion_under, 0), 5),
    }
    if not data.has(GROWTH):
        text = _("Tasa de crecimiento: se prueban valores hasta que lo que sigue da el dato.")
        yield step("growth_rate", text, "r = {r}", totals, once=True)
    is_open = ages == ages[-1]
    yield step(None, _("Edad media del grupo, de n años."), "a = {x} + {n} / 2", terms, ~is_open)
    text = _("Edad media del grupo abierto, según Coale y Demeny.")
    equation = f"a = {{x}} + {OPEN_GROUP_YEARS} + {OPEN_GROUP_SHARE} * {{e(x)}}"
    yield step(None, text, equation, terms, is_open)
    text = _(
        "Personas del grupo por cada nacimiento de hoy: nacieron hace a años, cuando los "
        "nacimientos eran exp(-r a) veces los de hoy, y sobreviven según L."
    )
    yield step(None, text, "w(x) = {L(x,n)} * exp(-{r} * {a})", terms)
    text = _("Natalidad: un nacimiento entre las W personas que suman todos los grupos.")
    yield step("birth_rate", text, "b = 1 / {W}", totals, once=True)
    text = _("Proporción de la población que está en el grupo.")
    yield step("proportion", text, "c(x) = {b} * {w(x)}", terms)
    text = _("Proporción que tiene menos de x años: la de todos los grupos anteriores.")
    yield step("proportion_under", text, "C(x) = {C(x-n)} + {c(x-n)}", terms)


def _reproduction(data: Data, stable: Stable) -> Iterator[Step]:
    population, shares = stable.population, stable.shares
    gross, sex_ratio = population.gross_reproduction(shares), data[MODEL.sex_ratio]
    terms = {
        "R": Term(gross),
        "S": Term(population.survival_to_childbearing(shares)),
        "R0": Term(population.net_reproduction(shares)),
        "s": Term(sex_ratio, 2),
        "FT": Term(gross * (1 + sex_ratio), 2),
    }
    weights = population.weights[..., np.isin(population.ages, FERTILE_AGES)]
    for row, age in enumerate(FERTILE_AGES):
        terms |= {f"p{age:g}": Term(shares[..., row], 3), f"w{age:g}": Term(weights[..., row])}
    products = " + ".join(f"{{p{age:g}}} * {{w{age:g}}}" for age in FERTILE_AGES)
    text = _(
        "Reproducción bruta: las hijas por mujer con las que esas madres, w, dan justo un "
        "nacimiento. p es la parte de la fecundidad que toca a cada grupo."
    )
    yield step("gross_reproduction_rate", text, f"R = 5 / ({products})", terms, once=True)
    text = _("Reproducción neta. S, la suma de p L / 5, es la supervivencia hasta ser madre.")
    yield step("net_reproduction_rate", text, "R0 = {R} * {S}", terms, once=True)
    text = _("Fecundidad total: por cada hija nacen s hijos varones.")
    yield step("total_fertility", text, "FT = {R} * (1 + {s})", terms, once=True)


def charts(data: Data, stable: Stable) -> Iterator[Chart]:
    population, table = stable.population, stable.table
    starts = np.flatnonzero(table.ages != 1)
    ages = table.ages[starts]
    stationary = stable_population(table.ages, table.lx, table.Lx, 0)
    own, without_growth = (
        100 * np.add.reduceat(each.proportion, starts, axis=-1) for each in (population, stationary)
    )
    yield Chart(
        _("Pirámide de la población estable, {whose}", whose=SEX_NAMES[data[SEX]]),
        AGE.label,
        "%",
        [Trace(_("estable"), ages, own), Trace(_("sin crecimiento"), ages, without_growth)],
        layout="pyramid",
        caption=_("Los dos lados tienen la misma mortalidad: la diferencia es de la fecundidad."),
    )


def diagnosis(data: Data, stable: Stable) -> Iterator[Finding]:
    population = stable.population
    rate = population.growth_rate
    years = doubling_time(rate)
    message = _("La población se duplica cada {years:.0f} años, sin cambiar de forma.")
    yield diagnose(rate >= STATIONARY, "growing", message, MANUAL_X, years=years)
    message = _("La población se reduce a la mitad cada {years:.0f} años, sin cambiar de forma.")
    yield diagnose(rate <= -STATIONARY, "shrinking", message, MANUAL_X, years=years)
    message = _("La población es casi estacionaria: su forma es la de L(x,n), y b es casi 1/e(0).")
    yield diagnose(abs(rate) < STATIONARY, "stationary", message, MANUAL_X_AND_OURS)
    if is_female(data):
        replacement = population.replacement_fertility(stable.shares, data[MODEL.sex_ratio])
        message = _(
            "Con esta mortalidad, una generación se reemplaza con {children:.2f} hijos por mujer."
        )
        yield diagnose(True, "replacement", message, MANUAL_X, children=replacement)
