"""A life table step by step. M(x,n) is the rate that goes in, and m(x,n) the table's own."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data
from pandem.language import Label, _
from pandem.methods.arrays import following, per_row, previous
from pandem.methods.coale_demeny import separation_constants
from pandem.methods.life_table import RADIX, LifeTable
from pandem.report import Step, Steps, Term
from pandem.routines.mortality.life_table.calculation import rates, rows_from_rates
from pandem.routines.mortality.life_table.fields import (
    AGE,
    CHILD_SEPARATION,
    DEATHS,
    FACTOR,
    FAMILY,
    FROM_RATES,
    INFANT_SEPARATION,
    INPUT,
    LIMIT_AGE,
    MX,
    OPEN_GROUP,
    PERSON_YEARS,
    POPULATION,
    QX_1,
    QX_2,
    WEIGHT,
    as_printed,
    formulas,
    has_single_years,
    rate_columns,
)
from pandem.routines.options import SEX

USUAL_AGE = 40
# Coale and Demeny's factors are constant from this q(0) up.
HIGH_INFANT_MORTALITY = 0.1


def steps(data: Data, table: LifeTable) -> Steps:
    ages = data[AGE]
    rows = [*(f"{age:g}" for age in ages[:-1]), f"{ages[-1]:g}+"]
    usual_row = int(np.abs(ages[:-1] - USUAL_AGE).argmin())
    return Steps(rows, lambda: _Workings(data, table).steps(), usual_row)


class _Workings:
    """The table's figures by their symbols, from which each formula takes those that it names."""

    def __init__(self, data: Data, table: LifeTable) -> None:
        self.data, self.table, self.ages = data, table, data[AGE]
        self.closed = self.ages < self.ages[-1]
        self.rates = rates(data)
        lived = Term(table.lived_by_the_dead)
        self.terms = {
            "x": Term(self.ages, 0),
            "n": Term(table.widths, 0),
            "N(x,n)": Term(data[POPULATION], 0),
            "D(x,n)": Term(data[DEATHS], 0),
            "M0(x,n)": Term(data[MX], 6),
            "c": Term(data[FACTOR]),
            "M(x,n)": Term(self.rates, 6),
            "p": Term(data[WEIGHT]),
            "q0(x,n)": Term(data[QX_1], 5),
            "qt(x,n)": Term(data[QX_2], 5),
            "q(x,n)": Term(table.qx, 5),
            "f(0)": lived,
            "K": lived,
            "f(x)": lived,
            "q(0,1)": Term(per_row(table.qx[..., 0]), 5),
            "l(x-n)": Term(previous(table.lx), 0),
            "l(x)": Term(table.lx, 0),
            "l(x+n)": Term(following(table.lx), 0),
            "d(x-n,n)": Term(previous(table.dx), 0),
            "d(x,n)": Term(table.dx, 0),
            "w": Term(data[LIMIT_AGE], 1),
            "L(x,n)": Term(table.Lx, 0),
            "L(x+)": Term(table.Lx, 0),
            "L(x+n,n)": Term(following(table.Lx), 0),
            "L(0,5)": Term(per_row(table.lived_under_five), 0),
            "L(5,5)": Term(per_row(table.Lx[..., self.ages.tolist().index(5)]), 0),
            "m(x,n)": Term(table.mx, 5),
            "T(x)": Term(table.Tx, 0),
            "T(x+n)": Term(following(table.Tx), 0),
            "e(x)": Term(table.ex, 2),
            "P(x,x+n)": Term(table.Px, 5),
            "P(b)": Term(per_row(table.survival_from_birth), 5),
            "P(x,w)": Term(per_row(table.survival_open), 5),
        }

    def step(self, key: str | None, text: Label, equation: str, only: ArrayLike = True) -> Step:
        symbol, formula = equation.split(" = ")
        terms = {name: term for name, term in self.terms.items() if f"{{{name}}}" in formula}
        return Step(key, text, symbol, formula, terms, self.terms[symbol], only)

    def steps(self) -> Iterator[Step]:
        yield from self._rates()
        yield from self._separation_factors()
        yield from self._probabilities()
        yield from self._survivors_and_deaths()
        yield from self._person_years()
        yield self._closure()
        yield from self._life_expectancy()
        yield from self._survival_ratios()
        yield Step(
            "life_expectancy",
            _("Esperanza de vida al nacer: todos los años vividos, repartidos entre los nacidos."),
            "e(0)",
            "{T(0)} / {l(0)}",
            {"T(0)": Term(self.table.Tx[..., 0], 0), "l(0)": Term(self.table.lx[..., 0], 0)},
            Term(self.table.ex[..., 0], 2),
            once=True,
        )

    def _rates(self) -> Iterator[Step]:
        data = self.data
        used = rows_from_rates(data) & (data[INPUT] in FROM_RATES)
        used = used | (~self.closed & (data[OPEN_GROUP] == "rate"))
        corrected = (self.ages >= 5) & (FACTOR.applies(data) and data[FACTOR] != 1)
        if MX in rate_columns(data):
            text = _("Tasa corregida: la entregada, M0, por el factor de corrección c.")
            yield self.step(None, text, "M(x,n) = {c} * {M0(x,n)}", used & corrected)
            return
        text = _("Tasa observada: las defunciones, D, entre la población, N.")
        yield self.step(None, text, "M(x,n) = {D(x,n)} / {N(x,n)}", used & ~corrected)
        text = _("Tasa corregida: las defunciones, D, entre la población, N, por el factor c.")
        yield self.step(None, text, "M(x,n) = {c} * {D(x,n)} / {N(x,n)}", used & corrected)

    def _separation_factors(self) -> Iterator[Step]:
        data = self.data
        factors = [(0, INFANT_SEPARATION, "a0", _("Parte del año que viven los que mueren en él"))]
        if has_single_years(data):
            text = _("Parte del año que viven los que mueren en él: es una constante de Glover.")
            yield self.step(None, text, "f(x) = {f(x)}", (self.ages > 0) & (self.ages < 5))
        else:
            meaning = _("Años que viven en el grupo de 1 a 4 los que mueren en él")
            factors.append((1, CHILD_SEPARATION, "a1", meaning))
        for age, option, name, meaning in factors:
            symbol, row = option.label, self.ages == age
            if data.has(option):
                text = _("{meaning}: es un dato.", meaning=meaning)
                yield self.step(option.key, text, f"{symbol} = {{{symbol}}}", row)
                continue
            constant, intercept, slope = separation_constants(
                name, data[FAMILY], data[SEX], as_printed_in_1986=as_printed(data)
            )
            high = per_row(self.table.qx[..., 0]) >= HIGH_INFANT_MORTALITY
            text = _("{meaning}: Coale-Demeny lo fija si q(0,1) llega a 0.1.", meaning=meaning)
            yield self.step(option.key, text, f"{symbol} = {constant:.4f}", row & high)
            text = _("{meaning}, según Coale-Demeny y la mortalidad infantil.", meaning=meaning)
            line = f"{intercept:g} {'-' if slope < 0 else '+'} {abs(slope):g} * {{q(0,1)}}"
            yield self.step(option.key, text, f"{symbol} = {line}", row & ~high)

    def _under_five(self) -> list[tuple[str, ArrayLike]]:
        """Each separation factor as a formula names it, with its rows."""
        child = "{f(x)}" if has_single_years(self.data) else "{K}"
        return [("{f(0)}", self.ages == 0), (child, (self.ages > 0) & (self.ages < 5))]

    def _probabilities(self) -> Iterator[Step]:
        data = self.data
        text = _("En el grupo abierto todos terminan por morir.")
        yield self.step("qx", text, "q(x,n) = 1", ~self.closed)
        if data[INPUT] == "two-probabilities":
            text = _("Probabilidad de morir: se interpola entre las de dos momentos, con peso p.")
            equation = "q(x,n) = {p} * {q0(x,n)} + (1 - {p}) * {qt(x,n)}"
            yield self.step("qx", text, equation, self.closed)
            return
        converted = rows_from_rates(data) & (data[INPUT] in FROM_RATES)
        text = _("Probabilidad de morir entre las edades x y x+n: es un dato.")
        yield self.step("qx", text, "q(x,n) = {q(x,n)}", self.closed & ~converted)
        text = _("Probabilidad de morir en n años: sale de la tasa M, según Reed y Merrell.")
        equation = "q(x,n) = 1 - exp(-{n} * {M(x,n)} - 0.008 * {n}^3 * {M(x,n)}^2)"
        yield self.step("qx", text, equation, converted & (self.ages >= 5))
        by_factor = _("Probabilidad de morir: sale de la tasa M y del factor de separación.")
        by_turns = _("Probabilidad de morir: sale de la tasa M; ella y f(0) se hallan iterando.")
        texts = by_factor if data.has(INFANT_SEPARATION) else by_turns, by_factor
        for text, (factor, rows) in zip(texts, self._under_five(), strict=True):
            equation = "q(x,n) = {n} * {M(x,n)} / (1 + ({n} - " + factor + ") * {M(x,n)})"
            yield self.step("qx", text, equation, converted & np.asarray(rows))

    def _survivors_and_deaths(self) -> Iterator[Step]:
        text = _("Raíz de la tabla: los nacimientos de una generación imaginaria.")
        yield self.step("lx", text, f"l(x) = {RADIX}", self.ages == 0)
        text = _("Sobrevivientes a la edad x: los de la fila anterior que no murieron.")
        yield self.step("lx", text, "l(x) = {l(x-n)} - {d(x-n,n)}", self.ages > 0)
        text = _("Defunciones: los sobrevivientes por su probabilidad de morir.")
        yield self.step("dx", text, "d(x,n) = {l(x)} * {q(x,n)}")

    def _person_years(self) -> Iterator[Step]:
        text = _("Años vividos: n por cada sobreviviente, más lo que vivieron los que murieron.")
        for factor, rows in self._under_five():
            yield self.step("Lx", text, "L(x,n) = {n} * {l(x+n)} + " + factor + " * {d(x,n)}", rows)
        from_five = self.closed & (self.ages >= 5)
        by_rate = (self.rates > 0) & (self.data[PERSON_YEARS] == "rates")
        text = _(
            "Años vividos en el grupo: los que hacen falta para que la tasa M dé esas muertes."
        )
        yield self.step("Lx", text, "L(x,n) = {d(x,n)} / {M(x,n)}", from_five & by_rate)
        text = _("Años vividos en el grupo: n por el promedio de los que entran y los que salen.")
        yield self.step("Lx", text, "L(x,n) = {n} * ({l(x)} + {l(x+n)}) / 2", from_five & ~by_rate)

    def _closure(self) -> Step:
        closure = self.data[OPEN_GROUP]
        if closure == "rate":
            how, formula = _("sus sobrevivientes entre su tasa M"), "{l(x)} / {M(x,n)}"
        elif closure == "given":
            how, formula = _("es un dato"), "{L(x+)}"
        elif closure == "limit-age":
            how = _("las muertes se reparten por igual hasta la edad límite w")
            formula = "({w} - {x}) / 2 * {l(x)}"
        else:
            how = _("fórmula de {author}", author=OPEN_GROUP.values[closure])
            a, b = map(np.format_float_positional, formulas(self.data, closure)[int(self.ages[-1])])
            formula = f"{a} * {{l(x)}} + {b} * {{l(x)}}^2"
        text = _("Años vividos en el grupo abierto: {how}.", how=how)
        return self.step("Lx", text, f"L(x+) = {formula}", ~self.closed)

    def _life_expectancy(self) -> Iterator[Step]:
        text = _("Tasa de mortalidad de la tabla: defunciones por año vivido.")
        yield self.step("mx", text, "m(x,n) = {d(x,n)} / {L(x,n)}", self.closed)
        yield self.step("mx", text, "m(x,n) = {d(x,n)} / {L(x+)}", ~self.closed)
        text = _("Años por vivir desde la edad x: los de este grupo y los de todos los siguientes.")
        yield self.step("Tx", text, "T(x) = {L(x,n)} + {T(x+n)}", self.closed)
        text = _("Años por vivir desde la edad x: solo quedan los del grupo abierto.")
        yield self.step("Tx", text, "T(x) = {L(x+)}", ~self.closed)
        text = _("Esperanza de vida a la edad x: los años por vivir de cada sobreviviente.")
        yield self.step("ex", text, "e(x) = {T(x)} / {l(x)}")

    def _survival_ratios(self) -> Iterator[Step]:
        ages = self.ages
        text = _("De los nacidos en cinco años, la parte que está viva al final, con 0 a 4 años.")
        yield self.step("survival_from_birth", text, "P(b) = {L(0,5)} / (5 * {l(x)})", ages == 0)
        text = _("De los niños de 0 a 4 años, la parte que sigue viva cinco años después.")
        yield self.step("Px", text, "P(x,x+n) = {L(5,5)} / {L(0,5)}", ages == 0)
        text = _("Relación de sobrevivencia: la parte del grupo que vive cinco años después.")
        rows = (ages >= 5) & (ages < ages[-2])
        yield self.step("Px", text, "P(x,x+n) = {L(x+n,n)} / {L(x,n)}", rows)
        text = _("De los que tienen x años o más, la parte que sigue viva cinco años después.")
        yield self.step("survival_open", text, "P(x,w) = {T(x+n)} / {T(x)}", ages == ages[-2])
