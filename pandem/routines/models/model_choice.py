"""The options that pick one Coale-Demeny table, for the routines that begin from one."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pandem.forms import (
    Ask,
    Choice,
    Data,
    Feed,
    Finding,
    Number,
    Option,
    Taken,
    refuse,
    require,
    unused,
    warn,
)
from pandem.forms.families import FAMILY_NAMES
from pandem.language import Label, _, as_typed
from pandem.methods.abridged import Abridged
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import Level
from pandem.methods.model_tables import LAST_PRINTED_LEVEL, TABULATED_AGES, Model, lower_level
from pandem.report import Step, Term
from pandem.routines.asking import ask_number, ask_one_of, ask_options
from pandem.routines.equations import step
from pandem.routines.models.abridged_table import LIFE_EXPECTANCY
from pandem.routines.offers import AdultSurvival, ChildSurvival, ModelLevel, WholeLifeTable
from pandem.routines.options import (
    SEX_NAMES,
    Applies,
    family_option,
    idle,
    level_option,
    sex_ratio_option,
)

NOT_TABULATED = _("Las tablas modelo traen las edades 1, 2, 3, 4, 5, 10, 15... hasta 80.")
NO_CHILDHOOD = _("más allá del nivel 24, el modelo no trae l(2), l(3) ni l(4).")
EXTENDED = _(
    "El Manual X llega hasta el nivel 24. El 25, con el que se interpola, es una prolongación "
    "propia, sin cotejar con una tabla impresa."
)


def extended_level(level: Array | float, at: Number | None = None) -> Finding:
    return warn(level > LAST_PRINTED_LEVEL, "extended-level", EXTENDED, at=at)


def model_name(model: Model) -> Label:
    family, whose = FAMILY_NAMES[model.family], SEX_NAMES[model.sex]
    return _("Modelo {family}, {whose}", family=family, whose=whose)


def level_step(key: str | None, text: Label, name: str, level: Level, row: int = 0) -> Step:
    """How the level of that row was found. `name` is the symbol of its index."""
    value, by_level = level.value[..., row], level.model[:, row]
    lower, levels = lower_level(value), 1 + np.arange(len(by_level))
    terms = {
        "N": Term(value, 2),
        "j": Term(lower, 0),
        name: Term(level.observed[..., row], 5),
        "v(j)": Term(np.interp(lower, levels, by_level), 5),
        "v(j+1)": Term(np.interp(lower + 1, levels, by_level), 5),
    }
    equation = "N = {j} + ({" + name + "} - {v(j)}) / ({v(j+1)} - {v(j)})"
    return step(key, text, equation, terms, once=True)


def survival_symbol(from_age: float, age: float | str) -> str:
    end = age if isinstance(age, str) else as_typed(age)
    return f"l({end})/l({as_typed(from_age)})" if from_age else f"l({end})"


class Chosen(NamedTuple):
    """`found` is how the level follows from an index, unless it was given."""

    model: Model
    level: Array
    found: Level | None
    table: Abridged


class ModelChoice:
    """`in_use` tells whether a model is wanted, and `counts_births` whether its sex ratio is."""

    def __init__(
        self, in_use: Applies = lambda data: True, counts_births: Applies = lambda data: False
    ) -> None:
        def unless_another(key: str) -> Applies:
            return lambda data: in_use(data) and (key in data.options or not self.given(data))

        def has_ages(data: Data) -> bool:
            return data.has(self.lx) or data.has(self.qx)

        def probability(key: str, label: Label) -> Number:
            return Number(key, label, above=0, most=1, optional=True, applies=unless_another(key))

        self.family = family_option(in_use)
        self.sex = Choice("sex", _("Sexo"), SEX_NAMES)
        self.sex_ratio = sex_ratio_option(
            lambda data: counts_births(data) or (in_use(data) and data[self.sex] == "both")
        )
        self.level = level_option("level", _("Nivel"), unless_another("level"))
        self.e0 = Number(
            "e0", LIFE_EXPECTANCY, above=0, optional=True, applies=unless_another("e0")
        )
        self.lx = probability("lx", _("Probabilidad de sobrevivir"))
        self.qx = probability("qx", _("Probabilidad de morir"))
        self.from_age = Number(
            "from_age", _("Desde la edad"), default=0, least=0, most=80, applies=has_ages
        )
        self.age = Number("age", _("Hasta la edad"), optional=True, applies=has_ages)
        self.indices = [self.level, self.e0, self.lx, self.qx]
        self.options: list[Option] = [
            self.family,
            self.sex,
            *self.indices,
            self.from_age,
            self.age,
            self.sex_ratio,
        ]

    def given(self, data: Data) -> list[Number]:
        return [option for option in self.indices if data.has(option)]

    def model(self, data: Data) -> Model:
        return Model(data[self.family], data[self.sex], data[self.sex_ratio])

    async def converse(self, ask: Ask) -> None:
        await ask_options(ask, self.family, self.sex)
        index = await ask_one_of(ask, "index", _("Dato que fija la tabla"), self.indices)
        if index in (self.lx, self.qx):
            await ask_number(ask, self.from_age)
            await ask_number(ask, self.age)
        ask.forget(*idle(ask.data, self.from_age, self.age, self.sex_ratio))

    def check(self, data: Data) -> Iterator[Finding]:
        given = self.given(data)
        message = _("Falta el nivel, la esperanza de vida, o una probabilidad que fije la tabla.")
        yield refuse(not given, "missing-option", message, at=self.level)
        message = _("Solo un dato puede fijar la tabla: el nivel, e(0) o una probabilidad.")
        yield from (refuse(True, "several-indices", message, at=other) for other in given[1:])
        yield from unused(data, *idle(data, self.from_age, self.age, self.sex_ratio))
        if self.age.applies(data):
            yield require(data, self.age)
            odd = data.has(self.age) and data[self.age] not in TABULATED_AGES
            yield refuse(odd, "age-not-tabulated", NOT_TABULATED, at=self.age)
            message = _("Debe ser mayor que {limit}.", limit=as_typed(data[self.from_age]))
            too_young = data[self.age] <= data[self.from_age]
            yield refuse(too_young, "age-not-above-start", message, at=self.age)

    def choose(self, data: Data, family: str | None = None) -> Chosen:
        model = self.model(data)._replace(family=family or data[self.family])
        found = None
        if data.has(self.e0):
            found = model.level_of_life_expectancy(data[self.e0])
        elif not data.has(self.level):
            observed = np.array([data[self.lx] if data.has(self.lx) else 1 - data[self.qx]])
            ages = np.array([data[self.age]])
            found = model.level_of_survival(observed, data[self.from_age], ages)
        level = found.value[..., 0] if found else np.array(data[self.level])
        return Chosen(model, level, found, model.table(level))

    def doubts(self, data: Data, chosen: Chosen) -> Iterator[Finding]:
        (index,) = self.given(data)
        if chosen.found:
            tabulated = 1 - chosen.found.model if index is self.qx else chosen.found.model
            message = _(
                "Queda fuera de las tablas del modelo {family}, que dan de {least:.5g} a "
                "{most:.5g}.",
                family=FAMILY_NAMES[chosen.model.family],
                least=float(np.nanmin(tabulated)),
                most=float(np.nanmax(tabulated)),
            )
            yield refuse(np.isnan(chosen.level), "off-scale", message, at=index)
        yield warn(chosen.level > LAST_PRINTED_LEVEL, "extended-level", EXTENDED, at=index)

    def symbol(self, data: Data) -> str:
        if data.has(self.e0):
            return "e(0)"
        return survival_symbol(data[self.from_age], data[self.age])

    def steps(self, data: Data, chosen: Chosen) -> Iterator[Step]:
        """The level, and l(x) and L(x) by the table's rows."""
        if chosen.found:
            text = _(
                "Nivel N: el dato cae entre los valores v que tienen dos niveles seguidos del "
                "modelo, j y j+1."
            )
            yield level_step("level", text, self.symbol(data), chosen.found)
        lower, table = lower_level(chosen.level), chosen.table
        below, above = chosen.model.table(lower), chosen.model.table(lower + 1)
        terms = {"N": Term(chosen.level), "j": Term(lower, 0)}
        for name, function in ("l", "lx"), ("L", "Lx"):
            terms[f"{name}(j)"] = Term(getattr(below, function), 5)
            terms[f"{name}(j+1)"] = Term(getattr(above, function), 5)
        terms |= {"l(x)": Term(table.lx, 5), "L(x,n)": Term(table.Lx, 5)}
        text = _("Sobrevivientes a la edad x en el nivel N: entre los de los niveles j y j+1.")
        yield step("lx", text, "l(x) = {l(j)} + ({N} - {j}) * ({l(j+1)} - {l(j)})", terms)
        text = _("Años vividos en el grupo: entre los de esos mismos niveles.")
        yield step("Lx", text, "L(x,n) = {L(j)} + ({N} - {j}) * ({L(j+1)} - {L(j)})", terms)

    def feeds(self) -> list[Feed[Any]]:
        """The table takes the sex of what it is given; but a level of both sexes suits either."""

        def level(data: Data, offer: ModelLevel) -> Taken:
            sex = data[self.sex] if offer.sex == "both" else offer.sex
            return {self.level: offer.level, self.family: offer.family, self.sex: sex}

        def life_expectancy(data: Data, offer: WholeLifeTable) -> Taken:
            return {self.e0: offer.Lx.sum(), self.sex: offer.sex or data[self.sex]}

        return [
            Feed(ModelLevel, [self.level], level),
            Feed(WholeLifeTable, [self.e0], life_expectancy),
            *self._survival_feeds(self.lx),
            *self._survival_feeds(self.qx),
        ]

    def _survival_feeds(self, option: Number) -> list[Feed[Any]]:
        """Of children, the age nearest to 5; of adults the youngest, which is the most recent."""

        def take(from_age: float, ages: Array, values: Array, sex: str) -> Taken | None:
            rows = np.flatnonzero(np.isin(ages, TABULATED_AGES))
            if not rows.size:
                return None
            row = rows[abs(ages[rows] - 5).argmin()]
            value = values[row] if option is self.lx else 1 - values[row]
            return {option: value, self.from_age: from_age, self.age: ages[row], self.sex: sex}

        return [
            Feed(ChildSurvival, [option], lambda data, o: take(0, o.ages, o.lx, o.sex)),
            Feed(
                AdultSurvival, [option], lambda data, o: take(o.from_age, o.ages, o.ratios, o.sex)
            ),
        ]
