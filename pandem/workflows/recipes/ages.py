"""The distribution by age of one census."""

import numpy as np

from pandem.forms.tables import Array
from pandem.language import _
from pandem.workflows.recipes.lacking import (
    TOPIC_NAMES,
    absent,
    maybe,
    need,
)
from pandem.workflows.recipes.recipe import Contents, Recipe, Variant
from pandem.workflows.recipes.sources import (
    SEXES,
    SEXES_AND_BOTH,
    Counts,
    Inquiry,
    Sources,
    fitting,
    open_groups,
)

_SINGLE_YEARS = np.arange(101.0)
# Single years are of use if they reach the ages of Whipple's index.
_FEWEST_SINGLE_YEARS = 64


def _by_sex(census: Inquiry) -> dict[str, Counts]:
    """The two sexes, or else whatever there is."""
    found = {sex: maybe(census.persons, sex) for sex in SEXES_AND_BOTH}
    sexes = SEXES if all(found.values()) else SEXES_AND_BOTH
    return need(
        {sex: own for sex in sexes if (own := found[sex])} or None, absent(TOPIC_NAMES["persons"])
    )


def _finest(*counts: Counts) -> Array:
    single = maybe(fitting, _SINGLE_YEARS, *counts)
    if single is not None and len(single) >= _FEWEST_SINGLE_YEARS:
        return single
    return open_groups(*counts, oldest=100)


def by_sex_and_age(census: Inquiry) -> dict[str, Array]:
    by_sex = _by_sex(census)
    ages = _finest(*by_sex.values())
    return {"age": ages} | {sex: own.open(ages) for sex, own in by_sex.items()}


def _age_sex(sources: Sources) -> Contents:
    return Contents({}, population=by_sex_and_age(sources.last))


def _smoothing(sources: Sources) -> Contents:
    persons = sources.last.persons(sources.sex)
    ages = fitting(_SINGLE_YEARS, persons)
    table = {"age": ages, "population": persons.open(ages)}
    return Contents({"sex": sources.sex}, population=table)


def _grouped(sources: Sources) -> dict[str, Array]:
    persons = sources.last.persons(sources.sex)
    ages = open_groups(persons)
    return {"age": ages, "population": persons.open(ages)}


def _standard(sources: Sources) -> Contents:
    facts = {
        "level": sources.required_level("child_level"),
        "growth_rate": sources.required("growth_rate"),
    }
    return Contents(sources.model() | facts, population=_grouped(sources))


def _stable_diagnosis(sources: Sources) -> Contents:
    options = sources.model() | {"level": sources.level("child_level")}
    return Contents(options, population=_grouped(sources))


def _stable_fit(sources: Sources, fixed: dict[str, object]) -> Contents:
    """The sexes are fitted together, so the model is that of both."""
    everybody, by_sex = sources.last.persons("both"), _by_sex(sources.last)
    ages = open_groups(everybody, *by_sex.values())
    options = sources.dated_model() | fixed | {"sex": "both"}
    if len(by_sex) < len(SEXES) or "both" in by_sex:
        return Contents(options, population={"age": ages, "population": everybody.open(ages)})
    table = {"age": ages} | {f"{sex}s": own.open(ages) for sex, own in by_sex.items()}
    return Contents(options | {"mean_age": sources.fact("fertility_age")}, population=table)


def _by_survival(sources: Sources) -> Contents:
    """Growth, if it is known too, adjusts the birth rate for a change in fertility or mortality."""
    l5 = sources.required("child_survival", ("both", 5))
    return _stable_fit(sources, {"l5": l5, "growth_rate": sources.fact("growth_rate")})


def _by_growth(sources: Sources) -> Contents:
    return _stable_fit(sources, {"growth_rate": sources.required("growth_rate")})


RECIPES = [
    Recipe("age-sex", _age_sex),
    Recipe("age-smoothing", _smoothing, SEXES_AND_BOTH),
    Recipe("age-standard", _standard, SEXES_AND_BOTH),
    Recipe("stable-diagnosis", _stable_diagnosis, SEXES_AND_BOTH),
    Recipe(
        "stable-fit",
        _by_survival,
        variant=Variant("l5", "L", _("con l(5)")),
    ),
    Recipe(
        "stable-fit",
        _by_growth,
        variant=Variant("growth", "R", _("con el crecimiento")),
    ),
]
