"""Populations whose mortality and growth are known, counted as a census and a register would."""

import numpy as np

STEP = 0.05
FINE = np.arange(STEP / 2, 110, STEP)
MORTALITY = 0.002 + 0.0001 * np.exp(FINE / 11.5)
SURVIVORS = np.exp(-(MORTALITY.cumsum() - MORTALITY / 2) * STEP)


def stable(growth=0.02, years=0, open_age=80):
    """The ages, the persons and a year's deaths, some `years` after the first census."""
    ages = np.arange(0, open_age + 1, 5)
    people = 1e5 * STEP * np.exp(growth * (years - FINE)) * SURVIVORS
    starts = np.searchsorted(FINE, ages)
    return ages, np.add.reduceat(people, starts), np.add.reduceat(people * MORTALITY, starts)


def expectancy(age):
    return SURVIVORS[age < FINE].sum() * STEP / np.interp(age, FINE, SURVIVORS)


def case_of(routine, options, **tables):
    listed = {
        name: {key: np.asarray(cells).tolist() for key, cells in table.items()}
        for name, table in tables.items()
    }
    return {"format": 1, "routine": routine, "options": options, "tables": listed}


def codes(notices):
    return {notice.code for notice in notices}
