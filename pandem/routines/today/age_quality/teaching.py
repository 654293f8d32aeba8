"""The ratios, the digits and the smoothings as pictures, and what a teacher would read in them."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Data, Finding, diagnose
from pandem.language import Label, _
from pandem.methods.age_quality import Accuracy, Digits, Quality
from pandem.methods.arrays import Array, Mask, at_row, ratio
from pandem.report import Chart, Trace
from pandem.routines.population.by_sex import BEYOND_CHANCE, FEMALE, MALE
from pandem.routines.today.age_quality.calculation import (
    AGE,
    FEWEST_PERSONS,
    LAST_AGE,
    Scores,
    group_ages,
)

SMOOTHING_NAMES: dict[str, Label] = {
    "arriaga": "Arriaga",
    "carrier_farrag": "Carrier-Farrag",
    "united_nations": _("Naciones Unidas"),
}
ACCURATE, INACCURATE = 20, 40
ODD_RATIO, SAWTOOTH, ATTRACTIVE_DIGIT, SLIGHT_BACHI = 10, 5, 12, 2.5
_SCALE = _("escala de las Naciones Unidas, 1952")
_RATIOS = _("razones de las Naciones Unidas, 1952; umbral propio")


def charts(data: Data, scores: Scores) -> Iterator[Chart]:
    middles, (sex, widest) = group_ages(data)[:-1] + 2.5, scores.widest
    sexes = [MALE, FEMALE] if scores.accuracy else [sex]
    yield Chart(
        _("Razones de edad"),
        AGE.label,
        _("Razón de edad"),
        [Trace(own.label, middles, scores.by_sex[own].age_ratio[..., :-1]) for own in sexes],
        level=100,
        caption=_("Con edades bien declaradas y sin cambios bruscos, quedan cerca de 100."),
    )
    if scores.accuracy:
        yield Chart(
            _("Hombres por 100 mujeres"),
            AGE.label,
            _("Masculinidad"),
            [Trace(_("razón"), middles, scores.accuracy.sex_ratio[..., :-1])],
            level=100,
            caption=_("Lo esperable es que baje despacio con la edad, sin saltos."),
        )
    if widest.bachi:
        yield Chart(
            _("Preferencia de dígitos (Bachi)"),
            _("Dígito final de la edad"),
            _("Por ciento"),
            [Trace(sex.label, np.arange(10), widest.bachi.figure, "bars")],
            level=10,
            caption=_("Sin preferencia, cada dígito tendría el 10%: los que lo superan atraen."),
        )
    traces = [Trace(_("declarada"), middles, widest.groups[..., :-1], "points")]
    for key in "arriaga", "united_nations":
        traces.append(Trace(SMOOTHING_NAMES[key], middles, widest.smoothed[key][..., :-1], "line"))
    title = _("Grupos suavizados: {whose}", whose=sex.label)
    caption = _("Suavizar quita los dientes de sierra; no repone a los omitidos.")
    yield Chart(title, AGE.label, _("Personas"), traces, level=0, caption=caption)


def classes(both: Accuracy) -> dict[str, Mask]:
    return {
        "accurate": both.net < ACCURATE,
        "inaccurate": (both.net >= ACCURATE) & (both.net <= INACCURATE),
        "highly-inaccurate": both.net > INACCURATE,
    }


def diagnosis(data: Data, scores: Scores) -> Iterator[Finding]:
    _sex, widest = scores.widest
    if both := scores.accuracy:
        messages = [
            _("Con un índice de {index:.1f}, menor que 20, los datos se tienen por precisos."),
            _("Con un índice de {index:.1f}, entre 20 y 40, los datos se tienen por imprecisos."),
            _("Con un índice de {index:.1f}, más de 40, los datos se tienen por muy imprecisos."),
        ]
        telling = both.persons >= FEWEST_PERSONS
        for (code, holds), message in zip(classes(both).items(), messages, strict=True):
            yield diagnose(holds & telling, code, message, _SCALE, index=both.net)
        if widest.bachi:
            message = _(
                "Pero casi no hay atracción de dígitos: lo irregular puede ser real, por cambios "
                "en los nacimientos o por la migración. Compruébelo antes de suavizar."
            )
            real = telling & (both.net >= ACCURATE) & (widest.bachi.index < SLIGHT_BACHI)
            yield diagnose(real, "irregular-but-unheaped", message, _RATIOS)
    yield from _ratios(group_ages(data), int(data[LAST_AGE]) // 5, widest)
    if widest.bachi:
        yield _digit(widest.bachi)


def _ratios(ages: Array, end: int, own: Quality) -> Iterator[Finding]:
    ages, ratios, groups = ages[1:end], own.age_ratio[..., 1:end], own.groups[..., 1:end]
    # The ratio's standard error, if the three counts are Poisson variables.
    error = 100 * np.sqrt(ratio(1.5, groups))
    apart = abs(ratios - 100)
    odd = (apart > ODD_RATIO) & (apart > BEYOND_CHANCE * error)
    row = np.where(odd, apart, 0).argmax(-1)
    message = _(
        "El grupo más irregular empieza a los {age:.0f} años: tiene {ratio:.0f} personas por cada "
        "100 de sus vecinos. Vea si en el censo anterior pasaba a esa edad o en esa cohorte."
    )
    yield diagnose(
        odd.any(-1), "irregular-group", message, _RATIOS, age=ages[row], ratio=at_row(ratios, row)
    )
    message = _("Ningún grupo de edad se aparta de sus vecinos en más de un 10%.")
    yield diagnose((apart <= ODD_RATIO).all(-1), "regular-groups", message, _RATIOS)
    adult = ages >= 20
    excess = ((ratios - 100) * np.where(ages % 10 == 0, 1, -1))[..., adult]
    chance = BEYOND_CHANCE * error[..., adult].mean(-1) / np.sqrt(adult.sum())
    sawtooth = (excess > 0).all(-1) & (excess.mean(-1) > np.maximum(SAWTOOTH, chance))
    message = _(
        "Los grupos de adultos que empiezan en 0 sobresalen y los que empiezan en 5 se hunden: la "
        "atracción del 0 pasa de un grupo a otro. Es el error que mejor corrige el suavizamiento."
    )
    yield diagnose(sawtooth, "sawtooth", message, _RATIOS)


def _digit(bachi: Digits) -> Finding:
    digit = bachi.figure.argmax(-1)
    share, error = at_row(bachi.figure, digit), 100 * np.sqrt(ratio(0.09, bachi.among[..., 0]))
    message = _("El dígito que más atrae es el {digit}: reúne el {share:.1f}% en vez del 10%.")
    attracts = (share > ATTRACTIVE_DIGIT) & (share - 10 > BEYOND_CHANCE * error)
    source = _("método de Bachi, 1951; umbral propio")
    return diagnose(attracts, "preferred-digit", message, source, digit=digit, share=share)
