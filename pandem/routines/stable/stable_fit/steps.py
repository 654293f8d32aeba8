"""The fit of a stable population, step by step."""

from collections.abc import Iterator

from pandem.forms import Data
from pandem.language import _
from pandem.methods.arrays import per_row
from pandem.methods.model_tables import Model
from pandem.methods.stable_fitting import USUAL_MEAN_AGE, YEARS_BACK, level_of_l5
from pandem.report import Step, Term
from pandem.routines.equations import step
from pandem.routines.models.model_choice import level_step
from pandem.routines.models.stable_steps import death_rate_steps
from pandem.routines.options import FAMILY
from pandem.routines.stable.age_distribution import AGE, model_of
from pandem.routines.stable.stable_fit.calculation import Fitted, Sexes, is_adjusted, persons
from pandem.routines.stable.stable_fit.fields import GROWTH, L5, MEAN_AGE, SEX_RATIO, UNDER_AGE


def steps(data: Data, fitted: Fitted) -> Iterator[Step]:
    yield from _fit(data, fitted)
    yield from _rates(data, fitted)
    if fitted.sexes:
        yield from _sexes(data, fitted, fitted.sexes)


def _fit(data: Data, fitted: Fitted) -> Iterator[Step]:
    population, everyone = fitted.fit.population, persons(data)
    once = {
        "C": Term(fitted.proportion),
        "J": Term(everyone[..., data[AGE] < data[UNDER_AGE]].sum(-1), 0),
        "P": Term(everyone.sum(-1), 0),
        "r": Term(population.growth_rate, 5),
        "N": Term(fitted.fit.level, 2),
        "b": Term(population.birth_rate, 5),
        "W": Term(population.weights.sum(-1)),
    }
    text = _("Los menores de {age:g} años (J), entre la población total (P).", age=data[UNDER_AGE])
    yield step("proportion_under", text, "C = {J} / {P}", once, once=True)
    if data.has(L5):
        text = _("Nivel: se interpola l(5) entre los valores v de los niveles j y j+1.")
        yield level_step("level", text, "l(5)", level_of_l5(model_of(data), data[L5]))
        text = _("Crecimiento: se prueban tasas hasta que la población estable tiene esa C.")
        yield step("stable_growth_rate", text, "r = {r}", once, once=True)
    else:
        text = _("Nivel: se prueban niveles hasta que la población estable tiene esa C.")
        yield step("level", text, "N = {N}", once, once=True)
    by_row = {
        "L(x)": Term(population.Lx, 5),
        "r": Term(per_row(population.growth_rate), 5),
        "a": Term(population.middles, 2),
        "w(x)": Term(population.weights, 5),
        "b": Term(per_row(population.birth_rate), 5),
        "c(x)": Term(population.proportion),
    }
    text = _("Personas del grupo, de edad media a, por cada nacimiento de hoy.")
    yield step(None, text, "w(x) = {L(x)} * exp(-{r} * {a})", by_row)
    text = _("Natalidad: un nacimiento entre las W personas que suman todos los grupos.")
    yield step("birth_rate", text, "b = 1 / {W}", once, once=True)
    text = _("Proporción de la población que está en el grupo.")
    yield step("proportion", text, "c(x) = {b} * {w(x)}", by_row)


def _rates(data: Data, fitted: Fitted) -> Iterator[Step]:
    population, table = fitted.fit.population, fitted.fit.table
    terms = {
        "r": Term(population.growth_rate, 5),
        "ro": Term(data[GROWTH], 5),
        "b": Term(population.birth_rate, 5),
        "bc": Term(fitted.birth_rate, 5),
        "T(5)": Term(table.Lx[..., table.ages >= 5].sum(-1)),
        "l(5)": Term(table.survivors(5), 5),
        "e(5)": Term(table.expectancy(5), 2),
    }
    yield from death_rate_steps(population, "death_rate_5_plus")
    text = _("Esperanza de vida a los 5 años, en la tabla modelo de ese nivel.")
    yield step("life_expectancy_5", text, "e(5) = {T(5)} / {l(5)}", terms, once=True)
    if is_adjusted(data):
        text = _(
            "Natalidad corregida: la población de hace 7.5 años sale de la tasa observada, ro."
        )
        equation = f"bc = {{b}} * exp({YEARS_BACK} * ({{ro}} - {{r}}))"
        yield step("adjusted_birth_rate", text, equation, terms, once=True)


def _sexes(data: Data, fitted: Fitted, sexes: Sexes) -> Iterator[Step]:
    fertility = sexes.reproduction
    b, r = ("{bc}", "{ro}") if is_adjusted(data) else ("{b}", "{r}")
    terms = {
        b[1:-1]: Term(fitted.birth_rate, 5),
        r[1:-1]: Term(fitted.growth_rate, 5),
        "s": Term(data[SEX_RATIO], 3),
        "F": Term(sexes.women_share),
        "rf": Term(fertility.women.population.growth_rate, 5),
        "R(29)": Term(fertility.at_usual_age, 3),
        "M": Term(data[MEAN_AGE], 2),
        "m": Term(fertility.death_rate, 5),
        "R": Term(fertility.gross, 3),
        "FT": Term(fertility.total, 2),
    }
    for sex, births, deaths in zip("mf", sexes.birth_rates, sexes.death_rates, strict=True):
        terms |= {f"b({sex})": Term(births, 5), f"d({sex})": Term(deaths, 5)}
    text = _("Natalidad masculina: nacen s niños por niña, y las mujeres son la fracción F.")
    equation = f"b(m) = {b} * {{s}} / (1 + {{s}}) / (1 - {{F}})"
    yield step("male_birth_rate", text, equation, terms, once=True)
    equation = f"b(f) = {b} / (1 + {{s}}) / {{F}}"
    yield step("female_birth_rate", _("Natalidad femenina."), equation, terms, once=True)
    text = _("Mortalidad de cada sexo, si los dos crecen a la misma tasa.")
    yield step("male_death_rate", text, f"d(m) = {{b(m)}} - {r}", terms, once=True)
    yield step("female_death_rate", text, f"d(f) = {{b(f)}} - {r}", terms, once=True)
    text = _("Nivel de las mujeres: aquel en que los dos sexos juntos tienen este l(5).")
    both = Model(data[FAMILY], "both", data[SEX_RATIO])
    yield level_step("female_level", text, "l(5)", level_of_l5(both, fitted.fit.table.survivors(5)))
    text = _(
        "Reproducción bruta. La población estable femenina de ese nivel con natalidad b(f) crece "
        "a rf y tiene R(29); M es la edad media de la fecundidad, y m la mortalidad de 25 a 34."
    )
    equation = f"R = {{R(29)}} * exp(({{M}} - {USUAL_MEAN_AGE}) * ({{rf}} + {{m}}))"
    yield step("gross_reproduction", text, equation, terms, once=True)
    text = _("Fecundidad total: por cada hija nacen s hijos varones.")
    yield step("total_fertility", text, "FT = {R} * (1 + {s})", terms, once=True)
