"""The methods that came after 1986."""

from functools import partial

import numpy as np

from pandem.forms.tables import Array
from pandem.language import _
from pandem.workflows.recipes.ages import by_sex_and_age
from pandem.workflows.recipes.censuses import populations
from pandem.workflows.recipes.fertility import WOMEN, of_women
from pandem.workflows.recipes.lacking import OTHER_YEARS, Lacking, maybe
from pandem.workflows.recipes.recipe import Contents, Recipe, Variant
from pandem.workflows.recipes.relatives import of_orphans
from pandem.workflows.recipes.sources import (
    FERTILE,
    SEXES,
    SEXES_AND_BOTH,
    Sources,
    fitting,
    groups,
    open_groups,
)

_OPEN_AGE = 85


def _age_quality(sources: Sources) -> Contents:
    return Contents({}, population=by_sex_and_age(sources.last))


def _dates(sources: Sources) -> dict[str, object]:
    return {"sex": sources.sex, "census_dates": [own.date for own in sources.pair.values()]}


def _migration(sources: Sources) -> Contents:
    """Single years, if there are any, follow the cohorts over any interval."""
    table = sources.required("life_table", sources.sex)
    counts = {n: census.persons(sources.sex) for n, census in sources.pair.items()}
    oldest = min(_OPEN_AGE, table.ages[-1])
    ages = open_groups(*counts.values(), oldest=oldest)
    single = maybe(fitting, np.arange(oldest + 1.0), *counts.values())
    if round(sources.interval) % 5 and single is not None and single[-1] >= ages[-1]:
        ages = single
    persons = {"age": ages} | {f"population_{n}": own.open(ages) for n, own in counts.items()}
    return Contents(
        _dates(sources), population=persons, life_table={"age": table.ages, "Lx": table.Lx}
    )


def _coverage(sources: Sources) -> Contents:
    """Every year's deaths, or else those of some years that are centred on the interval."""
    first, last = (census.date for census in sources.pair.values())
    needed = np.arange(np.floor(first), np.ceil(last))
    years = needed[np.isin(needed, sources.registers.years)]
    if not years.size or abs(years.mean() + 0.5 - (first + last) / 2) > 1:
        raise Lacking(OTHER_YEARS)
    yearly = [sources.deaths(year + 0.5)[1] for year in years]
    table = populations(sources, open_groups(*yearly, oldest=_OPEN_AGE)[-1])
    deaths: list[Array] = [own.open(table["age"]) for own in yearly]
    options = _dates(sources) | {"family": sources.fact("family")}
    if len(years) < len(needed):
        total = {"deaths": np.sum(deaths, axis=0)}
        return Contents(options | {"period": len(years)}, population=table | total)
    by_year = {f"deaths_{year:g}": own for year, own in zip(years, deaths, strict=True)}
    return Contents(options, population=table | by_year)


def _child_mortality(sources: Sources) -> Contents:
    """The United Nations' patterns are not Coale and Demeny's, so it keeps its default."""
    table = of_women(sources.last, "children_ever_born", "children_surviving")
    options: dict[str, object] = {"survey_date": sources.last.date, "sex": "both"}
    if births := maybe(of_women, sources.last, "births"):
        return Contents(options, children=table | births)
    options["mean_age"] = sources.required("parents_age", "female")
    return Contents(options, children=table)


def _orphanhood(sources: Sources) -> Contents:
    options, table = of_orphans(sources, groups(5, FERTILE[-1]))
    level = sources.level("adult_level")
    options["parent"] = "mother" if sources.sex == "female" else "father"
    options["level"] = level and min(round(level), 24)
    return Contents(options, orphanhood=table)


def _log_quadratic(sources: Sources) -> Contents:
    return Contents(
        {"sex": sources.sex, "q5": 1 - sources.required("child_survival", (sources.sex, 5))}
    )


def _gompertz(level_source: str, sources: Sources) -> Contents:
    table = of_women(sources.last, "children_ever_born", "births")
    options = {"survey_date": sources.last.date, "level_source": level_source}
    return Contents(options, fertility=table)


RECIPES = [
    Recipe("age-quality", _age_quality),
    Recipe("residual-migration", _migration, SEXES_AND_BOTH),
    Recipe("two-census-coverage", _coverage, SEXES_AND_BOTH),
    Recipe("child-mortality-un", _child_mortality),
    Recipe("orphanhood-regression", _orphanhood, SEXES),
    Recipe("modern-life-table", _log_quadratic, SEXES),
    Recipe("relational-gompertz", partial(_gompertz, "parities"), WOMEN),
    Recipe(
        "relational-gompertz",
        partial(_gompertz, "births"),
        WOMEN,
        Variant("births", "N", _("solo con los nacimientos")),
    ),
]
