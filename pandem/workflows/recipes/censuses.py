"""Two censuses by age."""

import numpy as np

from pandem.forms.tables import Array
from pandem.language import _
from pandem.workflows.recipes.lacking import (
    maybe,
)
from pandem.workflows.recipes.recipe import Columns, Contents, Recipe, Variant
from pandem.workflows.recipes.sources import (
    SEXES,
    SEXES_AND_BOTH,
    Sources,
    fitting,
    open_groups,
)

_MODEL_END = 80


def populations(sources: Sources, oldest: float = _MODEL_END) -> dict[str, Array]:
    counts = {n: census.persons(sources.sex) for n, census in sources.pair.items()}
    ages = open_groups(*counts.values(), oldest=oldest)
    return {"age": ages} | {f"population_{n}": own.open(ages) for n, own in counts.items()}


def _options(sources: Sources) -> dict[str, object]:
    return sources.model() | {"interval": sources.interval}


def _with_children(sources: Sources) -> dict[str, object]:
    level = sources.level("child_level")
    return _options(sources) | {"survey_date": sources.last.date, "child_level": level}


def _single_years(sources: Sources) -> Columns | None:
    persons = sources.last.persons(sources.sex)
    ages = fitting(np.arange(101.0), persons)
    return {"age": ages, "single_years_2": persons.open(ages)} if ages[-1] >= 50 else None


def _level(sources: Sources) -> Contents:
    """Single years follow the cohorts exactly, where five-year groups cannot."""
    table = populations(sources)
    single = maybe(_single_years, sources) if round(sources.interval) % 5 else None
    if single:
        del table["population_2"]
    return Contents(_with_children(sources), population=table, single_years=single)


def _life_table(sources: Sources) -> Contents:
    return Contents(_with_children(sources), population=populations(sources))


def _chained(sources: Sources) -> Contents:
    sources.required_level("child_level")
    return _life_table(sources)


def _coverage(sources: Sources) -> Contents:
    """A year's deaths at the first census, every fifth year, and at the second."""
    first, years = sources.pair[1].date, round(sources.interval)
    yearly = [sources.deaths(first + later)[1] for later in [*range(0, years, 5), years]]
    ages = open_groups(*yearly, oldest=100)
    deaths = {"age": ages} | {f"deaths_{n}": own.open(ages) for n, own in enumerate(yearly, 1)}
    # The open cohort's deaths must be told from younger people's throughout the interval.
    table = populations(sources, min(_MODEL_END, ages[-1]))
    return Contents(_options(sources), population=table, deaths=deaths)


def _coverage_by_model(sources: Sources) -> Contents:
    options = _options(sources) | {"level": sources.required_level("adult_level")}
    return Contents(options, population=populations(sources))


def _demeny_shorter(sources: Sources) -> Contents:
    options = {"interval": sources.five_or_ten, "level": sources.required_level("adult_level")}
    return Contents(sources.model() | options, population=populations(sources, _MODEL_END - 5))


RECIPES = [
    Recipe("intercensal-survival", _level, SEXES),
    Recipe("intercensal-projection", _level, SEXES),
    Recipe("intercensal-life-table", _life_table, SEXES),
    Recipe("intercensal-logit", _chained, SEXES),
    Recipe("mortara", _chained, SEXES),
    Recipe("intercensal-coverage", _coverage, SEXES),
    Recipe(
        "intercensal-coverage",
        _coverage_by_model,
        SEXES,
        Variant("model", "T", _("con una tabla modelo")),
    ),
    Recipe("demeny-shorter", _demeny_shorter, SEXES_AND_BOTH),
]
