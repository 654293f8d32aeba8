"""From what a country has counted to the data of every routine that can use it.

Recipes know routines by their ids and keys alone.
"""

from collections.abc import Collection
from contextlib import suppress

from pandem.forms.tabulations import Tabulations
from pandem.language import Label
from pandem.workflows.recipes import ages, censuses, children, deaths, fertility, relatives
from pandem.workflows.recipes.known import Known, LifeTable, Trend
from pandem.workflows.recipes.recipe import LONGEST_PREFIX, Prepared, follow
from pandem.workflows.recipes.sources import Lacking

__all__ = ["LONGEST_PREFIX", "RECIPES", "Known", "LifeTable", "Prepared", "Trend", "prepare"]

RECIPES = [
    recipe
    for subject in (ages, fertility, children, relatives, deaths, censuses)
    for recipe in subject.RECIPES
]


def prepare(
    tabulations: Tabulations,
    known: Known | None = None,
    *,
    prefix: str = "CENSO",
    place: Label = "",
    only: Collection[str] | None = None,
) -> list[Prepared]:
    """Every recipe that can be followed, or those of the routines or methods in `only`.

    File names begin with `prefix`, and titles with `place`. Nothing is computed or checked.
    """
    prepared = []
    for recipe in RECIPES:
        if only is None or recipe.routine in only or recipe.method in only:
            for sex in recipe.sexes:
                with suppress(Lacking):
                    prepared.append(
                        follow(recipe, sex, tabulations, known or Known(), prefix, place)
                    )
    return prepared
