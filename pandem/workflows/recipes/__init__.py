"""From what a country has counted to the data of every routine that can use it.

Recipes know routines by their ids and keys alone.
"""

from collections.abc import Collection
from contextlib import suppress

from pandem.forms.tabulations import Sex, Tabulations
from pandem.language import Label
from pandem.workflows.recipes import ages, censuses, children, deaths, fertility, relatives, today
from pandem.workflows.recipes.known import Known, LifeTable, Trend
from pandem.workflows.recipes.lacking import Lacking
from pandem.workflows.recipes.recipe import LONGEST_PREFIX, Prepared, follow

__all__ = [
    "LONGEST_PREFIX",
    "RECIPES",
    "Known",
    "Lacking",
    "LifeTable",
    "Prepared",
    "Trend",
    "prepare",
    "prepare_one",
]

RECIPES = [
    recipe
    for subject in (ages, fertility, children, relatives, deaths, censuses, today)
    for recipe in subject.RECIPES
]

_BY_METHOD = {recipe.method: recipe for recipe in RECIPES}


def prepare_one(
    method: str,
    sex: Sex | None,
    tabulations: Tabulations,
    known: Known | None = None,
    *,
    prefix: str = "CENSO",
    place: Label = "",
) -> Prepared:
    """Or `Lacking`, which says why not. A method of one sex needs no `sex`.

    The file's name begins with `prefix`, and its title with `place`. Nothing is run or checked.
    """
    recipe = _BY_METHOD[method]
    return follow(recipe, sex or recipe.sexes[-1], tabulations, known or Known(), prefix, place)


def prepare(
    tabulations: Tabulations,
    known: Known | None = None,
    *,
    prefix: str = "CENSO",
    place: Label = "",
    only: Collection[str] | None = None,
) -> list[Prepared]:
    """Every recipe that can be followed, or those of the routines or methods in `only`."""
    prepared = []
    for recipe in RECIPES:
        if only is None or recipe.routine in only or recipe.method in only:
            for sex in recipe.sexes:
                with suppress(Lacking):
                    prepared.append(
                        follow(recipe, sex, tabulations, known or Known(), prefix, place)
                    )
    return prepared
