"""The steps, charts and diagnosis of Preston and Bennett's method."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import _
from pandem.methods.arrays import following, per_row, previous, ratio
from pandem.methods.averages import mean_among
from pandem.methods.preston_bennett import FIRST_AGE, has_expectancy, has_survivors
from pandem.report import Chart, Step, Term, Toggle, Trace, Value
from pandem.routines.censuses import cohort_summary
from pandem.routines.censuses.intercensal_life_table.calculation import AGE, AVERAGE_AGES, Estimate
from pandem.routines.censuses.two_populations import FIRST, INTERVAL, SECOND
from pandem.routines.equations import step

WIDEST_SPREAD, NOTABLE_DRIFT = 2, 2
FIRST_OLDER_AGE = 35
# A rise of L(x) from one group to the next that the usual errors of age do not explain.
NOTABLE_RISE = 0.03
_MANUAL_X = _("Manual X, cap. IX.D; umbral propio")


def steps(data: Data, result: Estimate) -> Iterator[Step]:
    table, found, ages = result.table, result.found, data[AGE]
    below, above = found.around(found.model)
    terms = {
        "N1(x)": Term(data[FIRST], 0),
        "N2(x)": Term(data[SECOND], 0),
        "t": Term(data[INTERVAL], 3),
        "N(x)": Term(table.population, 0),
        "r(x)": Term(table.growth_rate, 5),
        "S": Term(table.growth_before, 5),
        "p": Term(per_row(table.open_growth), 5),
        "R(x)": Term(table.cumulated_growth, 5),
        "L(x,5)": Term(table.Lx, 0),
        "L(x-5,5)": Term(previous(table.Lx), 0),
        "l(x)": Term(table.lx, 0),
        "T(x)": Term(table.Tx, 0),
        "T(x+5)": Term(following(table.Tx, 0), 0),
        "e(x)": Term(table.ex, 2),
        "v": Term(found.value, 2),
        "j": Term(found.lower, 0),
        "e(j)": Term(below, 2),
        "e(j+1)": Term(above, 2),
    }
    is_open, counts = ages == ages[-1], ages > 0
    text = _("Población del grupo a mitad del intervalo: la media de los dos censos.")
    yield step("population", text, "N(x) = ({N1(x)} + {N2(x)}) / 2", terms)
    text = _("Crecimiento anual del grupo de edad, no de la cohorte, en los t años del intervalo.")
    yield step("growth_rate", text, "r(x) = ln({N2(x)} / {N1(x)}) / {t}", terms)
    yield _open_growth(result)
    text = _("Crecimiento desde los 5 años hasta el centro del grupo; S suma las tasas anteriores.")
    yield step("cumulated_growth", text, "R(x) = 5 * {S} + 2.5 * {r(x)}", terms, counts & ~is_open)
    text = _("En el grupo abierto, p se añade a S, la suma de las tasas anteriores.")
    yield step("cumulated_growth", text, "R(x) = 5 * {S} + {p}", terms, is_open)
    text = _("Lo que mediría el grupo si la población no creciera: sus años vividos en la tabla.")
    yield step("Lx", text, "L(x,5) = {N(x)} * exp({R(x)})", terms, counts)
    text = _("Sobrevivientes a la edad x: un décimo de los dos grupos vecinos.")
    yield step("lx", text, "l(x) = ({L(x-5,5)} + {L(x,5)}) / 10", terms, has_survivors(ages))
    text = _("Años por vivir desde la edad x: los de este grupo y los de todos los siguientes.")
    yield step("Tx", text, "T(x) = {L(x,5)} + {T(x+5)}", terms, counts)
    text = _("Esperanza de vida a la edad x: los años por vivir de cada sobreviviente.")
    yield step("ex", text, "e(x) = {T(x)} / {l(x)}", terms, has_expectancy(ages))
    text = _("Nivel: esa esperanza cae entre las de dos niveles seguidos del modelo, j y j+1.")
    equation = "v = {j} + ({e(x)} - {e(j)}) / ({e(j+1)} - {e(j)})"
    yield step("level", text, equation, terms, has_expectancy(ages))
    text = _("Nivel medio: los de las n edades marcadas con * suman Z.")
    yield cohort_summary.mean_step(result.summary, None)._replace(text=text)


def _open_growth(result: Estimate) -> Step:
    table = result.table
    terms = {
        **{name: Term(value, 3) for name, value in zip("abc", table.coefficients, strict=True)},
        "r(10+)": Term(table.growth_from_10, 5),
        "N(45+)": Term(table.population_from_45, 0),
        "N(10+)": Term(table.population_from_10, 0),
        "p": Term(table.open_growth, 5),
    }
    text = _("Crecimiento acumulado dentro del grupo abierto; a, b y c dependen de dónde empieza.")
    equation = "p = {a} + {b} * {r(10+)} + {c} * ln({N(45+)} / {N(10+)})"
    return step("open_growth", text, equation, terms, once=True)


def charts(data: Data, result: Estimate) -> Iterator[Chart]:
    summary, table = result.summary, result.table
    rows = has_expectancy(data[AGE])
    ages, mean = data[AGE][rows], per_row(summary.level) * np.ones(2)
    yield Chart(
        _("Nivel de mortalidad de cada e(x)"),
        _("Edad x"),
        _("Nivel"),
        [
            Trace(_("edades"), ages, summary.levels[..., rows], "points", ~summary.chosen[rows]),
            Trace(_("Nivel medio"), ages[[0, -1]], mean, "line"),
        ],
        caption=_("Si suben al final, se exagera la edad. Los huecos no entran en el promedio."),
        toggle=Toggle(AVERAGE_AGES, ages.tolist()),
        values=[Value(None, _("{label}:", label=_("Nivel medio")), summary.level, 2)],
    )
    middles = data[AGE][1:-1] + 2.5
    yield Chart(
        _("La población, con su crecimiento y sin él"),
        AGE.label,
        _("Personas"),
        [
            Trace("L(x,5)", middles, table.Lx[..., 1:-1], "points"),
            Trace(_("población media"), middles, table.population[..., 1:-1], "line"),
        ],
        caption=_("L(x,5) solo debería bajar por las muertes, y nunca subir."),
    )


def diagnosis(data: Data, result: Estimate) -> Iterator[Finding]:
    summary, ages = result.summary, data[AGE]
    yield from cohort_summary.spread(summary, WIDEST_SPREAD)
    older = has_expectancy(ages) & (ages >= FIRST_OLDER_AGE)
    younger = (ages >= FIRST_AGE) & (ages < FIRST_OLDER_AGE)
    drift = mean_among(summary.clipped, older) - mean_among(summary.clipped, younger)
    message = _(
        "Desde los 35 años el nivel es {drift:.1f} más alto, como cuando se exagera la edad. Eso "
        "también sube algo el de los jóvenes: la mortalidad puede ser mayor."
    )
    yield diagnose(drift > NOTABLE_DRIFT, "levels-rise", message, _MANUAL_X, drift=drift)
    message = _(
        "Desde los 35 años el nivel es {drift:.1f} más bajo: pruebe otro modelo, o vea si hay "
        "inmigración de jóvenes."
    )
    yield diagnose(drift < -NOTABLE_DRIFT, "levels-fall", message, _MANUAL_X, drift=-drift)
    closed = result.table.Lx[..., 1:-1]
    rise = ratio(closed[..., 1:], closed[..., :-1]) - 1
    message = _(
        "L(x,5) sube un {percent:.0f}% al llegar a los {age:.0f} años, lo que ninguna mortalidad "
        "permite: hay edades mal declaradas, inmigración, o un segundo censo más completo."
    )
    figures = {"percent": 100 * rise.max(-1), "age": ages[2:-1][rise.argmax(-1)]}
    rises = rise.max(-1) > NOTABLE_RISE
    yield diagnose(rises, "stationary-population-rises", message, _MANUAL_X, **figures)
    yield cohort_summary.sensitivity(summary.level, result.with_coverage_lost)
