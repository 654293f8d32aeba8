"""One period of a projection, step by step. Women stand for both sexes."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from pandem.language import Label, _
from pandem.methods.age_structure import median
from pandem.methods.arrays import Array
from pandem.methods.components import Course, Part, ends, starts
from pandem.methods.projected import AGES, FEMALE, FERTILE, MALE, fertile_women, summary
from pandem.report import Step, Steps, Term
from pandem.report.steps import TERM
from pandem.routines.projections.components.listing import indicators
from pandem.routines.projections.populations import period_labels

INFANTS, OPEN = 0, -1
_MOTHERS = range(15, 50, 5)


def by_period(course: Course, steps: Callable[[], Iterable[Step]], usual: int = 0) -> Steps:
    return Steps(period_labels(course.periods), steps, usual)


def step(
    text: Label,
    equation: str,
    result: Term,
    terms: dict[str, Term],
    only: ArrayLike = True,
    key: str | None = None,
) -> Step:
    """Of `terms`, it keeps those that the equation names."""
    symbol, formula = equation.split(" = ")
    named = {name: terms[name] for name in TERM.findall(formula)}
    return Step(key, text, symbol, formula, named, result, only)


def terms_of(course: Course) -> dict[str, Term]:
    """N is at the start of the period and N' at its end."""
    terms = {"s": Term(course.sex_ratio, 2), "B": Term(course.births, 0)}
    terms["Bf"] = Term(course.newborn[..., FEMALE], 0)
    for mark, persons in ("", starts(course.persons)), ("'", ends(course.persons)):
        for row, age in enumerate(AGES.tolist()):
            terms[f"N{mark}({age:g})"] = Term(persons[..., FEMALE, row], 0)
        terms[f"N{mark}"] = Term(persons.sum((-2, -1)), 0)
    for row, age in enumerate(AGES.tolist()):
        terms[f"P({age:g})"] = Term(course.survival[..., FEMALE, row], 5)
        terms[f"M({age:g})"] = Term(course.migrants[..., FEMALE, row], 0)
    for row, age in enumerate(_MOTHERS):
        terms[f"f({age})"] = Term(course.fertility[..., row])
        terms[f"W({age})"] = Term(course.women[..., row], 0)
        terms[f"B({age})"] = Term(course.births_by_age[..., row], 0)
        terms[f"L({age})"] = Term(course.lived[..., FEMALE, FERTILE][..., row])
    return terms


def _over_mothers(term: str) -> str:
    return " + ".join(term.replace("x", str(age)) for age in _MOTHERS)


def forward_steps(course: Course, only: ArrayLike = True) -> Iterator[Step]:
    t = terms_of(course)
    text = _(
        "Las mujeres de 20-24 (N) sobreviven cinco años (P) y, con las migrantes (M), son las de "
        "25-29 al final (N'). Igual en las demás edades, y en los hombres."
    )
    yield step(text, "N'(25) = {N(20)} * {P(25)} + {M(25)}", t["N'(25)"], t, only)
    text = _("Al grupo abierto llegan las de 75-79 y las que ya estaban en él.")
    yield step(text, "N'(80) = ({N(75)} + {N(80)}) * {P(80)} + {M(80)}", t["N'(80)"], t, only)
    yield _mean_women(t, only)
    text = _("Nacimientos del quinquenio: cinco años de cada tasa (f) por sus mujeres.")
    equation = f"B = 5 * ({_over_mothers('{f(x)} * {W(x)}')})"
    yield step(text, equation, t["B"], t, only, "births")
    text = _("Las niñas de 0-4 vienen de los nacimientos, con s niños por cada niña.")
    yield step(text, "N'(0) = {B} / (1 + {s}) * {P(0)} + {M(0)}", t["N'(0)"], t, only)


def _mean_women(t: dict[str, Term], only: ArrayLike) -> Step:
    text = _("Mujeres de 25-29 durante el quinquenio: la media del comienzo y el final.")
    return step(text, "W(25) = ({N(25)} + {N'(25)}) / 2", t["W(25)"], t, only)


def backward_steps(course: Course, only: ArrayLike, stable: bool) -> Iterator[Step]:
    t = terms_of(course)
    t["Bm"] = Term(course.newborn[..., MALE], 0)
    t["N(75+)"] = Term(course.cohorts[..., FEMALE, OPEN], 0)
    text = _(
        "Las mujeres de 25-29 al final (N'), sin las migrantes (M), son las sobrevivientes (P) de "
        "las de 20-24 (N). Igual en las demás edades, y en los hombres."
    )
    yield step(text, "N(20) = ({N'(25)} - {M(25)}) / {P(25)}", t["N(20)"], t, only)
    text = _("El grupo abierto viene de todas las que tenían 75 y más.")
    yield step(text, "N(75+) = ({N'(80)} - {M(80)}) / {P(80)}", t["N(75+)"], t, only)
    text = _("De ellas, las de 80 y más, según el reparto elegido.")
    equation = "N(80) = {N(75+)} * {P(80)}" + " / ({N'} / {N})" * stable
    yield step(text, equation, t["N(80)"], t, only)
    text = _("Las niñas nacidas en el quinquenio salen de las de 0-4.")
    yield step(text, "Bf = ({N'(0)} - {M(0)}) / {P(0)}", t["Bf"], t, only)
    text = _("Con los niños (Bm), son los nacimientos, a los que se ajustan las tasas (f).")
    yield step(text, "B = {Bm} + {Bf}", t["B"], t, only, "births")


def young_women(part: Part) -> dict[str, Array]:
    """Those of 25-29 at the end of each period, their migrants and their births, by symbol."""
    row = _MOTHERS.index(25)
    return {
        "N'": fertile_women(ends(part.persons))[..., row],
        "M": fertile_women(part.migrants)[..., row],
        "B": part.births[..., row],
    }


def implied_steps(course: Course, births_key: str | None = None) -> Iterator[Step]:
    """Of a sum or a difference, once its persons, births and migrants are known."""
    t = terms_of(course)
    yield _mean_women(t, True)
    text = _("Su tasa de fecundidad sale de sus nacimientos (B).")
    yield step(text, "f(25) = {B(25)} / (5 * {W(25)})", t["f(25)"], t)
    text = _("Nacimientos del quinquenio, de las madres de todas las edades.")
    yield step(text, f"B = {_over_mothers('{B(x)}')}", t["B"], t, key=births_key)
    text = _(
        "Relación de supervivencia: las mujeres de 25-29 al final (N'), sin las migrantes (M), "
        "sobre las de 20-24 al comienzo (N)."
    )
    yield step(text, "P(25) = ({N'(25)} - {M(25)}) / {N(20)}", t["P(25)"], t)


_SYMBOLS = {
    "net_migrants": "M",
    "deaths": "D",
    "growth_rate": "r",
    "birth_rate": "b",
    "death_rate": "d",
    "total_fertility": "F",
    "life_expectancy_male": "em",
    "life_expectancy_female": "ef",
    "infant_mortality_male": "qm",
    "infant_mortality_female": "qf",
}
_PER_1000 = "1000 * {X} / (5 * ({N} + {N'}) / 2)"


def indicator_steps(course: Course) -> Iterator[Step]:
    found = {key: Term(own.values, own.decimals) for key, own in indicators(course).items()}
    t = terms_of(course) | {symbol: found[key] for key, symbol in _SYMBOLS.items()}
    t["W"] = Term(course.women.sum(-1), 0)
    for n, sex in enumerate("mf"):
        t[f"M{sex}"] = Term(course.migrants[..., n, :].sum(-1), 0)
        t[f"S{sex}"] = Term(course.lived[..., n, :-1].sum(-1))
        t[f"L{sex}"] = Term(5 * course.survival[..., n, :-1].prod(-1))
        t[f"P{sex}"] = Term(course.survival[..., n, OPEN], 5)
        t[f"l{sex}"] = Term(1 - course.infant_mortality[..., n], 5)

    def keyed(key: str, text: Label, equation: str) -> Step:
        only = np.isfinite(found[key].values) if key.startswith("infant") else True
        return step(text, equation, found[key], t, only, key)

    yield keyed("net_migrants", _("Saldo migratorio de hombres y mujeres."), "M = {Mm} + {Mf}")
    text = _("Las defunciones cierran la cuenta entre la población inicial (N) y la final (N').")
    yield keyed("deaths", text, "D = {N} + {B} + {M} - {N'}")
    yield keyed("growth_rate", _("Crecimiento anual, por mil."), "r = 1000 * ln({N'} / {N}) / 5")
    text = _("Natalidad: los nacimientos de un año por mil de la población media.")
    yield keyed("birth_rate", text, "b = " + _PER_1000.replace("X", "B"))
    yield keyed("death_rate", _("Mortalidad, por mil."), "d = " + _PER_1000.replace("X", "D"))
    yield keyed("natural_growth_rate", _("Crecimiento natural, por mil."), "n = {b} - {d}")
    yield keyed("migration_rate", _("Migración, por mil."), "m = " + _PER_1000.replace("X", "M"))
    text = _("Fecundidad general: los nacimientos de un año por mil mujeres de 15 a 49 (W).")
    yield keyed("general_fertility_rate", text, "G = 1000 * {B} / (5 * {W})")
    text = _("Tasa global de fecundidad: los hijos de una mujer con estas tasas.")
    yield keyed("total_fertility", text, f"F = 5 * ({_over_mothers('{f(x)}')})")
    text = _("Reproducción bruta: sus hijas, con s niños por cada niña.")
    yield keyed("gross_reproduction_rate", text, "R' = {F} / (1 + {s})")
    text = _("Años que vive en cada grupo una recién nacida: se encadenan las relaciones.")
    yield step(text, "L(15) = 5 * {P(0)} * {P(5)} * {P(10)} * {P(15)}", t["L(15)"], t)
    text = _("Reproducción neta: las hijas de una recién nacida, que puede morir antes.")
    equation = f"R = ({_over_mothers('{f(x)} * {L(x)}')}) / (1 + {{s}})"
    yield keyed("net_reproduction_rate", text, equation)
    text = _("Esperanza de vida de ellas: S suma las L hasta 70-74; siguen L(75) y P(80).")
    yield keyed("life_expectancy_female", text, "ef = {Sf} + {Lf} / (1 - {Pf})")
    text = _("Lo mismo, en los hombres.")
    yield keyed("life_expectancy_male", text, "em = {Sm} + {Lm} / (1 - {Pm})")
    both = _("Ambos sexos, según su peso al nacer.")
    yield keyed("life_expectancy", both, "e = ({s} * {em} + {ef}) / (1 + {s})")
    infants = _("Mortalidad infantil: l es la proporción de niñas que cumplen un año.")
    yield keyed("infant_mortality_female", infants, "qf = 1 - {lf}")
    yield keyed("infant_mortality_male", text, "qm = 1 - {lm}")
    yield keyed("infant_mortality", both, "q = ({s} * {qm} + {qf}) / (1 + {s})")
    yield from _summary_steps(ends(course.persons))


def _summary_steps(persons: Array) -> Iterator[Step]:
    own, middle = summary(persons), median(persons.sum(-2), AGES)
    counts = {"N'": own.both, "A": own.population_15_64, "H": own.male, "V": own.female}
    counts |= {"C": persons[..., INFANTS].sum(-1), "W": own.women_15_49, "x": middle.row_age}
    counts |= {"Nm": middle.before_row, "Ng": middle.in_row}
    t = {name: Term(values, 0) for name, values in counts.items()}
    text = _("Al final del quinquenio, la dependencia: los demás por 100 personas de 15 a 64 (A).")
    yield step(text, "Dep = 100 * ({N'} - {A}) / {A}", Term(own.dependency_ratio, 2), t)
    text = _("Niños de 0-4 (C) por mujer de 15 a 49 (W).")
    yield step(text, "c = {C} / {W}", Term(own.child_woman_ratio), t)
    text = _("Hombres (H) por 100 mujeres (V).")
    yield step(text, "h = 100 * {H} / {V}", Term(own.sex_ratio, 2), t)
    text = _("Edad mediana: su grupo empieza en x y tiene Ng personas; hay Nm más jóvenes.")
    yield step(text, "Me = {x} + 5 * ({N'} / 2 - {Nm}) / {Ng}", Term(own.median_age, 2), t)
