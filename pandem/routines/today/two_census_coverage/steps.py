"""From the counts of one age to its point and its ratios, and from those to the completeness."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data
from pandem.language import _
from pandem.methods.arrays import following, per_row, previous, sum_from
from pandem.methods.two_census_coverage import METHODS, Coverage
from pandem.report import Step, Term
from pandem.routines.equations import LEAST_SQUARES_SLOPE, step
from pandem.routines.mortality.registered_deaths.listing import life_table_steps
from pandem.routines.today.census_pair import interval
from pandem.routines.today.two_census_coverage import calculation
from pandem.routines.today.two_census_coverage.calculation import Result
from pandem.routines.today.two_census_coverage.fields import FIT, OPEN_EXPECTANCY


def steps(data: Data, result: Result) -> Iterator[Step]:
    yield from _balance(data, result.found)
    yield from _line(data, result.found)
    for method in METHODS[1:]:
        yield from _generations(result.found, method)
    yield from _completeness(data, result)
    by_group = life_table_steps(result.table, result.found.balance.ages)
    yield from (own for own in by_group if own.key in ("reported_rate", "adjusted_rate", "qx"))


def _balance(data: Data, found: Coverage) -> Iterator[Step]:
    own, line = found.balance, found.line
    has_point = (own.ages > 0) & (own.ages < own.ages[-1])
    terms = {
        "t": Term(interval(data), 3),
        "p": Term(calculation.years_of_deaths(data), 3),
        "R": Term(calculation.registered_deaths(data), 0),
        "D": Term(own.deaths, 1),
        "M": Term(own.migrants, 1),
        "N1": Term(own.first, 0),
        "N2": Term(own.second, 0),
        "N": Term(own.population, 0),
        "r(x)": Term(own.growth_rate, 5),
        "N1(x-5)": Term(previous(own.first), 0),
        "N1(x+)": Term(sum_from(own.first), 0),
        "N2(x+)": Term(sum_from(own.second), 0),
        "N(x+)": Term(own.population_over, 0),
        "D(x+)": Term(sum_from(own.deaths), 1),
        "M(x+)": Term(sum_from(own.migrants), 1),
        "E": Term(own.entries, 1),
        "d(x+)": Term(own.death_rate, 5),
        "y": Term(own.residual_rate, 5),
        "a": Term(per_row(line.intercept), 5),
        "b": Term(per_row(line.slope)),
        "y*": Term(per_row(line.intercept) + per_row(line.slope) * own.death_rate, 5),
    }
    text = _("Defunciones por año: las registradas (R), entre los años que abarcan (p).")
    yield step("deaths", text, "D = {R} / {p}", terms)
    text = _("Población media del grupo, entre el censo 1 y el 2.")
    yield step(None, text, "N = sqrt({N1} * {N2})", terms)
    text = _("Crecimiento del grupo en los t años, sin sus migrantes netos por año (M).")
    yield step("growth_rate", text, "r(x) = ln({N2} / {N1}) / {t} - {M} / {N}", terms)
    text = _("Población media de x años y más.")
    yield step(None, text, "N(x+) = sqrt({N1(x+)} * {N2(x+)})", terms, has_point)
    text = _("Tasa de mortalidad registrada de esa población: la abscisa del punto.")
    yield step("death_rate", text, "d(x+) = {D(x+)} / {N(x+)}", terms, has_point)
    text = _("Entradas: quienes cumplen x años en un año.")
    yield step(None, text, "E = sqrt({N1(x-5)} * {N2}) / 5", terms, has_point)
    text = _("Residuo: la mortalidad que implican los censos. Es la altura del punto.")
    equation = "y = ({E} - ({N2(x+)} - {N1(x+)}) / {t} + {M(x+)}) / {N(x+)}"
    yield step("residual_rate", text, equation, terms, has_point)
    text = _("La altura en este punto de la recta, con ordenada a y pendiente b.")
    yield step("fitted", text, "y* = {a} + {b} * {d(x+)}", terms, has_point)


def _line(data: Data, found: Coverage) -> Iterator[Step]:
    line = found.line
    terms = {
        "Sy": Term(line.rise, 8),
        "Sd": Term(line.run, 8),
        "b": Term(line.slope),
        "a": Term(line.intercept, 5),
        "ym": Term(line.y, 5),
        "dm": Term(line.x, 5),
        "m": Term(found.open_rate, 5),
        "r(A)": Term(found.balance.growth_rate[..., -1], 5),
        "e(A)": Term(found.open_life_expectancy, 2),
    }
    text = _("Pendiente: la dispersión de los residuos, entre la de las tasas registradas.")
    if data[FIT] == "least-squares":
        text = LEAST_SQUARES_SLOPE
    yield step("slope", text, "b = {Sy} / {Sd}", terms, once=True)
    text = _("Ordenada: la recta pasa por el punto medio (dm, ym).")
    yield step("intercept", text, "a = {ym} - {b} * {dm}", terms, once=True)
    if not data.has(OPEN_EXPECTANCY):
        text = _("Esperanza de vida del grupo abierto; m es su tasa de mortalidad, por b.")
        equation = "e(A) = exp(-0.0951 * ({r(A)} + {a}) / {m}^1.4) / {m}"
        yield step("open_life_expectancy", text, equation, terms, once=True)


def _generations(found: Coverage, method: str) -> Iterator[Step]:
    n, own = METHODS.index(method), found.balance
    at_age, growth = found.generations.at_age[..., n, :], found.generations.growth_rate[..., n, :]
    is_open = own.ages == own.ages[-1]
    has_point = (own.ages > 0) & ~is_open
    terms = {
        "n(x)": Term(at_age, 1),
        "n(x+5)": Term(following(at_age), 1),
        "g": Term(growth, 5),
        "z": Term(growth * per_row(found.open_life_expectancy), 5),
        "D": Term(own.deaths, 1),
        "N": Term(own.population, 0),
        "c": Term(found.generations.ratio[..., n, :]),
    }
    text = {
        "seg": _("Generaciones extintas: cuántos cumplen x años, según las muertes; g es r(x)."),
        "seg-delta": _("Lo mismo, con g = r(x) más el delta que deja nivelados los cocientes."),
        "ggb-seg": _("Lo mismo en el híbrido, con g = r(x) más la ordenada de la recta."),
    }[method]
    equation = "n(x) = {n(x+5)} * exp(5 * {g}) + {D} * exp(2.5 * {g})"
    yield step(None, text, equation, terms, has_point)
    text = _("{text} En el grupo abierto, z es g por e(A).", text=text)
    yield step(None, text, "n(x) = {D} * (exp({z}) - {z}^2 / 6)", terms, is_open)
    text = _("Cociente: la población que dan las muertes, entre la de los censos.")
    key = f"ratio_{method.replace('-', '_')}"
    yield step(key, text, "c = 2.5 * ({n(x)} + {n(x+5)}) / {N}", terms, has_point)


def _completeness(data: Data, result: Result) -> Iterator[Step]:
    found, n = result.found, calculation.chosen_method(data)
    terms = {
        "C": Term(result.completeness),
        "K": Term(result.table.factor),
        "b": Term(found.line.slope),
        "Sc": Term(np.where(found.fitted, found.generations.ratio[..., n, :], 0).sum(-1)),
        "k": Term(found.fitted.sum(-1), 0),
    }
    if METHODS[n] == "ggb":
        text = _("Cobertura: la parte de las defunciones que se registra.")
        yield step("completeness", text, "C = 1 / {b}", terms, once=True)
    else:
        text = _("Cobertura: la suma de los cocientes del método elegido, entre sus k edades.")
        yield step("completeness", text, "C = {Sc} / {k}", terms, once=True)
    yield step("factor", _("Factor de corrección."), "K = 1 / {C}", terms, once=True)
