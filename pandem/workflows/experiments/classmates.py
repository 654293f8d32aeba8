"""A country for each student, near the one that the teacher chose."""

import numpy as np

from pandem.forms import Data, Number
from pandem.laboratory import settings
from pandem.workflows.experiments.setup import SEED, Setup
from pandem.workflows.laboratory import ERRORS, refusals

# How far each may go either way: in its own units; and as a share of itself.
_BY_UNITS = {
    settings.LEVEL: 2,
    settings.BIRTH_CONTROL: 0.2,
    settings.MARRIAGE_AGE: 1.5,
    settings.EVER_MARRYING: 3,
    settings.SPOUSE_GAP: 1,
}
_FERTILITY_SHARE, _SIZE_SHARE = 0.15, 0.25
# Trends and errors go from half to one and a half times their size, so that none stays none.
_SCALED = [settings.FERTILITY_DECLINE, settings.LEVEL_GAIN, settings.MIGRATION, *ERRORS]
_SCALE_SHARE = 0.5
# A size that all knew would tell each student how many people the census missed.
_USUAL_SIZES = 3e6, 30e6
_TRIES = 50


def classmate(setup: Setup, student: int) -> Setup:
    """The same whatever the size of the class. The teacher's settings must be possible."""
    random = np.random.default_rng([setup.seed, student])
    seed = int(random.integers(int(SEED.most)))
    for tried in range(_TRIES):
        near = _near(setup.settings, random, 1 - tried / _TRIES)
        if not refusals(near):
            return setup._replace(settings=near, seed=seed)
    for now, trend in (
        (settings.TOTAL_FERTILITY, settings.FERTILITY_DECLINE),
        (settings.LEVEL, settings.LEVEL_GAIN),
    ):
        near.set(now, setup.settings[now])
        near.set(trend, setup.settings[trend])
    return setup._replace(settings=near, seed=seed)


def _near(chosen: Data, random: np.random.Generator, reach: float) -> Data:
    near = chosen.copy()

    def move(option: Number, by: float, decimals: int = 2) -> None:
        low, high = chosen[option] - reach * by, chosen[option] + reach * by
        value = random.uniform(max(low, option.least), min(high, option.most))
        near.set(option, round(value, decimals) if by else chosen[option])

    move(settings.TOTAL_FERTILITY, _FERTILITY_SHARE * chosen[settings.TOTAL_FERTILITY])
    for option, by in _BY_UNITS.items():
        move(option, by)
    for scaled in _SCALED:
        if isinstance(scaled, Number) and isinstance(none := scaled.default, int | float):
            move(scaled, _SCALE_SHARE * abs(chosen[scaled] - none))
    if chosen.has(settings.SIZE):
        move(settings.SIZE, _SIZE_SHARE * chosen[settings.SIZE], 0)
    else:
        near.set(settings.SIZE, float(round(random.uniform(*_USUAL_SIZES))))
    return near
