"""What the routines estimate, and its true value."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pandem.forms import Data, Number
from pandem.laboratory import settings
from pandem.laboratory.truth import Truth
from pandem.language import Label, _


class World(NamedTuple):
    """A population's truth, and the settings that say how badly it was counted."""

    truth: Truth
    settings: Data

    def kept(self, error: Number) -> float:
        return 1 - self.settings[error] / 100


class Measure(NamedTuple):
    """Its error is per cent of the truth if it `is_relative`, and otherwise in its own units.

    `true` takes the world, the dates and the sex.
    """

    key: str
    label: Label
    decimals: int
    is_relative: bool
    true: Callable[[World, ArrayLike, str], ArrayLike]


def _dying(key: str, label: Label, from_age: int, to_age: int) -> Measure:
    return Measure(
        key, label, 4, True, lambda w, at, sex: 1 - w.truth.survival(at, sex, from_age, to_age)
    )


def _expectancy(age: int) -> Measure:
    return Measure(
        f"e{age}", f"e({age})", 2, False, lambda w, at, sex: w.truth.life_expectancy(at, sex, age)
    )


def _constant(key: str, label: Label, decimals: int, value: float) -> Measure:
    return Measure(key, label, decimals, False, lambda w, at, sex: value)


def _death_completeness(world: World, dates: ArrayLike, sex: str) -> ArrayLike:
    """Against the coverage of the census of that date; between the two, of their geometric mean."""
    later = (np.asarray(dates) - world.truth.census_date) / world.settings[settings.INTERVAL] + 1
    first, last = world.kept(settings.FIRST_UNDERCOUNT), world.kept(settings.UNDERCOUNT)
    return np.asarray(
        world.kept(settings.DEATHS_UNREGISTERED) / (first ** (1 - later) * last**later)
    )


def _migration(world: World, dates: ArrayLike, sex: str) -> float:
    last = world.truth.census_date
    return 1000 * world.truth.migration_rate(last - world.settings[settings.INTERVAL], last, sex)


_ALL = [
    Measure(
        "total_fertility",
        _("Fecundidad total"),
        2,
        True,
        lambda w, at, sex: w.truth.total_fertility(at),
    ),
    Measure(
        "birth_rate",
        _("Natalidad, por mil"),
        1,
        True,
        lambda w, at, sex: 1000 * w.truth.birth_rate(at, sex),
    ),
    Measure(
        "death_rate",
        _("Mortalidad, por mil"),
        1,
        True,
        lambda w, at, sex: 1000 * w.truth.death_rate(at, sex),
    ),
    Measure(
        "growth_rate",
        _("Crecimiento, por mil"),
        1,
        False,
        lambda w, at, sex: 1000 * w.truth.growth_rate(at, sex),
    ),
    Measure("migration_rate", _("Migración neta, por mil"), 2, False, _migration),
    _dying("q1", "q(1)", 0, 1),
    _dying("q5", "q(5)", 0, 5),
    _dying("q15_60", "45q15", 15, 60),
    _expectancy(0),
    _expectancy(25),
    Measure(
        "survival_25_60",
        "l(60)/l(25)",
        4,
        False,
        lambda w, at, sex: w.truth.survival(at, sex, 25, 60),
    ),
    Measure("level", _("Nivel"), 2, False, lambda w, at, sex: w.truth.level(at)),
    Measure("death_completeness", _("Cobertura de las defunciones"), 3, True, _death_completeness),
    Measure(
        "birth_completeness",
        _("Cobertura de los nacimientos"),
        3,
        True,
        lambda w, at, sex: w.kept(settings.BIRTHS_UNREGISTERED),
    ),
    Measure(
        "coverage_ratio",
        _("Cobertura del primer censo sobre la del segundo"),
        3,
        True,
        lambda w, at, sex: w.kept(settings.FIRST_UNDERCOUNT) / w.kept(settings.UNDERCOUNT),
    ),
    Measure(
        "fertility_age",
        _("Edad media de la fecundidad"),
        2,
        False,
        lambda w, at, sex: w.truth.mean_age_of_fertility(),
    ),
    Measure(
        "mothers_age",
        _("Edad media de las madres"),
        2,
        False,
        lambda w, at, sex: w.truth.mean_age_of_parents(at, "female"),
    ),
    Measure(
        "marriage_age",
        _("Edad media al unirse"),
        2,
        False,
        lambda w, at, sex: w.truth.mean_age_at_marriage(sex),
    ),
    Measure(
        "non_response",
        _("Mujeres que no declaran sus hijos, %"),
        2,
        False,
        lambda w, at, sex: w.settings[settings.NOT_STATED],
    ),
    _constant("misplaced", _("Personas fuera de su grupo de edad, %"), 2, 0),
    _constant("myers", _("Índice de Myers"), 1, 0),
    _constant("whipple", _("Índice de Whipple"), 1, 100),
    _constant("bachi", _("Índice de Bachi"), 1, 0),
    _constant("accuracy_index", _("Índice de las Naciones Unidas"), 1, 0),
]
MEASURES = {measure.key: measure for measure in _ALL}
