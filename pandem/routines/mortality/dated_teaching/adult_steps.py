"""The estimates from orphanhood and widowhood, step by step.

`mothers`, `fathers` and `spouses` end at the relatives' exposure, and `date_and_level` goes on.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from pandem.language import Text, _
from pandem.methods.adult_mortality import GESTATION, WIDOWED_AGES, ModelFit, Survival
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.nuptiality import MARITAL_STATUS_AGES, FirstMarriage
from pandem.report import Step, Term
from pandem.routines.mortality.dated_teaching import model_steps

SMAM = {"female": "SMAM(F)", "male": "SMAM(M)"}


def mean_age_of_mothers(births: Array, mean_age: Array) -> Step:
    terms = {f"B({age:g})": Term(births[..., row], 0) for row, age in enumerate(FERTILE_AGES)}
    weighted = " + ".join(f"{age + 2:g} * {{B({age:g})}}" for age in FERTILE_AGES)
    text = _(
        "Edad media de las madres: los nacimientos B de cada grupo ponderan su edad central, "
        "menos el medio año pasado desde el parto."
    )
    formula = f"({weighted}) / ({_sum_of(terms)})"
    return Step("mean_age", text, "M", formula, terms, Term(mean_age, 2), once=True)


def singulate_mean_age(sex: str, marriage: FirstMarriage) -> Iterator[Step]:
    who = _("Mujeres") if sex == "female" else _("Hombres")
    single = {
        f"U({age:g})": Term(marriage.proportion_single[..., row])
        for row, age in enumerate(MARITAL_STATUS_AGES)
    }
    before_fifty, around_fifty = dict(list(single.items())[:-1]), dict(list(single.items())[-2:])
    years, never = Term(marriage.years_single, 3), Term(marriage.single_at_fifty)
    text = _(
        "{who}: años vividos en soltería hasta los 50; U es la proporción soltera de cada grupo.",
        who=who,
    )
    yield Step(
        None, text, "Y", f"15 + 5 * ({_sum_of(before_fifty)})", before_fifty, years, once=True
    )
    text = _("{who}: proporción que llega a los 50 años sin casarse.", who=who)
    yield Step(None, text, "R", f"({_sum_of(around_fifty)}) / 2", around_fifty, never, once=True)
    yield Step(
        f"smam_{sex}",
        _("{who}: edad media a la primera unión, sin contar a quienes no se casan.", who=who),
        SMAM[sex],
        "({Y} - 50 * {R}) / (1 - {R})",
        {"Y": years, "R": never},
        Term(marriage.mean_age, 3),
        once=True,
    )


def mothers(alive: Array, dead: Array, survival: Survival) -> Iterator[Step]:
    text = _("Proporción con la madre viva: A la tienen viva, y D fallecida.")
    yield _proportion_alive("proportion_alive", text, alive, dead, survival)
    mean_age = Term(survival.time.starting_age, 2)
    yield Step(
        "survival",
        _(
            "Probabilidad de que una mujer de 25 años viva N más, l(25+N)/l(25); M es la edad "
            "media de las madres, y a, b y c los coeficientes de Hill y Trussell."
        ),
        "p",
        "{a} + {b} * {M} + {c} * {S}",
        {**_coefficients(survival), "M": mean_age, "S": Term(survival.proportion_alive, 5)},
        Term(survival.probability, 5),
    )
    text = _("Años que las madres han estado expuestas a morir: la edad media de estos hijos.")
    yield _exposure(text, "{N} - 2.5", {"N": Term(survival.n, 0)}, survival)
    yield _correction(survival, "S", "M")


def fathers(alive: Array, dead: Array, survival: Survival, mean_age: float) -> Iterator[Step]:
    text = _("Proporción con el padre vivo: A lo tienen vivo, y D fallecido.")
    yield _proportion_alive("proportion_alive", text, alive, dead, survival)
    (weight,) = survival.coefficients
    proportion, time = survival.proportion_alive, survival.time
    yield Step(
        "survival",
        _(
            "Probabilidad de sobrevivir de los hombres, l({end:g}+N)/l({base:g}); S' es la S del "
            "grupo anterior, y W la ponderación de Brass para N y la edad media de los padres.",
            end=survival.base_age + 2.5,
            base=survival.base_age,
        ),
        "p",
        "{W} * {S'} + (1 - {W}) * {S}",
        {"W": Term(weight), "S'": Term(previous(proportion), 5), "S": Term(proportion, 5)},
        Term(survival.probability, 5),
    )
    has_estimate = ~np.isnan(survival.estimate)
    counts = {"A'": previous(alive), "D'": previous(dead), "A": alive, "D": dead}
    yield Step(
        None,
        _("Proporción con el padre vivo en los dos grupos juntos, para fechar la estimación."),
        "S2",
        "({A'} + {A}) / ({A'} + {D'} + {A} + {D})",
        {name: Term(count, 0) for name, count in counts.items()},
        Term(time.proportion_alive, 5),
        only=has_estimate,
    )
    text = _("Años que los padres han estado expuestos a morir, desde la concepción.")
    yield _exposure(text, f"{{N}} + {GESTATION}", {"N": Term(survival.n, 0)}, survival)
    yield Step(
        None,
        _("Edad media de los padres en la concepción; M es la que tenían al nacer sus hijos."),
        "M0",
        f"{{M}} - {GESTATION}",
        {"M": Term(mean_age, 2)},
        Term(time.starting_age, 2),
        only=has_estimate,
    )
    yield _correction(survival, "S2", "M0")


def spouses(
    alive: Array, dead: Array, survival: Survival, smam: Mapping[str, Array], respondents: str
) -> Iterator[Step]:
    text = _("Proporción con el primer cónyuge vivo: A lo tienen vivo, y D han enviudado de él.")
    yield _proportion_alive("proportion_not_widowed", text, alive, dead, survival)
    mean_ages = {SMAM[sex]: Term(per_row(age), 3) for sex, age in smam.items()}
    yield Step(
        "survival",
        _(
            "Probabilidad de que un cónyuge de 20 años llegue a la edad N, l(N)/l(20); a, b, c y "
            "d son los coeficientes de Hill y Trussell."
        ),
        "p",
        "{a} + {b} * {SMAM(F)} + {c} * {SMAM(M)} + {d} * {S}",
        {**_coefficients(survival), **mean_ages, "S": Term(survival.proportion_alive, 5)},
        Term(survival.probability, 5),
    )
    own = SMAM[respondents]
    text = _("Años desde la primera unión; x es la edad en que empieza el grupo.")
    terms = {"x": Term(WIDOWED_AGES[respondents], 0), own: mean_ages[own]}
    yield _exposure(text, f"{{x}} + 2.5 - {{{own}}}", terms, survival)
    yield _correction(survival, "S", SMAM[survival.sex], age_decimals=3)


def date_and_level(survival: Survival, fit: ModelFit, survey_date: float) -> Iterator[Step]:
    time = survival.time
    yield Step(
        "years_before",
        _("Años entre la estimación y el estudio: la mitad de la exposición, corregida."),
        "t",
        "max(max({E}, 0) * (1 - {u}) / 2, 0)",
        {"E": Term(time.exposure, 2), "u": Term(time.correction)},
        Term(time.years_before, 2),
        only=~np.isnan(survival.estimate),
    )
    yield model_steps.date(survey_date, "t", time.years_before)
    yield model_steps.interpolated_level(fit.level, "p")
    text = _("Esperanza de vida a los 25 años en ese nivel, con la que se comparan los grupos.")
    e25 = Term(fit.e25, 2)
    yield model_steps.read_at_level("e25", text, "e(25)", fit.level, fit.e25_by_level, e25)


def _sum_of(terms: Mapping[str, Term]) -> str:
    return " + ".join(f"{{{name}}}" for name in terms)


def _coefficients(survival: Survival) -> dict[str, Term]:
    named = zip("abcd", survival.coefficients, strict=False)
    return {name: Term(coefficient, 5) for name, coefficient in named}


def _proportion_alive(key: str, text: Text, alive: Array, dead: Array, survival: Survival) -> Step:
    terms = {"A": Term(alive, 0), "D": Term(dead, 0)}
    return Step(key, text, "S", "{A} / ({A} + {D})", terms, Term(survival.proportion_alive, 5))


def _exposure(text: Text, formula: str, terms: Mapping[str, Term], survival: Survival) -> Step:
    years = Term(survival.time.exposure, 2)
    return Step(None, text, "E", formula, terms, years, only=~np.isnan(survival.estimate))


def _correction(survival: Survival, proportion: str, age: str, age_decimals: int = 2) -> Step:
    """`proportion` and `age` are symbols: for those alive, and their age when first exposed."""
    time = survival.time
    return Step(
        None,
        _(
            "Corrección porque las muertes no se reparten por igual en esos años; Z es la función "
            "estándar de Brass y Bamgboye a la edad {age} + E.",
            age=age,
        ),
        "u",
        f"0.3333 * ln({{{proportion}}}) + {{Z}} + 0.0037 * (27 - {{{age}}})",
        {
            proportion: Term(time.proportion_alive, 5),
            "Z": Term(time.standard),
            age: Term(time.starting_age, age_decimals),
        },
        Term(time.correction),
        only=~np.isnan(survival.estimate),
    )
