"""From the linked life table's fields, once checked, to either of its methods."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pandem.forms import Data, Finding, Points, Proportion, in_rows, refuse, unused, warn
from pandem.language import _, as_typed
from pandem.methods.arrays import Array
from pandem.methods.coale_demeny import Level
from pandem.methods.linked_tables import (
    MOST_ROUNDS,
    LevelLink,
    LogitLink,
    Survival,
    link_by_levels,
    link_by_logits,
    mean_level,
)
from pandem.methods.model_tables import TABULATED_AGES, for_one_sex
from pandem.routines.models.linked_life_table.fields import (
    ADULT_AGE,
    ADULT_LEVEL,
    ADULTS,
    ADULTS_SEX,
    CHILD_AGE,
    CHILD_LEVEL,
    CONDITIONAL,
    DROP_EXTREMES,
    FROM_AGE,
    ITERATIONS,
    LX,
    RATIO,
    SEX,
    STANDARD,
    by_logits,
    converts_children,
    model_of,
)
from pandem.routines.models.logit_standard import (
    check_ages,
    check_probabilities,
    check_standard,
    logits_of,
)
from pandem.routines.models.model_choice import NOT_TABULATED
from pandem.routines.options import idle

FEWEST_TO_DROP_EXTREMES = 3


class ByLogits(NamedTuple):
    """`children` are their l(x) in the table's sex."""

    children: Array
    logits: Array
    link: LogitLink


class ByLevels(NamedTuple):
    children: Array
    child_levels: Level
    adult_levels: Level
    link: LevelLink


def check(data: Data) -> Iterator[Finding]:
    yield from unused(data, *idle(data, *CONDITIONAL))
    for key, column in (CHILD_AGE, LX), (ADULT_AGE, RATIO):
        if by_logits(data):
            yield check_ages(data, key)
        else:
            odd = ~np.isin(data[key], TABULATED_AGES) & ~np.isnan(data[key])
            yield refuse(in_rows(data, odd), "age-not-tabulated", NOT_TABULATED, at=key)
        yield check_probabilities(data, column)
        yield _rising(data, key, column)
    pivot = data[FROM_AGE]
    message = _("Debe ser mayor que {age}, la edad desde la que se sobrevive.", age=as_typed(pivot))
    too_young = in_rows(data, data[ADULT_AGE] <= pivot)
    yield refuse(too_young, "adult-age-too-low", message, at=ADULT_AGE)
    # The grid of the children comes before the question of that age, so the fault is put there.
    oldest = np.fmax.reduce(data[CHILD_AGE], initial=0)
    message = _("No puede ser menor que {age:g}, la mayor de las edades de la niñez.", age=oldest)
    yield refuse(oldest > pivot, "child-age-too-high", message, at=FROM_AGE)
    too_few = by_logits(data) and data.length(ADULTS) < FEWEST_TO_DROP_EXTREMES
    message = _("Hacen falta al menos tres edades adultas.")
    yield refuse(too_few and data[DROP_EXTREMES], "too-few-ratios", message, at=DROP_EXTREMES)
    message = _("No es el de la tabla: sus datos no dicen cuánto viven los adultos de otro sexo.")
    yield warn(data[ADULTS_SEX] not in ("same", data[SEX]), "other-sex", message, at=ADULTS_SEX)
    yield from check_standard(data, STANDARD)


def _rising(data: Data, key: Points, column: Proportion) -> Finding:
    """A value that is above every one of some earlier age."""
    ages, values = data[key], data[column]
    of_its_age = np.where(ages[:, None] == ages, values[..., None, :], 0).max(-1, initial=0)
    rises = ((ages[:, None] > ages) & (values[..., None] > of_its_age[..., None, :])).any(-1)
    message = _("La supervivencia es mayor que a una edad anterior; una de las dos está mal.")
    return warn(rises, "survival-rises", message, at=column)


def compute(data: Data) -> ByLogits | ByLevels:
    model, ages, lx = model_of(data), data[CHILD_AGE], data[LX]
    children = for_one_sex(lx, ages, model) if converts_children(data) else lx
    if by_logits(data):
        logits = logits_of(data, STANDARD)
        link = link_by_logits(
            Survival(0, ages, children),
            Survival(data[FROM_AGE], data[ADULT_AGE], data[RATIO]),
            logits,
            drop_extremes=data[DROP_EXTREMES],
            most_rounds=int(np.fmin(data[ITERATIONS], MOST_ROUNDS)),
        )
        return ByLogits(children, logits, link)
    of_children = model._replace(sex="both") if converts_children(data) else model
    young = of_children.level_of_survival(lx, 0, ages)
    adult = model.level_of_survival(data[RATIO], data[FROM_AGE], data[ADULT_AGE])
    child_level, adult_level = (
        np.full(data.areas, data[option]) if data.has(option) else mean_level(levels)
        for option, levels in ((CHILD_LEVEL, young), (ADULT_LEVEL, adult))
    )
    linked = link_by_levels(model, child_level, adult_level, data[FROM_AGE])
    return ByLevels(children, young, adult, linked)
