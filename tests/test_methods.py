"""What the methods must give on data whose truth is known."""

import numpy as np
import pytest
from driving import result
from hypothesis import given
from hypothesis import strategies as st

from pandem.methods import age_structure, coale_demeny, life_table
from pandem.methods.fertility import FERTILE_AGES, adjust
from pandem.methods.lines import FITS
from pandem.methods.nuptiality import singulate_mean_age

AGES = np.array([0, 1, *range(5, 85, 5)], dtype=float)


def arrays(length, least, most):
    return st.lists(st.floats(least, most), min_size=length, max_size=length).map(np.array)


@given(arrays(18, 0, 0.9), st.floats(0, 1), st.floats(0, 4))
def test_life_table_identities(qx, infant, child):
    table = life_table.life_table(AGES, qx, infant, child, life_table.close_at_age(80, 95))
    assert table.dx.sum() == pytest.approx(100_000)
    assert table.lx[1:] == pytest.approx(table.lx[:-1] - table.dx[:-1])
    assert table.Tx[0] == pytest.approx(table.Lx.sum())
    assert (table.Lx[:-1] <= np.diff(AGES) * table.lx[:-1] * (1 + 1e-12)).all()
    assert (table.Lx[:-1] >= np.diff(AGES) * table.lx[1:] * (1 - 1e-12)).all()


@given(arrays(18, 1e-6, 0.5))
def test_person_years_from_rates_give_the_rates_back(mx):
    qx = life_table.reed_merrell(mx)
    table = life_table.life_table(AGES, qx, 0.3, 1.4, life_table.close_with(1), rates=mx)
    assert table.mx[2:-1] == pytest.approx(mx[2:-1])


def test_a_group_without_deaths_takes_the_trapezoid():
    table = result("life-table/counts-corrected", {("deaths", 3): 0})["tables"]["life_table"]
    assert table["Lx"][3] == pytest.approx(5 * table["lx"][3])


@pytest.mark.parametrize("family", coale_demeny.FAMILIES)
@pytest.mark.parametrize("sex", ["male", "female", "both"])
def test_separation_factors_meet_their_constants_at_one_tenth(family, sex):
    for factor in coale_demeny.separation_factors(np.array([0.1 - 1e-9, 0.1]), family, sex):
        assert factor[0] == pytest.approx(factor[1], abs=0.0006)


@pytest.mark.parametrize(
    ("family", "sex", "infant", "child"),
    [
        ("east", "male", 0.025 + 2.875 * 0.07715, 1.541 - 3.013 * 0.07715),
        ("east", "female", 0.01 + 3 * 0.07715, 1.402 - 1.627 * 0.07715),
        ("south", "male", 0.0425 + 2.875 * 0.07715, 1.614 - 3.013 * 0.07715),
        ("south", "female", 0.05 + 3 * 0.07715, 1.487 - 1.627 * 0.07715),
        ("west", "female", 0.05 + 3 * 0.07715, 1.524 - 1.625 * 0.07715),
    ],
)
def test_the_manuals_constants_are_taken_as_printed(family, sex, infant, child):
    changes = {"constants": "manual", "family": family, "sex": sex}
    got = result("life-table/probabilities-coale-demeny", changes)
    assert got["values"]["infant_separation"] == pytest.approx(infant)
    assert got["values"]["child_separation"] == pytest.approx(child)
    table = got["tables"]["life_table"]
    assert table["ex"][-1] == pytest.approx(3.275 + 0.0000625 * table["lx"][-1])


@pytest.mark.parametrize("family", coale_demeny.FAMILIES)
@pytest.mark.parametrize("sex", ["male", "female"])
def test_a_model_table_has_its_own_level(family, sex):
    for base in 20, 25, 32.5, 37.5:
        lx = coale_demeny.survivors(family, sex, [base, *range(5 * int(base // 5) + 5, 85, 5)])
        model = lx[:, 1:] / lx[:, :1]
        assert (np.diff(model, axis=0) > 0).all()
        level = coale_demeny.find_level(model, model)
        assert np.allclose(level.value, coale_demeny.LEVELS[:, np.newaxis])


@given(arrays(7, 0.001, 0.4))
def test_the_half_year_shift_keeps_total_fertility(rates):
    assert adjust(
        np.ones(7), rates, *np.ones((2, 7)), "census"
    ).conventional.sum() == pytest.approx(rates.sum())


def error_free_census(yearly_decline, shape):
    """The P/F columns of a population whose fertility is a beta curve, falling at every age."""
    step = 0.05
    ages = np.arange(12, 50, step) + step / 2

    def fertility(age, years_ago):
        span = np.clip((age - 13) / 37, 0, 1)
        curve = span ** (shape[0] - 1) * (1 - span) ** (shape[1] - 1)
        return curve * np.exp(yearly_decline * years_ago)

    parity = np.array([fertility(ages[ages < a], a - ages[ages < a]).sum() * step for a in ages])

    def grouped(values):
        return [1e4 * values[(ages >= a) & (ages < a + 5)].mean() for a in FERTILE_AGES]

    births = grouped(fertility(ages - 0.5, 0.5))
    return {"women": [1e4] * 7, "children_ever_born": grouped(parity), "births": births}


@pytest.mark.parametrize("shape", [(2, 4), (2.5, 3), (3, 3), (3, 5), (4, 5)])
@pytest.mark.parametrize("decline", [0, 0.01, 0.025])
def test_pf_warns_when_fertility_falls_and_only_then(decline, shape):
    got = result("pf-ratio", error_free_census(decline, shape))
    codes = [warning["code"] for warning in got["warnings"]]
    assert codes == (["ratios-rise"] if decline else [])
    if decline == 0.025:
        assert 1.08 < got["values"]["factor"] < 1.17


@given(st.sampled_from(list(FITS)), st.integers(2, 15), st.floats(-1, 1), st.floats(0.1, 3))
def test_every_fit_finds_an_exact_line(fit, points, intercept, slope):
    x = np.linspace(0.01, 0.1, points) ** 2
    line = FITS[fit](x, intercept + slope * x)
    assert (line.intercept, line.slope) == pytest.approx((intercept, slope), abs=1e-8)


@pytest.mark.parametrize("fit", FITS)
def test_growth_balance_finds_the_completeness_of_a_stable_population(fit):
    age = np.arange(0, 110, 0.01) + 0.005
    hazard = 0.003 + 0.00008 * np.exp(0.09 * age)
    alive = 1000 * np.exp(-0.025 * age - np.cumsum(hazard) * 0.01)
    starts = np.arange(17) * 500
    changes = {
        "population": np.add.reduceat(alive, starts).tolist(),
        "deaths": (0.75 * np.add.reduceat(alive * hazard, starts)).tolist(),
        "fit": fit,
    }
    values = result("death-distribution", changes)["values"]
    assert values["completeness"] == pytest.approx(0.75, abs=0.02)
    assert values["growth_rate"] == pytest.approx(0.025, abs=0.001)


def test_digit_preference_at_its_extremes():
    ages = np.arange(101.0)
    even, heaped = np.ones(101), 1.0 * (ages % 10 == 0)
    assert age_structure.myers(even, ages).index == pytest.approx(0)
    assert age_structure.myers(heaped, ages).index == pytest.approx(180)
    assert age_structure.whipple(even, ages) == pytest.approx(100)
    assert age_structure.whipple(heaped, ages) == pytest.approx(500)


@given(arrays(70, 1, 1e6), st.integers(0, 20))
def test_groups_keep_the_total_and_the_median_halves_it(population, first_age):
    ages = np.arange(70.0) + first_age
    structure = age_structure.describe(population, ages)
    assert structure.groups.sum() == pytest.approx(structure.total)
    if population[-1] < structure.total / 2:
        below = np.interp(structure.median_age, ages, np.cumsum(population) - population)
        assert below == pytest.approx(structure.total / 2)


def test_smam_when_all_who_marry_do_so_at_25():
    single = np.array([10, 10, 1, 1, 1, 1, 1, 1.0])
    assert singulate_mean_age(single, 10 - single) == pytest.approx(25)
