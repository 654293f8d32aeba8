"""Each rule fires on data made to show it, and those that find a fault are quiet on clean data."""

import numpy as np
import pytest

import pandem

FINE = np.arange(0.005, 110, 0.01)


def census(rise=0.0, reported=1.0, omitted=0.0, young=1.0):
    """Of a population whose fertility has been constant, unless older women's was `rise` higher."""
    rate = np.clip(FINE - 14, 0, None) * np.clip(47 - FINE, 0, None) ** 2 / 18_000
    groups = [(age <= FINE) & (age + 5 > FINE) for age in range(15, 50, 5)]
    parity = np.array([(rate.cumsum() * 0.01)[group].mean() for group in groups])
    births = np.array([rate[group].mean() for group in groups]) * reported
    parity *= 1 + (rise - omitted) * np.arange(-1, 6).clip(0)
    parity[0] *= young
    columns = {"women": [1e5] * 7, "children_ever_born": 1e5 * parity, "births": 1e5 * births}
    return {"age": range(15, 50, 5), **columns}


def fertility(**faults):
    result = pandem.run("pf-ratio", census(**faults), {"births_source": "registers"})
    return {notice.code for notice in result.diagnosis}


def test_constant_fertility_well_reported():
    assert fertility() == {"births-consistent", "ratios-level"}


@pytest.mark.parametrize(
    ("faults", "fires", "silences"),
    [
        ({"reported": 0.8}, "births-low", "births-consistent"),
        ({"reported": 1.2}, "births-high", "births-consistent"),
        ({"rise": 0.04}, "ratios-trend-up", "ratios-level"),
        ({"omitted": 0.03}, "ratios-trend-down", "ratios-level"),
        ({"omitted": 0.07}, "parity-declines", "ratios-level"),
        ({"young": 1.6}, "first-ratio-odd", "births-low"),
    ],
)
def test_a_fault_of_fertility(faults, fires, silences):
    found = fertility(**faults)
    assert fires in found and silences not in found


def deaths(registered=0.8, growth=0.02, spoil=lambda people: None):
    """Of a stable population."""
    mortality = 0.002 + 0.0001 * np.exp(FINE / 11.5)
    people = 1e4 * np.exp(-growth * FINE - mortality.cumsum() * 0.01)
    starts = np.arange(0, 85, 5) * 100
    columns = {
        "population": np.add.reduceat(people, starts),
        "deaths": registered * np.add.reduceat(people * mortality, starts),
    }
    spoil(columns["population"])
    result = pandem.run("death-distribution", {"age": starts // 100, **columns})
    return {notice.code for notice in result.diagnosis}


def test_a_stable_population():
    assert deaths() == {"range-narrow"}


@pytest.mark.parametrize(
    ("faults", "fires"),
    [
        (
            {"spoil": lambda people: people.__setitem__(slice(4, 8), people[4:8] * 0.7)},
            "range-wide",
        ),
        (
            {"spoil": lambda people: people.__setitem__(slice(12, 14), people[12:14] * 1.7)},
            "points-scattered",
        ),
        ({"growth": 0.05}, "growth-odd"),
        ({"registered": 1.15}, "census-less-complete"),
    ],
)
def test_a_fault_of_the_growth_balance(faults, fires):
    assert fires in deaths(**faults)
