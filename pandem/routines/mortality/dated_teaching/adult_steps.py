"""The estimates from orphanhood and widowhood, step by step.

`mothers`, `parents_by_weights` and `spouses` end at the relatives' exposure, and `date_and_level`
goes on.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

from pandem.language import Text, _
from pandem.methods.adult_mortality import GESTATION, OTHER_SEX, ModelFit, Survival
from pandem.methods.arrays import Array, per_row, previous
from pandem.methods.fertility import FERTILE_AGES
from pandem.methods.nuptiality import MARITAL_STATUS_AGES, FirstMarriage
from pandem.report import Step, Term
from pandem.routines.equations import sum_of
from pandem.routines.mortality.dated_teaching import model_steps

SMAM = {"female": "SMAM(F)", "male": "SMAM(M)"}
MOTHER_ALIVE = _("Proporción con la madre viva: A la tienen viva, y D fallecida.")
FATHER_ALIVE = _("Proporción con el padre vivo: A lo tienen vivo, y D fallecido.")
SPOUSE_ALIVE = _(
    "Proporción con el primer cónyuge vivo: A lo tienen vivo, y D han enviudado de él."
)


def mean_age_of_mothers(births: Array, mean_age: Array) -> Step:
    terms = {f"B({age:g})": Term(births[..., row], 0) for row, age in enumerate(FERTILE_AGES)}
    weighted = " + ".join(f"{age + 2:g} * {{B({age:g})}}" for age in FERTILE_AGES)
    text = _(
        "Edad media de las madres: los nacimientos B de cada grupo ponderan su edad central, "
        "menos el medio año pasado desde el parto."
    )
    formula = f"({weighted}) / ({sum_of(terms)})"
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
        None, text, "Y", f"15 + 5 * ({sum_of(before_fifty)})", before_fifty, years, once=True
    )
    text = _("{who}: proporción que llega a los 50 años sin casarse.", who=who)
    yield Step(None, text, "R", f"({sum_of(around_fifty)}) / 2", around_fifty, never, once=True)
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
    yield proportion_alive("proportion_alive", MOTHER_ALIVE, alive, dead, survival.proportion_alive)
    yield mothers_regression(survival)
    yield from mothers_exposure(survival, "{N} - 2.5", {"N": Term(survival.n, 0)})


def mothers_regression(survival: Survival) -> Step:
    mean_age = Term(survival.time.starting_age, 2)
    return Step(
        "survival",
        _(
            "Probabilidad de que una mujer de 25 años viva N más, l(25+N)/l(25); M es la edad "
            "media de las madres, y a, b y c los coeficientes de Hill y Trussell."
        ),
        "p",
        "{a} + {b} * {M} + {c} * {S}",
        {**coefficients(survival), "M": mean_age, "S": Term(survival.proportion_alive, 5)},
        Term(survival.probability, 5),
    )


def mothers_exposure(
    survival: Survival, formula: str, terms: Mapping[str, Term], proportion: str = "S"
) -> Iterator[Step]:
    text = _("Años que las madres han estado expuestas a morir: la edad media de estos hijos.")
    yield _exposure(text, formula, terms, survival)
    yield _correction(survival, proportion, "M")


def weighted(survival: Survival, before: Array) -> Step:
    """`before` is the proportion alive in the group before each."""
    (weight,) = survival.coefficients
    text = _(
        "Probabilidad de que una mujer de 25 años viva N más, l(25+N)/l(25); S' es la S del "
        "grupo anterior, y W la ponderación de Brass para N y la edad media de las madres."
    )
    if survival.sex == "male":
        text = _(
            "Probabilidad de sobrevivir de los hombres, l({end:g}+N)/l({base:g}); S' es la S del "
            "grupo anterior, y W la ponderación de Brass para N y la edad media de los padres.",
            end=survival.base_age + 2.5,
            base=survival.base_age,
        )
    terms = {"W": Term(weight), "S'": Term(before, 5), "S": Term(survival.proportion_alive, 5)}
    formula = "{W} * {S'} + (1 - {W}) * {S}"
    return Step("survival", text, "p", formula, terms, Term(survival.probability, 5))


def parents_by_weights(
    alive: Array, dead: Array, survival: Survival, mean_age: ArrayLike
) -> Iterator[Step]:
    proportion, time = survival.proportion_alive, survival.time
    of_mothers = survival.sex == "female"
    text = MOTHER_ALIVE if of_mothers else FATHER_ALIVE
    yield proportion_alive("proportion_alive", text, alive, dead, proportion)
    yield weighted(survival, previous(proportion))
    has_estimate = ~np.isnan(survival.estimate)
    counts = {"A'": previous(alive), "D'": previous(dead), "A": alive, "D": dead}
    text = _("Proporción con el padre vivo en los dos grupos juntos, para fechar la estimación.")
    if of_mothers:
        text = _(
            "Proporción con la madre viva en los dos grupos juntos, para fechar la estimación."
        )
    yield Step(
        None,
        text,
        "S2",
        "({A'} + {A}) / ({A'} + {D'} + {A} + {D})",
        {name: Term(count, 0) for name, count in counts.items()},
        Term(time.proportion_alive, 5),
        only=has_estimate,
    )
    if of_mothers:
        yield from mothers_exposure(survival, "{N}", {"N": Term(survival.n, 0)}, "S2")
        return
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
    proportion = survival.proportion_alive
    yield proportion_alive("proportion_not_widowed", SPOUSE_ALIVE, alive, dead, proportion)
    yield spouses_by_age(survival, smam)
    yield from exposure_by_age(survival, smam[respondents])


def spouses_by_age(survival: Survival, smam: Mapping[str, ArrayLike]) -> Step:
    return Step(
        "survival",
        _(
            "Probabilidad de que un cónyuge de 20 años llegue a la edad N, l(N)/l(20); a, b, c y "
            "d son los coeficientes de Hill y Trussell."
        ),
        "p",
        "{a} + {b} * {SMAM(F)} + {c} * {SMAM(M)} + {d} * {S}",
        {**coefficients(survival), **mean_ages(smam), "S": Term(survival.proportion_alive, 5)},
        Term(survival.probability, 5),
    )


def exposure_by_age(survival: Survival, respondents_smam: ArrayLike) -> Iterator[Step]:
    own = SMAM[OTHER_SEX[survival.sex]]
    text = _("Años desde la primera unión; x es la edad en que empieza el grupo.")
    terms = {"x": Term(survival.groups, 0), own: Term(per_row(respondents_smam), 3)}
    yield _exposure(text, f"{{x}} + 2.5 - {{{own}}}", terms, survival)
    yield _correction(survival, "S", SMAM[survival.sex], age_decimals=3)


def spouses_by_duration(survival: Survival) -> Step:
    theirs = SMAM[survival.sex]
    terms = {theirs: Term(survival.time.starting_age, 3), "S": Term(survival.proportion_alive, 5)}
    return Step(
        "survival",
        _(
            "Probabilidad de que un cónyuge de 20 años llegue a la edad N, l(N)/l(20); {smam} es "
            "su edad media al unirse, y a, b y c los coeficientes del Manual X.",
            smam=theirs,
        ),
        "p",
        f"{{a}} + {{b}} * {{{theirs}}} + {{c}} * {{S}}",
        {**coefficients(survival), **terms},
        Term(survival.probability, 5),
    )


def exposure_by_duration(survival: Survival) -> Iterator[Step]:
    text = _("Años desde la primera unión; k es la duración en que empieza el grupo.")
    yield _exposure(text, "{k} + 2.5", {"k": Term(survival.groups, 0)}, survival)
    yield _correction(survival, "S", SMAM[survival.sex], age_decimals=3)


def date_and_level(survival: Survival, fit: ModelFit, survey_date: float) -> Iterator[Step]:
    yield from date(survival, survey_date)
    yield from level(fit, "p")


def date(survival: Survival, survey_date: float) -> Iterator[Step]:
    """Without a `survey_date`, only how many years before it."""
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
    if not np.isnan(survey_date):
        yield model_steps.date(survey_date, "t", time.years_before)


def level(fit: ModelFit, symbol: str) -> Iterator[Step]:
    yield model_steps.interpolated_level(fit.level, symbol)
    text = _("Esperanza de vida a los 25 años en ese nivel, con la que se comparan los grupos.")
    e25 = Term(fit.e25, 2)
    yield model_steps.read_at_level("e25", text, "e(25)", fit.level, fit.e25_by_level, e25)


def coefficients(survival: Survival) -> dict[str, Term]:
    named = zip("abcdef", survival.coefficients, strict=False)
    return {name: Term(coefficient, 5) for name, coefficient in named}


def mean_ages(smam: Mapping[str, ArrayLike]) -> dict[str, Term]:
    return {SMAM[sex]: Term(per_row(age), 3) for sex, age in smam.items()}


def proportion_alive(
    key: str, text: Text, alive: Array, dead: Array, proportion: Array, symbol: str = "S"
) -> Step:
    terms = {"A": Term(alive, 0), "D": Term(dead, 0)}
    return Step(key, text, symbol, "{A} / ({A} + {D})", terms, Term(proportion, 5))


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
