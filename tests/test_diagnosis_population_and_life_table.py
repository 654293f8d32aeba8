"""What the population analysis and the life table say of their own results."""

import numpy as np
import pytest
from driving import changed, outcome_of
from test_steps_and_charts import evaluated

from pandem.methods.coale_demeny import FAMILIES, survivors
from pandem.report.record import record
from pandem.report.steps import Explanation

YEARS = np.arange(91)
GROUPS = np.array([0, 1, *range(5, 81, 5)])


def said(case):
    return {
        each["code"]: each["message"]
        for each in record(case["routine"], outcome_of(case))["diagnosis"]
    }


def smooth(slope=0.04, births=100_000):
    return births * np.exp(-slope * YEARS)


def heaped(whipple, births=100_000):
    """Ages in 0 and 5 take that index's share of an otherwise even population."""
    return smooth(0, births) * np.where(YEARS % 5, (500 - whipple) / 400, whipple / 100)


def population(ages=YEARS, **columns):
    table = {"age": ages.tolist()} | {
        key: np.round(values).tolist() for key, values in columns.items()
    }
    return said({"format": 1, "routine": "age-sex", "tables": {"population": table}})


def model(family="west", sex="female", level=15):
    lx = np.append(1, survivors(family, sex, GROUPS[1:])[level - 1])
    return np.append(1 - lx[1:] / lx[:-1], 1)


def life_table(qx, sex="female", ages=GROUPS):
    options = {"sex": sex, "open_group": "limit-age", "limit_age": 92}
    table = {"age": ages.tolist(), "qx": qx.tolist()}
    return said(
        {"format": 1, "routine": "life-table", "options": options, "tables": {"mortality": table}}
    )


@pytest.mark.parametrize(
    ("slope", "code"),
    [(0.04, "young-population"), (0.025, "intermediate-population"), (0.005, "old-population")],
)
def test_a_smooth_population_has_its_age_and_no_fault(slope, code):
    assert set(population(male=1.02 * smooth(slope), female=smooth(slope))) == {
        code,
        "no-heaping",
        "no-preferred-digit",
    }


def test_a_part_of_the_ages_is_called_neither_young_nor_old():
    sentences = population(np.arange(15, 40, 5), female=[900, 800, 700, 600, 500])
    assert set(sentences) == {"partial-age-range"}
    assert "15 años" in sentences["partial-age-range"]


def test_something_is_said_without_a_median():
    assert set(population(np.array([0, 5, 10]), both=[1000, 900, 9000])) == {"median-in-open-group"}


@pytest.mark.parametrize(
    ("whipple", "code"),
    [
        (104, "no-heaping"),
        (106, "slight-heaping"),
        (111, "moderate-heaping"),
        (126, "heavy-heaping"),
        (176, "very-heavy-heaping"),
    ],
)
def test_heaping_has_one_class(whipple, code):
    sentences = population(both=heaped(whipple))
    assert [each for each in sentences if each.endswith("heaping")] == [code]
    assert f"{whipple}.00" in sentences[code]


def test_the_preferred_and_avoided_digits_are_named():
    sentences = population(
        both=smooth() * np.select([YEARS % 10 == 8, YEARS % 10 == 3], [1.5, 0.6], 1)
    )
    assert "preferido es el 8" in sentences["preferred-digit"]
    assert "evitado es el 3" in sentences["preferred-digit"]
    assert "no-preferred-digit" not in sentences


def test_a_deficit_of_young_children_is_measured():
    sentences = population(both=smooth(0) * np.where(YEARS < 5, 0.9, 1))
    assert "10.0% menos" in sentences["few-young-children"]


def test_the_largest_jump_of_the_sex_ratio_is_placed():
    men = smooth() * np.select([YEARS >= 40, YEARS >= 20], [0.68, 0.8], 1)
    sentence = population(male=men, female=smooth())["sex-ratio-jumps"]
    assert "de 100.0 a 80.0" in sentence
    assert "20 años" in sentence


def test_chance_in_a_small_area_is_no_fault():
    random = np.random.default_rng(1)
    for _area in range(20):
        men, women = random.poisson(smooth(0.02, 15), (2, len(YEARS)))
        assert set(population(male=men, female=women)) <= {
            "intermediate-population",
            "old-population",
            "no-preferred-digit",
        }


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("sex", ["male", "female", "both"])
@pytest.mark.parametrize(
    ("level", "code"),
    [(1, "high-mortality"), (18, "intermediate-mortality"), (23, "low-mortality")],
)
def test_a_model_table_has_its_level_and_no_fault(family, sex, level, code):
    assert set(life_table(model(family, sex, level), sex)) - {
        "adults-near-models",
        "heavy-open-group",
    } == {code}


@pytest.mark.parametrize(
    ("factor", "code"),
    [(0.5, "adults-below-models"), (1, "adults-near-models"), (2, "adults-above-models")],
)
def test_adults_are_compared_with_children(factor, code):
    qx = model() * np.where((GROUPS >= 15) & (GROUPS < 60), factor, 1)
    assert [each for each in life_table(qx) if each.startswith("adults-")] == [code]


def test_children_beyond_the_models_are_not_compared_with_adults():
    qx = model() * np.where(GROUPS < 5, 0.01, 1)
    assert not [each for each in life_table(qx) if each.startswith("adults-")]


def test_children_who_die_more_than_infants():
    qx = model()
    qx[:2] = 0.02, 0.05
    assert "50.0 por mil, supera al del primer año, 20.0" in life_table(qx)["child-above-infant"]
    qx[:2] = 0.05, 0.05
    assert "child-above-infant" not in life_table(qx)


def test_a_fall_of_adult_rates_is_placed():
    qx = model() * np.where(GROUPS == 55, 0.5, 1)
    assert "55 años" in life_table(qx)["adult-rates-fall"]


def test_the_open_group_weighs_when_it_begins_early():
    assert "heavy-open-group" not in life_table(model())
    ages = GROUPS[GROUPS <= 60]
    years = survivors("west", "female", [60])[14, 0] * (92 - 60) / 2
    sentences = life_table(np.append(model()[: len(ages) - 1], 1), ages=ages)
    assert f"aporta {years:.1f} años" in sentences["heavy-open-group"]


@pytest.mark.parametrize("name", ["life-table/rates", "life-table/counts-single-years"])
@pytest.mark.parametrize("infant_rate", [0.03, 0.15])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {
            "open_group": "rate",
            "person_years": "rates",
            "factor": 1.2,
            "sex": "both",
            "constants": "manual",
        },
    ],
)
def test_the_steps_add_up_with_rates_at_every_age(name, infant_rate, options):
    case = changed(name, {"qx": None} | options)
    table = case["tables"]["mortality"]
    for row, rate in enumerate([infant_rate, *[0.01] * (table["age"].index(5) - 1)]):
        for key, value in {"mx": rate, "population": 1e5, "deaths": 1e5 * rate}.items():
            if key in table:
                table[key][row] = value
    explanation = Explanation.of(outcome_of(case))
    for row in range(len(explanation.rows)):
        steps = explanation.steps_in(row)
        keys = [step.key for step in steps]
        assert [keys.count(key) for key in ("qx", "lx", "dx", "Lx", "mx", "Tx", "ex")] == [1] * 7
        for step in steps:
            assert evaluated(explanation, step, row) == pytest.approx(
                explanation.figure(step, step.result, row), rel=1e-7
            )
