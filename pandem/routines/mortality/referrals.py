"""The later routines to try where an estimate of 1986 is off the Coale-Demeny scale."""

from collections.abc import Iterator

import numpy as np

from pandem.forms import Finding, diagnose
from pandem.forms.families import FAMILY_NAMES
from pandem.language import _
from pandem.methods.adult_mortality import Survival
from pandem.methods.arrays import Mask
from pandem.methods.averages import known_median
from pandem.methods.child_mortality import ChildMortality
from pandem.methods.coale_demeny import Level
from pandem.methods.log_quadratic import Q5_RANGE, implied_adult_mortality
from pandem.report import Referral

# About that of level 24. The 45q15 that an adult's survival implies hardly depends on it.
LOW_Q5 = 0.01
SOURCE = _("criterio propio")


def of_children(result: ChildMortality, family: str, sex: str) -> Iterator[Finding | Referral]:
    level, name = result.level, FAMILY_NAMES[family]
    possible = (result.x > 1) & (result.qx > 0)
    off_scale = (possible & level.above).any(-1)
    sentence = _(
        "Hay grupos por encima del nivel 24 del modelo {family}. Las tablas de «Mortalidad en la "
        "niñez con los modelos de la ONU» (menú 5, 4) llegan más lejos; F6 abre esa rutina con "
        "estos datos, y falta dar la edad media de las madres.",
        family=name,
    )
    yield diagnose(off_scale, "try-child-mortality-un", sentence, SOURCE)
    yield Referral(off_scale, "child-mortality-un")

    at_five = result.x == 5
    light = (at_five & level.above & (result.qx >= Q5_RANGE[0])).any(-1)
    sentence = _(
        "Ninguna tabla del modelo {family} tiene una q(5) tan baja. Si es fiable, «Tabla modelo "
        "log-cuadrática» (menú 5, 6) da una tabla completa; F6 abre esa rutina con esta q(5).",
        family=name,
    )
    yield diagnose(light, "try-modern-life-table", sentence, SOURCE)

    def changes() -> dict[str, object]:
        q5 = round(float(result.qx[at_five][0]), 5)
        return {"q5": q5, "q5_sex": "both" if sex == "both" else None}

    yield Referral(light, "modern-life-table", changes)


def of_orphans(
    survival: Survival, level: Level, trusted: Mask, family: str
) -> Iterator[Finding | Referral]:
    off_scale = (trusted & (level.below | level.above)).any(-1)
    sentence = _(
        "Hay grupos de 25 años y más fuera de los niveles del modelo {family}. «Orfandad por la "
        "regresión de Timæus» (menú 5, 5) no depende de esa escala; F6 abre esa rutina con estos "
        "datos.",
        family=FAMILY_NAMES[family],
    )
    yield diagnose(off_scale, "try-orphanhood-regression", sentence, SOURCE)
    parent = "mother" if survival.sex == "female" else "father"

    def changes() -> dict[str, object]:
        nearest = np.select([level.below, level.above], [1, len(level.model)], level.value)
        standard = np.round(known_median(np.where(trusted, nearest, np.nan)))
        return {"parent": parent, "family": family, "level": float(standard)}

    yield Referral(off_scale, "orphanhood-regression", changes)


def of_adults(
    survival: Survival, level: Level, trusted: Mask, family: str
) -> Iterator[Finding | Referral]:
    rows = trusted & (survival.probability < 1)
    light = 2 * (rows & level.above).sum(-1) > (trusted & ~np.isnan(survival.estimate)).sum(-1)
    sentence = _(
        "La mayoría de los grupos fiables supera el nivel 24 del modelo {family}. Si no es por "
        "muertes omitidas, «Tabla modelo log-cuadrática» (menú 5, 6) da una tabla completa; F6 "
        "abre esa rutina con la 45q15 que implican, y falta dar q(5).",
        family=FAMILY_NAMES[family],
    )
    yield diagnose(light, "try-modern-life-table", sentence, SOURCE)

    def changes() -> dict[str, object]:
        ages, ratios = survival.end_ages[rows], survival.probability[rows]
        each = implied_adult_mortality(survival.sex, LOW_Q5, survival.base_age, ages, ratios)
        return {"sex": survival.sex, "q15_60": round(float(known_median(each)), 4)}

    yield Referral(light, "modern-life-table", changes)
