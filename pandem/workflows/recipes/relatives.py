"""Adult mortality, from orphanhood and widowhood. The sex is that of the parents or spouses."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from pandem.forms.tables import Array
from pandem.forms.tabulations import Sex, Topic
from pandem.language import _
from pandem.workflows.recipes.fertility import numbered
from pandem.workflows.recipes.lacking import (
    OTHER_AGES,
    Lacking,
    maybe,
)
from pandem.workflows.recipes.recipe import Contents, Recipe, Variant
from pandem.workflows.recipes.sources import (
    FERTILE,
    OTHER,
    SEXES,
    Inquiry,
    Sources,
    fitting,
    groups,
)

Table = dict[str, Array]

MOTHERS, FATHERS = SEXES[:1], SEXES[1:]
_ALIVE_AND_DEAD: dict[Sex, tuple[Topic, Topic]] = {
    "female": ("mother_alive", "mother_dead"),
    "male": ("father_alive", "father_dead"),
}
_BY_AGE = Variant("widowhood-age", "V", _("viudez por edad"))
_BY_DURATION = Variant("widowhood-duration", "D", _("viudez por duración"))


def orphans(sex: Sex, ages: Array, censuses: Sequence[Inquiry]) -> list[Table]:
    """In those of the groups that the tables have."""
    counts = [[census.respondents(topic) for topic in _ALIVE_AND_DEAD[sex]] for census in censuses]
    every = [own for pair in counts for own in pair]
    ages = ages[np.argmax([all(own.has_bound(age) for own in every) for age in ages]) :]
    ages = fitting(ages, *every, closed=True)
    return [
        {"age": ages, "alive": alive.closed(ages), "dead": dead.closed(ages)}
        for alive, dead in counts
    ]


def _widowed(by: Variant, sex: Sex, censuses: Sequence[Inquiry]) -> list[Table]:
    key, table, rows = "duration", Inquiry.by_duration, groups(0, 25)
    if by is _BY_AGE:
        key, table, rows = "age", Inquiry.by_age, groups(20, 55)
    topics: tuple[Topic, ...] = "ever_married", "widowed"
    counts = [[table(census, topic, OTHER[sex]) for topic in topics] for census in censuses]
    rows = fitting(rows, *(own for pair in counts for own in pair), closed=True)
    return [
        {key: rows, "alive": married.closed(rows) - dead.closed(rows), "dead": dead.closed(rows)}
        for married, dead in counts
    ]


def parents_age(sources: Sources) -> dict[str, object]:
    return {"mean_age": sources.required("parents_age", sources.sex)}


def _marriage_ages(sources: Sources, by: Variant) -> dict[str, object]:
    sexes = SEXES if by is _BY_AGE else [sources.sex]
    return {f"smam_{sex}": sources.required("marriage_age", sex) for sex in sexes}


def _spouses(sources: Sources, by: Variant) -> dict[str, object]:
    return {"respondents": OTHER[sources.sex]} | _marriage_ages(sources, by)


def of_orphans(sources: Sources, ages: Array) -> tuple[dict[str, object], Table]:
    """The options and the table. Mothers' mean age comes from last year's births if it can."""
    (counts,) = orphans(sources.sex, ages, [sources.last])
    alive, dead = _ALIVE_AND_DEAD[sources.sex]
    table = {"age": counts["age"], alive: counts["alive"], dead: counts["dead"]}
    births = maybe(lambda: sources.last.by_age("births").closed(FERTILE))
    if sources.sex == "male" or births is None or not np.isin(FERTILE, table["age"]).all():
        return sources.dated_model() | parents_age(sources), table
    too_young = np.full((*births.shape[:-1], len(table["age"]) - len(FERTILE)), np.nan)
    table["births"] = np.concatenate([too_young, births], axis=-1)
    return sources.dated_model() | {"mean_age_source": "births"}, table


def _orphanhood(sources: Sources, method: str | None = None) -> Contents:
    options, table = of_orphans(sources, FERTILE)
    return Contents(options | {"method": method}, orphanhood=table)


def _marital_status(census: Inquiry, ages: Array) -> Table | None:
    table = {}
    for sex, who in zip(SEXES, ("women", "men"), strict=True):
        married = census.by_age("ever_married", sex).closed(ages)
        table[f"single_{who}"] = census.persons(sex).closed(ages) - married
        table[f"ever_married_{who}"] = married
    return table if ages[0] == 15 and ages[-1] >= 50 else None


def _widowhood(sources: Sources) -> Contents:
    census, respondents = sources.last, OTHER[sources.sex]
    married, dead = (
        census.by_age("ever_married", respondents),
        census.by_age("widowed", respondents),
    )
    first = 15 if married.has_bound(15) and dead.has_bound(15) else 20
    ages = fitting(groups(first, 55), married, dead, closed=True)
    widowed = dead.closed(ages)
    table = {"age": ages, "not_widowed": married.closed(ages) - widowed, "widowed": widowed}
    if status := maybe(_marital_status, census, ages):
        options = sources.dated_model() | {"smam_source": "computed"}
        return Contents(options, widowhood=table | status)
    return Contents(sources.dated_model() | _marriage_ages(sources, _BY_AGE), widowhood=table)


def _widowhood_by_duration(sources: Sources) -> Contents:
    (table,) = _widowed(_BY_DURATION, sources.sex, [sources.last])
    return Contents(sources.dated_model() | _spouses(sources, _BY_DURATION), respondents=table)


def _from_birth(by: Variant, sources: Sources) -> Contents:
    options = sources.dated_model() | {"method": by.key}
    if trend := sources.fact("child_trend"):
        options |= {"trend_dates": trend.dates, "trend_levels": trend.levels}
    else:
        options["l2"] = sources.required("child_survival", (sources.sex, 2))
    if by in (_BY_AGE, _BY_DURATION):
        (table,) = _widowed(by, sources.sex, [sources.last])
        return Contents(options | _spouses(sources, by), respondents=table)
    (table,) = orphans(sources.sex, FERTILE, [sources.last])
    return Contents(options | parents_age(sources), respondents=table)


def _between(by: Variant, sources: Sources) -> Contents:
    censuses = list(sources.pair.values())
    options = sources.dated_model() | {"method": by.key, "interval": sources.five_or_ten}
    if by in (_BY_AGE, _BY_DURATION):
        tables = _widowed(by, sources.sex, censuses)
        options |= _spouses(sources, by)
    else:
        tables = orphans(sources.sex, groups(0, 45), censuses)
        if tables[0]["age"][0]:
            raise Lacking(OTHER_AGES)
        options |= parents_age(sources)
    return Contents(options, respondents=numbered(dict(enumerate(tables, 1))))


def _variants(
    routine: str,
    fill: Callable[[Variant, Sources], Contents],
    *of_parents: tuple[Variant, Sequence[Sex]],
) -> list[Recipe]:
    variants = *of_parents, (_BY_AGE, SEXES), (_BY_DURATION, SEXES)
    return [Recipe(routine, partial(fill, by), sexes, by) for by, sexes in variants]


RECIPES = [
    Recipe("maternal-orphanhood", _orphanhood, MOTHERS),
    Recipe(
        "maternal-orphanhood",
        partial(_orphanhood, method="weights"),
        MOTHERS,
        Variant("weights", "B", _("pesos de Brass")),
    ),
    Recipe("paternal-orphanhood", _orphanhood, FATHERS),
    Recipe("female-widowhood", _widowhood, FATHERS),
    Recipe("male-widowhood", _widowhood, MOTHERS),
    Recipe("widowhood-duration", _widowhood_by_duration, SEXES),
    *_variants(
        "survivorship-from-birth",
        _from_birth,
        (Variant("orphanhood", "O", _("orfandad materna")), MOTHERS),
    ),
    *_variants(
        "adult-mortality-intersurvey",
        _between,
        (Variant("maternal-regression", "O", _("orfandad materna")), MOTHERS),
        (Variant("maternal-weights", "B", _("madres, pesos de Brass")), MOTHERS),
        (Variant("paternal-weights", "P", _("orfandad paterna")), FATHERS),
    ),
]
