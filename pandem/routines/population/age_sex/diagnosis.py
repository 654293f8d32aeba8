"""A population read as a teacher would: its age, and how well it was counted."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.language import _, as_typed
from pandem.methods import age_structure as method
from pandem.methods.age_structure import Myers, Structure
from pandem.methods.arrays import Array, at_row, ratio
from pandem.report import Referral
from pandem.routines.population.age_sex.calculation import Structures
from pandem.routines.population.by_sex import BEYOND_CHANCE, FEMALE, MALE

YOUNG_MEDIAN, OLD_MEDIAN = 20, 30
ACCURATE_WHIPPLE = (95, 105)
# With a larger standard error, an index near 100 would not rule out heaping.
TELLING_WHIPPLE_ERROR = 3
HEAVY_WHIPPLE = 125
ACCURATE_MYERS = 5
CHILD_DEFICIT = 0.02
SEX_RATIO_JUMP = 10
# From this age on, men's higher mortality alone moves the sex ratio that much.
STEADY_SEX_RATIO_UNTIL = 65

MANUAL = _("manual de PANDEM, III.A.1")
OWN_LIMITS = _("manual de PANDEM, III.A.1; límites propios")
WHIPPLE_CLASSES = _("Chackiel y Macció, 1978, cap. VI; escala de las Naciones Unidas")
MYERS_SOURCE = _("Chackiel y Macció, 1978, cap. VI; límite propio")


def diagnosis(ages: Array, structures: Structures) -> Iterator[Finding | Referral]:
    widest = next(iter(structures.values()))
    yield from _age(ages, widest)
    if widest.whipple is not None:
        _heaped, persons = method.whipple_counts(widest.population, ages)
        error = method.whipple_error(persons)
        yield from _heaping(widest.whipple, error)
        if ages[0] == 0:
            yield from _to_age_quality(widest.whipple, error)
    if widest.myers is not None:
        yield from _digits(widest.myers, method.myers_by_chance(widest.population, ages))
    if method.has_bounds(ages, 0, 5, 10):
        yield _few_children(widest)
    if MALE in structures and FEMALE in structures:
        yield from _sex_ratio_jump(ages, structures[MALE], structures[FEMALE])


def _age(ages: Array, structure: Structure) -> Iterator[Finding]:
    median = structure.median_age
    message = _(
        "Los datos empiezan a los {first} años: los porcentajes y las edades media y mediana son "
        "solo de esa parte, y no dicen si la población es joven o vieja.",
        first=as_typed(ages[0]),
    )
    if ages[0] > 0:
        yield diagnose(True, "partial-age-range", message, MANUAL)
        return
    message = _(
        "La población es joven: la mitad tiene menos de {median:.1f} años, como ocurre cuando la "
        "fecundidad ha sido alta."
    )
    yield diagnose(median < YOUNG_MEDIAN, "young-population", message, OWN_LIMITS, median=median)
    message = _("La población no es joven ni vieja: la mitad tiene menos de {median:.1f} años.")
    between = (median >= YOUNG_MEDIAN) & (median < OLD_MEDIAN)
    yield diagnose(between, "intermediate-population", message, OWN_LIMITS, median=median)
    message = _(
        "La población es madura o vieja: la mitad pasa de {median:.1f} años, como ocurre tras una "
        "baja de la fecundidad o si emigran los jóvenes."
    )
    yield diagnose(median >= OLD_MEDIAN, "old-population", message, OWN_LIMITS, median=median)
    message = _(
        "La edad mediana pasa de {age} años; para situarla hace falta dividir el grupo abierto.",
        age=as_typed(ages[-1]),
    )
    yield diagnose(np.isnan(median), "median-in-open-group", message, MANUAL)


def _heaping(whipple: Array, error: Array) -> Iterator[Finding]:
    least, most = ACCURATE_WHIPPLE
    accurate = (whipple >= least) & (whipple < most) & (error <= TELLING_WHIPPLE_ERROR)
    message = _("Whipple es {whipple:.2f}: casi no se redondea la edad a 0 y 5.")
    yield diagnose(accurate, "no-heaping", message, WHIPPLE_CLASSES, whipple=whipple)

    classes = [
        ("slight-heaping", most, 110, _("leve"), _("bastante precisos")),
        ("moderate-heaping", 110, HEAVY_WHIPPLE, _("moderada"), _("aproximados")),
        ("heavy-heaping", HEAVY_WHIPPLE, 175, _("fuerte"), _("deficientes; use grupos de edad")),
        ("very-heavy-heaping", 175, np.inf, _("muy fuerte"), _("muy deficientes, aun en grupos")),
    ]
    message = _(
        "Whipple es {whipple:.2f}: la atracción de las edades terminadas en 0 y 5 es {degree}, y "
        "los datos son {quality}."
    )
    real = whipple - 100 > BEYOND_CHANCE * error
    for code, start, end, degree, quality in classes:
        in_class = real & (whipple >= start) & (whipple < end)
        sentence = message.fill(degree=degree, quality=quality)
        yield diagnose(in_class, code, sentence, WHIPPLE_CLASSES, whipple=whipple)


def _to_age_quality(whipple: Array, error: Array) -> Iterator[Finding | Referral]:
    heavy = (whipple >= HEAVY_WHIPPLE) & (whipple - 100 > BEYOND_CHANCE * error)
    message = _(
        "«Calidad de la declaración de la edad» (menú 5, 1) mide cuánto sufren los grupos "
        "quinquenales, y los suaviza; F6 abre esa rutina con estos datos."
    )
    yield diagnose(heavy, "try-age-quality", message, WHIPPLE_CLASSES)
    yield Referral(heavy, "age-quality")


def _digits(myers: Myers, by_chance: Array) -> Iterator[Finding]:
    message = _("Myers es {index:.2f}, de 180 posibles: ningún dígito atrae mucho.")
    accurate = myers.index < ACCURATE_MYERS
    yield diagnose(accurate, "no-preferred-digit", message, MYERS_SOURCE, index=myers.index)
    message = _(
        "Myers es {index:.2f}: el dígito preferido es el {preferred}, con el {most:.1f}% en vez "
        "del 10%, y el más evitado es el {avoided}, con el {least:.1f}%."
    )
    yield diagnose(
        (myers.index >= ACCURATE_MYERS) & (myers.index > 2 * by_chance),
        "preferred-digit",
        message,
        MYERS_SOURCE,
        index=myers.index,
        preferred=myers.percent.argmax(-1),
        most=myers.percent.max(-1),
        avoided=myers.percent.argmin(-1),
        least=myers.percent.min(-1),
    )


def _few_children(structure: Structure) -> Finding:
    youngest, next_group = structure.groups[..., 0], structure.groups[..., 1]
    lacking = next_group - youngest
    share = ratio(lacking, next_group)
    real = lacking > BEYOND_CHANCE * np.sqrt(np.abs(youngest + next_group))
    message = _(
        "Hay un {percent:.1f}% menos de niños de 0 a 4 años que de 5 a 9: o bajaron los "
        "nacimientos, o se omitió a niños pequeños o se les subió la edad."
    )
    source = _("Manual X, cap. IX; límite propio")
    deficit = real & (share > CHILD_DEFICIT)
    return diagnose(deficit, "few-young-children", message, source, percent=100 * share)


def _sex_ratio_jump(ages: Array, men: Structure, women: Structure) -> Iterator[Finding]:
    """The largest one between neighbouring closed groups."""
    groups = method.five_year_ages(ages)
    compared = int((groups[1:] <= STEADY_SEX_RATIO_UNTIL).sum())
    if compared < 2:
        return
    counts = men.groups[..., :compared], women.groups[..., :compared]
    ratios, error = method.sex_ratio(*counts), method.sex_ratio_error(*counts)
    jumps = np.abs(np.diff(ratios))
    real = jumps > BEYOND_CHANCE * np.hypot(error[..., :-1], error[..., 1:])
    large = real & (jumps > SEX_RATIO_JUMP)
    row = np.where(large, jumps, 0).argmax(-1)
    message = _(
        "El índice de masculinidad salta de {before:.1f} a {after:.1f} al pasar al grupo que "
        "empieza a los {age:.0f} años: puede ser migración, u omisión o edades mal declaradas en "
        "uno de los sexos."
    )
    yield diagnose(
        large.any(-1),
        "sex-ratio-jumps",
        message,
        _("Manual X, glosario; límite propio"),
        before=at_row(ratios, row),
        after=at_row(ratios, row + 1),
        age=groups[row + 1],
    )
