"""One census, and a year's registered deaths."""

import numpy as np

from pandem.forms.tables import Array
from pandem.workflows.recipes.recipe import Contents, Recipe
from pandem.workflows.recipes.sources import SEXES_AND_BOTH, Sources, open_groups

# The routines of Manual X allow for the growth between the two dates.
_FARTHEST_DATED = 5


def _table(sources: Sources, date: float, infants: bool = False) -> dict[str, Array]:
    persons, (_date, deaths) = sources.last.persons(sources.sex), sources.deaths(date)
    ages = open_groups(persons, deaths)
    ages = np.insert(ages, 1, 1) if infants else ages
    return {"age": ages, "population": persons.open(ages), "deaths": deaths.open(ages)}


def _life_table(sources: Sources) -> Contents:
    options = sources.model() | {"input": "counts", "open_group": "rate"}
    return Contents(options, mortality=_table(sources, sources.last.date, infants=True))


def _undated(sources: Sources) -> Contents:
    return Contents({}, population=_table(sources, sources.last.date))


def _bocaz(sources: Sources) -> Contents:
    """The point of 5-9 takes its slope from ages 0-4, and so from the deaths of infancy."""
    return Contents({"first_age": 10}, population=_table(sources, sources.last.date))


def _dated(sources: Sources) -> Contents:
    date, _deaths = sources.deaths(sources.last.date, _FARTHEST_DATED)
    dates = {"census_date": sources.last.date, "deaths_date": date}
    return Contents(sources.model() | dates, population=_table(sources, date))


RECIPES = [
    Recipe("life-table", _life_table, SEXES_AND_BOTH),
    Recipe("death-distribution", _undated, SEXES_AND_BOTH),
    Recipe("growth-balance", _dated, SEXES_AND_BOTH),
    Recipe("preston-coale", _dated, SEXES_AND_BOTH),
    Recipe("bocaz", _bocaz, SEXES_AND_BOTH),
]
